//! `colour`: count the placements on light and on dark squares apart, and multiply.
//!
//! A diagonal keeps its colour, so without pawns the two colours share only rows and columns. The
//! count is a sum over the cases, each the light placements on some rows and columns times the dark
//! ones on the others.

mod block;
mod dense;
mod grid;
mod layout;
mod lists;
mod orbit;
mod plan;
mod price;
mod quarter;
mod region;
mod shelf;
mod sieve;
mod sparse;
mod split;
#[cfg(test)]
mod tests;
mod tiles;

pub(crate) use plan::ColourPlan;
use split::{LineFamily, Split, open_lines};

use super::{Family, Profile};
use crate::{board::Puzzle, rule::Rule};

/// The longest side. A quarter then has 14 columns, whose pairs fit a byte, a colour has 55 diagonals,
/// which fit a mask, and [`grid`] shows that the counts fit too.
const LONGEST_SIDE: usize = 28;

pub(super) const PROFILE: Profile = Profile {
    unit: "cases",
    rules: &[Rule::Symmetry],
    widest: LONGEST_SIDE,
    family: Family::Colour,
};

/// Why the colour split cannot count a puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unsuited {
    #[error("counts boards without pawns, since a pawn lets both colours use one row")]
    Pawns,
    #[error("needs both sides to be at most {LONGEST_SIDE}")]
    TooLarge,
    #[error("needs a queen in every row and column, and here some may stay empty")]
    SpareLines,
    #[error("needs about as many odd rows and columns open as even ones")]
    Lopsided,
    #[error("gives only the number of solutions, and no heat map")]
    Heat,
}

impl From<Unsuited> for crate::Error {
    fn from(reason: Unsuited) -> Self {
        Self::new(format!("the colour engine {reason}; use auto"))
    }
}

/// The splits that `puzzle` is counted by. There are none if it has too few lines for its queens.
fn splits(puzzle: &Puzzle) -> Result<Vec<Split>, Unsuited> {
    if puzzle.pawns.iter().any(|&row| row != 0) {
        return Err(Unsuited::Pawns);
    }
    if puzzle.height().max(puzzle.width) > LONGEST_SIDE {
        return Err(Unsuited::TooLarge);
    }
    let open = open_lines(puzzle);
    let rows = (open[LineFamily::EvenRows] | open[LineFamily::OddRows]).count_ones() as usize;
    let columns =
        (open[LineFamily::EvenColumns] | open[LineFamily::OddColumns]).count_ones() as usize;
    if puzzle.queens > rows.min(columns) {
        return Ok(Vec::new());
    }
    if puzzle.queens < rows.max(columns) {
        return Err(Unsuited::SpareLines);
    }
    let splits = Split::all(puzzle);
    if splits.iter().all(Split::fits_grid) { Ok(splits) } else { Err(Unsuited::Lopsided) }
}

/// Fails if the colour split cannot count `puzzle`.
pub(super) fn admit(puzzle: &Puzzle) -> Result<(), Unsuited> {
    splits(puzzle).map(drop)
}
