//! The ways to share the rows and columns out between the two colours.
//!
//! A square is light if its row and column are both even or both odd. A *case* says which rows and
//! columns have their queen on a light square. It is four sets, one from each [`LineFamily`].

use std::ops::Index;

use super::grid::fits_grid;
use crate::{
    board::{Puzzle, bits},
    combinatorics::{binomial, nth_subset},
};

const EVEN: u64 = 0x5555_5555_5555_5555;

/// The rows or the columns of one parity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineFamily {
    EvenRows,
    OddRows,
    EvenColumns,
    OddColumns,
}

impl LineFamily {
    /// In the order in which cases are compared.
    pub const ALL: [Self; 4] = [Self::EvenRows, Self::OddRows, Self::EvenColumns, Self::OddColumns];

    pub fn of(is_row: bool, is_odd: bool) -> Self {
        Self::ALL[2 * usize::from(!is_row) + usize::from(is_odd)]
    }

    pub fn is_row(self) -> bool {
        matches!(self, Self::EvenRows | Self::OddRows)
    }

    pub fn is_odd(self) -> bool {
        matches!(self, Self::OddRows | Self::OddColumns)
    }
}

/// One value for each family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByFamily<T>(pub [T; 4]);

impl<T> ByFamily<T> {
    pub fn new(value: impl FnMut(LineFamily) -> T) -> Self {
        Self(LineFamily::ALL.map(value))
    }
}

impl<T> Index<LineFamily> for ByFamily<T> {
    type Output = T;

    fn index(&self, family: LineFamily) -> &T {
        &self.0[family as usize]
    }
}

/// The rows and columns that have a free square, as masks.
pub(super) fn open_lines(puzzle: &Puzzle) -> ByFamily<u64> {
    let rows =
        (0..puzzle.height()).filter(|&row| puzzle.free[row] != 0).map(|row| 1 << row).sum::<u64>();
    let columns = puzzle.free.iter().fold(0, |columns, row| columns | row);
    ByFamily([rows & EVEN, rows & !EVEN, columns & EVEN, columns & !EVEN])
}

/// The cases whose sets have the same sizes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub open: ByFamily<u64>,
    /// How many of each family's lines have their queen on a light square.
    pub light: ByFamily<usize>,
}

impl Split {
    /// All splits of a puzzle with a queen in each open row and column, by rising light queens.
    pub fn all(puzzle: &Puzzle) -> Vec<Self> {
        let open = open_lines(puzzle);
        let lines = |family| open[family].count_ones() as usize;
        let split = |even: usize| {
            // The other even columns have their queens in odd rows, on dark squares.
            let odd =
                (lines(LineFamily::OddRows) + even).checked_sub(lines(LineFamily::EvenColumns))?;
            let light = ByFamily([even, odd, even, odd]);
            LineFamily::ALL
                .iter()
                .all(|&family| light[family] <= lines(family))
                .then_some(Self { open, light })
        };
        (0..=lines(LineFamily::EvenRows)).filter_map(split).collect()
    }

    /// How many of `family`'s lines have their queen on a dark square.
    pub fn dark(&self, family: LineFamily) -> usize {
        self.open[family].count_ones() as usize - self.light[family]
    }

    /// Whether the colour with fewer queens can be counted in a grid. If they have equally many, that
    /// is the light one.
    pub fn fits_grid(&self) -> bool {
        let light = [LineFamily::EvenRows, LineFamily::OddRows].map(|rows| self.light[rows]);
        let dark = [LineFamily::EvenRows, LineFamily::OddRows].map(|rows| self.dark(rows));
        let [even, odd] = std::cmp::min_by_key(light, dark, |[even, odd]| even + odd);
        fits_grid(even, odd)
    }

    /// The number of ways to choose `family`'s light lines.
    fn choices(&self, family: LineFamily) -> usize {
        binomial(self.open[family].count_ones() as usize, self.light[family]) as usize
    }

    /// Those ways as masks, by rising [`rank`].
    pub fn sets(&self, family: LineFamily) -> Vec<u64> {
        let set = |number: usize| nth_subset(self.open[family], self.light[family], number as u64);
        let mut sets: Vec<u64> = (0..self.choices(family)).map(set).collect();
        sets.sort_by_cached_key(|&set| rank(set));
        sets
    }
}

/// Orders sets of lines by size, and then by how far apart the lines are. Neighbours in this order
/// have about as many placements as each other, which keeps the vectors full.
///
/// Stored results rest on this order, since it decides which task counts a symmetric case.
pub(super) fn rank(set: u64) -> u64 {
    let size = i64::from(set.count_ones());
    let distances: i64 =
        (0..).zip(bits::ones(set)).map(|(place, line)| (2 * place + 1 - size) * line as i64).sum();
    (size as u64) << 56 | (distances as u64) << 32 | set
}
