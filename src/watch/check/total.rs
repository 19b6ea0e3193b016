//! What a wrong total suggests by itself, with no task to point at.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{position::BoardMasks, signed};
use crate::{
    Error,
    board::{Board, Puzzle, Square, Symmetry},
    schedule::WorkerPool,
    watch::truth,
};

/// Smaller boards' counts would match by chance, and larger ones take long.
const OTHER_SIDES: RangeInclusive<usize> = 7..=16;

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

/// A sentence, if the program has counted the plain board of another size, as when its N is fixed
/// in its source.
pub(super) fn other_size(
    printed: &BigInt,
    board: &Board,
    pool: &WorkerPool,
) -> Result<Option<String>, Error> {
    for side in OTHER_SIDES {
        let other = Board::empty(side, side)?;
        let count = BigInt::from(truth::count(&Puzzle::new(&other, side)?, pool)?.0);
        if count >= *printed {
            let remark = format!(
                "That is the true count of the empty {side}x{side} board, so the program may be \
                 solving another board than it is checked against."
            );
            return Ok((count == *printed && other != *board).then_some(remark));
        }
    }
    Ok(None)
}

/// A sentence for any other wrong count.
pub(super) fn difference(printed: &BigInt, expected: &BigInt, has_tasks: bool) -> String {
    let (direction, causes) = if printed < expected {
        ("low", "A race on the total loses solutions, and so does a task that is left out.")
    } else {
        ("high", "A task may be done twice, or a running total added more than once.")
    };
    let advice = if has_tasks { "" } else { " Event lines would tell which." };
    format!(
        "The count is too {direction} by {}. {causes}{advice}",
        signed(&(printed - expected).abs())
    )
}
