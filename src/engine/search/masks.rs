//! The mask search that `bitmask` and `simd` share. It walks the top of the tree step by step, and
//! hands small enough subtrees to the engine's own quick loop.

use super::{HeatWalk, Step, TreeSearch, walk::Walk};
use crate::{
    board::{Puzzle, Square, bits},
    engine::{
        batch::BatchLevel,
        scan::{Rays, RowScan},
    },
    rule::Rule,
    schedule::Cancelled,
};

/// In slow motion a worker takes at most this many seconds' worth of nodes at once.
pub(super) const PACED_STRIDE: f64 = 0.02;

/// An engine's quick loop for a whole subtree.
pub(super) trait SubtreeCounter: Send + Sync {
    type Scratch: Default + Send;

    /// The most nodes that it should be handed at once.
    fn largest_subtree(&self, walk: &Walk) -> f64;

    /// The solutions below `node`, which has a queen left to place.
    fn count(
        &self,
        scan: &RowScan,
        node: MaskNode,
        scratch: &mut Self::Scratch,
        walk: &mut Walk,
    ) -> Result<u64, Cancelled>;

    /// Counts like [`Self::count`], and credits each queen with her solutions.
    fn tally(
        &self,
        scan: &RowScan,
        node: MaskNode,
        scratch: &mut Self::Scratch,
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled>;
}

pub(super) struct MaskSearch<F> {
    scan: RowScan,
    counter: F,
    /// For each number of queens left, from 1, a bound on the nodes of a subtree.
    bounds: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct MaskNode {
    /// The row segment in which the next queen is tried.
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
    pub fn new(puzzle: &Puzzle, counter: F) -> Self {
        let scan = RowScan::new(puzzle);
        // The last `q` queens have at most `spare + q` segments to choose from. In each segment a
        // queen can use only the columns that the earlier queens leave.
        let spare = scan.segments.len().saturating_sub(puzzle.queens);
        let columns = scan.segments.first().map_or(0, |segment| {
            segment.open_columns.count_ones() as usize + segment.later_columns
        });
        let choices = |left: usize| {
            (columns + left).saturating_sub(puzzle.queens).clamp(1, puzzle.width) as f64
        };
        let bounds = (1..=puzzle.queens).scan(1.0, |nodes, left| {
            *nodes *= choices(left) * (spare + left) as f64 / left as f64;
            Some(*nodes)
        });
        Self { bounds: bounds.collect(), scan, counter }
    }
}

impl<F: SubtreeCounter> TreeSearch for MaskSearch<F> {
    type State = MaskNode;
    type Scratch = F::Scratch;

    fn root(&self) -> MaskNode {
        MaskNode { at: 0, queens: self.scan.queens, rays: Rays::default(), tried: 0 }
    }

    fn remaining(&self, node: &MaskNode) -> usize {
        node.queens
    }

    fn step(&self, node: &mut MaskNode, _: &[Square]) -> Option<Step<MaskNode>> {
        while node.at < self.scan.segments.len() && self.scan.has_rows(node.at, node.queens) {
            let segment = &self.scan.segments[node.at];
            if !segment.has_columns(node.rays, node.queens) {
                node.at = self.scan.segments.len();
                return Some(Step::Prune(Rule::Columns));
            }
            if let Some(column) = bits::ones(segment.squares & !node.tried).next() {
                let square = Square::new(segment.row, column);
                node.tried |= square.bit();
                if node.rays.all() & square.bit() != 0 {
                    return Some(Step::Conflict(square));
                }
                let rays = segment.to_next.carry(node.rays.with(square.bit()));
                return Some(Step::Place(
                    square,
                    MaskNode { at: node.at + 1, queens: node.queens - 1, rays, tried: 0 },
                ));
            }
            *node = MaskNode {
                at: node.at + 1,
                rays: segment.to_next.carry(node.rays),
                tried: 0,
                ..*node
            };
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
        // This is the rest of a node whose first children were split off, and the quick loop cannot
        // start in the middle of a segment.
        if node.tried != 0 {
            return walk.descend(self, node);
        }
        self.counter.tally(&self.scan, node, scratch, walk)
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
        if self.bounds[node.queens - 1] <= self.counter.largest_subtree(walk) {
            return self.counter.count(&self.scan, node, scratch, walk).map(u128::from);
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
