//! Counts the blocks of a tile a strip at a time. A *strip* is as many sets of inner rows as a
//! worker can hold the lists for. It is combined with each set of outer rows in turn, so its lists
//! are made once.

use std::{collections::HashMap, ops::Range, sync::Arc};

use itertools::Itertools;

use super::{
    cache::ListCaches,
    grid::CaseGrid,
    layout::{BlockScratch, FewerCounts, SplitLayout},
    segments::LineFamily,
    square_colour::QuarterList,
};
use crate::{
    schedule::{Cancelled, Meter},
    vector::Isa,
};

#[derive(Default)]
pub(super) struct StripScratch {
    block: BlockScratch,
    /// With spare segments: a grid for each list of [`Strip::fewer`], with its counts against the
    /// current set of outer rows. Each serves several blocks.
    subset_grids: Vec<CaseGrid>,
}

/// One set of inner rows.
struct InnerSet {
    number: usize,
    /// The list of the colour with more queens on this set.
    more: Arc<QuarterList>,
    /// The places of its subsets in [`Strip::fewer`].
    subsets: Vec<usize>,
}

#[derive(Default)]
struct Strip {
    sets: Vec<InnerSet>,
    /// The lists of the colour with fewer queens, on the subsets of all `sets`.
    fewer: Vec<Arc<QuarterList>>,
}

pub(super) struct StripCounter<'a> {
    pub layout: &'a SplitLayout,
    pub caches: &'a ListCaches,
    /// A strip ends once its lists and grids take this many bytes.
    pub strip_bytes: usize,
    pub isa: Isa,
    pub meter: &'a mut Meter,
}

impl StripCounter<'_> {
    /// The weighted solutions in the blocks of these sets of inner and outer rows.
    pub fn count(
        &mut self,
        inner: Range<usize>,
        outer: Range<usize>,
        scratch: &mut StripScratch,
    ) -> Result<u128, Cancelled> {
        // Sets that are neighbours as masks share the most subsets.
        let masks = &self.layout.sets[self.layout.inner];
        let mut waiting = inner.sorted_by_key(|&set| masks[set]);
        let mut solutions = 0;
        while waiting.len() > 0 {
            let strip = self.take_strip(&mut waiting)?;
            for set in outer.clone() {
                solutions += self.count_strip(&strip, set, scratch)?;
            }
        }
        Ok(solutions)
    }

    fn fewer_list(
        &mut self,
        rows: LineFamily,
        subset: usize,
    ) -> Result<Arc<QuarterList>, Cancelled> {
        self.caches.fewer.fetch(&self.layout.fewer, rows, subset, self.isa, self.meter)
    }

    fn more_list(&mut self, rows: LineFamily, set: usize) -> Result<Arc<QuarterList>, Cancelled> {
        self.caches.more.fetch(&self.layout.more, rows, set, self.isa, self.meter)
    }

    /// Takes sets from `waiting`, at least one, until the strip is full.
    fn take_strip(&mut self, waiting: impl Iterator<Item = usize>) -> Result<Strip, Cancelled> {
        let layout = self.layout;
        let grid_bytes = if layout.split.has_spares() { layout.subset_grid_bytes() } else { 0 };
        let mut strip = Strip::default();
        let mut places = HashMap::new();
        let mut bytes = 0;
        for number in waiting {
            let more = self.more_list(layout.inner, number)?;
            bytes += more.bytes();
            let mut subsets = Vec::new();
            for subset in layout.subsets[layout.inner].within(number) {
                let place = *places.entry(subset).or_insert(strip.fewer.len());
                if place == strip.fewer.len() {
                    strip.fewer.push(self.fewer_list(layout.inner, subset)?);
                    bytes += strip.fewer[place].bytes() + grid_bytes;
                }
                subsets.push(place);
            }
            strip.sets.push(InnerSet { number, more, subsets });
            if bytes >= self.strip_bytes {
                break;
            }
        }
        Ok(strip)
    }

    /// Counts the blocks that `strip` makes with set `outer` of the outer rows.
    fn count_strip(
        &mut self,
        strip: &Strip,
        outer: usize,
        scratch: &mut StripScratch,
    ) -> Result<u128, Cancelled> {
        let layout = self.layout;
        let blocks = strip.sets.iter().map(|set| (layout.block(set.number, outer), set));
        let blocks =
            blocks.filter(|(block, _)| block.has_representative(&layout.orbits)).collect_vec();
        if blocks.is_empty() {
            return Ok(0);
        }
        let rows = layout.inner.other_parity();
        let outer_more = self.more_list(rows, outer)?;
        let outer_subsets = layout.subsets[rows].within(outer);
        let outer_fewer: Vec<_> =
            outer_subsets.map(|subset| self.fewer_list(rows, subset)).try_collect()?;

        let StripScratch { block: block_scratch, subset_grids } = scratch;
        subset_grids.resize_with(subset_grids.len().max(strip.fewer.len()), CaseGrid::default);
        let mut is_counted = vec![false; strip.fewer.len()];
        let mut solutions = 0;
        for (block, set) in blocks {
            let parts: Vec<&CaseGrid>;
            let fewer = if layout.split.has_spares() {
                for &place in &set.subsets {
                    if !std::mem::replace(&mut is_counted[place], true) {
                        let pairs = outer_fewer.iter().map(|list| [&*strip.fewer[place], list]);
                        let grid = &mut subset_grids[place];
                        layout.fewer.count_all(pairs, &layout.whole, grid, self.isa, self.meter)?;
                    }
                }
                parts = set.subsets.iter().map(|&place| &subset_grids[place]).collect();
                FewerCounts::Summed(&parts)
            } else {
                FewerCounts::Matched([&strip.fewer[set.subsets[0]], &outer_fewer[0]])
            };
            let more = [&*set.more, &outer_more];
            solutions += layout.count(block, fewer, more, block_scratch, self.isa, self.meter)?;
        }
        Ok(solutions)
    }
}
