//! `colour` counts the solutions of a board with at most two pawns and a queen in nearly every row
//! and column. The method is a colour split, a kind of divide and conquer: count the queens on
//! light squares and those on dark squares apart, and multiply.
//!
//! A diagonal keeps its square colour, so a light queen and a dark one can only clash on a row or a
//! column. A *case* says which rows and columns have their queen on a light square, and leaves the
//! others to the dark queens. Its solutions are its light placements times its dark placements.
//!
//! # Example
//!
//! Rows and columns count from 0, and a square is light if its row plus its column is even. On the
//! empty 5×5 board, one case gives row 2 and column 2 to light. Light then has one placement, `L`.
//! Dark has two on the other rows and columns, `D`, so the case holds 1 × 2 solutions:
//!
//! ```text
//! . D . . .      . . . D .
//! . . . . D      D . . . .
//! . . L . .      . . L . .
//! D . . . .      . . . . D
//! . . . D .      . D . . .
//! ```
//!
//! Eight more cases hold 1 × 1 solution each, which makes all 10. Those eight are images of each
//! other under the board's symmetries, an *orbit*, so one is counted with a weight of 8.
//!
//! A colour divides again, into two *quarters* that share only diagonals. Above, one dark quarter
//! is rows 0 and 4 with columns 1 and 3, and the other is rows 1 and 3 with columns 0 and 4. Each
//! has 2 placements, and 2 of the 4 pairs share no diagonal. Testing such pairs is the inner loop:
//! one quarter's placements are the *queries*, and the other's are *sliced* into vectors, a bit
//! each.
//!
//! # From the whole count down to one case
//!
//! | term | the cases that have the same | in |
//! |---|---|---|
//! | *split* | number of queens in each quarter; 5×5 has three, with 1, 3 and 5 light queens | [`split`] |
//! | *tile* | range of sets of light rows; a tile is one task | [`tiles`] |
//! | *block* | light rows; they form a *grid*, by their even and their odd light columns | [`block`] |
//!
//! [`layout`] counts one block, and is the place to start reading. It fills a grid with the
//! placements of the colour with fewer queens ([`dense`]), weights the grid by symmetry
//! ([`orbit`]), and multiplies it by the placements of the other colour ([`dense`] or [`sparse`]).
//!
//! A pawn cuts its row and its column into two segments, which take the place of whole lines. There
//! are then more segments than queens, and those without a queen are *spare* ([`spare`]).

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
    EngineKind, Plan, Profile, QueenCounts, Wording,
    profile::{Planner, PricingOrder},
};
use crate::board::Puzzle;

/// The longest side. A colour then has at most 59 diagonals with its pawns, which fit a mask.
const LONGEST_SIDE: usize = 28;
/// The most segments in a family. The columns of two queens in a quarter then fit one byte, and
/// [`grid`] can show that the counts fit too.
const LARGEST_FAMILY: usize = LONGEST_SIDE / 2;
/// The most pawns. Each multiplies the work by about ten.
const MOST_PAWNS: usize = 2;
/// The most spare segments among the rows, and among the columns. Each multiplies the work too.
const MOST_SPARE: usize = 2;

pub(super) const PROFILE: Profile = Profile {
    unit: "cases",
    wording: Wording {
        unit_meaning: "case: a choice of lines",
        parts: "Cases",
        picture: "Each colour is counted apart. This is one way to fill the light one.",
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
