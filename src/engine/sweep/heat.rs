//! The sweep's heat map: forwards keeping every table, and then backwards through them.

use super::{
    pass::{Pass, PassAnswer, PassFailure, PassOptions},
    stage::SweepStage,
    step::{BackJob, StageJob},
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
    /// All tables together, beside the two largest.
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
        pass: &Pass,
        stages: &[SweepStage],
        options: PassOptions,
        runner: &mut impl Runner,
        share: f64,
    ) -> Result<Self, PassFailure> {
        let mut tables = Vec::new();
        let keep = |table: StateTable<WORDS, LIMBS>| {
            let bytes = table.bytes();
            tables.push(table);
            bytes
        };
        // The first completions need room before any table is let go.
        let forwards = PassOptions { memory: options.memory / 8 * 7, ..options };
        let last =
            pass.forwards(stages, forwards, runner, share * FORWARDS, keep).map_err(|failure| {
                match failure {
                    PassFailure::Memory { left } => {
                        PassFailure::Memory { left: 1.0 - FORWARDS * (1.0 - left) }
                    }
                    other => other,
                }
            })?;
        let solutions = last.ways(pass.puzzle.queens).count().ok_or(PassFailure::Overflow)?;
        let mut heat = Self::of_solutions(&pass.puzzle, options, solutions);
        if heat.solutions.is_zero() {
            return Ok(heat);
        }

        let mut completions = StateTable::end(pass.puzzle.queens, last.sheets.len());
        let mut squares = pass.order();
        for (number, (mut table, part)) in
            tables.into_iter().zip(pass.shares(stages)).enumerate().rev()
        {
            table.sheets.sort_by_key(|sheet| sheet.source);
            let stage = StageJob::new(
                &table,
                &stages[number..],
                pass.wanted(options),
                usize::MAX,
                options.isa,
            );
            let back = runner.run(
                &BackJob { stage, completions: &completions },
                share * (1.0 - FORWARDS) * part,
            )?;
            let own = squares.drain(squares.len() - stages[number].needs.len()..);
            own.zip(back.squares).for_each(|(square, count)| *heat.at(square) = count);
            completions = back.completions;
        }
        Ok(heat)
    }
}
