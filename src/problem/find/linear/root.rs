//! The root node of branch and bound: solves the relaxation of the whole board and adds cutting
//! planes, a little in each time slice.

use std::collections::HashSet;

use super::{branch::Subproblem, cliques::violated_around, relaxation::Relaxation};
use crate::{
    problem::find::{bounds::FindMethod, graph::SegmentGraph, time_slice::TimeSlice},
    schedule::{Cancelled, Meter},
};

const SWEEPS_A_ROUND: usize = 100;
const SWEEPS_A_CERTIFICATE: usize = 10;
const MOST_ROUNDS: usize = 8;
/// The squares to look for cliques around between two checks of the time.
const SQUARES_A_STEP: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum RootStage {
    Sweeping { sweeps: usize },
    Tightening { next_square: usize, cliques_before: usize },
    Reducing,
    Done,
}

pub(in crate::problem::find) struct RootNode {
    relaxation: Relaxation,
    /// What is left to branch on, once the relaxation is solved.
    rest: Option<Subproblem>,
    /// Each square's cost at the end of the latest round.
    pub costs: Option<Vec<f32>>,
    added: HashSet<Vec<u32>>,
    rounds: usize,
    stage: RootStage,
}

impl RootNode {
    pub fn of(graph: &SegmentGraph) -> Self {
        Self {
            relaxation: Relaxation::of(graph),
            rest: None,
            costs: None,
            added: HashSet::new(),
            rounds: 0,
            stage: RootStage::Sweeping { sweeps: 0 },
        }
    }

    pub fn is_done(&self) -> bool {
        self.stage == RootStage::Done
    }

    pub(super) fn rest(&self) -> Option<&Subproblem> {
        self.rest.as_ref().filter(|_| self.is_done())
    }

    pub fn work(&mut self, slice: &TimeSlice, meter: &mut Meter) -> Result<(), Cancelled> {
        loop {
            self.stage = match self.stage {
                RootStage::Sweeping { sweeps } => self.sweep(slice, sweeps + 1),
                RootStage::Tightening { next_square, cliques_before } => {
                    self.tighten(slice.graph, next_square, cliques_before)
                }
                RootStage::Reducing => self.reduce(slice),
                RootStage::Done => return Ok(()),
            };
            meter.count(1);
            if !slice.should_continue(meter)? {
                return Ok(());
            }
        }
    }

    /// Does sweep `number` of a round.
    fn sweep(&mut self, slice: &TimeSlice, number: usize) -> RootStage {
        self.relaxation.sweep();
        if !number.is_multiple_of(SWEEPS_A_CERTIFICATE) {
            return RootStage::Sweeping { sweeps: number };
        }
        let certificate = self.relaxation.certificate();
        slice.limit(certificate.bound as usize, FindMethod::Relaxation);
        if number < SWEEPS_A_ROUND {
            return RootStage::Sweeping { sweeps: number };
        }
        self.costs = Some(certificate.costs.iter().map(|&cost| cost as f32).collect());
        self.rounds += 1;
        if self.rounds == MOST_ROUNDS {
            return RootStage::Reducing;
        }
        RootStage::Tightening { next_square: 0, cliques_before: self.added.len() }
    }

    fn tighten(&mut self, graph: &SegmentGraph, first: usize, cliques_before: usize) -> RootStage {
        let end = (first + SQUARES_A_STEP).min(graph.size());
        for square in first..end {
            for clique in violated_around(graph, &self.relaxation.fractions, square as u32) {
                if !self.added.contains(&clique) {
                    self.relaxation.add_clique(&clique);
                    self.added.insert(clique);
                }
            }
        }
        if end < graph.size() {
            RootStage::Tightening { next_square: end, cliques_before }
        } else if self.added.len() > cliques_before || !self.has_converged() {
            RootStage::Sweeping { sweeps: 0 }
        } else {
            RootStage::Reducing
        }
    }

    /// Solves small components here, so that this is not repeated for each target.
    fn reduce(&mut self, slice: &TimeSlice) -> RootStage {
        if !slice.graph.allows_tree_search() {
            return RootStage::Done;
        }
        let rest = self.rest.get_or_insert_with(|| Subproblem::whole(self.relaxation.clone()));
        let Some(reduced) = rest.reduced(slice.graph) else { return RootStage::Done };
        slice.limit(reduced.bound(), FindMethod::Branching);
        *rest = reduced;
        RootStage::Reducing
    }

    fn has_converged(&mut self) -> bool {
        let estimate = self.relaxation.sweep();
        (estimate.dual - estimate.primal).abs() < 0.1
    }
}
