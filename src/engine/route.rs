//! A puzzle laid out as the row segments that the mask engines walk.

use crate::board::Puzzle;

/// The squares of one row that earlier queens attack, by the kind of line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rays {
    pub columns: u64,
    /// Diagonals that move to a higher column with each row.
    pub rising: u64,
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
pub(crate) struct Descent {
    pub survivors: Rays,
    pub rows: u32,
}

impl Descent {
    /// From row `from` to row `to`, which may be one past the last.
    fn between(puzzle: &Puzzle, from: usize, to: usize) -> Self {
        let mut survivors = Rays::default().with(u64::MAX);
        for (distance, &pawns) in puzzle.pawns[from..to].iter().enumerate() {
            survivors.columns &= !pawns;
            survivors.rising &= !(pawns >> distance);
            survivors.falling &= !(pawns << distance);
        }
        if to - from >= puzzle.width {
            return Self { survivors: Rays { rising: 0, falling: 0, ..survivors }, rows: 0 };
        }
        Self { survivors, rows: (to - from) as u32 }
    }

    #[inline(always)]
    pub fn carry(&self, rays: Rays) -> Rays {
        Rays {
            columns: rays.columns & self.survivors.columns,
            rising: (rays.rising & self.survivors.rising) << self.rows,
            falling: (rays.falling & self.survivors.falling) >> self.rows,
        }
    }
}

/// One row segment with a free square.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub row: usize,
    pub squares: u64,
    /// To the row of the next stop.
    pub onward: Descent,
    /// To the row below the board.
    pub out: Descent,
    /// Columns whose segment through this row still has a free square, from this stop on.
    pub reach: u64,
    /// Column segments with a free square that begin below a pawn further on.
    pub later: usize,
    /// Whether so few column segments remain that `has_columns` can fail.
    pub tight: bool,
    /// Whether from here on each stop is one row below the last, with no pawn and no tight column.
    pub plain: bool,
}

impl Stop {
    /// Whether enough column segments are left for `queens` more queens.
    #[inline(always)]
    pub fn has_columns(&self, rays: Rays, queens: usize) -> bool {
        !self.tight || (self.reach & !rays.columns).count_ones() as usize + self.later >= queens
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// In reading order.
    pub stops: Vec<Stop>,
    pub queens: usize,
}

impl Route {
    pub fn new(puzzle: &Puzzle) -> Self {
        let mut route = Self::default();
        route.lay_out(puzzle);
        route
    }

    /// Replaces this route, reusing its memory.
    pub fn lay_out(&mut self, puzzle: &Puzzle) {
        self.queens = puzzle.queens;
        self.stops.clear();
        for row in 0..puzzle.height() {
            let out = Descent::between(puzzle, row, puzzle.height());
            let stop = |squares| Stop {
                row,
                squares,
                onward: out,
                out,
                reach: 0,
                later: 0,
                tight: false,
                plain: false,
            };
            self.stops.extend(puzzle.segments(row).map(stop));
        }
        self.link_stops(puzzle);
    }

    /// Tells each stop what lies ahead of it, from the last one back.
    fn link_stops(&mut self, puzzle: &Puzzle) {
        let mut next_row = puzzle.height();
        let mut reach = 0u64;
        let mut later = 0;
        let mut plain = true;
        for stop in self.stops.iter_mut().rev() {
            stop.onward = Descent::between(puzzle, stop.row, next_row);
            later += (reach & !stop.onward.survivors.columns).count_ones() as usize;
            reach = reach & stop.onward.survivors.columns | stop.squares;
            stop.reach = reach;
            stop.later = later;
            stop.tight = reach.count_ones() as usize + later < puzzle.queens;
            plain &= !stop.tight && next_row == stop.row + 1 && puzzle.pawns[stop.row] == 0;
            stop.plain = plain;
            next_row = stop.row;
        }
    }

    /// Whether the segments from `at` on can hold `queens` queens.
    #[inline(always)]
    pub fn has_rows(&self, at: usize, queens: usize) -> bool {
        self.stops.len() >= at + queens
    }
}
