//! Describes the splits and tiles for the map of a run, in words and on the board.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    segments::{LineFamily, Segments, is_light},
    split::Split,
};
use crate::{
    board::{Square, bits},
    engine::example::example,
    schedule::{BoardOverlay, Region},
};

const ROWS: [LineFamily; 2] = [LineFamily::EvenRows, LineFamily::OddRows];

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

/// A tile, which is shown by its first block.
pub(super) struct TileRegion {
    pub split: Arc<SplitRegion>,
    /// Its sets of even and of odd rows.
    pub light_rows: [u64; 2],
}

impl TileRegion {
    /// The row segments of `family` that go to the light queens, by their squares' places.
    fn rows(&self, family: LineFamily) -> impl Iterator<Item = &[usize]> {
        let set = self.light_rows[usize::from(family.is_odd())];
        bits::ones(set).map(move |row| self.split.segments.members(family, row))
    }

    /// The free squares of those row segments, in reading order.
    fn squares(&self) -> impl Iterator<Item = Square> {
        let places = ROWS.into_iter().flat_map(|family| self.rows(family).flatten());
        places.map(|&place| self.split.segments.lines.squares[place]).sorted()
    }

    /// One placement of the light queens on those row segments.
    pub fn example(&self) -> Option<Vec<Square>> {
        let lines = &self.split.segments.lines;
        let queens = self.split.split.queens(true);
        let light = |row: &[usize]| {
            row.iter().copied().filter(|&place| is_light(lines.squares[place])).collect()
        };
        let rows = ROWS.into_iter().flat_map(|family| self.rows(family).take(queens[family]));
        let required = rows.map(light).collect_vec();
        example(lines, &required, required.len())
    }
}

impl Region for TileRegion {
    fn name(&self, rows: usize) -> String {
        let ranks = self.squares().map(|square| rows.saturating_sub(square.row));
        format!("light on ranks {} and the like", ranks.dedup().join(" "))
    }

    fn overlay(&self) -> BoardOverlay {
        let marked = self.squares().filter(|&square| is_light(square)).collect();
        BoardOverlay { marked, ..BoardOverlay::default() }
    }
}
