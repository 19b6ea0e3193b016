//! The tasks of a shared join.
//!
//! A task fixes the top's queens and indexed columns, as a case of the join does. One table for all
//! the other crossing lines would be too large. So the masks are sorted into *bins* by their high
//! lines, and each bin of tops gets a table of the bottoms whose high lines avoid its own.

use super::{
    SharedJoin,
    table::{AvoidanceTable, MOST_LINES, TableCell, VECTOR_LINES},
};
use crate::{
    Count,
    board::bits,
    combinatorics::{Scrambler, subsets},
    engine::{
        costs::{COSTS, SharedJoinCosts},
        join::{
            cases::JoinScratch,
            listing::{ListingOptions, MaskLister},
            packing::Packing,
        },
        matcher::{BLOCK, Matcher},
    },
    schedule::{Cancelled, Job, Meter},
    vector::Isa,
};

/// Top placements are sorted into bins this many at a time, which keeps the sort in cache.
const BINNED_AT_ONCE: usize = 1 << 17;

pub(super) struct SharedJob<'a> {
    join: &'a SharedJoin,
    packing: Packing,
    /// How many of a mask's lowest lines the tables span. The other lines are the number of its
    /// bin.
    table_lines: usize,
    cases: Vec<SharedCase>,
    /// The most placements of either half that a worker holds.
    held: usize,
    isa: Isa,
}

#[derive(Clone, Copy)]
pub(super) struct SharedCase {
    top_queens: usize,
    taken: u64,
}

impl<'a> SharedJob<'a> {
    pub fn new(join: &'a SharedJoin, held: usize, isa: Isa) -> Self {
        let SharedJoin { cut, indexed, .. } = join;
        let packing = Packing::new(cut, *indexed);
        let columns = indexed.count_ones() as usize;
        let mut cases = Vec::new();
        // A member's top may hold more queens than the board's own.
        for top_queens in *cut.top_queens().start()..=cut.queens {
            for size in 0..=columns.min(top_queens) {
                cases.extend(subsets(*indexed, size).map(|taken| SharedCase { top_queens, taken }));
            }
        }
        let table_lines = packing.width.clamp(VECTOR_LINES, MOST_LINES);
        Self { join, packing, table_lines, cases, held, isa }
    }

    fn listing(&self, limit: usize) -> ListingOptions {
        ListingOptions { packing: self.packing, limit, isa: self.isa }
    }

    fn bins(&self) -> usize {
        1 << self.packing.width.saturating_sub(self.table_lines)
    }

    /// Adds to each member's count its pairs with the bottom placements in `bins`.
    fn match_tops(
        &self,
        case: SharedCase,
        lister: &mut MaskLister<false>,
        bins: &mut BinMatcher,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let listing = self.listing(BINNED_AT_ONCE.min(self.held));
        bins.tops.clear();
        for (member, half) in self.join.tops.iter().enumerate() {
            lister.prepare(half, self.join.indexed & !case.taken, case.top_queens);
            lister.list(&listing, case.taken, meter, |masks: &mut [u64], meter: &mut Meter| {
                bins.tops.add(self, member, masks);
                if bins.tops.masks.len() >= self.held { bins.flush(self, meter) } else { Ok(()) }
            })?;
            meter.check()?;
        }
        bins.flush(self, meter)
    }
}

impl Job for SharedJob<'_> {
    type Task = SharedCase;
    type Scratch = JoinScratch<BinMatcher>;
    type Total = Vec<Count>;

    fn task_count(&self) -> u64 {
        self.cases.len() as u64
    }

    /// Shuffled, so that every run of tasks is a fair sample of the work.
    fn task(&self, number: u64) -> SharedCase {
        self.cases[Scrambler::new(self.task_count()).apply(number) as usize]
    }

    fn run(
        &self,
        case: SharedCase,
        scratch: &mut JoinScratch<BinMatcher>,
        meter: &mut Meter,
    ) -> Result<Vec<Count>, Cancelled> {
        let JoinScratch { top, bottom, matcher: bins } = scratch;
        let cut = &self.join.cut;
        bins.counts = vec![0; self.join.tops.len()];
        bottom.prepare(&cut.bottom, case.taken, cut.queens - case.top_queens);
        bottom.list(
            &self.listing(self.held / 2),
            0,
            meter,
            |masks: &mut [u64], meter: &mut Meter| {
                bins.bottoms.clear();
                bins.bottoms.add(self, 0, masks);
                self.match_tops(case, top, bins, meter)
            },
        )?;
        Ok(bins.counts.iter().map(|&count| count.into()).collect())
    }
}

/// Lists of masks, each sorted into the bins. A mask is kept without the lines that name its bin.
#[derive(Default)]
struct BinnedLists {
    masks: Vec<u32>,
    /// Where each bin of each list starts, and where the list ends.
    starts: Vec<u32>,
    /// The member that each list belongs to.
    members: Vec<usize>,
}

impl BinnedLists {
    fn clear(&mut self) {
        self.masks.clear();
        self.starts.clear();
        self.members.clear();
    }

    /// Adds a list by a counting sort.
    fn add(&mut self, job: &SharedJob, member: usize, list: &[u64]) {
        let lines = job.table_lines;
        self.members.push(member);
        self.starts.resize(self.members.len() * (job.bins() + 1), 0);
        let starts = &mut self.starts[(self.members.len() - 1) * (job.bins() + 1)..];
        list.iter().for_each(|&mask| starts[(mask >> lines) as usize] += 1);
        let mut end = self.masks.len() as u32;
        for start in starts.iter_mut() {
            end += *start;
            *start = end;
        }
        self.masks.resize(end as usize, 0);
        let spanned = bits::low(lines);
        for &mask in list {
            let start = &mut starts[(mask >> lines) as usize];
            *start -= 1;
            self.masks[*start as usize] = (mask & spanned) as u32;
        }
    }

    /// The masks of one bin in each list.
    fn bin(&self, bin: usize, bins: usize) -> impl Iterator<Item = &[u32]> {
        let masks_of =
            move |starts: &[u32]| &self.masks[starts[bin] as usize..starts[bin + 1] as usize];
        self.starts.chunks(bins + 1).map(masks_of)
    }
}

/// Counts the pairs of the top and the bottom placements that it holds.
#[derive(Default)]
pub(super) struct BinMatcher {
    tops: BinnedLists,
    bottoms: BinnedLists,
    /// For each member.
    counts: Vec<u128>,
    division: BinPairing,
}

impl BinMatcher {
    /// Adds the pairs of the tops that are held to the counts, and empties the list of tops.
    fn flush(&mut self, job: &SharedJob, meter: &mut Meter) -> Result<(), Cancelled> {
        let bins = job.bins();
        for bin in 0..bins {
            let queries: Vec<&[u32]> = self.tops.bin(bin, bins).collect();
            if queries.iter().all(|queries| queries.is_empty()) {
                continue;
            }
            let fitting = (0..bins).filter(|other| other & bin == 0);
            let masks: Vec<&[u32]> =
                fitting.flat_map(|other| self.bottoms.bin(other, bins)).collect();
            let pairs = self.division.pairs(job, &masks, &queries, meter)?;
            for (&member, pairs) in self.tops.members.iter().zip(pairs) {
                self.counts[member] += u128::from(pairs);
            }
        }
        self.tops.clear();
        Ok(())
    }
}

/// The three ways to pair the masks of one bin: a table of 16-bit or of 32-bit counters, or the
/// matcher where the lists are too short to pay for a table.
#[derive(Default)]
struct BinPairing {
    narrow: AvoidanceTable<u16>,
    wide: AvoidanceTable<u32>,
    matcher: Matcher,
}

impl BinPairing {
    /// For each list of `queries`, its pairs with all `masks`.
    fn pairs(
        &mut self,
        job: &SharedJob,
        masks: &[&[u32]],
        queries: &[&[u32]],
        meter: &mut Meter,
    ) -> Result<Vec<u64>, Cancelled> {
        let length = |lists: &[&[u32]]| lists.iter().map(|list| list.len()).sum::<usize>();
        let costs = &COSTS.shared_join;
        let by_table_nanoseconds = costs.per_table_entry * (1 << job.table_lines) as f64;
        if matcher_nanoseconds(length(masks), length(queries), costs) < by_table_nanoseconds {
            let widened = |lists: &[&[u32]]| -> Vec<u64> {
                lists.concat().into_iter().map(u64::from).collect()
            };
            let all = widened(queries);
            let mut each = vec![0; all.len()];
            let masks = &mut widened(masks);
            self.matcher.count_each(job.isa, masks, &all, job.table_lines, &mut each, meter)?;
            let mut each = each.into_iter();
            return Ok(queries.iter().map(|list| each.by_ref().take(list.len()).sum()).collect());
        }
        meter.work(length(queries) as u64)?;
        Ok(if length(masks) <= u16::MAX.into() {
            by_table(&mut self.narrow, job, masks, queries)
        } else {
            by_table(&mut self.wide, job, masks, queries)
        })
    }
}

/// The matcher's predicted time for lists of these lengths.
pub(super) fn matcher_nanoseconds(masks: usize, queries: usize, costs: &SharedJoinCosts) -> f64 {
    masks.div_ceil(BLOCK) as f64 * (costs.matcher_block + costs.matcher_lookup * queries as f64)
}

fn by_table<C: TableCell>(
    table: &mut AvoidanceTable<C>,
    job: &SharedJob,
    masks: &[&[u32]],
    queries: &[&[u32]],
) -> Vec<u64> {
    job.isa.compile(
        #[inline(always)]
        || table.build(job.table_lines, masks),
    );
    queries.iter().map(|list| table.pairs(list)).collect()
}
