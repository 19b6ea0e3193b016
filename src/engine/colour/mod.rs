//! `colour`: count the placements on light and on dark squares apart, and multiply.
//!
//! A diagonal keeps its colour, so the two colours share only row and column segments. The count is a
//! sum over the cases, each the light placements on some segments times the dark ones on the others.

mod block;
mod cache;
mod dense;
mod grid;
mod layout;
mod lists;
mod orbit;
mod pair_tables;
mod plan;
mod price;
mod quarter;
mod region;
mod segments;
mod spare;
mod sparse;
mod split;
mod square_colour;
mod strip;
#[cfg(test)]
mod tests;
mod tiles;
#[cfg(test)]
mod timing;

pub(crate) use plan::ColourPlan;
use segments::Segments;
use split::Split;

use super::{
    EngineKind, Profile, QueenCounts, Wording,
    plan::Plan,
    profile::{Planner, PricingOrder},
};
use crate::board::Puzzle;

/// The longest side. A colour then has at most 59 diagonals with its pawns, which fit a mask.
const LONGEST_SIDE: usize = 28;
/// The most segments in a family. Two columns of a quarter then fit a byte, and [`grid`] can show that
/// the counts fit too.
const LARGEST_FAMILY: usize = LONGEST_SIDE / 2;
/// The most pawns, and the most spare segments each way. Each multiplies the work by about ten.
const MOST_PAWNS: usize = 2;
const MOST_SPARE: usize = 2;

pub(super) const PROFILE: Profile = Profile {
    unit: "cases",
    wording: Wording {
        unit_meaning: "case: a choice of lines",
        parts: "Cases",
        picture: "Light and dark squares are counted apart. These are sample light queens.",
    },
    widest: LONGEST_SIDE,
    admit: |puzzle| Ok(admit(puzzle)?),
    gives_heat: false,
    queen_counts: QueenCounts::OnlyOne,
    speed_factor: |speeds, _, _| speeds.colour,
    kind: EngineKind::Planned(Planner {
        plan: |input| Ok(Some(ColourPlan::priced(input.puzzle, input.options)?.map(Plan::Colour))),
        uses_tree_estimates: false,
        order: |puzzle| if is_plain(puzzle) { PricingOrder::First } else { PricingOrder::Last },
    }),
    ..Profile::AUTO
};

/// Why the colour split cannot count a puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum Unsuited {
    #[error("counts boards with at most {MOST_PAWNS} pawns")]
    Pawns,
    #[error("needs both sides to be at most {LONGEST_SIDE}")]
    TooLarge,
    #[error(
        "needs a queen in all but {MOST_SPARE} rows and {MOST_SPARE} columns, counting their parts between pawns"
    )]
    SpareLines,
    #[error("could overflow its tables on a board this large with such open rows and columns")]
    Overflow,
}

impl From<Unsuited> for crate::Error {
    fn from(reason: Unsuited) -> Self {
        Self::new(format!("the colour engine {reason}; use auto"))
    }
}

/// The splits that `puzzle` is counted by. There are none if it has too few lines for its queens.
fn splits(puzzle: &Puzzle) -> Result<Vec<Split>, Unsuited> {
    if puzzle.pawn_count() > MOST_PAWNS {
        return Err(Unsuited::Pawns);
    }
    if puzzle.height().max(puzzle.width) > LONGEST_SIDE {
        return Err(Unsuited::TooLarge);
    }
    let segments = Segments::new(puzzle);
    let [rows, columns, ..] = segments.lines.per_direction;
    if puzzle.queens > rows.min(columns) {
        return Ok(Vec::new());
    }
    if puzzle.queens + MOST_SPARE < rows.max(columns) {
        return Err(Unsuited::SpareLines);
    }
    let counts = segments.counts();
    let splits = Split::all(counts, puzzle.queens);
    let symmetries = puzzle.symmetries().len();
    let fits = counts.0.iter().all(|&count| count <= LARGEST_FAMILY)
        && splits.iter().all(|split| split.fits_grid(symmetries));
    if fits { Ok(splits) } else { Err(Unsuited::Overflow) }
}

/// Fails if the colour split cannot count `puzzle`.
fn admit(puzzle: &Puzzle) -> Result<(), Unsuited> {
    splits(puzzle).map(drop)
}

/// Whether `puzzle` has neither pawns nor spare lines, which is where the colour split leads by most.
fn is_plain(puzzle: &Puzzle) -> bool {
    puzzle.pawn_count() == 0
        && splits(puzzle).is_ok_and(|splits| !splits.iter().any(Split::has_spares))
}
