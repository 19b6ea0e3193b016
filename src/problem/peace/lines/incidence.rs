//! The board as `lines` sees it: the row, the column and the two diagonals through each free
//! square.
//!
//! Rows, columns and diagonals are segments here, each kind numbered from 0.

use std::ops::BitOr;

use crate::{
    board::{Lines, bits},
    problem::peace::colour::{ByColour, Colour},
};

/// The most rows, and the most columns. No diagonal has more squares, since each is in another row.
pub(super) const MAX_SEGMENTS: usize = u64::BITS as usize;

/// The white rows and the white columns. All others are black.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Colouring {
    pub rows: u64,
    pub columns: u64,
}

impl Colouring {
    /// The army that may use `site`: there is one if its row and its column agree.
    pub fn owner(self, site: Site) -> Option<Colour> {
        let colour = Colour::in_mask(self.rows, site.row);
        (colour == Colour::in_mask(self.columns, site.column)).then_some(colour)
    }
}

impl BitOr for Colouring {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { rows: self.rows | other.rows, columns: self.columns | other.columns }
    }
}

/// A free square, given by the segments through it.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub row: usize,
    pub column: usize,
    /// Always two different ones.
    pub diagonals: [usize; 2],
}

/// Which segments meet at which squares.
pub(super) struct Incidence {
    pub rows: usize,
    pub columns: usize,
    pub diagonals: usize,
    /// One for each free square, in reading order.
    pub sites: Vec<Site>,
    /// For each row, the columns that it shares a free square with.
    pub crossings: Vec<u64>,
}

impl Incidence {
    /// `None` if the rows or the columns do not fit in a mask.
    pub fn new(lines: &Lines) -> Option<Self> {
        let [rows, columns, falling, rising] = lines.per_direction;
        if rows.max(columns) > MAX_SEGMENTS {
            return None;
        }
        let site = |&[row, column, one, other]: &[usize; 4]| Site {
            row,
            column: column - rows,
            diagonals: [one - rows - columns, other - rows - columns],
        };
        let sites: Vec<Site> = lines.through.iter().map(site).collect();
        let mut crossings = vec![0; rows];
        for site in &sites {
            crossings[site.row] |= 1 << site.column;
        }
        Some(Self { rows, columns, diagonals: falling + rising, sites, crossings })
    }

    /// The squares that `colouring` leaves to each army.
    #[inline(always)]
    pub fn squares_left(&self, colouring: Colouring) -> ByColour<u32> {
        let mut squares = ByColour::default();
        for row in bits::ones(colouring.rows) {
            squares.white += (self.crossings[row] & colouring.columns).count_ones();
        }
        for row in bits::ones(!colouring.rows & bits::low(self.rows)) {
            squares.black += (self.crossings[row] & !colouring.columns).count_ones();
        }
        squares
    }

    /// `colouring` with white and black exchanged.
    pub fn swapped(&self, colouring: Colouring) -> Colouring {
        Colouring {
            rows: colouring.rows ^ bits::low(self.rows),
            columns: colouring.columns ^ bits::low(self.columns),
        }
    }
}
