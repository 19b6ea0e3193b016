//! Counts the pairs of masks, one from each of two lists, that share no bit. This is the counting
//! form of the orthogonal vectors problem. The *masks* {011, 100} and the *queries* {100, 110} have
//! one such pair, 011 and 100.
//!
//! The masks are stored bit-sliced in *blocks* of 512, with a table for every six bits of a query
//! (the method of Four Russians), so that one *lookup* tests a query against a whole block with a
//! few ANDs. Before that the masks are split on their busiest bits, since a mask with such a bit
//! need only be tested against the queries without it.

mod lookup;
mod splitting;

pub(crate) use lookup::BLOCK;
use lookup::{BlockBits, CHUNK_BITS, ChunkTable, FEW, Lookup, MAX_CHUNKS, compare, compare_each};
use splitting::{Filter, Filtered, Partition, sample_bits};

use crate::{
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// Some queries, each with its number in the whole list if each is to have a count of its own.
#[derive(Clone, Copy)]
struct QueryList<'a> {
    masks: &'a [u64],
    numbers: &'a [u64],
}

/// One worker's tables and buffers.
pub(crate) struct Matcher {
    tables: Box<[ChunkTable; MAX_CHUNKS]>,
    /// Spare lists for the filtered queries, one for each level of splitting.
    spare: Vec<Filtered>,
    /// 0, 1, 2 and so on, kept so that each call can number its queries without allocating.
    numbers: Vec<u64>,
}

impl Default for Matcher {
    fn default() -> Self {
        Self {
            tables: Box::new([[BlockBits::default(); _]; _]),
            spare: Vec::new(),
            numbers: Vec::new(),
        }
    }
}

/// One call of the matcher. With `EACH` it adds the pairs of each query to `each`, and otherwise
/// returns their total.
struct MatcherCall<'a, const EACH: bool> {
    matcher: &'a mut Matcher,
    isa: Isa,
    width: usize,
    each: &'a mut [u64],
    meter: &'a mut Meter,
}

impl Matcher {
    /// All masks lie in the lowest `width` bits. Reorders `masks`.
    pub fn count(
        &mut self,
        isa: Isa,
        masks: &mut [u64],
        queries: &[u64],
        width: usize,
        meter: &mut Meter,
    ) -> Result<u64, Cancelled> {
        MatcherCall::<false> { matcher: self, isa, width, each: &mut [], meter }
            .split(masks, QueryList { masks: queries, numbers: &[] })
    }

    /// Like `count`, but adds the pairs of each query to its own place in `each`.
    pub fn count_each(
        &mut self,
        isa: Isa,
        masks: &mut [u64],
        queries: &[u64],
        width: usize,
        each: &mut [u64],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let mut numbers = std::mem::take(&mut self.numbers);
        numbers.extend(numbers.len() as u64..queries.len() as u64);
        let queries = QueryList { masks: queries, numbers: &numbers[..queries.len()] };
        MatcherCall::<true> { matcher: self, isa, width, each, meter }.split(masks, queries)?;
        self.numbers = numbers;
        Ok(())
    }
}

impl<const EACH: bool> MatcherCall<'_, EACH> {
    /// Counts the pairs. First it splits `masks` on the bits that clash most, for as long as that
    /// pays.
    fn split(&mut self, mut masks: &mut [u64], queries: QueryList) -> Result<u64, Cancelled> {
        let isa = self.isa;
        let mut pairs = 0;
        let mut filtered = self.matcher.spare.pop().unwrap_or_default();
        let mut query_counts = None;
        let mut misses = 0;
        while masks.len() > BLOCK && queries.masks.len() > FEW && misses < 2 {
            let mask_counts = sample_bits(isa, masks);
            let query_counts = query_counts.get_or_insert_with(|| sample_bits(isa, queries.masks));
            let clashes = |&position: &usize| {
                u32::from(mask_counts[position]) * u32::from(query_counts[position])
            };
            let Some(position) =
                (0..self.width).max_by_key(clashes).filter(|position| clashes(position) > 0)
            else {
                break;
            };
            let bit = 1 << position;
            query_counts[position] = 0;
            let with = isa.run(Partition { masks, bit, scratch: &mut filtered.masks });
            let taken = without_another_block(with, masks.len());
            if taken == 0 {
                misses += 1;
                continue;
            }
            let (rest, sharing) = masks.split_at_mut(masks.len() - taken);
            let passed = isa.run(Filter::<EACH> { queries, bit, passed: &mut filtered });
            let numbers = if EACH { &filtered.numbers[..passed] } else { &[] };
            pairs +=
                self.split(sharing, QueryList { masks: &filtered.masks[..passed], numbers })?;
            masks = rest;
        }
        self.matcher.spare.push(filtered);
        for block in masks.chunks(BLOCK) {
            pairs += self.match_block(block, queries);
            self.meter.work(queries.masks.len() as u64)?;
        }
        Ok(pairs)
    }

    fn match_block(&mut self, masks: &[u64], queries: QueryList) -> u64 {
        let Self { isa, each, .. } = self;
        let tables = &mut self.matcher.tables;
        match self.width.div_ceil(CHUNK_BITS) {
            _ if masks.len().min(queries.masks.len()) <= FEW => isa.compile(
                #[inline(always)]
                || {
                    if EACH {
                        compare_each(masks, queries, each)
                    } else {
                        compare(masks, queries.masks)
                    }
                },
            ),
            ..=4 => isa.run(Lookup::<4, EACH> { masks, queries, tables, each }),
            5 => isa.run(Lookup::<5, EACH> { masks, queries, tables, each }),
            6 => isa.run(Lookup::<6, EACH> { masks, queries, tables, each }),
            7 => isa.run(Lookup::<7, EACH> { masks, queries, tables, each }),
            8 => isa.run(Lookup::<8, EACH> { masks, queries, tables, each }),
            _ => isa.run(Lookup::<MAX_CHUNKS, EACH> { masks, queries, tables, each }),
        }
    }
}

/// How many of the `wanted` masks can be split off `all`, so that the two lists together need no
/// more blocks than before.
fn without_another_block(wanted: usize, all: usize) -> usize {
    let blocks = |length: usize| length.div_ceil(BLOCK);
    let is_free = blocks(wanted) + blocks(all - wanted) == blocks(all);
    if is_free { wanted } else { wanted / BLOCK * BLOCK }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::bits;

    #[test]
    fn agrees_with_trying_every_pair() {
        let mut random = fastrand::Rng::with_seed(2);
        for (masks, queries, width) in [
            (0, 9, 5),
            (17, 17, 1),
            (9, 70, 12),
            (700, 9, 12),
            (512, 40, 24),
            (513, 999, 31),
            (5003, 701, 40),
            (2000, 300, 64),
        ] {
            let mut list = |length| -> Vec<u64> {
                (0..length).map(|_| random.u64(..) & random.u64(..) & bits::low(width)).collect()
            };
            let mut masks = list(masks);
            let queries = list(queries);
            let pairs_of =
                |query: &u64| masks.iter().filter(|&mask| query & mask == 0).count() as u64;
            let expected_each: Vec<u64> = queries.iter().map(pairs_of).collect();
            let expected = expected_each.iter().sum();
            for isa in Isa::available() {
                let meter = &mut Meter::alone(Default::default());
                assert_eq!(
                    Matcher::default().count(isa, &mut masks, &queries, width, meter),
                    Ok(expected),
                    "{isa:?}"
                );
                let mut each = vec![0; queries.len()];
                Matcher::default()
                    .count_each(isa, &mut masks, &queries, width, &mut each, meter)
                    .unwrap();
                assert_eq!(each, expected_each, "{isa:?}");
            }
        }
    }
}
