//! The queries that the matcher looks up.

/// Some queries, each with its number in the whole list if each is to have a count of its own.
#[derive(Clone, Copy)]
pub(super) struct QueryList<'a> {
    pub masks: &'a [u64],
    pub numbers: &'a [u64],
}
