//! Upper bounds from the linear relaxation, and proofs by branching on it.

mod branch;
mod cliques;
mod islands;
mod relaxation;
mod root;

use branch::Subproblem;
pub(super) use root::Root;

use super::{backlog::Backlog, bracket::Evidence, turn::Turn};
use crate::schedule::{Cancelled, Meter};

/// The search for one number of queens.
pub(super) struct Branching(Backlog<Subproblem>);

impl Branching {
    /// `None` until the root is done, and on a board that is too large.
    pub fn below(root: &Root) -> Option<Self> {
        Some(Self(Backlog::new(root.rest()?.clone())))
    }

    /// Works until the turn ends or no subproblem is waiting.
    pub fn work(&self, turn: &Turn, meter: &mut Meter) -> Result<(), Cancelled> {
        while let Some(subproblem) = self.0.take() {
            if subproblem.queens.len() >= turn.target {
                turn.offer(subproblem.queens.into_iter().take(turn.target), Evidence::Branching);
                break;
            }
            self.0.hand_back(subproblem.split(turn.graph, turn.target));
            if self.0.is_exhausted() {
                turn.refute(Evidence::Branching);
            }
            meter.count(1);
            if !turn.goes_on(meter)? {
                break;
            }
        }
        Ok(())
    }
}
