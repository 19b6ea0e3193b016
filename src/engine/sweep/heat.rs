//! The sweep's heat map, by the forward–backward algorithm. It sweeps forwards keeping every table,
//! and then goes back through them with the ways to complete each state.

use super::{
    answer::PassAnswer,
    pass::{PassFailure, PassOptions},
    pass_runner::PassRunner,
    step::{BackwardJob, StageJob},
    table::StateTable,
};
use crate::{
    Count,
    board::{Puzzle, Square},
    engine::Heat,
    schedule::Runner,
};

/// The part of the time that the way forwards takes.
const FORWARDS: f64 = 0.5;

impl PassAnswer for Heat {
    /// It keeps all tables, where a count keeps only two at a time.
    const MEMORY: f64 = 4.0;

    fn of_solutions(puzzle: &Puzzle, _: PassOptions, solutions: Count) -> Self {
        let mut heat = Self::zero(puzzle);
        heat.solutions = solutions;
        heat
    }

    fn add(&mut self, smaller: Self, queen: Option<Square>) {
        Heat::add(self, &smaller, queen.as_slice(), |square| square);
    }

    fn sweep<const WORDS: usize, const LIMBS: usize>(
        pass_runner: &PassRunner,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure> {
        let PassRunner { pass, stages, options, .. } = *pass_runner;
        let mut tables = Vec::new();
        let mut last = StateTable::<WORDS, LIMBS>::start();
        // An eighth is held back, since the first completions need room before any table is freed.
        let mut memory = options.memory / 8 * 7;
        for number in 0..stages.len() {
            let Some(next) = pass_runner.step(number, &last, memory, runner, share * FORWARDS)?
            else {
                let left = 1.0 - FORWARDS + FORWARDS * pass_runner.share_after(number);
                return Err(PassFailure::Memory { left });
            };
            memory = memory.saturating_sub(last.bytes());
            tables.push(std::mem::replace(&mut last, next));
        }
        let solutions = last.ways(pass.puzzle.queens).count().ok_or(PassFailure::Overflow)?;
        let mut heat = Self::of_solutions(&pass.puzzle, options, solutions);
        if heat.solutions.is_zero() {
            return Ok(heat);
        }

        let mut completions = StateTable::end(pass.puzzle.queens, last.parts.len());
        let mut squares = pass.order();
        for (number, (mut table, stage_share)) in
            tables.into_iter().zip(&pass_runner.shares).enumerate().rev()
        {
            table.parts.sort_by_key(|part| part.source);
            let stage = StageJob::new(
                &table,
                &stages[number..],
                pass.wanted(options),
                usize::MAX,
                options.isa,
            );
            let back = runner.run(
                &BackwardJob { stage, completions: &completions },
                share * (1.0 - FORWARDS) * stage_share,
            )?;
            let own = squares.drain(squares.len() - stages[number].needs.len()..);
            own.zip(back.squares).for_each(|(square, count)| *heat.at(square) = count);
            completions = back.completions;
        }
        Ok(heat)
    }
}
