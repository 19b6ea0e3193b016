//! Solves and tightens the relaxation of the whole board, a little in each turn.

use std::collections::HashSet;

use super::{branch::Subproblem, cliques::overfull_around, relaxation::Relaxation};
use crate::{
    problem::find::{bracket::Evidence, graph::Graph, turn::Turn},
    schedule::{Cancelled, Meter},
};

const SWEEPS_A_ROUND: usize = 100;
const SWEEPS_A_CERTIFICATE: usize = 10;
const MOST_ROUNDS: usize = 8;
/// The squares to look for cliques around between two looks at the clock.
const SQUARES_A_STEP: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum RootStage {
    Sweeping { sweeps: usize },
    Tightening { next_square: usize, cliques_before: usize },
    Peeling,
    Done,
}

pub(in crate::problem::find) struct Root {
    relaxation: Relaxation,
    /// What is left to branch on, once the relaxation is solved.
    rest: Option<Subproblem>,
    /// Each square's cost at the end of the latest round.
    pub costs: Option<Vec<f32>>,
    added: HashSet<Vec<u32>>,
    rounds: usize,
    stage: RootStage,
}

impl Root {
    pub fn of(graph: &Graph) -> Self {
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

    pub fn work(&mut self, turn: &Turn, meter: &mut Meter) -> Result<(), Cancelled> {
        loop {
            self.stage = match self.stage {
                RootStage::Sweeping { sweeps } => self.sweep(turn, sweeps + 1),
                RootStage::Tightening { next_square, cliques_before } => {
                    self.tighten(turn.graph, next_square, cliques_before)
                }
                RootStage::Peeling => self.peel(turn),
                RootStage::Done => return Ok(()),
            };
            meter.count(1);
            if !turn.goes_on(meter)? {
                return Ok(());
            }
        }
    }

    /// Does sweep `number` of a round.
    fn sweep(&mut self, turn: &Turn, number: usize) -> RootStage {
        self.relaxation.sweep();
        if !number.is_multiple_of(SWEEPS_A_CERTIFICATE) {
            return RootStage::Sweeping { sweeps: number };
        }
        let certificate = self.relaxation.certificate();
        turn.limit(certificate.bound as usize, Evidence::Relaxation);
        if number < SWEEPS_A_ROUND {
            return RootStage::Sweeping { sweeps: number };
        }
        self.costs = Some(certificate.costs.iter().map(|&cost| cost as f32).collect());
        self.rounds += 1;
        if self.rounds == MOST_ROUNDS {
            return RootStage::Peeling;
        }
        RootStage::Tightening { next_square: 0, cliques_before: self.added.len() }
    }

    fn tighten(&mut self, graph: &Graph, first: usize, cliques_before: usize) -> RootStage {
        let end = (first + SQUARES_A_STEP).min(graph.size());
        for square in first..end {
            for clique in overfull_around(graph, &self.relaxation.parts, square as u32) {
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
            RootStage::Peeling
        }
    }

    /// Fills small islands once and for all, and not again for each number of queens.
    fn peel(&mut self, turn: &Turn) -> RootStage {
        if !turn.graph.suits_a_tree() {
            return RootStage::Done;
        }
        let rest = self.rest.get_or_insert_with(|| Subproblem::whole(self.relaxation.clone()));
        let Some(peeled) = rest.peeled(turn.graph) else { return RootStage::Done };
        turn.limit(peeled.bound(), Evidence::Branching);
        *rest = peeled;
        RootStage::Peeling
    }

    fn has_converged(&mut self) -> bool {
        let estimate = self.relaxation.sweep();
        (estimate.above - estimate.below).abs() < 0.1
    }
}
