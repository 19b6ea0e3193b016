//! What a wrong total suggests by itself, with no task to point at.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{IDLE_COUNT_SECONDS, position::BoardMasks, signed};
use crate::{
    Error,
    board::{Board, Piece, Puzzle, Square, Symmetry},
    problem::{Question, count::CountOptions},
    schedule::WorkerPool,
    watch::{ProgramRun, truth},
};

/// The sides of the empty boards that a wrong count is compared with. Larger ones take long.
const OTHER_SIDES: RangeInclusive<usize> = 4..=16;
/// From this side on the counts grow with the side, and are too large to match by chance.
const DISTINCT_FROM: usize = 7;

/// The solutions whose first queen is on the middle of the top row, if the board has a middle
/// column and is its own mirror image.
pub(super) fn middle_column(
    board: &Board,
    masks: &BoardMasks,
    pool: &WorkerPool,
) -> Result<Option<BigInt>, Error> {
    let is_symmetric = board.columns() % 2 == 1 && board.symmetries().contains(&Symmetry::MIRROR);
    let position =
        masks.after(masks.root(), Square::new(0, board.columns() / 2)).filter(|_| is_symmetric);
    position
        .map(|position| Ok(truth::count(&masks.puzzle_below(position), pool)?.0.into()))
        .transpose()
}

/// A sentence, if the `printed` count differs from the `expected` one in a well-known way.
pub(super) fn pattern(
    printed: &BigInt,
    expected: &BigInt,
    middle: Option<&BigInt>,
) -> Option<String> {
    let surplus = printed - expected;
    let wraps_at = |bits: u32| {
        (&surplus % (BigInt::from(1) << bits)).is_zero() && printed.bits() <= bits.into()
    };
    Some(if middle == Some(&surplus) {
        format!(
            "The count is too high by {}, the solutions of the middle column. A program that \
             doubles half the board must add that column once.",
            signed(&surplus)
        )
    } else if middle == Some(&-&surplus) {
        format!(
            "The count is too low by {}, the solutions of the middle column. A program that \
             doubles half the board must add that column once.",
            signed(&-surplus)
        )
    } else if printed * 2 == *expected {
        "The count is exactly half the true one, as if half the board was not doubled.".to_owned()
    } else if expected.is_positive() && surplus.is_positive() && (printed % expected).is_zero() {
        format!(
            "The count is exactly {} times the true one, as if all of it was done that often.",
            printed / expected
        )
    } else {
        let bits = [32, 16].into_iter().find(|&bits| surplus.is_negative() && wraps_at(bits))?;
        format!(
            "The count is what is left of the true one in {bits} bits, so a counter overflowed."
        )
    })
}

/// Names another board whose true count is the `printed` one, as when the program knows no pawns or
/// is given another N. If the count `has_other_cause`, a small board must be named in the command.
pub(super) fn other_board(
    printed: &BigInt,
    run: &ProgramRun,
    question: &Question,
    has_other_cause: bool,
    pool: &WorkerPool,
) -> Result<Option<String>, Error> {
    let pawnless = Question { board: question.board.without(Piece::Pawn), ..question.clone() };
    if pawnless != *question
        && printed.is_positive()
        && let Ok(puzzle) = truth::puzzle_of(&pawnless)
        && let Some(count) =
            CountOptions::default().count_within(pool, &puzzle, IDLE_COUNT_SECONDS)?
        && BigInt::from(count.0) == *printed
    {
        return Ok(Some("this board without its pawns".to_owned()));
    }
    for side in OTHER_SIDES {
        let puzzle = Puzzle::new(&Board::empty(side, side)?, side)?;
        let count = BigInt::from(truth::count(&puzzle, pool)?.0);
        let is_distinct = side >= DISTINCT_FROM;
        let is_in_command = run.name.split(' ').any(|word| word.parse() == Ok(side));
        if count == *printed && (is_distinct || is_in_command || !has_other_cause) {
            return Ok(Some(format!("the empty {side}×{side} board")));
        }
        if is_distinct && count > *printed {
            break;
        }
    }
    Ok(None)
}

/// Sentences for any other wrong count. Only a parallel run can have a race or a fault in sharing.
pub(super) fn difference(printed: &BigInt, expected: &BigInt, run: &ProgramRun) -> String {
    let is_low = printed < expected;
    let is_parallel = run.is_parallel();
    let causes = match (is_low, is_parallel) {
        (true, true) => {
            "A data race on the total loses solutions, and so does a task that is left out."
        }
        (true, false) => "A loop may stop early, or a safe square be taken for an attacked one.",
        (false, true) => {
            "A test for attacks may be missing, a task done twice, or a running total added more than once."
        }
        (false, false) => "A test for attacks may be missing, such as that of one diagonal.",
    };
    let advice = if is_parallel && run.tasks.list.is_empty() {
        " Two printed lines for each task would tell which (see nq-tui watch --help)."
    } else {
        ""
    };
    format!(
        "The count is too {} by {}. {causes}{advice}",
        if is_low { "low" } else { "high" },
        signed(&(printed - expected).abs())
    )
}
