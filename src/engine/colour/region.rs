//! The splits and tiles in words and on the board, for the map of a run.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    segments::{LineFamily, Segments, is_light},
    split::Split,
};
use crate::{
    board::{Square, bits},
    schedule::{Region, Sketch},
};

pub(super) struct SplitRegion {
    pub segments: Arc<Segments>,
    pub split: Split,
}

impl Region for SplitRegion {
    fn name(&self, _: usize) -> String {
        // With spare segments, splits differ in how a colour's queens fall into its quarters.
        let queens = |is_light| match self.split.quarters(is_light) {
            [even, odd] if self.split.has_spares() => format!("{even}+{odd}"),
            [even, odd] => (even + odd).to_string(),
        };
        format!("{} light, {} dark queens", queens(true), queens(false))
    }
}

/// A tile, by its first block.
pub(super) struct TileRegion {
    pub split: Arc<SplitRegion>,
    /// Its sets of even and of odd rows.
    pub light_rows: [u64; 2],
}

impl TileRegion {
    /// The free squares of the row segments that go to the light queens, in reading order.
    fn squares(&self) -> impl Iterator<Item = Square> {
        let segments = &self.split.segments;
        let families = [LineFamily::EvenRows, LineFamily::OddRows].into_iter().zip(self.light_rows);
        families
            .flat_map(|(rows, set)| {
                bits::ones(set).flat_map(move |row| segments.members(rows, row))
            })
            .map(|&index| segments.lines.squares[index])
            .sorted()
    }
}

impl Region for TileRegion {
    fn name(&self, rows: usize) -> String {
        let ranks = self.squares().map(|square| rows.saturating_sub(square.row));
        format!("light on ranks {} and the like", ranks.dedup().join(" "))
    }

    fn sketch(&self) -> Sketch {
        let marked = self.squares().filter(|&square| is_light(square)).collect();
        Sketch { marked, ..Sketch::default() }
    }
}
