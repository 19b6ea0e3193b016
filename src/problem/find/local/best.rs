//! The best placement that a local search has seen, kept region by region.
//!
//! On a board with many pawns a search is seldom at its best everywhere at once. The queens in
//! which two placements differ fall into regions that do not attack each other, so each region can
//! be taken from whichever placement has more queens there. This is known as *partition crossover*.

use super::placement::{NO_QUEEN, QueenPlacement};
use crate::problem::find::graph::SegmentGraph;

pub(super) struct BestPlacement {
    best: QueenPlacement,
    /// The current region: the other placement's queens, and those of the best that they attack.
    gained: QueenSet,
    lost: QueenSet,
}

impl BestPlacement {
    pub fn of(graph: &SegmentGraph, placement: &QueenPlacement) -> Self {
        Self { best: placement.clone(), gained: QueenSet::on(graph), lost: QueenSet::on(graph) }
    }

    pub fn queens(&self) -> usize {
        self.best.queens
    }

    pub fn squares(&self, graph: &SegmentGraph) -> impl Iterator<Item = u32> {
        self.best.squares(graph)
    }

    /// Takes every region in which `other` is no worse. Following it on a tie keeps regions small.
    pub fn merge_from(&mut self, graph: &SegmentGraph, other: &QueenPlacement) {
        self.gained.is_seen.fill(false);
        self.lost.is_seen.fill(false);
        for queen in other.squares(graph) {
            if self.best.attackers(graph, queen)[0] == queen {
                continue;
            }
            self.trace_region(graph, other, queen);
            if self.gained.members.len() >= self.lost.members.len() {
                self.lost.members.iter().for_each(|&queen| self.best.remove(graph, queen));
                self.gained.members.iter().for_each(|&queen| self.best.add(graph, queen));
            }
        }
    }

    /// Collects the region of `other`'s queen `first`, or nothing if it has been seen.
    fn trace_region(&mut self, graph: &SegmentGraph, other: &QueenPlacement, first: u32) {
        self.gained.members.clear();
        self.lost.members.clear();
        self.gained.insert(graph, first);
        let mut next = 0;
        while let Some(&queen) = self.gained.members.get(next) {
            next += 1;
            for rival in self.best.attackers(graph, queen) {
                if self.lost.insert(graph, rival) {
                    for attacker in other.attackers(graph, rival) {
                        self.gained.insert(graph, attacker);
                    }
                }
            }
        }
    }
}

/// Some queens of one placement.
struct QueenSet {
    members: Vec<u32>,
    /// For each row segment, whether its queen has been in a region.
    is_seen: Vec<bool>,
}

impl QueenSet {
    fn on(graph: &SegmentGraph) -> Self {
        Self { members: Vec::new(), is_seen: vec![false; graph.per_direction[0]] }
    }

    /// Says whether `occupant` is a queen that had not been seen.
    fn insert(&mut self, graph: &SegmentGraph, occupant: u32) -> bool {
        if occupant == NO_QUEEN {
            return false;
        }
        let [row, ..] = graph.through[occupant as usize];
        let is_new = !std::mem::replace(&mut self.is_seen[row as usize], true);
        if is_new {
            self.members.push(occupant);
        }
        is_new
    }
}
