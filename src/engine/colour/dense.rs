//! Dense matching: counts one colour's placements for every case of a block, by testing every pair
//! of a query and a sliced placement.

use super::{
    block::Matching,
    grid::{CaseGrid, GridExtent},
    pair_tables::{PairTables, with_pairs},
};
use crate::{
    schedule::{Cancelled, Meter},
    vector::{Kernel, Lanes},
};

/// A query adds at most 8 to a byte, so this many cannot overflow it.
const QUERIES_A_BYTE: usize = u8::MAX as usize / 8;

/// Adds the colour's placements in each case of `extent` to `grid`.
pub(super) struct CountAll<'a> {
    pub matching: &'a Matching<'a>,
    pub extent: &'a GridExtent,
    pub grid: &'a mut CaseGrid,
    pub meter: &'a mut Meter,
}

impl Kernel for CountAll<'_> {
    type Output = Result<(), Cancelled>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Self::Output {
        with_pairs!(self.matching.rows.len(), self.count(lanes))
    }
}

impl CountAll<'_> {
    /// Takes the slices two at a time, so that each query is read half as often.
    #[inline(always)]
    fn count<L: Lanes, const PAIRS: usize>(&mut self, lanes: L) -> Result<(), Cancelled> {
        let Matching { rows, columns, slices, .. } = self.matching;
        let mut double = PairTables::<L, PAIRS, 2>::new(lanes, rows, *columns);
        let mut single = PairTables::<L, PAIRS, 1>::new(lanes, rows, *columns);
        for band in 0..self.extent.width.div_ceil(4 * L::NARROW) {
            self.meter.check()?;
            let end = slices.bands[band + 1];
            for first in (slices.bands[band]..end).step_by(2) {
                if first + 1 < end {
                    double.prepare(slices, first);
                    self.add_slices(lanes, &double, band);
                } else {
                    single.prepare(slices, first);
                    self.add_slices(lanes, &single, band);
                }
            }
        }
        Ok(())
    }

    /// Tests every query in the extent against the slices of `band` that `tables` were prepared
    /// for. Each byte of a vector belongs to one set of odd columns, so its ones are that case's
    /// pairs.
    #[inline(always)]
    fn add_slices<L: Lanes, const PAIRS: usize, const SLICES: usize>(
        &mut self,
        lanes: L,
        tables: &PairTables<L, PAIRS, SLICES>,
        band: usize,
    ) {
        let queries = self.matching.queries;
        for &row in &self.extent.rows {
            let cases = &mut self.grid.row_mut(row)[band * 4 * L::NARROW..][..4 * L::NARROW];
            for batch in queries.pairs[queries.group(row)].chunks(QUERIES_A_BYTE) {
                let mut sums = [lanes.splat(0); SLICES];
                for pairs in batch {
                    for (sum, compatible) in sums.iter_mut().zip(tables.compatible(pairs)) {
                        *sum = lanes.add(*sum, lanes.count_ones_by_byte(compatible));
                    }
                }
                for byte in 0..4 {
                    let cases = &mut cases[byte * L::NARROW..];
                    let mut total = lanes.read(cases);
                    for sum in sums {
                        let shifted = lanes.shift_right(sum, lanes.splat(8 * byte as u32));
                        total = lanes.add(total, lanes.and(shifted, lanes.splat(0xff)));
                    }
                    lanes.write(cases, total);
                }
            }
        }
    }
}
