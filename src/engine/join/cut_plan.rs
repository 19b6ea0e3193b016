//! Where a part is cut, and the symmetries that let some of its cases be skipped.

use serde::{Deserialize, Serialize};

use super::cut::Cut;
use crate::{
    board::{Puzzle, Symmetry, bits},
    combinatorics::orbit_weight,
    engine::parts::Part,
};

/// Where and how one part is cut.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct CutPlan {
    pub part: Part,
    /// The first row of the bottom half.
    pub row: usize,
    /// The crossing columns that cases are told apart by.
    pub indexed: u64,
    /// Whether the mirror image of a case has as many solutions.
    mirror: bool,
    /// Whether a case has as many solutions as the one in which the two halves exchange their
    /// columns.
    flip: bool,
}

impl CutPlan {
    /// The weight of the case in which the top takes `taken`; 0 if a symmetric case is counted in
    /// its place.
    pub fn weight_of(&self, taken: u64) -> u64 {
        let swapped = if self.flip { self.indexed & !taken } else { taken };
        let mirrored =
            |set| if self.mirror { bits::mirrored(set, self.part.puzzle.width) } else { set };
        let images = [taken, swapped, mirrored(taken), mirrored(swapped)];
        self.part.weight * orbit_weight(&taken, &images)
    }

    /// `symmetric` allows the use of symmetries.
    pub fn new(part: &Part, row: usize, cut: &Cut, indexed: u64, symmetric: bool) -> Self {
        let puzzle = &part.puzzle;
        let mirror = symmetric
            && bits::mirrored(indexed, puzzle.width) == indexed
            && puzzle.transformed(Symmetry::MIRROR) == *puzzle;
        let flip =
            symmetric && splits_columns_evenly(cut, indexed) && has_mirrored_halves(puzzle, row);
        Self { part: part.clone(), row, indexed, mirror, flip }
    }

    /// The symmetries of the part under which one case stands for others.
    pub fn symmetries(&self) -> Vec<Symmetry> {
        let is_used = |symmetry: &Symmetry| {
            !symmetry.transpose
                && (self.mirror || !symmetry.flip_columns)
                && (self.flip || !symmetry.flip_rows)
        };
        Symmetry::all().filter(is_used).collect()
    }

    /// The factor by which its symmetries divide the work.
    pub fn saving(&self) -> f64 {
        f64::from((1 + u8::from(self.mirror)) * (1 + u8::from(self.flip)))
    }
}

/// Whether all columns are indexed, and each half takes exactly half of them.
fn splits_columns_evenly(cut: &Cut, indexed: u64) -> bool {
    let half = cut.queens / 2;
    indexed.count_ones() as usize == cut.queens
        && cut.queens == 2 * half
        && cut.top_queens() == (half..=half)
        && cut.indexed_taken(cut.queens, half) == (half..=half)
        && cut.top.column_segments == cut.queens
        && cut.bottom.column_segments == cut.queens
}

/// Whether turning `puzzle` upside down swaps what lies above `row` with the rest.
fn has_mirrored_halves(puzzle: &Puzzle, row: usize) -> bool {
    let height = puzzle.height();
    (row == height / 2 || row == height.div_ceil(2))
        && (height.is_multiple_of(2) || puzzle.free[height / 2] == 0)
        && puzzle.transformed(Symmetry::FLIP) == *puzzle
}
