//! Branch and bound: a queen on a square or none there, wherever the relaxation leaves hope.

use super::{
    islands::islands,
    relaxation::{Certificate, Relaxation},
};
use crate::problem::find::graph::Graph;

const FEWEST_SWEEPS: usize = 5;
const MOST_SWEEPS: usize = 60;
/// Parts that add up to this much more than is needed will not be refuted by more sweeps.
const SURPLUS: f64 = 0.1;

/// The most squares of islands that are solved in one go, which cannot be interrupted.
const PEELED_SQUARES: usize = 125;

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
        let squares = (0..relaxation.parts.len() as u32).collect();
        Self { queens: Vec::new(), squares, relaxation }
    }

    /// Smaller problems that between them reach `target` queens if this does. It must have
    /// fewer so far. The likelier comes last.
    pub fn split(mut self, graph: &Graph, target: usize) -> Vec<Self> {
        let needed = (target - self.queens.len()) as f64;
        let certificate = self.settle(needed);
        // What the queens to come may cost, all together, beyond 1 each.
        let spare = certificate.bound - needed;
        if spare < 0.0 {
            return Vec::new();
        }
        let is_affordable = |&square: &u32| certificate.costs[square as usize] - 1.0 <= spare;
        let mut open: Vec<u32> = self.all().filter(is_affordable).collect();
        if let Some(rest) = self.without_islands(graph, &open) {
            return vec![rest];
        }
        let Some(chosen) = self.most_doubtful(&open) else { return Vec::new() };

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

    /// The most queens that it can come to.
    pub fn bound(&self) -> usize {
        self.queens.len() + self.relaxation.certificate().bound as usize
    }

    /// The same problem with some of its small islands filled, if it has any.
    pub fn peeled(&self, graph: &Graph) -> Option<Self> {
        self.without_islands(graph, &self.all().collect::<Vec<_>>())
    }

    fn all(&self) -> std::ops::Range<u32> {
        0..self.squares.len() as u32
    }

    /// Fills the smallest islands among the squares `open`, and keeps the others. Without this the
    /// slack of the relaxation would add up over the islands, and their trees would multiply.
    fn without_islands(&self, graph: &Graph, open: &[u32]) -> Option<Self> {
        let islands = islands(&self.relaxation.cliques, self.squares.len(), open);
        let mut peeled = Vec::new();
        let mut kept = Vec::new();
        for (number, island) in islands.iter().enumerate() {
            let is_largest = number + 1 == islands.len();
            if !is_largest && peeled.len() + island.len() <= PEELED_SQUARES {
                peeled.extend(island);
            } else {
                kept.extend(island);
            }
        }
        if peeled.is_empty() {
            return None;
        }
        let mut rest = self.restricted(&kept);
        rest.queens.extend(self.apart(&peeled).most_queens(graph));
        Some(rest)
    }

    /// The largest placement of a small problem that has no queens yet.
    fn most_queens(&self, graph: &Graph) -> Vec<u32> {
        let all: Vec<u32> = self.all().collect();
        let mut queens = Vec::new();
        for island in islands(&self.relaxation.cliques, all.len(), &all) {
            let island = self.apart(&island);
            // One queen always fits, and needs no search.
            let most = (2..=island.bound()).rev().find_map(|target| island.reach(graph, target));
            queens.extend(most.unwrap_or_else(|| vec![island.squares[0]]));
        }
        queens
    }

    /// A placement with `target` queens or more, if there is one.
    fn reach(&self, graph: &Graph, target: usize) -> Option<Vec<u32>> {
        let mut waiting = vec![self.clone()];
        while let Some(subproblem) = waiting.pop() {
            if subproblem.queens.len() >= target {
                return Some(subproblem.queens);
            }
            waiting.extend(subproblem.split(graph, target));
        }
        None
    }

    /// Sweeps until it is plain which side of `needed` the relaxation is on.
    fn settle(&mut self, needed: f64) -> Certificate {
        for sweeps in 0..MOST_SWEEPS {
            let estimate = self.relaxation.sweep();
            let surplus = estimate.below - needed;
            let has_room = surplus > SURPLUS.max(estimate.above - estimate.below);
            if estimate.above < needed - 1e-3 || (has_room && sweeps >= FEWEST_SWEEPS) {
                break;
            }
        }
        self.relaxation.certificate()
    }

    /// The square whose part is far from whole, in cliques where many others are too.
    fn most_doubtful(&self, candidates: &[u32]) -> Option<u32> {
        let parts = &self.relaxation.parts;
        let doubt = |square: u32| parts[square as usize] * (1.0 - parts[square as usize]);
        let mut doubt_around = vec![0.0; parts.len()];
        for clique in self.relaxation.cliques.iter() {
            let sum: f32 = clique.iter().map(|&square| doubt(square)).sum();
            clique.iter().for_each(|&square| doubt_around[square as usize] += sum);
        }
        // Where nothing is in doubt, the whole queens are placed first.
        let score = |square: u32| {
            doubt(square) * doubt_around[square as usize] + 1e-4 * parts[square as usize]
        };
        candidates.iter().copied().max_by(|&one, &other| score(one).total_cmp(&score(other)))
    }

    /// The same queens, with only the squares `kept` open.
    fn restricted(&self, kept: &[u32]) -> Self {
        Self { queens: self.queens.clone(), ..self.apart(kept) }
    }

    /// The squares `kept` as a problem of their own.
    fn apart(&self, kept: &[u32]) -> Self {
        Self {
            queens: Vec::new(),
            squares: kept.iter().map(|&square| self.squares[square as usize]).collect(),
            relaxation: self.relaxation.restricted(kept),
        }
    }
}
