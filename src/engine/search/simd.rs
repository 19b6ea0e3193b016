//! `simd` searches the same tree as `bitmask`, but 4 to 16 nodes at a time, one in each lane of a
//! vector. [`crate::engine::batch`] has the loops and an example.

use super::{
    HeatWalk, NodeInspector, SearchEngine,
    masks::{MaskNode, MaskSearch, PACED_STRIDE, SubtreeCounter},
    tree::SearchRun,
    walk::Walk,
};
use crate::{
    Count, Error,
    board::Puzzle,
    engine::{
        EngineKind, Profile,
        batch::{BatchBuffers, MAX_WIDTH, Sink},
        costs::SearchCosts,
        estimate::TreeEstimate,
        parts::Part,
        scan::RowScan,
    },
    rule::Rules,
    schedule::Cancelled,
    vector::Isa,
};

pub(in crate::engine) const PROFILE: Profile = Profile {
    widest: MAX_WIDTH,
    speed_factor: |speeds, _, _| speeds.simd,
    kind: EngineKind::Search(&Simd),
    ..super::PROFILE
};

/// In slow motion below this many nodes a second, one pass over a batch would be a visible jump, so
/// only small subtrees are batched.
const SLOWEST_BATCHES: f64 = 1e5;

struct Simd;

impl SearchEngine for Simd {
    fn seconds(&self, tree: &TreeEstimate, costs: &SearchCosts) -> f64 {
        1e-9 * (costs.simd_node * tree.inner_nodes() + costs.simd_move * tree.moves)
    }

    fn can_walk(&self, part: &Part) -> bool {
        part.puzzle.width <= MAX_WIDTH
    }

    fn count(&self, run: &SearchRun) -> Result<Count, Error> {
        run.count(|puzzle| MaskSearch::new(puzzle, run.resources.isa))
    }

    fn inspector(&self, puzzle: &Puzzle, _: Rules) -> Box<dyn NodeInspector> {
        Box::new(MaskSearch::new(puzzle, Isa::best()))
    }

    fn has_single_steps(&self) -> bool {
        false
    }
}

impl SubtreeCounter for Isa {
    type Scratch = BatchBuffers;

    /// A batched search reports after every pass, so it can take a subtree of any size.
    fn largest_subtree(&self, walk: &Walk) -> f64 {
        match walk.meter.pace() {
            Some(rate) if rate < SLOWEST_BATCHES => rate * PACED_STRIDE,
            _ => f64::INFINITY,
        }
    }

    fn count(
        &self,
        scan: &RowScan,
        node: MaskNode,
        batches: &mut BatchBuffers,
        walk: &mut Walk,
    ) -> Result<u64, Cancelled> {
        batches.count(*self, scan, node.level(), node.rays, walk)
    }

    fn tally(
        &self,
        scan: &RowScan,
        node: MaskNode,
        batches: &mut BatchBuffers,
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled> {
        walk.in_batches(*self, scan, node.level(), node.rays, batches)
    }
}

impl Sink for Walk<'_> {
    #[inline]
    fn passed(&mut self, nodes: u64, solutions: u64) -> Result<(), Cancelled> {
        self.found(solutions);
        self.visit(nodes)
    }
}
