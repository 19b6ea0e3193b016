//! Looks further into the map of a run than it was drawn.

use super::Problem;
use crate::{
    Error,
    schedule::{CellId, Crew, TreeMap},
    store::Ledger,
};

/// Searches the subtree of a finished cell again, to give the cell its children.
pub(crate) struct DeepenRequest {
    pub map: TreeMap,
    pub cell: CellId,
}

impl Problem for DeepenRequest {
    /// Whether the cell has children now.
    type Outcome = bool;

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<bool, Error> {
        Ok(self.map.deepen(self.cell, crew.control().clone())?)
    }
}
