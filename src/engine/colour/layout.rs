//! Prepares what all blocks of one split share, and counts one block.

use super::{
    block::{CaseBlock, Scope},
    grid::{CaseGrid, GridExtent},
    orbit::Orbits,
    segments::{ByFamily, LineFamily, Segments},
    spare::{SpareScratch, Subsets, SumSubsets},
    sparse::{SparseScratch, SumHits},
    split::Split,
    square_colour::{ListPair, SquareColour},
};
use crate::{
    board::{Symmetry, bits},
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// Where a block's counts of the colour with fewer queens come from.
pub(super) enum FewerCounts<'a> {
    /// Without spare segments: from matching that colour's two lists.
    Matched(ListPair<'a>),
    /// With spare segments: from the sum of its grids for the subsets of the block's rows.
    Summed(&'a [&'a CaseGrid]),
}

#[derive(Default)]
pub(super) struct BlockScratch {
    fewer: CaseGrid,
    more: CaseGrid,
    sparse: SparseScratch,
    spare: SpareScratch,
}

/// The sets, symmetries and quarters of one split.
pub(super) struct SplitLayout {
    pub split: Split,
    /// For each family, every set of segments that a case can give to light. A case is four numbers
    /// into these lists.
    pub sets: ByFamily<Vec<u64>>,
    pub orbits: Orbits,
    /// The colour with fewer queens.
    pub fewer: SquareColour,
    /// The other colour.
    pub more: SquareColour,
    /// The sets that the queens of `fewer` stand on. Without spare segments these are just the sets
    /// that the cases give it.
    pub subsets: ByFamily<Subsets>,
    /// The *inner* rows are the family of rows with more spare segments, and a tile's inner loop is
    /// over their sets. The rows of the other parity are the *outer* rows.
    pub inner: LineFamily,
    /// The extent that covers a whole grid of subsets.
    pub whole: GridExtent,
}

impl SplitLayout {
    pub fn new(segments: &Segments, group: &[Symmetry], split: Split) -> Self {
        let sets = ByFamily::new(|family| segments.sets(family, split.set_size(family)));
        let given = |is_light: bool, family| -> Vec<u64> {
            // The segments that each case gives to one colour: dark gets those that light does not.
            let others = if is_light { 0 } else { bits::low(segments.counts()[family]) };
            sets[family].iter().map(|set| set ^ others).collect()
        };
        let is_light_fewer = split.is_light_fewer();
        let subsets = ByFamily::new(|family| {
            let queens = split.queens(is_light_fewer)[family];
            Subsets::new(segments, family, &given(is_light_fewer, family), queens)
        });
        let fewer_sets = ByFamily::new(|family| &subsets[family].sets[..]);
        let more_sets = ByFamily::new(|family| given(!is_light_fewer, family));
        let more = SquareColour::new(
            segments,
            ByFamily::new(|family| &more_sets[family][..]),
            !is_light_fewer,
        );
        let is_inner_odd = split.spare[LineFamily::OddRows] > split.spare[LineFamily::EvenRows];
        Self {
            split,
            orbits: Orbits::new(segments, group, &split, &sets),
            fewer: SquareColour::new(segments, fewer_sets, is_light_fewer),
            more: more.sparse_if_crowded(split.has_spares()),
            inner: LineFamily::of(true, is_inner_odd),
            whole: GridExtent {
                rows: (0..fewer_sets[LineFamily::EvenColumns].len()).collect(),
                width: fewer_sets[LineFamily::OddColumns].len(),
            },
            sets,
            subsets,
        }
    }

    /// Whether different sets of inner rows have subsets in common.
    pub fn shares_subsets(&self) -> bool {
        self.split.spare[self.inner] > 0
    }

    /// The block with these sets of inner and of outer rows.
    pub fn block(&self, inner: usize, outer: usize) -> CaseBlock {
        match self.inner.is_odd() {
            true => CaseBlock { even: outer, odd: inner },
            false => CaseBlock { even: inner, odd: outer },
        }
    }

    /// The bytes of one grid of subsets.
    pub fn subset_grid_bytes(&self) -> usize {
        CaseGrid::bytes_of(self.whole.rows.len(), self.whole.width)
    }

    /// The solutions in `block`, each weighted by the size of its case's orbit.
    pub fn count(
        &self,
        block: CaseBlock,
        fewer_counts: FewerCounts,
        more_lists: ListPair,
        scratch: &mut BlockScratch,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let even_sets = self.sets[LineFamily::EvenColumns].len();
        let odd_sets = self.sets[LineFamily::OddColumns].len();
        let scope = &Scope::new(block, &self.orbits, even_sets, odd_sets);
        let extent = &scope.extent;
        let BlockScratch { fewer, more, sparse, spare } = scratch;

        match fewer_counts {
            FewerCounts::Matched(lists) => {
                self.fewer.count_all([lists], extent, fewer, isa, meter)?
            }
            FewerCounts::Summed(parts) => isa.run(SumSubsets {
                parts,
                even: &self.subsets[LineFamily::EvenColumns],
                odd: &self.subsets[LineFamily::OddColumns],
                extent,
                grid: fewer,
                scratch: spare,
            }),
        }
        isa.compile(
            #[inline(always)]
            || scope.weigh(fewer, &self.orbits),
        );
        let solutions = match self.more.signature {
            Some(signature) => isa.run(SumHits {
                matching: &self.more.matching(more_lists),
                signature,
                scope,
                grid: fewer,
                scratch: sparse,
                meter,
            })?,
            None => {
                self.more.count_all([more_lists], extent, more, isa, meter)?;
                isa.compile(
                    #[inline(always)]
                    || scope.dot(fewer, more),
                )
            }
        };
        meter.found(solutions);
        meter.work(scope.cases())?;
        Ok(solutions)
    }
}
