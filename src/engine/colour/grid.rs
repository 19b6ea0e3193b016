//! The counts of one colour for all cases of a block, and why they cannot overflow.

use crate::vector::MAX_LANES;

/// The most placements that a case may have. It is what two quarters of 7 queens would have if no
/// queen attacked another, and the colour with fewer queens has no more on a board of side 28.
pub(super) const MOST_PLACEMENTS: u64 = 5040 * 5040;
/// A case stands for at most this many.
const MOST_WEIGHT: u64 = 8;
/// The sets of 7 among 14 columns.
pub(super) const LONGEST_ROW: u64 = 3432;

// An entry holds placements times their weight.
const _: () = assert!(MOST_PLACEMENTS * MOST_WEIGHT <= u32::MAX as u64);
// The products of a row of such entries and a row of plain ones add up within 64 bits.
const _: () =
    assert!((MOST_PLACEMENTS * MOST_WEIGHT * MOST_PLACEMENTS).checked_mul(LONGEST_ROW).is_some());

/// Whether a colour with these queens in its two quarters can be counted in a grid. On given rows and
/// columns, `n` queens have at most `n!` placements.
pub(super) fn fits_grid(asking: usize, sliced: usize) -> bool {
    let factors = (1..=asking as u64).chain(1..=sliced as u64);
    factors.fold(1, u64::saturating_mul) <= MOST_PLACEMENTS
}

/// A number for each case of a block.
#[derive(Default)]
pub(super) struct Grid {
    entries: Vec<u32>,
    /// The length of a row: whole bands of any instruction set.
    stride: usize,
}

impl Grid {
    /// Leaves the entries as they happen to be.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        self.stride = columns.next_multiple_of(4 * MAX_LANES);
        self.entries.resize(rows * self.stride, 0);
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
