//! Keeps the lists of sets of rows for all workers, as far as memory allows.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::layout::RowLists;
use crate::schedule::Cancelled;

/// The bytes that all shelves together may still take.
pub(super) struct Allowance(pub AtomicUsize);

/// A place for the lists of each set of one family of rows.
pub(super) struct Shelf(Vec<OnceLock<Arc<RowLists>>>);

impl Shelf {
    pub fn new(sets: usize) -> Self {
        Self((0..sets).map(|_| OnceLock::new()).collect())
    }

    /// The lists of `set`: those kept, or else fresh ones from `list`, which are kept if there is room.
    pub fn fetch(
        &self,
        set: usize,
        allowance: &Allowance,
        list: impl FnOnce() -> Result<RowLists, Cancelled>,
    ) -> Result<Arc<RowLists>, Cancelled> {
        if let Some(kept) = self.0[set].get() {
            return Ok(kept.clone());
        }
        // Two workers may list the same set at once. Neither waits, so both can be cancelled.
        let lists = Arc::new(list()?);
        let bytes = lists.bytes();
        let has_room =
            allowance.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok();
        if has_room && self.0[set].set(lists.clone()).is_err() {
            allowance.0.fetch_add(bytes, Relaxed);
        }
        Ok(lists)
    }
}
