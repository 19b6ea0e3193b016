//! Depth-first search with constraint propagation, which is strongest where every row needs a
//! queen.
//!
//! A *dive* is one such search from a given node, cut off after some branchings or at the end of a
//! time slice. There are two kinds:
//!
//! - A *restart* begins at the root with fresh random choices. Restarts soon find a solution where
//!   there are many.
//! - A *proof* dive takes an open subtree and puts back the parts that it did not reach. When no
//!   subtree is left, there is no solution.
//!
//! A dive branches on the segment with the fewest open squares for its weight, and a segment gains
//! weight each time that it causes a dead end. This is the *dom/wdeg* heuristic.

mod attack_sets;
mod propagation;
mod weights;
mod worker;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use attack_sets::AttackSets;
use parking_lot::Mutex;
use weights::LineWeights;
use worker::{DiveEnd, DivePath, DiveWorker};

use super::{
    bounds::FindMethod, graph::SegmentGraph, open_subtrees::OpenSubtrees, time_slice::TimeSlice,
};
use crate::schedule::{Cancelled, Meter};

/// This many branchings go to restarts first, so that the weights are learnt before the proof fixes
/// the top of its tree.
const WARM_UP_NODES: u64 = 10_000;
/// After that, the proof makes this many branchings for each one of the restarts.
const PROOF_PER_RESTART: u64 = 8;

/// The search for one number of queens.
pub(super) struct DiveSearch {
    attack_sets: AttackSets,
    weights: Mutex<LineWeights>,
    open_subtrees: OpenSubtrees<DivePath>,
    next_seed: AtomicU64,
    restarts: AtomicU64,
    restart_nodes: AtomicU64,
    proof_nodes: AtomicU64,
}

impl DiveSearch {
    pub fn new(graph: &SegmentGraph) -> Self {
        Self {
            attack_sets: AttackSets::of(graph),
            weights: LineWeights::even(graph.straight_lines()).into(),
            open_subtrees: OpenSubtrees::new(DivePath::new()),
            next_seed: 0.into(),
            restarts: 0.into(),
            restart_nodes: 0.into(),
            proof_nodes: 0.into(),
        }
    }

    /// Works until the time slice ends.
    pub fn work(&self, slice: &TimeSlice, meter: &mut Meter) -> Result<(), Cancelled> {
        let weights = self.weights.lock().clone();
        let mut worker = DiveWorker::new(
            slice,
            &self.attack_sets,
            weights,
            self.next_seed.fetch_add(1, Relaxed),
        );
        loop {
            let restarts_due = WARM_UP_NODES + self.proof_nodes.load(Relaxed) / PROOF_PER_RESTART;
            if self.restart_nodes.load(Relaxed) >= restarts_due
                && let Some(path) = self.open_subtrees.take()
            {
                self.prove(&mut worker, path, slice, meter)?;
            } else {
                self.restart(&mut worker, slice, meter)?;
            }
            if !slice.should_continue(meter)? {
                break;
            }
        }
        self.weights.lock().blend(worker.into_weights());
        Ok(())
    }

    fn restart(
        &self,
        worker: &mut DiveWorker,
        slice: &TimeSlice,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        // Mostly short dives, with now and then a longer one.
        let number = self.restarts.fetch_add(1, Relaxed) + 1;
        let length = (2 * slice.target as u64 + 100) << number.trailing_zeros();
        let nodes_before = meter.nodes();
        if let DiveEnd::Unsearched(parts) = worker.search(DivePath::new(), length, meter)?
            && parts.is_empty()
        {
            slice.refute(FindMethod::Dive);
        }
        self.restart_nodes.fetch_add(meter.nodes() - nodes_before, Relaxed);
        Ok(())
    }

    fn prove(
        &self,
        worker: &mut DiveWorker,
        path: DivePath,
        slice: &TimeSlice,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let nodes_before = meter.nodes();
        if let DiveEnd::Unsearched(parts) = worker.search(path, u64::MAX, meter)? {
            self.open_subtrees.put_back(parts);
            if self.open_subtrees.is_exhausted() {
                slice.refute(FindMethod::Dive);
            }
        }
        self.proof_nodes.fetch_add(meter.nodes() - nodes_before, Relaxed);
        Ok(())
    }
}
