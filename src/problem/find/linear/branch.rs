//! One node of branch and bound. It branches on a square: a queen there, or none.

use super::{
    components::components,
    relaxation::{Certificate, Relaxation},
};
use crate::problem::find::graph::SegmentGraph;

const FEWEST_SWEEPS: usize = 5;
const MOST_SWEEPS: usize = 60;
/// Once the fractions add up to this much more than is needed, more sweeps will not refute the
/// subproblem.
const SURPLUS: f64 = 0.1;

/// The most squares in the components that one step solves, since that step cannot be interrupted.
const MOST_SOLVED_SQUARES: usize = 125;

/// Some queens, and the squares that are still open to the others.
#[derive(Clone)]
pub(super) struct Subproblem {
    pub queens: Vec<u32>,
    /// For each of the relaxation's squares, its number in the graph.
    squares: Vec<u32>,
    relaxation: Relaxation,
}

impl Subproblem {
    pub fn whole(relaxation: Relaxation) -> Self {
        let squares = (0..relaxation.fractions.len() as u32).collect();
        Self { queens: Vec::new(), squares, relaxation }
    }

    /// Splits this into subproblems, one of which reaches `target` queens if this does. The
    /// likelier comes last. There must be fewer than `target` queens so far.
    pub fn split(mut self, graph: &SegmentGraph, target: usize) -> Vec<Self> {
        let needed = (target - self.queens.len()) as f64;
        let certificate = self.sweep_until_decided(needed);
        // Reduced-cost fixing: a square whose cost is more than `spare` above 1 cannot hold a
        // queen.
        let spare = certificate.bound - needed;
        if spare < 0.0 {
            return Vec::new();
        }
        let is_affordable = |&square: &u32| certificate.costs[square as usize] - 1.0 <= spare;
        let mut open: Vec<u32> = self.all().filter(is_affordable).collect();
        if let Some(rest) = self.solve_small_components(graph, &open) {
            return vec![rest];
        }
        let Some(chosen) = self.most_fractional(&open) else { return Vec::new() };

        open.retain(|&square| square != chosen);
        let without_queen = self.restricted(&open);
        let queen = self.squares[chosen as usize];
        open.retain(|&square| {
            graph.shared_direction(queen, self.squares[square as usize]).is_none()
        });
        let mut with_queen = self.restricted(&open);
        with_queen.queens.push(queen);
        vec![without_queen, with_queen]
    }

    /// An upper bound on this subproblem's queens.
    pub fn bound(&self) -> usize {
        self.queens.len() + self.relaxation.certificate().bound as usize
    }

    /// The same problem with some of its small components solved, if it has any.
    pub fn reduced(&self, graph: &SegmentGraph) -> Option<Self> {
        self.solve_small_components(graph, &self.all().collect::<Vec<_>>())
    }

    fn all(&self) -> std::ops::Range<u32> {
        0..self.squares.len() as u32
    }

    /// Solves the smallest connected components of the squares `open`, and keeps the others open.
    /// Otherwise the slack of the relaxation would add up over the components, and the sizes of
    /// their trees would multiply.
    fn solve_small_components(&self, graph: &SegmentGraph, open: &[u32]) -> Option<Self> {
        let components = components(&self.relaxation.cliques, self.squares.len(), open);
        let mut small = Vec::new();
        let mut kept = Vec::new();
        for (number, component) in components.iter().enumerate() {
            let is_largest = number + 1 == components.len();
            if !is_largest && small.len() + component.len() <= MOST_SOLVED_SQUARES {
                small.extend(component);
            } else {
                kept.extend(component);
            }
        }
        if small.is_empty() {
            return None;
        }
        let mut rest = self.restricted(&kept);
        rest.queens.extend(self.isolated(&small).most_queens(graph));
        Some(rest)
    }

    /// The largest placement of a small problem that has no queens yet.
    fn most_queens(&self, graph: &SegmentGraph) -> Vec<u32> {
        let all: Vec<u32> = self.all().collect();
        let mut queens = Vec::new();
        for component in components(&self.relaxation.cliques, all.len(), &all) {
            let component = self.isolated(&component);
            // One queen always fits, and needs no search.
            let most = (2..=component.bound())
                .rev()
                .find_map(|target| component.find_placement(graph, target));
            queens.extend(most.unwrap_or_else(|| vec![component.squares[0]]));
        }
        queens
    }

    /// A placement with `target` queens or more, if there is one.
    fn find_placement(&self, graph: &SegmentGraph, target: usize) -> Option<Vec<u32>> {
        let mut waiting = vec![self.clone()];
        while let Some(subproblem) = waiting.pop() {
            if subproblem.queens.len() >= target {
                return Some(subproblem.queens);
            }
            waiting.extend(subproblem.split(graph, target));
        }
        None
    }

    /// Sweeps until it is clear whether the relaxation's optimum is above or below `needed`.
    fn sweep_until_decided(&mut self, needed: f64) -> Certificate {
        for sweeps in 0..MOST_SWEEPS {
            let estimate = self.relaxation.sweep();
            let surplus = estimate.primal - needed;
            let has_room = surplus > SURPLUS.max(estimate.dual - estimate.primal);
            if estimate.dual < needed - 1e-3 || (has_room && sweeps >= FEWEST_SWEEPS) {
                break;
            }
        }
        self.relaxation.certificate()
    }

    /// The square to branch on: its fraction is far from 0 and 1, as are many others in its
    /// cliques.
    fn most_fractional(&self, candidates: &[u32]) -> Option<u32> {
        let fractions = &self.relaxation.fractions;
        let fractionality =
            |square: u32| fractions[square as usize] * (1.0 - fractions[square as usize]);
        let mut fractionality_around = vec![0.0; fractions.len()];
        for clique in self.relaxation.cliques.iter() {
            let sum: f32 = clique.iter().map(|&square| fractionality(square)).sum();
            clique.iter().for_each(|&square| fractionality_around[square as usize] += sum);
        }
        // If no square is fractional, those with a whole queen are taken first.
        let score = |square: u32| {
            fractionality(square) * fractionality_around[square as usize]
                + 1e-4 * fractions[square as usize]
        };
        candidates.iter().copied().max_by(|&one, &other| score(one).total_cmp(&score(other)))
    }

    /// The same queens, with only the squares `kept` open.
    fn restricted(&self, kept: &[u32]) -> Self {
        Self { queens: self.queens.clone(), ..self.isolated(kept) }
    }

    /// The squares `kept` as a problem of their own.
    fn isolated(&self, kept: &[u32]) -> Self {
        Self {
            queens: Vec::new(),
            squares: kept.iter().map(|&square| self.squares[square as usize]).collect(),
            relaxation: self.relaxation.restricted(kept),
        }
    }
}
