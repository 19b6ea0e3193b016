//! A puzzle cut in two between rows, and the lines that cross the cut.

use std::ops::RangeInclusive;

use crate::{
    board::{Puzzle, Square, bits},
    engine::scan::{Rays, RowScan},
};

/// One side of a cut, turned so that its last row lies against the cut.
#[derive(Clone)]
pub(super) struct CutHalf {
    pub puzzle: Puzzle,
    /// For each row, the columns that run from it to the cut without meeting a pawn.
    open: Vec<u64>,
    row_segments: usize,
    pub column_segments: usize,
    /// Every ray that a queen of this half could send across the cut.
    rays: Rays,
}

impl CutHalf {
    fn new(whole: &Puzzle, rows: impl Iterator<Item = usize>) -> Self {
        let (free, pawns) = rows.map(|row| (whole.free[row], whole.pawns[row])).unzip();
        let puzzle = Puzzle { width: whole.width, free, pawns, queens: 0 };
        let mut open = vec![0; puzzle.height()];
        let mut below = u64::MAX;
        for row in (0..puzzle.height()).rev() {
            below &= !puzzle.pawns[row];
            open[row] = below;
        }
        let segments = RowScan::new(&puzzle).segments;
        let rays = segments.iter().fold(Rays::default(), |rays, segment| {
            segment.to_next.carry(rays.with(segment.squares))
        });
        let column_segments = segments.first().map_or(0, |segment| {
            segment.open_columns.count_ones() as usize + segment.later_columns
        });
        Self { puzzle, open, row_segments: segments.len(), column_segments, rays }
    }

    /// Sets `puzzle` to this half with `queens` queens, none of which may attack `columns` across the cut.
    pub fn avoiding(&self, columns: u64, queens: usize, puzzle: &mut Puzzle) {
        puzzle.pawns.clone_from(&self.puzzle.pawns);
        puzzle.free.clear();
        puzzle.free.extend(
            self.puzzle.free.iter().zip(&self.open).map(|(free, open)| free & !(columns & open)),
        );
        puzzle.width = self.puzzle.width;
        puzzle.queens = queens;
    }

    /// Whether a queen on `square` attacks across the cut along her column.
    pub fn is_open(&self, square: Square) -> bool {
        self.open[square.row] >> square.column & 1 == 1
    }

    /// How many buffers the batched search needs to list `queens` queens.
    pub fn levels(&self, queens: usize) -> usize {
        queens * (self.row_segments + 1 - queens) + 1
    }

    fn capacity(&self) -> usize {
        self.row_segments.min(self.column_segments)
    }
}

#[derive(Clone)]
pub(super) struct Cut {
    pub top: CutHalf,
    pub bottom: CutHalf,
    /// The lines with a free square on both sides, as rays on the first row of the bottom half.
    pub crossing: Rays,
    pub queens: usize,
}

impl Cut {
    /// Cuts above `row`.
    pub fn new(puzzle: &Puzzle, row: usize) -> Self {
        let top = CutHalf::new(puzzle, 0..row);
        let bottom = CutHalf::new(puzzle, (row..puzzle.height()).rev());
        let theirs = Self::from_below(bottom.rays);
        let board = bits::low(puzzle.width);
        let crossing = Rays {
            columns: top.rays.columns & theirs.columns,
            rising: top.rays.rising & theirs.rising & board,
            falling: top.rays.falling & theirs.falling & board >> 1,
        };
        Self { top, bottom, crossing, queens: puzzle.queens }
    }

    /// Converts rays that left the bottom half upwards to the bits that the top half uses for the
    /// same lines.
    #[inline(always)]
    pub fn from_below(rays: Rays) -> Rays {
        Rays { columns: rays.columns, rising: rays.falling << 1, falling: rays.rising >> 1 }
    }

    /// How many queens the top half may take.
    pub fn top_queens(&self) -> RangeInclusive<usize> {
        self.queens.saturating_sub(self.bottom.capacity())..=self.queens.min(self.top.capacity())
    }

    /// How many of the `indexed` columns a top half with `queens` queens may take, if each half is
    /// to have enough column segments for its queens.
    pub fn indexed_taken(&self, indexed: usize, queens: usize) -> RangeInclusive<usize> {
        let least = queens.saturating_sub(self.top.column_segments - indexed);
        least..=queens.min(indexed).min(self.bottom.column_segments - (self.queens - queens))
    }
}
