//! Sums a colour's counts over the ways to leave segments spare.
//!
//! Suppose that a case gives columns {0, 2, 4} to a colour with two queens on even columns. Its
//! count is the sum of the counts on {0, 2}, {0, 4} and {2, 4}. Other cases share those subsets, so
//! each is counted once, and the sums are then taken one family at a time.

use super::{
    grid::{CaseGrid, GridExtent},
    segments::{LineFamily, Segments},
};
use crate::{
    combinatorics::subsets,
    vector::{Kernel, Lanes},
};

/// The vectors of a row that are summed side by side.
const UNROLLED: usize = 4;

/// The sets of one family that the queens of a colour may stand on.
pub(super) struct Subsets {
    pub sets: Vec<u64>,
    /// How many segments of a case's set stay empty.
    pub spare: usize,
    /// How many of `sets` lie within each set of a case.
    pub each: usize,
    /// For one set of a case after another, the numbers in `sets` of its subsets.
    within: Vec<u16>,
}

impl Subsets {
    /// `given` are the sets that the cases give to this colour, whose `queens` need not fill them.
    pub fn new(segments: &Segments, family: LineFamily, given: &[u64], queens: usize) -> Self {
        let spare = given[0].count_ones() as usize - queens;
        let sets = if spare == 0 { given.to_vec() } else { segments.sets(family, queens) };
        let numbers = segments.numbers(family, &sets);
        let inside = given.iter().flat_map(|&set| subsets(set, queens));
        let within: Vec<u16> = inside.map(|set| numbers[set as usize]).collect();
        Self { sets, spare, each: within.len() / given.len(), within }
    }

    /// How many different sets the cases give to this colour.
    pub fn given(&self) -> usize {
        self.within.len() / self.each
    }

    /// The numbers of the subsets of a case's set `number`.
    #[inline(always)]
    pub fn within(&self, number: usize) -> impl Iterator<Item = usize> + Clone {
        self.within[number * self.each..][..self.each].iter().map(|&set| set.into())
    }
}

#[derive(Default)]
pub(super) struct SpareScratch {
    /// The counts once they are summed over every family but the even columns.
    partial: CaseGrid,
    odd: OddScratch,
}

/// Buffers for the sums over the odd columns. Those run along a grid row, so a few rows at a time
/// are transposed, which turns each sum into one of whole vectors.
#[derive(Default)]
struct OddScratch {
    /// As many rows as a vector has lanes.
    rows: CaseGrid,
    /// The transposed rows: one vector for each subset.
    by_subset: Vec<u32>,
    /// Their sums: one vector for each set of a case.
    by_set: Vec<u32>,
}

/// Overwrites `extent` of `grid` with the sums of `parts`. The grid is indexed by the sets of the
/// cases, and the parts by the subsets.
pub(super) struct SumSubsets<'a> {
    pub parts: &'a [&'a CaseGrid],
    pub even: &'a Subsets,
    pub odd: &'a Subsets,
    pub extent: &'a GridExtent,
    pub grid: &'a mut CaseGrid,
    pub scratch: &'a mut SpareScratch,
}

impl Kernel for SumSubsets<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { parts, even, odd, extent, grid, scratch } = self;
        let SpareScratch { partial, odd: odd_scratch } = scratch;
        let target = if even.spare == 0 { &mut *grid } else { &mut *partial };
        target.reshape(even.sets.len().next_multiple_of(L::NARROW), odd.given());
        if odd.spare == 0 {
            for row in 0..even.sets.len() {
                let sources = parts.iter().map(|part| part.row(row));
                sum_rows(lanes, sources, target.row_mut(row), extent.width);
            }
        } else {
            odd_scratch.rows.reshape(L::NARROW, odd.sets.len());
            for first in (0..even.sets.len()).step_by(L::NARROW) {
                for row in first..even.sets.len().min(first + L::NARROW) {
                    let sources = parts.iter().map(|part| part.row(row));
                    sum_rows(lanes, sources, odd_scratch.rows.row_mut(row - first), odd.sets.len());
                }
                odd_scratch.sum_into(lanes, odd, extent.width, target, first);
            }
        }
        if even.spare > 0 {
            grid.reshape(even.given(), odd.given());
            for &row in &extent.rows {
                let sources = even.within(row).map(|subset| partial.row(subset));
                sum_rows(lanes, sources, grid.row_mut(row), extent.width);
            }
        }
    }
}

impl OddScratch {
    /// Sums `self.rows` for the first `width` sets, into the rows of `target` from `first` on.
    #[inline(always)]
    fn sum_into<L: Lanes>(
        &mut self,
        lanes: L,
        odd: &Subsets,
        width: usize,
        target: &mut CaseGrid,
        first: usize,
    ) {
        let side = L::NARROW;
        self.by_subset.resize(odd.sets.len().next_multiple_of(side) * side, 0);
        self.by_set.resize(width.next_multiple_of(side) * side, 0);
        let rows_stride = self.rows.stride;
        for (number, square) in self.by_subset.chunks_exact_mut(side * side).enumerate() {
            lanes.transpose(self.rows.entries_from(0, number * side), rows_stride, square, side);
        }
        for (set, vector) in self.by_set.chunks_exact_mut(side).take(width).enumerate() {
            let mut sum = lanes.splat(0);
            for subset in odd.within(set) {
                sum = lanes.add(sum, lanes.read(&self.by_subset[subset * side..]));
            }
            lanes.write(vector, sum);
        }
        let target_stride = target.stride;
        for (number, square) in self.by_set.chunks_exact(side * side).enumerate() {
            lanes.transpose(square, side, target.entries_from(first, number * side), target_stride);
        }
    }
}

/// Overwrites at least the first `width` entries of `target` with the sum of `sources`.
#[inline(always)]
fn sum_rows<'a, L: Lanes>(
    lanes: L,
    sources: impl Iterator<Item = &'a [u32]> + Clone,
    target: &mut [u32],
    width: usize,
) {
    let band = UNROLLED * L::NARROW;
    for first in (0..width).step_by(band) {
        let mut sums = [lanes.splat(0); UNROLLED];
        for source in sources.clone() {
            let source = &source[first..][..band];
            for (place, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.add(*sum, lanes.read(&source[place * L::NARROW..]));
            }
        }
        let target = &mut target[first..][..band];
        for (place, sum) in sums.into_iter().enumerate() {
            lanes.write(&mut target[place * L::NARROW..], sum);
        }
    }
}
