//! Sparse matching, for a colour with so many queens that few pairs of its quarters' placements
//! fit. It finds those pairs one by one, and for each adds the other colour's count in the same
//! case.
//!
//! Both lists are sorted by signature, so a slice is tested only against the groups of queries that
//! avoid the diagonals which all of its placements take.

use super::{
    block::{Matching, Scope},
    grid::CaseGrid,
    lists::{Queries, Signature},
    pair_tables::{PairTables, with_pairs},
};
use crate::{
    board::bits,
    schedule::{Cancelled, Meter},
    vector::{Kernel, Lanes, MAX_LANES},
};

/// The slices that are tested together.
pub(super) const SLICES_PER_TEST: usize = 2;
/// The queries that have one mask of hits. Masks in a register let the next test begin at once, where
/// packing the hits into a list would make it wait for the address of the last.
const BATCH: usize = 64;
/// The hits that are held before they are added up.
const HELD: usize = 2 * BATCH;

pub(super) struct SparseScratch {
    /// The queries whose sets are in scope.
    queries: Queries,
    hits: Hits,
}

/// Queries that are compatible with at least one sliced placement.
struct Hits {
    count: usize,
    /// The set of columns of each.
    sets: [u16; HELD],
    /// The placements compatible with each, in `SLICES_PER_TEST` vectors.
    words: Vec<u32>,
    /// Which of those words are not zero.
    nonzero: [u64; HELD * SLICES_PER_TEST * MAX_LANES / 64],
}

impl Default for SparseScratch {
    fn default() -> Self {
        let words = vec![0; HELD * SLICES_PER_TEST * MAX_LANES];
        let hits = Hits { count: 0, sets: [0; HELD], words, nonzero: [0; _] };
        Self { queries: Queries::default(), hits }
    }
}

impl Hits {
    #[inline(always)]
    fn push<L: Lanes>(&mut self, lanes: L, set: u16, compatible: [L::Narrow; SLICES_PER_TEST]) {
        let first = self.count * SLICES_PER_TEST * L::NARROW;
        let words = &mut self.words[first..][..SLICES_PER_TEST * L::NARROW];
        let mut nonzero = 0;
        for (slice, compatible) in compatible.into_iter().enumerate() {
            lanes.write(&mut words[slice * L::NARROW..], compatible);
            nonzero |= u64::from(lanes.nonzero(compatible)) << (slice * L::NARROW);
        }
        self.nonzero[first / 64] |= nonzero << (first % 64);
        self.sets[self.count] = set;
        self.count += 1;
    }

    /// Empties the list, and returns the sum of the entries of `grid` for the cases of its pairs.
    /// `sets` has the set of columns at each bit of the slices. At most 2^17 entries of 32 bits are
    /// added, which fits the result.
    #[inline(always)]
    fn drain<L: Lanes>(&mut self, grid: &CaseGrid, sets: &[u16]) -> u64 {
        let each = SLICES_PER_TEST * L::NARROW;
        let mut sum = 0;
        let used = (std::mem::take(&mut self.count) * each).div_ceil(64);
        for (number, nonzero) in self.nonzero[..used].iter_mut().enumerate() {
            for place in bits::ones(std::mem::take(nonzero)) {
                let word = 64 * number + place;
                let row = self.sets[word / each].into();
                for bit in bits::ones(self.words[word].into()) {
                    sum += u64::from(grid.entry(row, sets[32 * (word % each) + bit].into()));
                }
            }
        }
        sum
    }
}

/// Gives the sum, over all placements of this colour, of the entry of `grid` for the placement's
/// case.
pub(super) struct SumHits<'a> {
    pub matching: &'a Matching<'a>,
    pub signature: Signature,
    pub scope: &'a Scope,
    pub grid: &'a CaseGrid,
    pub scratch: &'a mut SparseScratch,
    pub meter: &'a mut Meter,
}

impl Kernel for SumHits<'_> {
    type Output = Result<u128, Cancelled>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Self::Output {
        self.select_queries();
        with_pairs!(self.matching.rows.len(), self.sum(lanes))
    }
}

impl SumHits<'_> {
    /// Copies the queries that are in scope to the scratch list, keeping their groups.
    #[inline(always)]
    fn select_queries(&mut self) {
        let all = self.matching.queries;
        let Queries { pairs, sets, starts } = &mut self.scratch.queries;
        pairs.resize(all.pairs.len(), [0; 8]);
        sets.resize(all.pairs.len(), 0);
        starts.clear();
        starts.push(0);
        let mut kept = 0;
        for group in 0..all.starts.len() - 1 {
            let group = all.group(group);
            for (queries, their_sets) in
                all.pairs[group.clone()].chunks(BATCH).zip(all.sets[group].chunks(BATCH))
            {
                let mut in_scope = 0;
                for &set in their_sets.iter().rev() {
                    in_scope = 2 * in_scope + u64::from(self.scope.has_row[usize::from(set)]);
                }
                for place in bits::ones(in_scope) {
                    pairs[kept] = queries[place];
                    sets[kept] = their_sets[place];
                    kept += 1;
                }
            }
            starts.push(kept as u32);
        }
    }

    #[inline(always)]
    fn sum<L: Lanes, const PAIRS: usize>(&mut self, lanes: L) -> Result<u128, Cancelled> {
        let Matching { rows, columns, slices, .. } = self.matching;
        let mut tables = PairTables::<L, PAIRS, SLICES_PER_TEST>::new(lanes, rows, *columns);
        let per_test = SLICES_PER_TEST * 32 * L::NARROW;
        let mut total = 0;
        for (test, shared) in slices.shared.chunks(SLICES_PER_TEST).enumerate() {
            self.meter.check()?;
            tables.prepare(slices, test * SLICES_PER_TEST);
            let sets = &slices.sets[test * per_test..][..per_test];
            let groups = 1 << self.signature.bits;
            let taken =
                self.signature.of(shared.iter().fold(u64::MAX, |all, each| all & each)) % groups;
            // Signatures that differ only below the lowest taken bit are consecutive, so their
            // groups are tested as one run.
            let run = 1 << (taken | groups).trailing_zeros();
            let SparseScratch { queries, hits } = &mut *self.scratch;
            for group in (0..groups).step_by(run).filter(|group| group & taken == 0) {
                let range = queries.starts[group] as usize..queries.starts[group + run] as usize;
                for (batch, batch_sets) in queries.pairs[range.clone()]
                    .chunks(BATCH)
                    .zip(queries.sets[range].chunks(BATCH))
                {
                    for place in bits::ones(queries_with_hits(lanes, &tables, batch)) {
                        hits.push(lanes, batch_sets[place], tables.compatible(&batch[place]));
                    }
                    if hits.count + BATCH > HELD {
                        total += u128::from(hits.drain::<L>(self.grid, sets));
                    }
                }
            }
            total += u128::from(hits.drain::<L>(self.grid, sets));
        }
        Ok(total)
    }
}

/// The mask of the queries in `batch` that are compatible with any sliced placement.
#[inline(always)]
fn queries_with_hits<L: Lanes, const PAIRS: usize>(
    lanes: L,
    tables: &PairTables<L, PAIRS, SLICES_PER_TEST>,
    batch: &[[u8; 8]],
) -> u64 {
    let mut mask = 0;
    for pairs in batch.iter().rev() {
        let mut any = lanes.splat(0);
        for compatible in tables.compatible(pairs) {
            any = lanes.or(any, compatible);
        }
        mask = 2 * mask + u64::from(lanes.nonzero(any) != 0);
    }
    mask
}
