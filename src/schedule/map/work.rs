//! An amount of work, with what it found.

use std::ops::AddAssign;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Work {
    pub nodes: u64,
    pub found: u128,
}

impl AddAssign for Work {
    fn add_assign(&mut self, more: Self) {
        self.nodes += more.nodes;
        self.found = self.found.saturating_add(more.found);
    }
}
