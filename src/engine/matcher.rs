//! Counts the pairs of masks, one from each of two lists, that share no bit.
//!
//! The first list is stored bit-sliced in blocks of 512, with a table for every six bits, so that
//! one lookup tests a whole block with a few ANDs. Before that it is split on its busiest bits:
//! masks with such a bit need only meet the queries without it.

use crate::{
    board::bits,
    schedule::{Cancelled, Meter},
    vector::{Isa, Kernel, Lanes, MAX_LANES},
};

pub(crate) const BLOCK: usize = 512;
const WORDS: usize = BLOCK / 64;
const CHUNK_BITS: usize = 6;
const MAX_CHUNKS: usize = 64usize.div_ceil(CHUNK_BITS);
/// With no more masks than this on one side, building tables costs more than it saves.
const FEW: usize = 16;

/// One bit for each mask of a block.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Slice([u64; WORDS]);

/// For each value of six query bits, the masks that have none of those bits.
type ChunkTable = [Slice; 1 << CHUNK_BITS];

pub(crate) struct Matcher {
    tables: Box<[ChunkTable; MAX_CHUNKS]>,
    /// Spare lists for the filtered queries, one for each level of splitting.
    spare: Vec<Filtered>,
    /// 0, 1, 2 and so on.
    numbers: Vec<u64>,
}

impl Default for Matcher {
    fn default() -> Self {
        Self {
            tables: Box::new([[Slice::default(); _]; _]),
            spare: Vec::new(),
            numbers: Vec::new(),
        }
    }
}

/// Some queries, each with its number in the whole list if each is to have a count of its own.
#[derive(Clone, Copy)]
struct QueryList<'a> {
    masks: &'a [u64],
    numbers: &'a [u64],
}

/// The queries that a filter let through, followed by anything.
#[derive(Default)]
struct Filtered {
    masks: Vec<u64>,
    numbers: Vec<u64>,
}

/// One call of the matcher. With `EACH` the pairs are added up for each query, and not in all.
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
    /// Splits `masks` on the bits that clash most, for as long as that pays.
    fn split(&mut self, mut masks: &mut [u64], queries: QueryList) -> Result<u64, Cancelled> {
        let isa = self.isa;
        let mut pairs = 0;
        let mut filtered = self.matcher.spare.pop().unwrap_or_default();
        let mut theirs = None;
        let mut misses = 0;
        while masks.len() > BLOCK && queries.masks.len() > FEW && misses < 2 {
            let ours = sample_bits(isa, masks);
            let theirs = theirs.get_or_insert_with(|| sample_bits(isa, queries.masks));
            let clashes =
                |&position: &usize| u32::from(ours[position]) * u32::from(theirs[position]);
            let Some(position) =
                (0..self.width).max_by_key(clashes).filter(|position| clashes(position) > 0)
            else {
                break;
            };
            let bit = 1 << position;
            theirs[position] = 0;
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

/// How many of `wanted` masks can be split off `all`, so that the two lists need no more blocks.
fn without_another_block(wanted: usize, all: usize) -> usize {
    let blocks = |length: usize| length.div_ceil(BLOCK);
    let is_free = blocks(wanted) + blocks(all - wanted) == blocks(all);
    if is_free { wanted } else { wanted / BLOCK * BLOCK }
}

/// How often each bit is set in up to 128 evenly spaced masks.
fn sample_bits(isa: Isa, masks: &[u64]) -> [u8; 64] {
    isa.compile(
        #[inline(always)]
        || {
            // Eight counters to a word: byte `b` of word `w` counts bit `8b + w`.
            let mut words = [0u64; 8];
            for mask in masks.iter().step_by(masks.len().div_ceil(128) | 1) {
                for (shift, word) in words.iter_mut().enumerate() {
                    *word += mask >> shift & 0x0101_0101_0101_0101;
                }
            }
            std::array::from_fn(|bit| (words[bit % 8] >> (bit / 8 * 8)) as u8)
        },
    )
}

#[inline(always)]
fn compare(a: &[u64], b: &[u64]) -> u64 {
    let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut pairs = 0;
    for one in few {
        for other in many {
            pairs += u64::from(one & other == 0);
        }
    }
    pairs
}

/// Adds each query's pairs to `each`, and so returns none.
#[inline(always)]
fn compare_each(masks: &[u64], queries: QueryList, each: &mut [u64]) -> u64 {
    for (chunk, numbers) in queries.masks.chunks(FEW).zip(queries.numbers.chunks(FEW)) {
        let mut pairs = [0; FEW];
        // Whichever list is the longer goes through the vectors.
        if masks.len() > FEW {
            for (pairs, query) in pairs.iter_mut().zip(chunk) {
                *pairs = masks.iter().map(|mask| u64::from(mask & query == 0)).sum();
            }
        } else {
            let mut padded = [0; FEW];
            padded[..chunk.len()].copy_from_slice(chunk);
            for mask in masks {
                for (pairs, query) in pairs.iter_mut().zip(padded) {
                    *pairs += u64::from(mask & query == 0);
                }
            }
        }
        numbers.iter().zip(pairs).for_each(|(&number, pairs)| each[number as usize] += pairs);
    }
    0
}

fn make_room(list: &mut Vec<u64>, length: usize) {
    if list.len() < length + MAX_LANES {
        list.resize(length + MAX_LANES, 0);
    }
}

/// Copies the queries without `bit` to the front of `passed`, and returns how many they are.
struct Filter<'a, const EACH: bool> {
    queries: QueryList<'a>,
    bit: u64,
    passed: &'a mut Filtered,
}

impl<const EACH: bool> Kernel for Filter<'_, EACH> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        let QueryList { masks, numbers } = self.queries;
        make_room(&mut self.passed.masks, masks.len());
        if EACH {
            assert_eq!(numbers.len(), masks.len());
            make_room(&mut self.passed.numbers, masks.len());
        }
        let passed_masks = self.passed.masks.as_mut_slice();
        let passed_numbers = self.passed.numbers.as_mut_slice();
        let bit = lanes.splat_wide(self.bit);
        let whole = masks.len() / L::WIDE * L::WIDE;
        let mut length = 0;
        for vector in 0..whole / L::WIDE {
            let index = vector * L::WIDE;
            // SAFETY: a whole vector lies at `index`, and `passed` has one of room past every query.
            unsafe {
                let queries = lanes.load_wide(masks.as_ptr().add(index));
                let clear = lanes.nonzero_wide(lanes.and_wide(queries, bit)) ^ ((1 << L::WIDE) - 1);
                lanes.store_packed_wide(passed_masks.as_mut_ptr().add(length), clear, queries);
                if EACH {
                    let numbers = lanes.load_wide(numbers.as_ptr().add(index));
                    lanes.store_packed_wide(
                        passed_numbers.as_mut_ptr().add(length),
                        clear,
                        numbers,
                    );
                }
                length += clear.count_ones() as usize;
            }
        }
        for index in whole..masks.len() {
            passed_masks[length] = masks[index];
            if EACH {
                passed_numbers[length] = numbers[index];
            }
            length += usize::from(masks[index] & self.bit == 0);
        }
        length
    }
}

/// Moves the masks with `bit` to the end, and returns how many they are.
struct Partition<'a> {
    masks: &'a mut [u64],
    bit: u64,
    scratch: &'a mut Vec<u64>,
}

impl Kernel for Partition<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        make_room(self.scratch, self.masks.len());
        let masks = self.masks;
        let scratch = self.scratch.as_mut_slice();
        let bit = lanes.splat_wide(self.bit);
        let mut without = 0;
        let mut with = 0;
        while without + with + L::WIDE <= masks.len() {
            // SAFETY: the vector at `without + with` lies inside `masks`, and so does the one at
            // `without`, which covers only masks already read. `scratch` is longer than `masks`.
            unsafe {
                let vector = lanes.load_wide(masks.as_ptr().add(without + with));
                let set = lanes.nonzero_wide(lanes.and_wide(vector, bit));
                lanes.store_packed_wide(scratch.as_mut_ptr().add(with), set, vector);
                lanes.store_packed_wide(
                    masks.as_mut_ptr().add(without),
                    set ^ ((1 << L::WIDE) - 1),
                    vector,
                );
                with += set.count_ones() as usize;
                without += L::WIDE - set.count_ones() as usize;
            }
        }
        for index in without + with..masks.len() {
            let mask = masks[index];
            masks[without] = mask;
            scratch[with] = mask;
            with += usize::from(mask & self.bit != 0);
            without += usize::from(mask & self.bit == 0);
        }
        masks[without..].copy_from_slice(&scratch[..with]);
        with
    }
}

/// Builds the tables of one block and runs the queries through them.
struct Lookup<'a, const CHUNKS: usize, const EACH: bool> {
    masks: &'a [u64],
    queries: QueryList<'a>,
    each: &'a mut [u64],
    tables: &'a mut [ChunkTable; MAX_CHUNKS],
}

impl<const CHUNKS: usize, const EACH: bool> Kernel for Lookup<'_, CHUNKS, EACH> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        let planes = transpose(self.masks);
        // Mask `i` is bit `i / WORDS` of word `i % WORDS`.
        let present = Slice(std::array::from_fn(|word| {
            bits::low((self.masks.len() + WORDS - 1 - word) / WORDS)
        }));
        for (table, planes) in self.tables[..CHUNKS].iter_mut().zip(planes.chunks(CHUNK_BITS)) {
            table[0] = present;
            for (bit, plane) in planes.iter().enumerate() {
                for lower in 0..1 << bit {
                    let mut entry = table[lower];
                    for (word, plane) in entry.0.iter_mut().zip(plane.0) {
                        *word &= !plane;
                    }
                    table[lower | 1 << bit] = entry;
                }
            }
        }

        let tables = &*self.tables;
        let mut queries = self.queries.masks;
        let mut saved = 0;
        if !EACH && L::SAVES_CARRIES {
            let (fours, rest) = queries.as_chunks();
            saved = count_with_carries::<L, CHUNKS>(lanes, tables, fours);
            queries = rest;
        }
        let mut pairs = lanes.splat_wide(0);
        for (index, &query) in queries.iter().enumerate() {
            for vector in 0..WORDS / L::WIDE {
                let word = vector * L::WIDE;
                pairs = lanes.add_wide(
                    pairs,
                    lanes.count_ones_wide(fitting::<L, CHUNKS>(lanes, tables, query, word)),
                );
            }
            if EACH {
                self.each[self.queries.numbers[index] as usize] += lanes.sum_wide(pairs);
                pairs = lanes.splat_wide(0);
            }
        }
        saved + lanes.sum_wide(pairs)
    }
}

/// The masks that `query` fits, among the vector of them that begins at `word`.
#[inline(always)]
fn fitting<L: Lanes, const CHUNKS: usize>(
    lanes: L,
    tables: &[ChunkTable; MAX_CHUNKS],
    query: u64,
    word: usize,
) -> L::Wide {
    let mut fitting = lanes.splat_wide(u64::MAX);
    for (chunk, table) in tables[..CHUNKS].iter().enumerate() {
        let entry = &table[(query >> (chunk * CHUNK_BITS)) as usize % (1 << CHUNK_BITS)];
        // SAFETY: the slice is one vector long.
        fitting = lanes
            .and_wide(fitting, unsafe { lanes.load_wide(entry.0[word..word + L::WIDE].as_ptr()) });
    }
    fitting
}

/// Adds `a` and `b` to `sum`, each bit by itself, and returns the carries.
#[inline(always)]
fn add_bits<L: Lanes>(lanes: L, sum: &mut L::Wide, a: L::Wide, b: L::Wide) -> L::Wide {
    let either = lanes.xor_wide(a, b);
    let carries = lanes.or_wide(lanes.and_wide(a, b), lanes.and_wide(either, *sum));
    *sum = lanes.xor_wide(either, *sum);
    carries
}

/// The pairs of `queries` with a block. Carry-save adders (Harley and Seal) leave the ones of only one
/// vector in eight to be counted.
#[inline(always)]
fn count_with_carries<L: Lanes, const CHUNKS: usize>(
    lanes: L,
    tables: &[ChunkTable; MAX_CHUNKS],
    queries: &[[u64; 4]],
) -> u64 {
    let mut ones = lanes.splat_wide(0);
    let mut twos = ones;
    let mut fours = ones;
    let mut eights = ones;
    for queries in queries {
        for word in (0..WORDS).step_by(2 * L::WIDE) {
            let mut new_fours = [fours; 2];
            for (new_fours, queries) in new_fours.iter_mut().zip(queries.as_chunks::<2>().0) {
                let mut new_twos = [twos; 2];
                for (new_twos, &query) in new_twos.iter_mut().zip(queries) {
                    let first = fitting::<L, CHUNKS>(lanes, tables, query, word);
                    let second = fitting::<L, CHUNKS>(lanes, tables, query, word + L::WIDE);
                    *new_twos = add_bits(lanes, &mut ones, first, second);
                }
                *new_fours = add_bits(lanes, &mut twos, new_twos[0], new_twos[1]);
            }
            let new_eights = add_bits(lanes, &mut fours, new_fours[0], new_fours[1]);
            eights = lanes.add_wide(eights, lanes.count_ones_wide(new_eights));
        }
    }
    let mut pairs = lanes.sum_wide(eights);
    for bits in [fours, twos, ones] {
        pairs = 2 * pairs + lanes.sum_wide(lanes.count_ones_wide(bits));
    }
    pairs
}

/// For each bit, which of up to 512 masks have it: eight 64 by 64 transpositions side by side.
#[inline(always)]
fn transpose(masks: &[u64]) -> [Slice; 64] {
    let mut rows = [Slice::default(); 64];
    let (whole, tail) = masks.as_chunks::<WORDS>();
    for (row, masks) in rows.iter_mut().zip(whole) {
        row.0 = *masks;
    }
    if !tail.is_empty() {
        rows[whole.len()].0[..tail.len()].copy_from_slice(tail);
    }
    swap_squares::<32>(&mut rows);
    swap_squares::<16>(&mut rows);
    swap_squares::<8>(&mut rows);
    swap_squares::<4>(&mut rows);
    swap_squares::<2>(&mut rows);
    swap_squares::<1>(&mut rows);
    rows
}

/// Swaps the two off-diagonal quarters of every square of bits with a side of twice `HALF`.
#[inline(always)]
fn swap_squares<const HALF: usize>(rows: &mut [Slice; 64]) {
    let low = u64::MAX / ((1 << HALF) + 1);
    for pair in 0..32 {
        let upper = pair / HALF * 2 * HALF + pair % HALF;
        let mut a = rows[upper].0;
        let mut b = rows[upper + HALF].0;
        for word in 0..WORDS {
            let difference = (a[word] >> HALF ^ b[word]) & low;
            a[word] ^= difference << HALF;
            b[word] ^= difference;
        }
        rows[upper].0 = a;
        rows[upper + HALF].0 = b;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
