//! The splits and tiles in words and on the board, for the map of a run.

use std::sync::Arc;

use itertools::Itertools;

use super::{layout::Layout, split::LineFamily};
use crate::{
    board::{Puzzle, Square, bits},
    schedule::{Region, Sketch},
};

pub(super) struct SplitRegion {
    puzzle: Arc<Puzzle>,
    light_queens: usize,
}

impl SplitRegion {
    pub fn new(puzzle: Arc<Puzzle>, layout: &Layout) -> Self {
        let rows = layout.sets[LineFamily::EvenRows][0] | layout.sets[LineFamily::OddRows][0];
        Self { puzzle, light_queens: rows.count_ones() as usize }
    }
}

impl Region for SplitRegion {
    fn name(&self, _: usize) -> String {
        format!(
            "{} light, {} dark queens",
            self.light_queens,
            self.puzzle.queens - self.light_queens
        )
    }
}

/// A tile, by its first block.
pub(super) struct TileRegion {
    pub split: Arc<SplitRegion>,
    pub light_rows: u64,
}

impl Region for TileRegion {
    fn name(&self, rows: usize) -> String {
        format!(
            "light on ranks {} and the like",
            bits::ones(self.light_rows).map(|row| rows.saturating_sub(row)).join(" ")
        )
    }

    /// Marks the light squares of the rows whose queens stand on one.
    fn sketch(&self) -> Sketch {
        let is_marked = |square: &Square| {
            self.light_rows >> square.row & 1 == 1 && (square.row + square.column).is_multiple_of(2)
        };
        Sketch {
            marked: self.split.puzzle.squares().filter(is_marked).collect(),
            ..Sketch::default()
        }
    }
}
