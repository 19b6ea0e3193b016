//! Adds levels to the map of a finished run, when somebody zooms in on it.

use std::ops::RangeInclusive;

use super::Problem;
use crate::{
    Error,
    schedule::{CellId, TreeMap, WorkerPool},
    store::Ledger,
};

/// Searches the finished leaves of a subtree again, to give them their children.
pub(crate) struct DeepenRequest {
    pub map: TreeMap,
    pub cell: CellId,
    /// How many levels below `cell` are wanted.
    pub levels: usize,
    /// The sizes of the leaves that are worth it, in nodes.
    pub sizes: RangeInclusive<u64>,
}

impl Problem for DeepenRequest {
    type Outcome = ();

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<(), Error> {
        let nodes = |cell: CellId| self.map.cells()[cell].work.nodes;
        let mut level = vec![self.cell];
        for _ in 0..self.levels {
            level.retain(|&cell| nodes(cell) >= *self.sizes.start());
            for &cell in level.iter().filter(|&&cell| self.sizes.contains(&nodes(cell))) {
                self.map.deepen(cell, pool.control().clone())?;
            }
            level = level.iter().flat_map(|&cell| self.map.cells().branches(cell)).collect();
        }
        Ok(())
    }
}
