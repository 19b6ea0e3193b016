//! A count under way: one plan for each number of queens, from the most downwards.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::{CountOptions, Sums};
use crate::{
    Count, Error,
    board::{Piece, Place, Puzzle},
    engine::{Engine, EstimatedPlan, Invariant, PlanOptions, QueenCounts, Resources},
    problem::Question,
    schedule::{Estimate, Method, WorkerPool},
    store::{Ledger, checksum},
};

/// Planning one number of queens takes about this many seconds.
const PLANNING_SECONDS: f64 = 0.005;
/// A count that is expected to take this many seconds will never need its later plans.
const ENDLESS_SECONDS: f64 = 1e7;
/// Gives even an empty plan some share of the progress.
const LEAST_SECONDS: f64 = 1e-9;

/// A plan with the queens that it places. Checkpoints store it as a pair.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "(usize, EstimatedPlan)", into = "(usize, EstimatedPlan)")]
struct SizePlan {
    /// Without the fixed ones.
    queens: usize,
    estimated: EstimatedPlan,
}

impl From<(usize, EstimatedPlan)> for SizePlan {
    fn from((queens, estimated): (usize, EstimatedPlan)) -> Self {
        Self { queens, estimated }
    }
}

impl From<SizePlan> for (usize, EstimatedPlan) {
    fn from(plan: SizePlan) -> Self {
        (plan.queens, plan.estimated)
    }
}

pub(super) struct CountRun<'a> {
    question: &'a Question,
    largest: Puzzle,
    options: PlanOptions,
    pool: &'a WorkerPool,
    ledger: &'a Ledger,
    sums: Sums,
}

impl<'a> CountRun<'a> {
    pub fn new(
        question: &'a Question,
        options: CountOptions,
        pool: &'a WorkerPool,
        ledger: &'a Ledger,
    ) -> Result<Self, Error> {
        let symmetries = if question.unique { question.board.symmetries().len() } else { 1 };
        Ok(Self {
            question,
            largest: question.largest_puzzle()?,
            options: options.for_planning(pool, ledger),
            pool,
            ledger,
            sums: Sums { symmetries, ..Sums::default() },
        })
    }

    /// The method of the plan that is expected to give the answer, with the time of all the plans.
    pub fn method(&self) -> Result<Method, Error> {
        let plans = self.first_plans()?;
        let last = &plans.last().expect("there is a plan for the most queens").estimated;
        let estimate = Estimate {
            solutions: last.solutions / self.sums.symmetries as f64,
            seconds: plans.iter().map(|plan| plan.estimated.seconds).sum(),
        };
        Ok(Method { estimate: Some(estimate), ..last.method() })
    }

    fn puzzle(&self, queens: usize) -> Puzzle {
        Puzzle { queens, ..self.largest.clone() }
    }

    fn plan(&self, queens: usize) -> Result<SizePlan, Error> {
        self.pool.control().check()?;
        let puzzle = self.puzzle(queens);
        let estimated = self.pool.install(|| EstimatedPlan::new(&puzzle, &self.options))?;
        Ok(SizePlan { queens, estimated })
    }

    /// One sweep for every number of queens, if the options allow it.
    fn plan_of_all_sizes(&self) -> Result<Option<SizePlan>, Error> {
        let PlanOptions { engine, depth, .. } = self.options;
        let is_allowed = engine.queen_counts() == QueenCounts::AllAtOnce
            || (engine == Engine::Auto && depth.is_none());
        if !is_allowed {
            return Ok(None);
        }
        let estimated =
            self.pool.install(|| EstimatedPlan::of_all_sizes(&self.largest, &self.options))?;
        Ok(Some(SizePlan { queens: self.largest.queens, estimated }))
    }

    /// The plans that are expected to answer the question, most queens first.
    fn first_plans(&self) -> Result<Vec<SizePlan>, Error> {
        let place = self.question.place;
        if let Place::Exactly(_) = place {
            return Ok(vec![self.plan(self.largest.queens)?]);
        }
        let sweep = self.plan_of_all_sizes()?;
        let sweep_beats = |seconds: f64| {
            let is_forced = self.options.engine.queen_counts() == QueenCounts::AllAtOnce;
            sweep.clone().filter(|sweep| is_forced || sweep.estimated.seconds < seconds)
        };
        let mut plans = Vec::new();
        let mut seconds = 0.0;
        for queens in (0..=self.largest.queens).rev() {
            seconds += PLANNING_SECONDS;
            if let Some(sweep) = sweep_beats(seconds) {
                return Ok(vec![sweep]);
            }
            let plan = self.plan(queens)?;
            seconds += plan.estimated.seconds;
            let finds_the_most = place == Place::Max && plan.estimated.solutions >= 1.0;
            plans.push(plan);
            if finds_the_most || seconds > ENDLESS_SECONDS {
                break;
            }
        }
        Ok(sweep_beats(seconds).map_or(plans, |sweep| vec![sweep]))
    }

    pub fn run(mut self) -> Result<Sums, Error> {
        let plans = self.ledger.decide("plans", || self.first_plans())?;
        let all_seconds: f64 =
            plans.iter().map(|plan| plan.estimated.seconds + LEAST_SECONDS).sum();
        // The queens are taken from each stored plan, since the release that made it may have
        // started from another upper bound.
        let mut next = self.largest.queens;
        let mut plans = plans.into_iter();
        loop {
            let plan = match plans.next() {
                Some(plan) => plan,
                None => self.later_plan(next)?,
            };
            let share = (plan.estimated.seconds + LEAST_SECONDS) / all_seconds;
            match self.run_plan(&plan, share)? {
                ControlFlow::Continue(fewer) => next = fewer,
                ControlFlow::Break(()) => return Ok(self.sums),
            }
        }
    }

    /// A plan that turned out to be needed after the first ones.
    fn later_plan(&self, queens: usize) -> Result<SizePlan, Error> {
        let plan = || Ok(self.plan(queens)?.estimated);
        Ok(SizePlan { queens, estimated: self.ledger.decide(&stage_name(queens), plan)? })
    }

    /// Runs `plan` and records its counts. Continues with the queens to count next, if any are
    /// needed.
    fn run_plan(&mut self, plan: &SizePlan, share: f64) -> Result<ControlFlow<(), usize>, Error> {
        let stage = stage_name(plan.queens);
        self.pool.announce(plan.estimated.method());
        if self.ledger.shard().is_some() {
            self.sums.plans.insert(stage.clone(), checksum(&plan.estimated.plan));
        }
        let resources =
            Resources::new(self.pool.with_share(share), self.ledger, self.options.memory);
        let counts = plan.estimated.plan.run(&resources, &stage)?;
        if let Some(seconds) = resources.index_seconds.get() {
            *self.sums.index_seconds.get_or_insert(0.0) += seconds;
        }
        let mut queens = plan.queens;
        for count in counts {
            let is_answered = match self.question.place {
                Place::Exactly(_) => true,
                // A shard that meets solutions can stop too: the most that fit is no fewer.
                Place::Max => !count.is_zero(),
                Place::All => false,
            };
            self.record(queens, count)?;
            if is_answered || queens == 0 {
                return Ok(ControlFlow::Break(()));
            }
            queens -= 1;
        }
        Ok(ControlFlow::Continue(queens))
    }

    /// Records the solutions with `queens` added queens. Under `unique` it adds those that each
    /// other symmetry leaves unchanged.
    fn record(&mut self, queens: usize, mut sum: Count) -> Result<(), Error> {
        let board = &self.question.board;
        if self.question.unique && (!sum.is_zero() || self.ledger.shard().is_some()) {
            let resources =
                Resources::new(self.pool.with_share(0.0), self.ledger, self.options.memory);
            for (number, symmetry) in board.symmetries().into_iter().enumerate().skip(1) {
                let stage = format!("{}, symmetry {number}", stage_name(queens));
                sum += &Invariant::count(&self.puzzle(queens), symmetry, &resources, &stage)?;
            }
        }
        self.sums.by_queens.insert(queens + board.pieces(Piece::Queen).count(), sum);
        Ok(())
    }
}

/// Checkpoints and shard results depend on this wording.
fn stage_name(queens: usize) -> String {
    format!("{queens} queens")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        board::{Board, Square, naive},
        schedule::Scheduler,
    };

    /// As if a release with a looser bound on the queens had begun the run.
    #[test]
    fn a_resumed_run_books_each_plan_under_the_queens_that_the_file_gives() {
        let mut board = Board::empty(6, 6).unwrap();
        board.set(Square::new(2, 2), Some(Piece::Pawn));
        board.set(Square::new(0, 1), Some(Piece::Queen));
        let pool = WorkerPool::unwatched(2, Scheduler::Steal);
        for (place, engine) in itertools::iproduct!(
            [Place::Max, Place::All],
            [Engine::Bitmask, Engine::Join, Engine::Sweep]
        ) {
            let question = Question { board: board.clone(), place, unique: false };
            let options = CountOptions { engine, ..CountOptions::default() };
            let folder = tempfile::tempdir().unwrap();
            let file = folder.path().join("run.nq");
            let open = || Ledger::open(Some(&file), None, &question.identity()).unwrap();

            let ledger = open();
            let mut earlier = CountRun::new(&question, options, &pool, &ledger).unwrap();
            earlier.largest.queens += 2;
            ledger.note("plans", &earlier.first_plans().unwrap());
            ledger.save().unwrap();
            drop(ledger);

            let sums = CountRun::new(&question, options, &pool, &open()).unwrap().run().unwrap();
            for size in sums.answer(place) {
                let expected = naive::solutions(&board, size.queens).len() as u128;
                assert_eq!(size.solutions, Count::from(expected), "{place} {engine}");
            }
            assert!(!naive::solutions(&board, sums.most_queens()).is_empty());
            assert!(naive::solutions(&board, sums.most_queens() + 1).is_empty());
        }
    }
}
