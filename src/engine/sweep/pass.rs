//! One pass over a puzzle, and its division into smaller passes when it does not fit in memory.

use std::{ops::RangeInclusive, sync::Arc};

use super::{
    order::Order,
    ordering::{best_order, polish},
    region::StageRegion,
    stage::{Staging, SweepStage},
    step::StageJob,
    table::StateTable,
};
use crate::{
    Count,
    board::{Lines, Puzzle, Square},
    schedule::{Cancelled, Control, Runner},
    vector::Isa,
};

/// Most of a sweep's time goes into its few largest tables, so its time predicts its memory.
const BYTES_PER_SECOND: f64 = 2e8;
/// A pass is tried whole unless it is predicted to need this many times the memory, and always if
/// it is predicted to take less than this many seconds.
const HOPEFUL_EXCESS: f64 = 4.0;
const CHEAP_TRIAL: f64 = 0.1;
/// Tables may always take this much, so that dividing comes to an end.
const LEAST_MEMORY: usize = 512 << 10;
/// Each 2 by 2 block has at most 5 fillings, so no count reaches 5^1024, which is below 2^2378.
const ENOUGH_LIMBS: usize = 38;

/// A puzzle with the order to sweep it in.
pub(super) struct Pass {
    pub puzzle: Puzzle,
    /// Predicted, on one core.
    pub seconds: f64,
    lines: Lines,
    order: Order,
}

/// How passes are run.
#[derive(Clone, Copy)]
pub(super) struct PassOptions {
    /// How many numbers of queens to count, from the puzzle's own downwards.
    pub sizes: usize,
    pub memory: usize,
    pub isa: Isa,
}

enum PassFailure {
    Cancelled,
    /// The tables or their keys grew too large, with the part `left` of the progress not yet made.
    Memory {
        left: f64,
    },
    /// A count outgrew its words.
    Overflow,
}

impl Pass {
    /// `rival` is the time of another way to count; looking for an order stays well below it.
    pub fn new(puzzle: Puzzle, rival: f64, control: &Control) -> Result<Self, Cancelled> {
        let lines = Lines::of(&puzzle);
        let order = best_order(&puzzle, &lines, rival, control)?;
        Ok(Self { seconds: order.seconds(&puzzle), order, puzzle, lines })
    }

    /// Takes the free squares of `puzzle` as they come in `order`.
    pub fn following(order: &[Square], puzzle: Puzzle) -> Self {
        let lines = Lines::of(&puzzle);
        let order = Order::new(
            &lines,
            order.iter().filter_map(|square| lines.squares.binary_search(square).ok()).collect(),
        );
        Self { seconds: order.seconds(&puzzle), order, puzzle, lines }
    }

    /// This pass with an order that it took over fitted to its own squares.
    pub fn polished(mut self, runner: &mut impl Runner) -> Result<Self, Cancelled> {
        polish(&mut self.order, &self.lines, self.seconds, runner)?;
        Ok(Self { seconds: self.order.seconds(&self.puzzle), ..self })
    }

    pub fn order(&self) -> Vec<Square> {
        self.order.squares.iter().map(|&square| self.lines.squares[square]).collect()
    }

    pub fn bytes(&self) -> f64 {
        self.seconds * BYTES_PER_SECOND
    }

    /// Smaller passes that add up to this one: a queen on each pivot in turn, then on none of them.
    pub fn divide(&self) -> Option<Vec<Self>> {
        let pivots = self.order.pivots(&self.lines);
        if pivots.is_empty() || self.puzzle.queens == 0 {
            return None;
        }
        let mut puzzles = Vec::new();
        let mut rest = self.puzzle.clone();
        for pivot in pivots {
            let mut taken = rest.clone();
            taken.fix(pivot);
            puzzles.push(taken);
            rest.close(pivot);
        }
        puzzles.push(rest);
        let order = self.order();
        Some(puzzles.into_iter().map(|puzzle| Self::following(&order, puzzle)).collect())
    }

    /// The solutions with the puzzle's queens, with one fewer, and so on.
    pub fn count(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        mut share: f64,
    ) -> Result<Vec<Count>, Cancelled> {
        let memory = options.memory.max(LEAST_MEMORY);
        if self.bytes() <= HOPEFUL_EXCESS * memory as f64 || self.seconds < CHEAP_TRIAL {
            match self.sweep(PassOptions { memory, ..options }, runner, share) {
                Ok(counts) => return Ok(counts),
                Err(PassFailure::Cancelled) => return Err(Cancelled),
                Err(PassFailure::Memory { left }) => share *= left,
                Err(PassFailure::Overflow) => unreachable!("the widest counters hold any count"),
            }
        }
        let Some(passes) = self.divide() else {
            return self.count_indivisible(options, runner, share);
        };
        let seconds: f64 = passes.iter().map(|pass| pass.seconds).sum();
        let mut counts = vec![Count::default(); options.sizes];
        for pass in passes {
            runner.check()?;
            let share = share * pass.seconds / seconds;
            let more = pass.polished(runner)?.count(options, runner, share)?;
            counts.iter_mut().zip(more).for_each(|(count, more)| *count += &more);
        }
        Ok(counts)
    }

    /// Counts a pass that cannot be divided: it has no queen to place, or no frontier.
    fn count_indivisible(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Vec<Count>, Cancelled> {
        if self.puzzle.queens == 0 {
            return Ok(vec![Count::from(1)]);
        }
        match self.sweep(PassOptions { memory: usize::MAX, ..options }, runner, share) {
            Ok(counts) => Ok(counts),
            Err(PassFailure::Cancelled) => Err(Cancelled),
            Err(PassFailure::Memory { .. } | PassFailure::Overflow) => {
                unreachable!("no frontier means one state, and the widest counters hold any count")
            }
        }
    }

    /// Sweeps with the narrowest keys and counters that will do.
    fn sweep(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Vec<Count>, PassFailure> {
        let Staging { stages, slots } = Staging::new(&self.lines, &self.order.squares);
        match slots {
            ..=64 => self.widen::<1>(&stages, options, runner, share),
            65..=256 => self.widen::<4>(&stages, options, runner, share),
            _ => Err(PassFailure::Memory { left: 1.0 }),
        }
    }

    fn widen<const WORDS: usize>(
        &self,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Vec<Count>, PassFailure> {
        let mut result = self.run::<WORDS, 1>(stages, options, runner, share);
        for wider in
            [Self::run::<WORDS, 2>, Self::run::<WORDS, 6>, Self::run::<WORDS, ENOUGH_LIMBS>]
        {
            if matches!(result, Err(PassFailure::Overflow)) {
                result = wider(self, stages, options, runner, 0.0);
            }
        }
        result
    }

    fn run<const WORDS: usize, const LIMBS: usize>(
        &self,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Vec<Count>, PassFailure> {
        let wanted: RangeInclusive<usize> =
            (self.puzzle.queens + 1).saturating_sub(options.sizes)..=self.puzzle.queens;
        let mut predicted = self.order.states_for(self.puzzle.queens);
        let weights: Vec<f64> =
            stages.iter().map(|stage| predicted.by_ref().take(stage.needs.len()).sum()).collect();
        let total: f64 = weights.iter().sum();
        let mut left: f64 = 1.0;
        let mut table = StateTable::<WORDS, LIMBS>::start();
        let order: Arc<[Square]> = self.order().into();
        let mut squares = 0..0;
        for (number, weight) in weights.into_iter().enumerate() {
            let mut step = StageJob::new(
                &table,
                &stages[number..],
                wanted.clone(),
                options.memory.saturating_sub(table.bytes()),
                options.isa,
            );
            squares = squares.end..squares.end + stages[number].needs.len();
            step.region = Some(Arc::new(StageRegion {
                order: order.clone(),
                squares: squares.clone(),
                number,
                stages: stages.len(),
            }));
            left -= weight / total;
            let next = runner
                .run(&step, share * weight / total)
                .map_err(|Cancelled| PassFailure::Cancelled)?;
            if step.overflowed() {
                return Err(PassFailure::Memory { left: left.max(0.0) });
            }
            table = next;
        }
        wanted.rev().map(|queens| table.ways(queens).count().ok_or(PassFailure::Overflow)).collect()
    }
}
