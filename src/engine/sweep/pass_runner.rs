//! Takes a table through the stages of a pass.
//!
//! If the table outgrows its memory it *forks*: it is partitioned by one frontier line, and the two
//! *branches* go through the remaining stages one after the other.

use std::sync::Arc;

use super::{
    partition::PartitionJob,
    pass::{Pass, PassFailure, PassOptions},
    region::StageRegion,
    stage::SweepStage,
    step::StageJob,
    table::StateTable,
    words::Key,
};
use crate::{
    board::Square,
    schedule::{Cancelled, Runner, Total},
};

/// A table is forked only if its branches could not have merged anyway for this share of the work
/// to come.
const LEAST_BENEFIT: f64 = 0.25;
/// The branches that wait take memory too, so after this many forks smaller passes do better.
const MOST_FORKS: usize = 8;

/// A pass with its stages. Its methods give each stage as a job to a [`Runner`].
pub(super) struct PassRunner<'a> {
    pub pass: &'a Pass,
    pub stages: &'a [SweepStage],
    pub options: PassOptions,
    order: Arc<[Square]>,
    /// The share of the work that each stage is predicted to be.
    pub shares: Vec<f64>,
}

/// What a branch of the table may use.
#[derive(Clone, Copy)]
struct BranchBudget {
    memory: usize,
    /// The share of the run's progress that the branch would be if it went through every stage.
    share: f64,
    /// How many more times it may fork.
    forks: usize,
}

impl<'a> PassRunner<'a> {
    pub fn new(pass: &'a Pass, stages: &'a [SweepStage], options: PassOptions) -> Self {
        Self { pass, stages, options, order: pass.order().into(), shares: pass.shares(stages) }
    }

    /// The table after stage `number`, or `None` if the two do not fit in `memory` together.
    pub fn step<const WORDS: usize, const LIMBS: usize>(
        &self,
        number: usize,
        table: &StateTable<WORDS, LIMBS>,
        memory: usize,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Option<StateTable<WORDS, LIMBS>>, Cancelled> {
        let room = memory.saturating_sub(table.bytes());
        let wanted = self.pass.wanted(self.options);
        let mut job = StageJob::new(table, &self.stages[number..], wanted, room, self.options.isa);
        let done: usize = self.stages[..number].iter().map(|stage| stage.needs.len()).sum();
        job.region = Some(Arc::new(StageRegion {
            order: self.order.clone(),
            squares: done..done + self.stages[number].needs.len(),
            number,
            stages: self.stages.len(),
        }));
        let next = runner.run(&job, share * self.shares[number])?;
        Ok((!job.ran_out_of_room()).then_some(next))
    }

    /// The share of the work that comes after stage `number`.
    pub fn share_after(&self, number: usize) -> f64 {
        self.shares[number + 1..].iter().sum()
    }

    /// The table after the last stage.
    pub fn run<const WORDS: usize, const LIMBS: usize>(
        &self,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<StateTable<WORDS, LIMBS>, PassFailure> {
        let Some(last) = self.stages.len().checked_sub(1) else { return Ok(StateTable::start()) };
        let memory = self.options.memory;
        let budget = BranchBudget { memory, share, forks: MOST_FORKS };
        let table = self.carry(0, StateTable::start(), budget, runner)?;
        // The last stage reports solutions, so it waits until no branch can fail.
        self.step(last, &table, memory, runner, share)?.ok_or(PassFailure::Memory { left: 0.0 })
    }

    /// Takes `table` from stage `first` up to, but not through, the last. It forks if a stage has
    /// no room.
    fn carry<const WORDS: usize, const LIMBS: usize>(
        &self,
        first: usize,
        mut table: StateTable<WORDS, LIMBS>,
        budget: BranchBudget,
        runner: &mut impl Runner,
    ) -> Result<StateTable<WORDS, LIMBS>, PassFailure> {
        for number in first..self.stages.len() - 1 {
            match self.step(number, &table, budget.memory, runner, budget.share)? {
                Some(next) => table = next,
                None => return self.fork(number, table, budget, runner),
            }
        }
        Ok(table)
    }

    /// Forks a table for which stage `number` had no room, and adds up the tables that its branches
    /// end with.
    fn fork<const WORDS: usize, const LIMBS: usize>(
        &self,
        number: usize,
        table: StateTable<WORDS, LIMBS>,
        budget: BranchBudget,
        runner: &mut impl Runner,
    ) -> Result<StateTable<WORDS, LIMBS>, PassFailure> {
        let left = self.share_after(number);
        let Some(slot) = self.fork_slot(number, &table).filter(|_| budget.forks > 0) else {
            return Err(PassFailure::Memory { left });
        };
        let [smaller, larger] = runner.run(&PartitionJob::new(table, slot), 0.0)?.smaller_first();
        // The stage that failed has had its share of the progress.
        let share = budget.share * left / (left + self.shares[number]) / 2.0;
        let branch = BranchBudget { memory: budget.memory, share, forks: budget.forks - 1 };

        let beside =
            |held: usize| BranchBudget { memory: branch.memory.saturating_sub(held), ..branch };
        let mut end = self
            .carry(number, smaller, beside(larger.bytes()), runner)
            .map_err(|failure| failure.with_left(|own| (own + left) / 2.0))?;
        let other_end = self.carry(number, larger, beside(end.bytes()), runner);
        end.absorb(other_end.map_err(|failure| failure.with_left(|own| own / 2.0))?);
        Ok(end)
    }

    /// The slot of the frontier line that partitions `table` most evenly and for longest. States
    /// that differ in a line cannot merge until a stage touches it, so until then the branches
    /// repeat no work.
    fn fork_slot<const WORDS: usize, const LIMBS: usize>(
        &self,
        number: usize,
        table: &StateTable<WORDS, LIMBS>,
    ) -> Option<usize> {
        let sample = table.sample();
        let benefit = |slot: usize| {
            let taken = sample.iter().filter(|key| key.and(Key::of(&[slot])) != Key::EMPTY).count();
            let evenness =
                2.0 * taken.min(sample.len() - taken) as f64 / sample.len().max(1) as f64;
            evenness * self.share_apart(number, slot)
        };
        let benefits = (0..64 * WORDS).map(|slot| (slot, benefit(slot)));
        let (slot, benefit) = benefits.max_by(|a, b| a.1.total_cmp(&b.1))?;
        (benefit > LEAST_BENEFIT * (self.shares[number] + self.share_after(number))).then_some(slot)
    }

    /// The share of the work, from stage `number` on, in which the line in `slot` keeps states from
    /// merging. Each stage that can put a queen on the line weakens that.
    fn share_apart(&self, number: usize, slot: usize) -> f64 {
        const FADING: f64 = 0.8;
        let mut strength = 1.0;
        let mut apart = 0.0;
        for (stage, share) in self.stages.iter().zip(&self.shares).skip(number) {
            if stage.ended.contains(&slot) {
                break;
            }
            if stage.needs.iter().any(|slots| slots.contains(&slot)) {
                strength *= FADING;
            }
            apart += strength * share;
        }
        apart
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Board, Count, Piece,
        board::{Lines, Puzzle, naive},
        engine::sweep::stage::StageList,
        schedule::{Scheduler, WorkerPool},
        vector::Isa,
    };

    /// Whether the table gets through in `memory` without a fork.
    fn fits_whole(pass_runner: &PassRunner, memory: usize, pool: &mut WorkerPool) -> bool {
        let step = |table, number| pass_runner.step(number, &table, memory, pool, 0.0).unwrap();
        (0..pass_runner.stages.len()).try_fold(StateTable::<1, 1>::start(), step).is_some()
    }

    #[test]
    fn a_table_that_forks_gives_the_naive_count() {
        let mut random = fastrand::Rng::with_seed(1);
        let pool = &mut WorkerPool::unwatched(2, Scheduler::Steal);
        let mut forked = 0;
        for pawns in 1..=6 {
            let mut board = Board::empty(9, 9).unwrap();
            board.scatter(Piece::Pawn, pawns, &mut random);
            let expected = Count::from(naive::solutions(&board, 4).len() as u128);
            let puzzle = Puzzle::new(&board, 4).unwrap();
            let lines = Lines::of(&puzzle);
            let pass = Pass::following(&lines.squares, puzzle);
            let order: Vec<usize> = (0..lines.squares.len()).collect();
            let stages = StageList::new(&lines, &order).stages;
            // From ample memory down, until even forks do not fit.
            for memory in (0..).map(|step| (64e6 * 0.7f64.powi(step)) as usize) {
                let options = PassOptions { sizes: 1, memory, isa: Isa::best() };
                let pass_runner = PassRunner::new(&pass, &stages, options);
                let Ok(table) = pass_runner.run::<1, 1>(pool, 0.0) else { break };
                assert_eq!(table.ways(4).count().as_ref(), Some(&expected), "{board:?} {memory}");
                forked += usize::from(!fits_whole(&pass_runner, memory, pool));
            }
        }
        assert!(forked >= 4, "{forked}");
    }
}
