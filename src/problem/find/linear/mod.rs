//! Upper bounds from the linear [relaxation], and proofs by branch and bound on it.
//!
//! The [root] node solves the relaxation for the whole board, and tightens it with [cliques] as
//! cutting planes. Workers then [branch] from there, and solve small connected [components] apart.

mod branch;
mod cliques;
mod components;
mod relaxation;
mod root;

use branch::Subproblem;
pub(super) use root::RootNode;

use super::{bounds::FindMethod, open_subtrees::OpenSubtrees, time_slice::TimeSlice};
use crate::schedule::{Cancelled, Meter};

/// The search for one number of queens, which the workers share.
pub(super) struct BranchAndBound(OpenSubtrees<Subproblem>);

impl BranchAndBound {
    /// `None` until the root is done, and on a board that is too large.
    pub fn below(root: &RootNode) -> Option<Self> {
        Some(Self(OpenSubtrees::new(root.rest()?.clone())))
    }

    /// Works until the time slice ends or no subproblem is waiting.
    pub fn work(&self, slice: &TimeSlice, meter: &mut Meter) -> Result<(), Cancelled> {
        while let Some(subproblem) = self.0.take() {
            if subproblem.queens.len() >= slice.target {
                slice
                    .offer(subproblem.queens.into_iter().take(slice.target), FindMethod::Branching);
                break;
            }
            self.0.put_back(subproblem.split(slice.graph, slice.target));
            if self.0.is_exhausted() {
                slice.refute(FindMethod::Branching);
            }
            meter.count(1);
            if !slice.should_continue(meter)? {
                break;
            }
        }
        Ok(())
    }
}
