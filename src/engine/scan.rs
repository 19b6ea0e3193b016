//! Lays a puzzle out for the mask searches, as its row segments in reading order with what each
//! needs to know about the rest of the board.

use crate::board::Puzzle;

/// The squares of one row that earlier queens attack, by the kind of line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rays {
    pub columns: u64,
    /// Diagonals that move to a higher column with each row.
    pub rising: u64,
    /// Diagonals that move to a lower column with each row.
    pub falling: u64,
}

impl Rays {
    #[inline(always)]
    pub fn all(self) -> u64 {
        self.columns | self.rising | self.falling
    }

    #[inline(always)]
    pub fn with(self, queen: u64) -> Self {
        Self {
            columns: self.columns | queen,
            rising: self.rising | queen,
            falling: self.falling | queen,
        }
    }
}

/// Carries rays some rows down, dropping those that meet a pawn or the edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RayShift {
    /// The rays that meet no pawn on the way.
    pub unblocked: Rays,
    pub rows: u32,
}

impl RayShift {
    /// From row `from` to row `to`, which may be one past the last.
    fn between(puzzle: &Puzzle, from: usize, to: usize) -> Self {
        let mut unblocked = Rays::default().with(u64::MAX);
        for (distance, &pawns) in puzzle.pawns[from..to].iter().enumerate() {
            unblocked.columns &= !pawns;
            unblocked.rising &= !(pawns >> distance);
            unblocked.falling &= !(pawns << distance);
        }
        // Every diagonal has left the board by then, and so long a shift could overflow.
        if to - from >= puzzle.width {
            return Self { unblocked: Rays { rising: 0, falling: 0, ..unblocked }, rows: 0 };
        }
        Self { unblocked, rows: (to - from) as u32 }
    }

    #[inline(always)]
    pub fn carry(&self, rays: Rays) -> Rays {
        Rays {
            columns: rays.columns & self.unblocked.columns,
            rising: (rays.rising & self.unblocked.rising) << self.rows,
            falling: (rays.falling & self.unblocked.falling) >> self.rows,
        }
    }
}

/// One row segment with a free square.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RowSegment {
    pub row: usize,
    pub squares: u64,
    /// Carries rays to the row of the next segment.
    pub to_next: RayShift,
    /// Carries rays to the row below the board.
    pub to_bottom: RayShift,
    /// Columns whose segment through this row still has a free square, from this row segment on.
    pub open_columns: u64,
    /// How many column segments with a free square begin below a pawn further on.
    pub later_columns: usize,
    /// Whether so few column segments remain that `has_columns` can fail.
    pub tight: bool,
    /// Whether from here on each segment is one row below the last, with no pawn, and none is
    /// `tight`.
    pub plain: bool,
}

impl RowSegment {
    /// Whether enough column segments are left for `queens` more queens.
    #[inline(always)]
    pub fn has_columns(&self, rays: Rays, queens: usize) -> bool {
        !self.tight
            || (self.open_columns & !rays.columns).count_ones() as usize + self.later_columns
                >= queens
    }
}

/// The row segments that a search goes through, placing one queen or none in each.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowScan {
    /// In reading order.
    pub segments: Vec<RowSegment>,
    pub queens: usize,
}

impl RowScan {
    pub fn new(puzzle: &Puzzle) -> Self {
        let mut scan = Self::default();
        scan.lay_out(puzzle);
        scan
    }

    /// Replaces this scan, reusing its memory.
    pub fn lay_out(&mut self, puzzle: &Puzzle) {
        self.queens = puzzle.queens;
        self.segments.clear();
        for row in 0..puzzle.height() {
            let to_bottom = RayShift::between(puzzle, row, puzzle.height());
            let segment = |squares| RowSegment {
                row,
                squares,
                to_next: to_bottom,
                to_bottom,
                open_columns: 0,
                later_columns: 0,
                tight: false,
                plain: false,
            };
            self.segments.extend(puzzle.segments(row).map(segment));
        }
        self.link_segments(puzzle);
    }

    /// Tells each segment what lies ahead of it, from the last one back.
    fn link_segments(&mut self, puzzle: &Puzzle) {
        let mut next_row = puzzle.height();
        let mut open_columns = 0u64;
        let mut later_columns = 0;
        let mut plain = true;
        for segment in self.segments.iter_mut().rev() {
            segment.to_next = RayShift::between(puzzle, segment.row, next_row);
            later_columns +=
                (open_columns & !segment.to_next.unblocked.columns).count_ones() as usize;
            open_columns = open_columns & segment.to_next.unblocked.columns | segment.squares;
            segment.open_columns = open_columns;
            segment.later_columns = later_columns;
            segment.tight = open_columns.count_ones() as usize + later_columns < puzzle.queens;
            plain &=
                !segment.tight && next_row == segment.row + 1 && puzzle.pawns[segment.row] == 0;
            segment.plain = plain;
            next_row = segment.row;
        }
    }

    /// Whether the segments from `at` on can hold `queens` queens.
    #[inline(always)]
    pub fn has_rows(&self, at: usize, queens: usize) -> bool {
        self.segments.len() >= at + queens
    }
}
