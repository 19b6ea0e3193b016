//! The counts of one colour for all cases of a block, and why they cannot overflow.

use crate::vector::MAX_LANES;

/// The most placements that a colour counted in a grid may have in one case. It is what two quarters
/// of 7 queens would have if no queen attacked another.
pub(super) const MOST_PLACEMENTS: u64 = 5040 * 5040;
/// The most that an entry may reach once it is summed over the spare segments and multiplied by its
/// weight. The empty board of side 28 just reaches this bound.
pub(super) const MOST_WEIGHTED: u64 = 8 * MOST_PLACEMENTS;
/// The most entries in a grid row: the ways to choose 7 of 14 columns.
pub(super) const LONGEST_ROW: u64 = 3432;

const _: () = assert!(MOST_WEIGHTED <= u32::MAX as u64);
// The products of a row of such entries and a row of plain ones add up within 64 bits.
const _: () = assert!((MOST_WEIGHTED * MOST_PLACEMENTS).checked_mul(LONGEST_ROW).is_some());

/// A bound for a colour with these queens in its two quarters: on given rows and columns, `n` queens
/// have at most `n!` placements.
pub(super) fn most_placements(quarters: [usize; 2]) -> u64 {
    quarters.into_iter().flat_map(|queens| 1..=queens as u64).fold(1, u64::saturating_mul)
}

/// The part of a grid that is counted.
pub(super) struct GridExtent {
    pub rows: Vec<usize>,
    /// Each row is counted from its start, for this many entries.
    pub width: usize,
}

/// A number for each case of a block. A grid row is a set of even columns of the board, and a grid
/// column is a set of odd ones.
#[derive(Default)]
pub(super) struct CaseGrid {
    entries: Vec<u32>,
    /// The room for one grid row, rounded up to whole bands of the widest vectors.
    pub stride: usize,
}

impl CaseGrid {
    pub fn bytes_of(rows: usize, columns: usize) -> usize {
        rows * Self::stride_of(columns) * size_of::<u32>()
    }

    fn stride_of(columns: usize) -> usize {
        columns.next_multiple_of(4 * MAX_LANES)
    }

    /// Sets the size without clearing the entries.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        self.stride = Self::stride_of(columns);
        self.entries.resize(rows * self.stride, 0);
    }

    /// The entries from `row` and `column` to the end of the grid.
    #[inline(always)]
    pub fn entries_from(&mut self, row: usize, column: usize) -> &mut [u32] {
        &mut self.entries[row * self.stride + column..]
    }

    pub fn clear(&mut self, extent: &GridExtent) {
        extent.rows.iter().for_each(|&row| self.row_mut(row).fill(0));
    }

    #[inline(always)]
    pub fn entry(&self, row: usize, column: usize) -> u32 {
        self.entries[row * self.stride + column]
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u32] {
        &self.entries[row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u32] {
        &mut self.entries[row * self.stride..][..self.stride]
    }
}
