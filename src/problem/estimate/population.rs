//! One population of sequential Monte Carlo: random placements that grow by one item at a time.
//!
//! An *item* is a queen, or an orbit of queens: see [`ConflictGraph`]. Each level takes up to three
//! steps:
//!
//! 1. Members are resampled in proportion to their safe items, which keeps the next level a uniform
//!    sample.
//! 2. Each member adds a uniformly random safe item from anywhere on the board.
//! 3. On a crowded board each member is *refreshed* by a sweep of Gibbs sampling, since resampling
//!    has left many near copies.

use super::graph::ConflictGraph;
use crate::{
    board::bits,
    random::FixedRandom,
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// Members are refreshed once fewer than one item in this many is safe. Before that, refreshing
/// costs more than it gains.
const TIGHT: usize = 50;
/// For each this many items in a member, one more level passes between two refreshes.
const ITEMS_PER_REFRESH: usize = 64;

/// The members of a population at one level: a sample of the placements of `placed` items.
pub(crate) struct Generation<'a> {
    pub placed: usize,
    /// The logarithm of an unbiased estimate of how many such placements there are.
    pub ln_placements: f64,
    pub size: usize,
    items: &'a [u16],
}

impl Generation<'_> {
    pub fn members(&self) -> impl Iterator<Item = &[u16]> {
        (0..self.size).map(|member| &self.items[member * self.placed..][..self.placed])
    }

    /// Scales `sum`, a total over the members, up to all placements, and returns its logarithm.
    pub fn ln_total(&self, sum: f64) -> f64 {
        self.ln_placements + libm::log(sum / self.size as f64)
    }
}

/// One of many independent populations.
#[derive(Clone, Copy)]
pub(crate) struct PopulationOptions {
    pub size: usize,
    pub seed: u64,
}

/// How far a population grows, and what it is wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    /// The most items to place.
    pub depth: usize,
    /// Whether the sum over all levels is wanted, in which the last ones hardly matter.
    pub is_for_sum: bool,
}

/// Looks at each generation in turn.
pub(crate) type Observer<'a> = dyn FnMut(&Generation, &mut Meter) -> Result<(), Cancelled> + 'a;

/// Shows `observer` the generations from no item up to the depth, or until none can be added.
/// The meter counts steps: an item placed costs one, and more on a large board.
pub(crate) fn grow(
    graph: &ConflictGraph,
    growth: Growth,
    options: PopulationOptions,
    meter: &mut Meter,
    observer: &mut Observer,
) -> Result<(), Cancelled> {
    match graph.words() {
        4 => Members::<4>::grow(graph, growth, options, meter, observer),
        8 => Members::<8>::grow(graph, growth, options, meter, observer),
        12 => Members::<12>::grow(graph, growth, options, meter, observer),
        16 => Members::<16>::grow(graph, growth, options, meter, observer),
        32 => Members::<32>::grow(graph, growth, options, meter, observer),
        _ => Members::<64>::grow(graph, growth, options, meter, observer),
    }
}

/// A set of items.
#[derive(Clone, Copy)]
struct ItemSet<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> ItemSet<WORDS> {
    fn first(items: usize) -> Self {
        Self(std::array::from_fn(|word| bits::low(items.saturating_sub(64 * word).min(64))))
    }

    #[inline(always)]
    fn and(mut self, other: &[u64; WORDS]) -> Self {
        for (word, other) in self.0.iter_mut().zip(other) {
            *word &= other;
        }
        self
    }

    #[inline(always)]
    fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// Item number `rank` of this set, found without branches, which could not be predicted.
    #[inline(always)]
    fn nth(&self, rank: u32) -> u16 {
        let mut index = 0;
        let mut seen = 0;
        let mut passed = 0;
        for word in &self.0[..WORDS - 1] {
            seen += word.count_ones();
            index += usize::from(seen <= rank);
            passed = std::hint::select_unpredictable(seen <= rank, seen, passed);
        }
        (64 * index) as u16 + nth_bit(self.0[index], rank - passed)
    }
}

/// For each byte, the positions of its set bits.
static BITS_OF_BYTE: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let mut rest = byte as u8;
        let mut rank = 0;
        while rest != 0 {
            table[byte][rank] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            rank += 1;
        }
        byte += 1;
    }
    table
};

/// The position of set bit number `rank`; `pdep` is too slow on some processors.
#[inline(always)]
fn nth_bit(word: u64, mut rank: u32) -> u16 {
    let mut start = 0;
    for width in [32, 16, 8] {
        let below = (word >> start & ((1 << width) - 1)).count_ones();
        let beyond = u32::from(below <= rank).wrapping_neg();
        rank -= below & beyond;
        start += width & beyond;
    }
    start as u16 + u16::from(BITS_OF_BYTE[(word >> start) as usize % 256][rank as usize % 8])
}

/// The members at one level.
#[derive(Default)]
struct Members<const WORDS: usize> {
    placed: usize,
    /// `placed` for each member.
    items: Vec<u16>,
    safe: Vec<ItemSet<WORDS>>,
    safe_counts: Vec<u32>,
}

/// Makes each generation from the one before.
struct Resampler<'a, const WORDS: usize> {
    compatible: &'a [[u64; WORDS]],
    everything: ItemSet<WORDS>,
    random: FixedRandom,
    /// While refreshing a member: what is safe from its items after each position.
    safe_from_later: Vec<ItemSet<WORDS>>,
}

impl<const WORDS: usize> Members<WORDS> {
    /// What placing an item costs, in steps of about two nanoseconds.
    const STEPS: usize = WORDS + 4;

    fn grow(
        graph: &ConflictGraph,
        growth: Growth,
        options: PopulationOptions,
        meter: &mut Meter,
        observer: &mut Observer,
    ) -> Result<(), Cancelled> {
        let size = options.size;
        let everything = ItemSet::first(graph.items());
        let mut resampler = Resampler::<WORDS> {
            compatible: graph.compatible(),
            everything,
            // Streams from neighbouring seeds would be alike, so the seed is mixed first.
            random: FixedRandom::new(FixedRandom::new(options.seed).word()),
            safe_from_later: Vec::new(),
        };
        let mut members = Self {
            safe: vec![everything; size],
            safe_counts: vec![everything.len(); size],
            ..Self::default()
        };
        let mut children = Self::default();
        let mut ln_placements = 0.0;
        loop {
            let placed = members.placed;
            observer(&Generation { placed, ln_placements, size, items: &members.items }, meter)?;
            let choices: usize = members.safe_counts.iter().map(|&count| count as usize).sum();
            if placed == growth.depth || choices == 0 {
                return Ok(());
            }
            ln_placements += libm::log(choices as f64 / (size * (placed + 1)) as f64);
            let is_dwindling = choices < size * (placed + 1);
            let refresh = placed + 1 < growth.depth
                && !(growth.is_for_sum && is_dwindling)
                && choices * TIGHT < size * graph.items()
                && placed.is_multiple_of(1 + placed / ITEMS_PER_REFRESH);
            Isa::best().compile(
                #[inline(always)]
                || resampler.next_generation(&members, choices, refresh, &mut children),
            );
            std::mem::swap(&mut members, &mut children);
            meter.work((size * Self::STEPS * if refresh { placed + 2 } else { 1 }) as u64)?;
        }
    }
}

impl<const WORDS: usize> Resampler<'_, WORDS> {
    /// Fills `children` by systematic resampling: evenly spaced draws from the `choices` pairs of a
    /// parent and a safe item.
    #[inline(always)]
    fn next_generation(
        &mut self,
        parents: &Members<WORDS>,
        choices: usize,
        refresh: bool,
        children: &mut Members<WORDS>,
    ) {
        let size = parents.safe.len();
        let placed = parents.placed;
        children.placed = placed + 1;
        children.items.resize(size * (placed + 1), 0);
        children.safe.resize(size, self.everything);
        children.safe_counts.resize(size, 0);

        // In units of one choice divided by the size, so that the spacing is a whole number.
        let mut due = self.random.below(choices);
        let mut parent = 0;
        let mut covered = parents.safe_counts[0] as usize * size;
        for (child, items) in children.items.chunks_exact_mut(placed + 1).enumerate() {
            while covered <= due {
                parent += 1;
                covered += parents.safe_counts[parent] as usize * size;
            }
            due += choices;
            let item = self.pick(&parents.safe[parent], parents.safe_counts[parent]);
            items[..placed].copy_from_slice(&parents.items[parent * placed..][..placed]);
            items[placed] = item;
            let safe = if refresh {
                self.refresh(items)
            } else {
                parents.safe[parent].and(&self.compatible[usize::from(item)])
            };
            children.safe_counts[child] = safe.len();
            children.safe[child] = safe;
        }
    }

    #[inline(always)]
    fn pick(&mut self, set: &ItemSet<WORDS>, len: u32) -> u16 {
        set.nth(self.random.below(len as usize) as u32)
    }

    /// One sweep of Gibbs sampling: replaces each item in turn by a random one that is safe from
    /// the others, which leaves a uniform placement uniform. Returns what is safe afterwards.
    #[inline(always)]
    fn refresh(&mut self, items: &mut [u16]) -> ItemSet<WORDS> {
        self.safe_from_later.resize(items.len(), self.everything);
        let mut safe = self.everything;
        for (later, &item) in self.safe_from_later.iter_mut().zip(&*items).rev() {
            *later = safe;
            safe = safe.and(&self.compatible[usize::from(item)]);
        }
        let mut safe = self.everything;
        for (position, item) in items.iter_mut().enumerate() {
            let open = safe.and(&self.safe_from_later[position].0);
            *item = self.pick(&open, open.len());
            safe = safe.and(&self.compatible[usize::from(*item)]);
        }
        safe
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_name_the_items_of_a_set_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let set = ItemSet([(); 4].map(|()| [0, u64::MAX, random.u64(..)][random.usize(..3)]));
            let items =
                (0..256u16).filter(|&item| set.0[usize::from(item) / 64] >> (item % 64) & 1 == 1);
            assert!((0..set.len()).map(|rank| set.nth(rank)).eq(items));
        }
    }
}
