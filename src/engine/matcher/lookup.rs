//! Matches queries with one block of masks: through tables, or one by one if either side has few.

use super::QueryList;
use crate::{
    board::bits,
    vector::{Kernel, Lanes},
};

/// The masks that one lookup tests.
pub(crate) const BLOCK: usize = 512;
const WORDS: usize = BLOCK / 64;
pub(super) const CHUNK_BITS: usize = 6;
pub(super) const MAX_CHUNKS: usize = 64usize.div_ceil(CHUNK_BITS);
/// With no more masks than this on one side, building tables costs more than it saves.
pub(super) const FEW: usize = 16;

/// One bit for each mask of a block.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct BlockBits([u64; WORDS]);

/// For each value of six query bits, the masks that have none of those bits.
pub(super) type ChunkTable = [BlockBits; 1 << CHUNK_BITS];

/// Counts the pairs that share no bit by trying them all.
#[inline(always)]
pub(super) fn compare(a: &[u64], b: &[u64]) -> u64 {
    let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut pairs = 0;
    for one in few {
        for other in many {
            pairs += u64::from(one & other == 0);
        }
    }
    pairs
}

/// Adds each query's pairs to `each`. Returns 0, as all matching with `EACH` does.
#[inline(always)]
pub(super) fn compare_each(masks: &[u64], queries: QueryList, each: &mut [u64]) -> u64 {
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

/// Builds the tables of one block and runs the queries through them.
pub(super) struct Lookup<'a, const CHUNKS: usize, const EACH: bool> {
    pub masks: &'a [u64],
    pub queries: QueryList<'a>,
    pub each: &'a mut [u64],
    pub tables: &'a mut [ChunkTable; MAX_CHUNKS],
}

impl<const CHUNKS: usize, const EACH: bool> Kernel for Lookup<'_, CHUNKS, EACH> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        let planes = transpose(self.masks);
        // Mask `i` is bit `i / WORDS` of word `i % WORDS`.
        let present = BlockBits(std::array::from_fn(|word| {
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

/// The masks of the block that share no bit with `query`, in the vector that begins at `word`.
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

/// A carry-save adder: adds `a` and `b` to `sum`, each bit position by itself, and returns the
/// carries.
#[inline(always)]
fn add_bits<L: Lanes>(lanes: L, sum: &mut L::Wide, a: L::Wide, b: L::Wide) -> L::Wide {
    let either = lanes.xor_wide(a, b);
    let carries = lanes.or_wide(lanes.and_wide(a, b), lanes.and_wide(either, *sum));
    *sum = lanes.xor_wide(either, *sum);
    carries
}

/// Counts the pairs of `queries` with a block. With Harley and Seal's carry-save adders only one
/// vector in eight needs a population count.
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
fn transpose(masks: &[u64]) -> [BlockBits; 64] {
    let mut rows = [BlockBits::default(); 64];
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
fn swap_squares<const HALF: usize>(rows: &mut [BlockBits; 64]) {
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
