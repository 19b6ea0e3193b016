//! A short stretch of time in which the methods all work on one number of queens.

use super::{
    bracket::{Bracket, Evidence},
    graph::Graph,
};
use crate::schedule::{Cancelled, Control, Meter};

/// Asks whether the bound can be reached. Its numbers of queens leave out the fixed ones.
pub(super) struct Turn<'a> {
    pub graph: &'a Graph,
    pub target: usize,
    bracket: &'a Bracket,
    control: &'a Control,
    /// On the control's clock.
    ends_at: f64,
}

impl<'a> Turn<'a> {
    pub fn new(graph: &'a Graph, bracket: &'a Bracket, control: &'a Control, ends_at: f64) -> Self {
        Self { graph, target: bracket.bound() - graph.fixed.len(), bracket, control, ends_at }
    }

    /// Whether there is time left, and the target is neither reached nor refuted.
    pub fn goes_on(&self, meter: &mut Meter) -> Result<bool, Cancelled> {
        meter.check()?;
        let is_open = self.best() < self.target
            && self.bracket.bound() == self.graph.fixed.len() + self.target;
        Ok(is_open && self.control.seconds() < self.ends_at)
    }

    /// The most queens that any method has placed.
    #[inline]
    pub fn best(&self) -> usize {
        self.bracket.best().saturating_sub(self.graph.fixed.len())
    }

    /// Hands in queens on open squares that do not attack each other.
    pub fn offer(&self, queens: impl IntoIterator<Item = u32>, evidence: Evidence) {
        let added = queens.into_iter().map(|queen| self.graph.locate(queen));
        self.bracket.offer(added.chain(self.graph.fixed.iter().copied()).collect(), evidence);
    }

    /// Hands in a proof that no more than `queens` can be added.
    pub fn limit(&self, queens: usize, evidence: Evidence) {
        self.bracket.limit(self.graph.fixed.len() + queens, evidence);
    }

    /// Hands in a proof that the target cannot be reached.
    pub fn refute(&self, evidence: Evidence) {
        self.limit(self.target - 1, evidence);
    }
}
