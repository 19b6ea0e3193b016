//! Lookup tables that test a query against a slice with a few ANDs.
//!
//! There is a table for every two rows of the queries' quarter. Its entry for two columns marks the
//! sliced placements that queens on those two squares do not attack. The AND of one entry from each
//! table marks the placements that are compatible with the whole query.

use super::{lists::Slices, quarter::QuarterSquare};
use crate::vector::Lanes;

/// The most columns that a quarter has.
const COLUMNS: usize = 16;

/// The tables for `SLICES` slices, and queries with `PAIRS` pairs of rows.
pub(super) struct PairTables<'a, L: Lanes, const PAIRS: usize, const SLICES: usize> {
    lanes: L,
    /// The free squares of the queries' rows.
    rows: &'a [&'a [QuarterSquare]],
    columns: usize,
    tables: Box<[[[L::Narrow; SLICES]; 256]; PAIRS]>,
}

impl<'a, L: Lanes, const PAIRS: usize, const SLICES: usize> PairTables<'a, L, PAIRS, SLICES> {
    #[inline(always)]
    pub fn new(lanes: L, rows: &'a [&'a [QuarterSquare]], columns: usize) -> Self {
        let tables = vec![[[lanes.splat(0); SLICES]; 256]; PAIRS];
        let Ok(tables) = tables.try_into() else { unreachable!("the length is PAIRS") };
        Self { lanes, rows, columns, tables }
    }

    /// Fills the tables for the slices from `first` on.
    #[inline(always)]
    pub fn prepare(&mut self, slices: &Slices, first: usize) {
        let lanes = self.lanes;
        let mut present = [lanes.splat(0); SLICES];
        for (number, present) in present.iter_mut().enumerate() {
            let slice = slices.slice(first + number);
            *present = lanes.read(&slice[slice.len() - L::NARROW..]);
        }
        // A query without queens reads this one entry, and is compatible with every placement.
        self.tables[0][0] = present;
        let mut seconds = [present; COLUMNS];
        for (rows, table) in self.rows.chunks(2).zip(self.tables.iter_mut()) {
            let Some(second_row) = rows.get(1) else {
                for square in rows[0] {
                    table[usize::from(square.column)] =
                        unattacked(lanes, slices, first, present, square);
                }
                continue;
            };
            for square in *second_row {
                seconds[usize::from(square.column)] =
                    unattacked(lanes, slices, first, present, square);
            }
            for square in rows[0] {
                let by_first = unattacked(lanes, slices, first, present, square);
                let entries =
                    &mut table[usize::from(square.column) * self.columns..][..self.columns];
                for (entry, by_second) in entries.iter_mut().zip(&seconds) {
                    *entry = both(lanes, by_first, *by_second);
                }
            }
        }
    }

    /// The sliced placements that the query with `pairs` does not attack.
    #[inline(always)]
    pub fn compatible(&self, pairs: &[u8; 8]) -> [L::Narrow; SLICES] {
        let mut compatible = self.tables[0][usize::from(pairs[0])];
        #[allow(clippy::needless_range_loop, reason = "only a counted loop is sure to be unrolled")]
        for pair in 1..PAIRS {
            compatible = both(self.lanes, compatible, self.tables[pair][usize::from(pairs[pair])]);
        }
        compatible
    }
}

#[inline(always)]
fn both<L: Lanes, const SLICES: usize>(
    lanes: L,
    mut left: [L::Narrow; SLICES],
    right: [L::Narrow; SLICES],
) -> [L::Narrow; SLICES] {
    for (left, right) in left.iter_mut().zip(right) {
        *left = lanes.and(*left, right);
    }
    left
}

/// The placements among `present` that a queen on `square` does not attack.
#[inline(always)]
fn unattacked<L: Lanes, const SLICES: usize>(
    lanes: L,
    slices: &Slices,
    first: usize,
    mut present: [L::Narrow; SLICES],
    square: &QuarterSquare,
) -> [L::Narrow; SLICES] {
    for (number, compatible) in present.iter_mut().enumerate() {
        let slice = slices.slice(first + number);
        for diagonal in square.diagonals {
            *compatible =
                lanes.without(*compatible, lanes.read(&slice[usize::from(diagonal) * L::NARROW..]));
        }
    }
    present
}

/// Calls a method whose last generic argument is the number of pairs of rows, for `$queens` queens.
/// As a constant it lets the loop over the tables be unrolled.
macro_rules! with_pairs {
    ($queens:expr, $this:ident.$method:ident($lanes:expr)) => {
        match $queens {
            0..=2 => $this.$method::<_, 1>($lanes),
            3..=4 => $this.$method::<_, 2>($lanes),
            5..=6 => $this.$method::<_, 3>($lanes),
            7..=8 => $this.$method::<_, 4>($lanes),
            9..=10 => $this.$method::<_, 5>($lanes),
            11..=12 => $this.$method::<_, 6>($lanes),
            _ => $this.$method::<_, 7>($lanes),
        }
    };
}
pub(super) use with_pairs;
