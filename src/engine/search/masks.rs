//! What `bitmask` and `simd` share: three masks carried down the row segments.

use super::{HeatWalk, Search, Step, walk::Walk};
use crate::{
    board::{Puzzle, Square, bits},
    engine::{
        batch::BatchLevel,
        route::{Rays, Route},
    },
    rule::Rule,
    schedule::Cancelled,
};

/// In slow motion a worker takes at most this many seconds' worth of nodes at once.
pub(super) const PACED_STRIDE: f64 = 0.02;

/// Searches a whole subtree at speed.
pub(super) trait Finisher: Send + Sync {
    type Scratch: Default + Send;

    /// The most nodes that it should be handed at once.
    fn largest_subtree(&self, walk: &Walk) -> f64;

    /// The solutions below `node`, which has a queen left to place.
    fn finish(
        &self,
        route: &Route,
        node: MaskNode,
        scratch: &mut Self::Scratch,
        walk: &mut Walk,
    ) -> Result<u64, Cancelled>;

    /// The same, crediting each queen with her solutions.
    fn tally(
        &self,
        route: &Route,
        node: MaskNode,
        scratch: &mut Self::Scratch,
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled>;
}

pub(super) struct MaskSearch<F> {
    route: Route,
    finisher: F,
    /// For each number of queens left, from 1, a bound on the nodes of a subtree.
    bounds: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct MaskNode {
    pub at: usize,
    pub queens: usize,
    pub rays: Rays,
    /// The squares of segment `at` that have been looked at.
    tried: u64,
}

impl MaskNode {
    pub fn level(&self) -> BatchLevel {
        BatchLevel { at: self.at, queens: self.queens }
    }
}

impl<F> MaskSearch<F> {
    pub fn new(puzzle: &Puzzle, finisher: F) -> Self {
        let route = Route::new(puzzle);
        // The last `q` queens have at most `spare + q` segments, and in each the squares that the
        // other queens' columns leave.
        let spare = route.stops.len().saturating_sub(puzzle.queens);
        let columns =
            route.stops.first().map_or(0, |stop| stop.reach.count_ones() as usize + stop.later);
        let choices = |left: usize| {
            (columns + left).saturating_sub(puzzle.queens).clamp(1, puzzle.width) as f64
        };
        let bounds = (1..=puzzle.queens).scan(1.0, |nodes, left| {
            *nodes *= choices(left) * (spare + left) as f64 / left as f64;
            Some(*nodes)
        });
        Self { bounds: bounds.collect(), route, finisher }
    }
}

impl<F: Finisher> Search for MaskSearch<F> {
    type State = MaskNode;
    type Scratch = F::Scratch;

    fn root(&self) -> MaskNode {
        MaskNode { at: 0, queens: self.route.queens, rays: Rays::default(), tried: 0 }
    }

    fn remaining(&self, node: &MaskNode) -> usize {
        node.queens
    }

    fn step(&self, node: &mut MaskNode, _: &[Square]) -> Option<Step<MaskNode>> {
        while node.at < self.route.stops.len() && self.route.has_rows(node.at, node.queens) {
            let stop = &self.route.stops[node.at];
            if !stop.has_columns(node.rays, node.queens) {
                node.at = self.route.stops.len();
                return Some(Step::Prune(Rule::Columns));
            }
            if let Some(column) = bits::ones(stop.squares & !node.tried).next() {
                let square = Square::new(stop.row, column);
                node.tried |= square.bit();
                if node.rays.all() & square.bit() != 0 {
                    return Some(Step::Conflict(square));
                }
                let rays = stop.onward.carry(node.rays.with(square.bit()));
                return Some(Step::Place(
                    square,
                    MaskNode { at: node.at + 1, queens: node.queens - 1, rays, tried: 0 },
                ));
            }
            *node =
                MaskNode { at: node.at + 1, rays: stop.onward.carry(node.rays), tried: 0, ..*node };
        }
        None
    }

    fn tally(
        &self,
        node: MaskNode,
        scratch: &mut F::Scratch,
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled> {
        if node.queens == 0 {
            return Ok(walk.walk.found(1));
        }
        // The rest of a node that was split in pieces.
        if node.tried != 0 {
            return walk.descend(self, node);
        }
        self.finisher.tally(&self.route, node, scratch, walk)
    }

    fn count(
        &self,
        mut node: MaskNode,
        scratch: &mut F::Scratch,
        walk: &mut Walk,
    ) -> Result<u128, Cancelled> {
        if node.queens == 0 {
            return Ok(walk.found(1).into());
        }
        if self.bounds[node.queens - 1] <= self.finisher.largest_subtree(walk) {
            return self.finisher.finish(&self.route, node, scratch, walk).map(u128::from);
        }
        let mut solutions = 0;
        while let Some((square, child)) = self.next_child(&mut node, &[]) {
            walk.queens.push(square);
            walk.visit(1)?;
            solutions += self.count(child, scratch, walk)?;
            walk.queens.pop();
        }
        Ok(solutions)
    }
}
