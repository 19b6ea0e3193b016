//! One pass over a puzzle, and its division into smaller passes when it does not fit in memory.

use std::ops::RangeInclusive;

use super::{
    course::Course,
    order::Order,
    ordering::{best_order, polish},
    stage::{Staging, SweepStage},
};
use crate::{
    Count,
    board::{Lines, Puzzle, Square},
    schedule::{Cancelled, Control, Runner, Total},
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

pub(super) enum PassFailure {
    Cancelled,
    /// The tables or their keys grew too large, with the part `left` of the progress not yet made.
    Memory {
        left: f64,
    },
    /// A count outgrew its words.
    Overflow,
}

impl PassFailure {
    /// The failure of a part, as one of the whole.
    pub fn with_left(self, of_the_whole: impl FnOnce(f64) -> f64) -> Self {
        match self {
            Self::Memory { left } => Self::Memory { left: of_the_whole(left) },
            other => other,
        }
    }
}

impl From<Cancelled> for PassFailure {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// One of the passes that a larger one is divided into.
pub(super) struct SmallerPass {
    pub pass: Pass,
    /// The queen that was fixed to make it.
    queen: Option<Square>,
}

/// What a pass can work out.
pub(super) trait PassAnswer: Sized {
    /// Its memory, as a multiple of a count's.
    const MEMORY: f64;

    /// The answer if `puzzle` has these solutions, and they place no queen.
    fn of_solutions(puzzle: &Puzzle, options: PassOptions, solutions: Count) -> Self;

    /// Adds the answer of a smaller pass, for which `queen` was fixed.
    fn add(&mut self, smaller: Self, queen: Option<Square>);

    /// Sweeps with keys of `WORDS` words and counters of `LIMBS`.
    fn sweep<const WORDS: usize, const LIMBS: usize>(
        pass: &Pass,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure>;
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
    pub fn divide(&self) -> Option<Vec<SmallerPass>> {
        let pivots = self.order.pivots(&self.lines);
        if pivots.is_empty() || self.puzzle.queens == 0 {
            return None;
        }
        let order = self.order();
        let mut passes = Vec::new();
        let mut rest = self.puzzle.clone();
        for pivot in pivots {
            let mut taken = rest.clone();
            taken.fix(pivot);
            passes.push(SmallerPass { pass: Self::following(&order, taken), queen: Some(pivot) });
            rest.close(pivot);
        }
        passes.push(SmallerPass { pass: Self::following(&order, rest), queen: None });
        Some(passes)
    }

    /// Sweeps the puzzle, in smaller passes if it does not fit in memory.
    pub fn answer<A: PassAnswer>(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        mut share: f64,
    ) -> Result<A, Cancelled> {
        let memory = options.memory.max(LEAST_MEMORY);
        if A::MEMORY * self.bytes() <= HOPEFUL_EXCESS * memory as f64 || self.seconds < CHEAP_TRIAL
        {
            match self.sweep(PassOptions { memory, ..options }, runner, share) {
                Ok(answer) => return Ok(answer),
                Err(PassFailure::Cancelled) => return Err(Cancelled),
                Err(PassFailure::Memory { left }) => share *= left,
                Err(PassFailure::Overflow) => unreachable!("the widest counters hold any count"),
            }
        }
        let Some(passes) = self.divide() else {
            return self.answer_indivisible(options, runner, share);
        };
        let seconds: f64 = passes.iter().map(|smaller| smaller.pass.seconds).sum();
        let mut answer = A::of_solutions(&self.puzzle, options, Count::default());
        for SmallerPass { pass, queen } in passes {
            runner.check()?;
            let share = share * pass.seconds / seconds;
            answer.add(pass.polished(runner)?.answer(options, runner, share)?, queen);
        }
        Ok(answer)
    }

    /// Answers a pass that cannot be divided: it has no queen to place, or no frontier.
    fn answer_indivisible<A: PassAnswer>(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<A, Cancelled> {
        if self.puzzle.queens == 0 {
            return Ok(A::of_solutions(&self.puzzle, options, Count::from(1)));
        }
        match self.sweep(PassOptions { memory: usize::MAX, ..options }, runner, share) {
            Ok(answer) => Ok(answer),
            Err(PassFailure::Cancelled) => Err(Cancelled),
            Err(PassFailure::Memory { .. } | PassFailure::Overflow) => {
                unreachable!("no frontier means one state, and the widest counters hold any count")
            }
        }
    }

    /// Sweeps with the narrowest keys and counters that will do.
    fn sweep<A: PassAnswer>(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<A, PassFailure> {
        let Staging { stages, slots } = Staging::new(&self.lines, &self.order.squares);
        match slots {
            ..=64 => self.widen::<A, 1>(&stages, options, runner, share),
            65..=256 => self.widen::<A, 4>(&stages, options, runner, share),
            _ => Err(PassFailure::Memory { left: 1.0 }),
        }
    }

    fn widen<A: PassAnswer, const WORDS: usize>(
        &self,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<A, PassFailure> {
        let mut result = A::sweep::<WORDS, 1>(self, stages, options, runner, share);
        for wider in [A::sweep::<WORDS, 2>, A::sweep::<WORDS, 6>, A::sweep::<WORDS, ENOUGH_LIMBS>] {
            if matches!(result, Err(PassFailure::Overflow)) {
                result = wider(self, stages, options, runner, 0.0);
            }
        }
        result
    }

    /// The part of a sweep that each of `stages` is predicted to be.
    pub fn shares(&self, stages: &[SweepStage]) -> Vec<f64> {
        let mut predicted = self.order.states_for(self.puzzle.queens);
        let weights: Vec<f64> =
            stages.iter().map(|stage| predicted.by_ref().take(stage.needs.len()).sum()).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    /// The numbers of queens to count.
    pub fn wanted(&self, options: PassOptions) -> RangeInclusive<usize> {
        (self.puzzle.queens + 1).saturating_sub(options.sizes)..=self.puzzle.queens
    }
}

/// The solutions with the puzzle's queens, with one fewer, and so on.
impl PassAnswer for Vec<Count> {
    const MEMORY: f64 = 1.0;

    fn of_solutions(_: &Puzzle, options: PassOptions, solutions: Count) -> Self {
        let mut counts = vec![Count::default(); options.sizes];
        counts[0] = solutions;
        counts
    }

    fn add(&mut self, smaller: Self, _: Option<Square>) {
        self.absorb(smaller);
    }

    fn sweep<const WORDS: usize, const LIMBS: usize>(
        pass: &Pass,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure> {
        let table = Course::new(pass, stages, options).run::<WORDS, LIMBS>(runner, share)?;
        let count = |queens| table.ways(queens).count().ok_or(PassFailure::Overflow);
        pass.wanted(options).rev().map(count).collect()
    }
}
