//! A table that gives, for every set of lines, how many masks of a list avoid it. It is built by
//! the fast zeta transform, also known as sum over subsets.

use std::ops::Add;

/// The lines that a table spans. Its 16-bit form then takes 2 MB.
pub(super) const MOST_LINES: usize = 20;
/// The lowest lines are summed over as a mask is entered, a vector at a time.
pub(super) const VECTOR_LINES: usize = 4;
const LANES: usize = 1 << VECTOR_LINES;
/// The rows that are finished together while they are in the fastest cache.
const CACHED_ROWS: usize = 512;

/// A counter that is wide enough for the whole list.
pub(super) trait TableCell:
    Copy + Default + Add<Output = Self> + From<bool> + Into<u64>
{
}

impl TableCell for u16 {}
impl TableCell for u32 {}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct TableRow<C>([C; LANES]);

impl<C: TableCell> TableRow<C> {
    #[inline(always)]
    fn plus(mut self, other: Self) -> Self {
        for (mine, theirs) in self.0.iter_mut().zip(other.0) {
            *mine = *mine + theirs;
        }
        self
    }
}

pub(super) struct AvoidanceTable<C> {
    rows: Vec<TableRow<C>>,
    /// For each value of a mask's lowest lines, a 1 in the lanes that avoid them.
    patterns: [TableRow<C>; LANES],
}

impl<C: TableCell> Default for AvoidanceTable<C> {
    fn default() -> Self {
        let pattern =
            |lines: usize| TableRow(std::array::from_fn(|lane| C::from(lane & lines == 0)));
        Self { rows: Vec::new(), patterns: std::array::from_fn(pattern) }
    }
}

impl<C: TableCell> AvoidanceTable<C> {
    /// Makes this the table of `masks`, which lie in the lowest `lines` bits.
    #[inline(always)]
    pub fn build(&mut self, lines: usize, masks: &[&[u32]]) {
        self.rows.clear();
        self.rows.resize(1 << (lines - VECTOR_LINES), TableRow::default());
        let last = self.rows.len() - 1;
        for &mask in masks.iter().copied().flatten() {
            // A mask is entered under the largest set that avoids it. The sums below then add it to
            // every subset of that set.
            let row = &mut self.rows[!(mask as usize / LANES) & last];
            *row = row.plus(self.patterns[mask as usize % LANES]);
        }
        for cached in self.rows.chunks_mut(CACHED_ROWS) {
            superset_sums(cached, 1);
        }
        superset_sums(&mut self.rows, CACHED_ROWS);
    }

    /// The pairs of one of `queries` and a mask that avoids it.
    #[inline(always)]
    pub fn pairs(&self, queries: &[u32]) -> u64 {
        let avoiding =
            |&query: &u32| self.rows[query as usize / LANES].0[query as usize % LANES].into();
        queries.iter().map(avoiding).sum()
    }
}

/// For each bit of the row numbers from that of `stride` up, adds every row that has the bit to the
/// row that lacks it.
#[inline(always)]
fn superset_sums<C: TableCell>(rows: &mut [TableRow<C>], mut stride: usize) {
    while stride < rows.len() {
        // Several bits at a time, so that each row is loaded and stored less often.
        stride *= match rows.len() / stride {
            2 => superset_sums_among::<C, 2>(rows, stride),
            4 | 16 => superset_sums_among::<C, 4>(rows, stride),
            _ => superset_sums_among::<C, 8>(rows, stride),
        };
    }
}

/// Does the same for the next few bits, within groups of `GROUP` rows that lie `stride` apart.
/// Returns `GROUP`.
#[inline(always)]
fn superset_sums_among<C: TableCell, const GROUP: usize>(
    rows: &mut [TableRow<C>],
    stride: usize,
) -> usize {
    for block in rows.chunks_exact_mut(GROUP * stride) {
        for first in 0..stride {
            let mut group = [TableRow::default(); GROUP];
            for (member, row) in group.iter_mut().enumerate() {
                *row = block[first + member * stride];
            }
            for bit in 0..GROUP.ilog2() {
                for member in 0..GROUP {
                    if member >> bit & 1 == 0 {
                        group[member] = group[member].plus(group[member | 1 << bit]);
                    }
                }
            }
            for (member, &row) in group[..GROUP - 1].iter().enumerate() {
                block[first + member * stride] = row;
            }
        }
    }
    GROUP
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_every_pair() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut table = AvoidanceTable::<u16>::default();
        for lines in VECTOR_LINES..=MOST_LINES {
            let mut list = || [(); 100].map(|()| random.u32(..1 << lines) & random.u32(..));
            let masks = list();
            table.build(lines, &[&masks[..30], &masks[30..]]);
            for query in list() {
                let expected = masks.iter().filter(|&mask| mask & query == 0).count();
                assert_eq!(table.pairs(&[query]), expected as u64, "{lines}");
            }
        }
    }
}
