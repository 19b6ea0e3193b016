//! Depth-first search with propagation, which is strongest where every row needs a queen.
//!
//! Some dives start from the top with fresh random choices, which finds a solution wherever there
//! are many. The others search the parts of the tree that are still open, and hand back what they
//! do not finish, so the proof loses nothing. Segments that cause dead ends gain weight and are
//! taken sooner.

mod diver;
mod net;
mod propagation;
mod weights;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diver::{DiveEnd, DivePath, Diver};
use net::Net;
use parking_lot::Mutex;
use weights::LineWeights;

use super::{backlog::Backlog, bracket::Evidence, graph::Graph, turn::Turn};
use crate::schedule::{Cancelled, Meter};

/// The first branchings are all restarts, to learn which lines are hard before the proof commits to any.
const LEARNING: u64 = 10_000;
/// After that, the proof makes this many branchings for each one of the restarts.
const PROOF_PER_RESTART: u64 = 8;

/// The search for one number of queens.
pub(super) struct Dives {
    net: Net,
    weights: Mutex<LineWeights>,
    backlog: Backlog<DivePath>,
    divers: AtomicU64,
    restarts: AtomicU64,
    restart_nodes: AtomicU64,
    proof_nodes: AtomicU64,
}

impl Dives {
    pub fn new(graph: &Graph) -> Self {
        Self {
            net: Net::of(graph),
            weights: LineWeights::even(graph.straight_lines()).into(),
            backlog: Backlog::new(DivePath::new()),
            divers: 0.into(),
            restarts: 0.into(),
            restart_nodes: 0.into(),
            proof_nodes: 0.into(),
        }
    }

    /// Works until the turn ends.
    pub fn work(&self, turn: &Turn, meter: &mut Meter) -> Result<(), Cancelled> {
        let weights = self.weights.lock().clone();
        let mut diver = Diver::new(turn, &self.net, weights, self.divers.fetch_add(1, Relaxed));
        loop {
            let restarts_due = LEARNING + self.proof_nodes.load(Relaxed) / PROOF_PER_RESTART;
            if self.restart_nodes.load(Relaxed) >= restarts_due
                && let Some(path) = self.backlog.take()
            {
                self.prove(&mut diver, path, turn, meter)?;
            } else {
                self.restart(&mut diver, turn, meter)?;
            }
            if !turn.goes_on(meter)? {
                break;
            }
        }
        self.weights.lock().blend(diver.into_weights());
        Ok(())
    }

    fn restart(&self, diver: &mut Diver, turn: &Turn, meter: &mut Meter) -> Result<(), Cancelled> {
        // Mostly short dives, with now and then a longer one.
        let number = self.restarts.fetch_add(1, Relaxed) + 1;
        let length = (2 * turn.target as u64 + 100) << number.trailing_zeros();
        let nodes_before = meter.nodes();
        if let DiveEnd::Left(parts) = diver.search(DivePath::new(), length, meter)?
            && parts.is_empty()
        {
            turn.refute(Evidence::Dive);
        }
        self.restart_nodes.fetch_add(meter.nodes() - nodes_before, Relaxed);
        Ok(())
    }

    fn prove(
        &self,
        diver: &mut Diver,
        path: DivePath,
        turn: &Turn,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let nodes_before = meter.nodes();
        if let DiveEnd::Left(parts) = diver.search(path, u64::MAX, meter)? {
            self.backlog.hand_back(parts);
            if self.backlog.is_exhausted() {
                turn.refute(Evidence::Dive);
            }
        }
        self.proof_nodes.fetch_add(meter.nodes() - nodes_before, Relaxed);
        Ok(())
    }
}
