//! Lists the placements of one half as packed masks.

use super::{
    cut::{Cut, CutHalf},
    packing::Packing,
};
use crate::{
    board::Puzzle,
    engine::{
        batch::{Ancestry, BatchBuffers, Sink},
        scan::{Rays, RowScan},
    },
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// The passes of the search between two checks for a pause or a cancel.
const PASSES_PER_CHECK: u32 = 1024;

#[derive(Clone, Copy)]
pub(super) struct ListingOptions {
    pub packing: Packing,
    /// The most masks that a worker holds in one list.
    pub limit: usize,
    pub isa: Isa,
}

/// Takes one list's worth of masks, which it may reorder. If the lister keeps an [`Ancestry`], the
/// reader must instead overwrite each mask with the solutions that its placement is part of.
pub(super) trait ListReader: FnMut(&mut [u64], &mut Meter) -> Result<(), Cancelled> {}

impl<F: FnMut(&mut [u64], &mut Meter) -> Result<(), Cancelled>> ListReader for F {}

/// One worker's buffers for the half above the cut, or the half `BELOW` it.
#[derive(Default)]
pub(super) struct MaskLister<const BELOW: bool> {
    puzzle: Puzzle,
    scan: RowScan,
    batches: BatchBuffers,
    masks: Vec<u64>,
    ancestry: Option<Ancestry>,
}

impl<const BELOW: bool> MaskLister<BELOW> {
    /// Sets the placements to list: `queens` queens on `half`, none in the `avoiding` columns.
    pub fn prepare(&mut self, half: &CutHalf, avoiding: u64, queens: usize) {
        half.avoiding(avoiding, queens, &mut self.puzzle);
        self.scan.lay_out(&self.puzzle);
    }

    /// The ancestry of the listed placements, which is kept from the first call on.
    pub fn ancestry(&mut self) -> &mut Ancestry {
        self.ancestry.get_or_insert_default()
    }

    /// Hands `reader` the placements that take all of `columns`.
    pub fn list(
        &mut self,
        options: &ListingOptions,
        columns: u64,
        meter: &mut Meter,
        reader: impl ListReader,
    ) -> Result<(), Cancelled> {
        self.masks.clear();
        let mut collector = MaskCollector::<_, BELOW> {
            options,
            masks: &mut self.masks,
            ancestry: self.ancestry.as_mut(),
            meter,
            reader,
            passes: 0,
        };
        self.batches.list(options.isa, &self.scan, columns as u32, &mut collector)?;
        collector.flush()
    }
}

/// Packs the placements that the batched search lists, and hands them to the reader whenever the
/// list is full.
struct MaskCollector<'a, F, const BELOW: bool> {
    options: &'a ListingOptions,
    masks: &'a mut Vec<u64>,
    ancestry: Option<&'a mut Ancestry>,
    meter: &'a mut Meter,
    reader: F,
    passes: u32,
}

impl<F: ListReader, const BELOW: bool> MaskCollector<'_, F, BELOW> {
    fn flush(&mut self) -> Result<(), Cancelled> {
        if !self.masks.is_empty() {
            (self.reader)(self.masks, self.meter)?;
            if let Some(ancestry) = &mut self.ancestry {
                ancestry.credit_listed(self.masks);
            }
            self.masks.clear();
        }
        Ok(())
    }
}

impl<F: ListReader, const BELOW: bool> Sink for MaskCollector<'_, F, BELOW> {
    fn passed(&mut self, _: u64, _: u64) -> Result<(), Cancelled> {
        self.passes = self.passes.wrapping_add(1);
        if self.passes.is_multiple_of(PASSES_PER_CHECK) { self.meter.check() } else { Ok(()) }
    }

    #[inline(always)]
    fn ancestry(&mut self) -> Option<&mut Ancestry> {
        self.ancestry.as_deref_mut()
    }

    fn listed(
        &mut self,
        columns: &[u32],
        rising: &[u32],
        falling: &[u32],
    ) -> Result<(), Cancelled> {
        let packing = self.options.packing;
        let before = self.masks.len();
        self.masks.resize(before + columns.len(), 0);
        let masks = &mut self.masks[before..];
        self.options.isa.compile(
            #[inline(always)]
            move || {
                let rising = &rising[..masks.len()];
                let falling = &falling[..masks.len()];
                for (index, (mask, &columns)) in masks.iter_mut().zip(columns).enumerate() {
                    let rays = Rays {
                        columns: columns.into(),
                        rising: rising[index].into(),
                        falling: falling[index].into(),
                    };
                    *mask = packing.spread(if BELOW { Cut::from_below(rays) } else { rays });
                }
                packing.squeeze(masks);
            },
        );
        if self.masks.len() >= self.options.limit { self.flush() } else { Ok(()) }
    }
}
