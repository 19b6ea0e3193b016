//! Answers a pass: with the narrowest keys and counters that will do, and in smaller passes if its
//! tables do not fit in memory.

use super::{
    pass::{Pass, PassFailure, PassOptions, SmallerPass},
    pass_runner::PassRunner,
    stage::StageList,
};
use crate::{
    Count,
    board::{Puzzle, Square},
    schedule::{Cancelled, Runner, Total},
};

/// A pass is tried whole unless it is predicted to need more than this many times the memory.
const TRIED_EXCESS: f64 = 4.0;
/// A pass of fewer seconds than this is always tried whole.
const CHEAP_TRIAL: f64 = 0.1;
/// Tables may always take this much, so that dividing comes to an end.
const LEAST_MEMORY: usize = 512 << 10;
/// Each 2 by 2 block has at most 5 fillings, so no count reaches 5^1024, which is below 2^2378.
const ENOUGH_LIMBS: usize = 38;

/// What a pass can work out: counts, or a heat map.
pub(super) trait PassAnswer: Sized {
    /// Its memory, as a multiple of a count's.
    const MEMORY: f64;

    /// An answer with this many `solutions`, and nothing for other numbers of queens or for any
    /// square.
    fn of_solutions(puzzle: &Puzzle, options: PassOptions, solutions: Count) -> Self;

    /// Adds the answer of a smaller pass, for which `queen` was fixed.
    fn add(&mut self, smaller: Self, queen: Option<Square>);

    /// Sweeps with keys of `WORDS` words and counters of `LIMBS`.
    fn sweep<const WORDS: usize, const LIMBS: usize>(
        pass_runner: &PassRunner,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure>;
}

impl Pass {
    /// Sweeps the puzzle, in smaller passes if it does not fit in memory. `runner` does the tasks, on
    /// all workers or on one, and the pass is `share` of its progress.
    pub fn answer<A: PassAnswer>(
        &self,
        options: PassOptions,
        runner: &mut impl Runner,
        mut share: f64,
    ) -> Result<A, Cancelled> {
        let memory = options.memory.max(LEAST_MEMORY);
        if A::MEMORY * self.bytes() <= TRIED_EXCESS * memory as f64 || self.seconds < CHEAP_TRIAL {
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
            answer.add(pass.reannealed(runner)?.answer(options, runner, share)?, queen);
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
        let StageList { stages, slots } = StageList::new(&self.lines, &self.order.squares);
        let pass_runner = &PassRunner::new(self, &stages, options);
        match slots {
            ..=64 => with_widening_counters::<A, 1>(pass_runner, runner, share),
            65..=256 => with_widening_counters::<A, 4>(pass_runner, runner, share),
            _ => Err(PassFailure::Memory { left: 1.0 }),
        }
    }
}

/// Sweeps with counters of one word, and again with wider ones for as long as a count overflows.
fn with_widening_counters<A: PassAnswer, const WORDS: usize>(
    pass_runner: &PassRunner,
    runner: &mut impl Runner,
    share: f64,
) -> Result<A, PassFailure> {
    let mut result = A::sweep::<WORDS, 1>(pass_runner, runner, share);
    for wider in [A::sweep::<WORDS, 2>, A::sweep::<WORDS, 6>, A::sweep::<WORDS, ENOUGH_LIMBS>] {
        if matches!(result, Err(PassFailure::Overflow)) {
            result = wider(pass_runner, runner, 0.0);
        }
    }
    result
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
        pass_runner: &PassRunner,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure> {
        let table = pass_runner.run::<WORDS, LIMBS>(runner, share)?;
        let count = |queens| table.ways(queens).count().ok_or(PassFailure::Overflow);
        pass_runner.pass.wanted(pass_runner.options).rev().map(count).collect()
    }
}
