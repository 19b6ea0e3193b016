//! The placements of a quarter on one set of rows, laid out for matching.
//!
//! The placements in the even columns become *queries*. Those in the odd columns are *sliced*
//! (bit-sliced) into vectors, one placement to a bit, so that a query is tested against hundreds at
//! once. Dense matching groups both lists by their set of columns, and sparse matching by
//! [`Signature`].

use super::quarter::QuarterPlacement;
use crate::board::bits;

/// The placements that share one byte of a vector.
const PER_BYTE: usize = 8;

/// The placements of the quarter in the even columns, grouped by set of columns or by signature.
#[derive(Default)]
pub(super) struct Queries {
    /// The columns of each query, as in [`QuarterPlacement::pairs`].
    pub pairs: Vec<[u8; 8]>,
    /// The set of columns of each query. Empty if the groups are those sets.
    pub sets: Vec<u16>,
    /// Where each group begins, and the end of the last.
    pub starts: Vec<u32>,
}

/// The order of some placements by a small key.
struct CountingSort {
    /// The numbers of the placements, by rising key.
    order: Vec<u32>,
    /// Where each key begins, and the end of the last.
    starts: Vec<u32>,
}

impl CountingSort {
    /// `key` is below `keys`.
    fn new(
        placements: &[QuarterPlacement],
        keys: usize,
        key: impl Fn(&QuarterPlacement) -> usize,
    ) -> Self {
        // While the order is filled in, `starts[key + 1]` moves from the start of `key` to its end.
        let mut starts = vec![0; keys + 2];
        placements.iter().for_each(|placement| starts[key(placement) + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut order = vec![0; placements.len()];
        for (number, placement) in (0..).zip(placements) {
            let next = &mut starts[key(placement) + 1];
            order[*next as usize] = number;
            *next += 1;
        }
        starts.pop();
        Self { order, starts }
    }
}

/// Picks out a placement's signature: which it takes of the diagonals on which the two quarters
/// clash most often. Two placements whose signatures share a bit cannot fit.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    /// How many diagonals a signature covers.
    pub bits: usize,
    /// How many diagonals the colour has.
    pub diagonals: usize,
}

impl Signature {
    pub fn of(self, diagonals: u64) -> usize {
        (diagonals >> (self.diagonals - self.bits)) as usize
    }
}

impl Queries {
    pub fn by_set(placements: &[QuarterPlacement], sets: usize) -> Self {
        let CountingSort { order, starts } =
            CountingSort::new(placements, sets, |placement| placement.set.into());
        Self {
            pairs: order.iter().map(|&number| placements[number as usize].pairs).collect(),
            sets: Vec::new(),
            starts,
        }
    }

    pub fn by_signature(placements: &[QuarterPlacement], signature: Signature) -> Self {
        let CountingSort { order, starts } =
            CountingSort::new(placements, 1 << signature.bits, |placement| {
                signature.of(placement.diagonals)
            });
        let in_order = || order.iter().map(|&number| &placements[number as usize]);
        Self {
            pairs: in_order().map(|placement| placement.pairs).collect(),
            sets: in_order().map(|placement| placement.set).collect(),
            starts,
        }
    }

    #[inline(always)]
    pub fn group(&self, number: usize) -> std::ops::Range<usize> {
        self.starts[number] as usize..self.starts[number + 1] as usize
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.pairs[..]) + size_of_val(&self.sets[..]) + size_of_val(&self.starts[..])
    }
}

/// The size of one slice.
#[derive(Clone, Copy)]
pub(super) struct SliceShape {
    /// The 32-bit words of a vector.
    pub words: usize,
    pub diagonals: usize,
}

/// The placements of the quarter in the odd columns, a bit each. A *slice* has one vector for each
/// diagonal, which marks the placements that take it, and a last vector that marks the bits in use.
pub(super) struct Slices {
    shape: SliceShape,
    words: Vec<u32>,
    /// For dense matching: the first slice of each band, and the end of the last. A *band* is as
    /// many sets of columns as a vector has bytes.
    pub bands: Vec<usize>,
    /// For sparse matching: the set of columns of the placement at each bit.
    pub sets: Vec<u16>,
    /// For sparse matching: the diagonals that all placements in a slice take.
    pub shared: Vec<u64>,
}

impl Slices {
    fn empty(shape: SliceShape, count: usize) -> Self {
        let words = vec![0; count * (shape.diagonals + 1) * shape.words];
        Self { shape, words, bands: Vec::new(), sets: Vec::new(), shared: Vec::new() }
    }

    /// Enters a placement that takes `diagonals` at one `bit` of one `word` of a slice.
    fn put(&mut self, slice: usize, word: usize, bit: usize, diagonals: u64) {
        let shape = self.shape;
        let words = &mut self.words[slice * (shape.diagonals + 1) * shape.words + word..];
        for plane in bits::ones(diagonals | 1 << shape.diagonals) {
            words[plane * shape.words] |= 1 << bit;
        }
    }

    /// The layout for dense matching. Each set of columns has one byte of a vector, in as many
    /// slices as the fullest set of its band needs. Byte `b` of word `w` is set `b * words + w` of
    /// the band.
    pub fn by_set(placements: &[QuarterPlacement], sets: usize, shape: SliceShape) -> Self {
        let band_width = 4 * shape.words;
        let mut lengths = vec![0usize; sets];
        placements.iter().for_each(|placement| lengths[usize::from(placement.set)] += 1);
        let mut bands = vec![0];
        for band in lengths.chunks(band_width) {
            let longest = band.iter().max().unwrap_or(&0);
            bands.push(bands[bands.len() - 1] + longest.div_ceil(PER_BYTE));
        }
        let mut slices = Self::empty(shape, bands[bands.len() - 1]);
        for placement in placements {
            let set = usize::from(placement.set);
            lengths[set] -= 1;
            let slice = bands[set / band_width] + lengths[set] / PER_BYTE;
            let byte = set % band_width / shape.words;
            slices.put(
                slice,
                set % shape.words,
                PER_BYTE * byte + lengths[set] % PER_BYTE,
                placement.diagonals,
            );
        }
        Self { bands, ..slices }
    }

    /// The layout for sparse matching, in which placements with the same signature lie side by
    /// side. The number of slices is rounded up to a multiple of `together`.
    pub fn by_signature(
        placements: &[QuarterPlacement],
        signature: Signature,
        shape: SliceShape,
        together: usize,
    ) -> Self {
        // In the order of a Gray code, a slice that spans two signatures loses only one shared diagonal.
        let key = |placement: &QuarterPlacement| {
            [1, 2, 4, 8]
                .into_iter()
                .fold(signature.of(placement.diagonals), |key, by| key ^ key >> by)
        };
        let order = CountingSort::new(placements, 1 << signature.bits, key).order;
        let per_slice = 32 * shape.words;
        let count = order.len().div_ceil(per_slice).next_multiple_of(together);
        let mut slices = Self::empty(shape, count);
        let mut sets = vec![0; count * per_slice];
        let mut shared = vec![u64::MAX; count];
        for (slice, members) in order.chunks(per_slice).enumerate() {
            for (place, &number) in members.iter().enumerate() {
                let placement = &placements[number as usize];
                slices.put(slice, place / 32, place % 32, placement.diagonals);
                sets[slice * per_slice + place] = placement.set;
                shared[slice] &= placement.diagonals;
            }
        }
        Self { sets, shared, ..slices }
    }

    /// The vectors of slice `number`, one after another.
    #[inline(always)]
    pub fn slice(&self, number: usize) -> &[u32] {
        let length = (self.shape.diagonals + 1) * self.shape.words;
        &self.words[number * length..][..length]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.sets[..]) + size_of_val(&self.shared[..])
    }
}
