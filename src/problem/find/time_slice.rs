//! A short stretch of time in which the searches all work on one number of queens.

use super::{
    bounds::{FindMethod, SharedBounds},
    graph::SegmentGraph,
};
use crate::schedule::{Cancelled, Control, Meter};

/// What a search sees of the shared state during one slice. Numbers of queens here leave out the
/// fixed ones.
pub(super) struct TimeSlice<'a> {
    pub graph: &'a SegmentGraph,
    /// The queens that would reach the bound.
    pub target: usize,
    bounds: &'a SharedBounds,
    control: &'a Control,
    /// When the slice ends, on the control's clock.
    ends_at: f64,
}

impl<'a> TimeSlice<'a> {
    pub fn new(
        graph: &'a SegmentGraph,
        bounds: &'a SharedBounds,
        control: &'a Control,
        ends_at: f64,
    ) -> Self {
        Self { graph, target: bounds.bound() - graph.fixed.len(), bounds, control, ends_at }
    }

    /// Whether there is time left, and the target is neither reached nor refuted.
    pub fn should_continue(&self, meter: &mut Meter) -> Result<bool, Cancelled> {
        meter.check()?;
        let is_open = self.best() < self.target
            && self.bounds.bound() == self.graph.fixed.len() + self.target;
        Ok(is_open && self.control.seconds() < self.ends_at)
    }

    /// The most queens that any method has placed.
    #[inline]
    pub fn best(&self) -> usize {
        self.bounds.best().saturating_sub(self.graph.fixed.len())
    }

    /// Reports queens on open squares that do not attack each other.
    pub fn offer(&self, queens: impl IntoIterator<Item = u32>, method: FindMethod) {
        let added = queens.into_iter().map(|queen| self.graph.locate(queen));
        self.bounds.offer(added.chain(self.graph.fixed.iter().copied()).collect(), method);
    }

    /// Reports a proof that no more than `queens` can be added.
    pub fn limit(&self, queens: usize, method: FindMethod) {
        self.bounds.limit(self.graph.fixed.len() + queens, method);
    }

    /// Reports a proof that the target cannot be reached.
    pub fn refute(&self, method: FindMethod) {
        self.limit(self.target - 1, method);
    }
}
