//! Keeps the lists of a split for all workers, as far as memory allows.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::{
    layout::SplitLayout,
    segments::LineFamily,
    square_colour::{QuarterList, SquareColour},
};
use crate::{
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// The bytes that all caches together may still take.
pub(super) type CacheBudget = Arc<AtomicUsize>;

/// Holds one colour's list for each set of rows. Dropping it returns its bytes to the budget.
pub(super) struct ListCache {
    /// For the even and the odd rows.
    lists: [Vec<OnceLock<Arc<QuarterList>>>; 2],
    budget: CacheBudget,
}

impl ListCache {
    fn new(sets: impl Fn(LineFamily) -> usize, budget: CacheBudget) -> Self {
        let places = |rows| (0..sets(rows)).map(|_| OnceLock::new()).collect();
        Self { lists: [LineFamily::EvenRows, LineFamily::OddRows].map(places), budget }
    }

    /// The list of `colour` on `set`, from the cache or else freshly made. A fresh one is cached if
    /// the budget allows.
    pub fn fetch(
        &self,
        colour: &SquareColour,
        rows: LineFamily,
        set: usize,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<Arc<QuarterList>, Cancelled> {
        let place = &self.lists[usize::from(rows.is_odd())][set];
        if let Some(kept) = place.get() {
            return Ok(kept.clone());
        }
        // Two workers may list the same set at once. Neither waits, so both can be cancelled.
        let list = Arc::new(colour.list(rows, set, isa, meter)?);
        let bytes = list.bytes();
        let has_room =
            self.budget.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok();
        if has_room && place.set(list.clone()).is_err() {
            self.budget.fetch_add(bytes, Relaxed);
        }
        Ok(list)
    }
}

impl Drop for ListCache {
    fn drop(&mut self) {
        let kept = self.lists.iter().flatten().filter_map(OnceLock::get);
        self.budget.fetch_add(kept.map(|list| list.bytes()).sum(), Relaxed);
    }
}

/// The caches of the colour with fewer queens and of the other.
pub(super) struct ListCaches {
    pub fewer: ListCache,
    pub more: ListCache,
}

impl ListCaches {
    pub fn new(layout: &SplitLayout, budget: &CacheBudget) -> Self {
        Self {
            fewer: ListCache::new(|rows| layout.subsets[rows].sets.len(), budget.clone()),
            more: ListCache::new(|rows| layout.sets[rows].len(), budget.clone()),
        }
    }
}
