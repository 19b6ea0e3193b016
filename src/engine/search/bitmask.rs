//! `bitmask` counts by the classic backtracking with three bit masks, one node at a time. The masks
//! hold the squares of the current row that are attacked along a column and along each diagonal.
//!
//! On the 4×4 board, with columns counted from 0, a first queen in column 1 sets bit 1 of all
//! three. One row down the diagonal masks have shifted to bits 2 and 0, so only column 3 is safe. A
//! pawn clears the bits that pass through it, and cuts its row into segments that can each take a
//! queen.

use super::{
    HeatWalk, NodeInspector, SearchEngine,
    masks::{MaskNode, MaskSearch, PACED_STRIDE, SubtreeCounter},
    tree::SearchRun,
    walk::Walk,
};
use crate::{
    Count, Error,
    board::{Puzzle, bits},
    engine::{
        EngineKind, Profile,
        costs::SearchCosts,
        estimate::TreeEstimate,
        parts::Part,
        scan::{Rays, RowScan, RowSegment},
    },
    rule::Rules,
    schedule::Cancelled,
};

pub(in crate::engine) const PROFILE: Profile =
    Profile { kind: EngineKind::Search(&Bitmask), ..super::PROFILE };

/// A subtree with at most this many nodes is searched without reporting progress or checking for a
/// cancel.
const UNREPORTED_NODES: f64 = 3e7;

struct Bitmask;

impl SearchEngine for Bitmask {
    fn seconds(&self, tree: &TreeEstimate, costs: &SearchCosts) -> f64 {
        1e-9 * (costs.bitmask_node * tree.inner_nodes() + costs.bitmask_move * tree.moves)
    }

    fn can_walk(&self, _: &Part) -> bool {
        true
    }

    fn count(&self, run: &SearchRun) -> Result<Count, Error> {
        run.count(|puzzle| MaskSearch::new(puzzle, Bitmask))
    }

    fn inspector(&self, puzzle: &Puzzle, _: Rules) -> Box<dyn NodeInspector> {
        Box::new(MaskSearch::new(puzzle, Bitmask))
    }
}

impl SubtreeCounter for Bitmask {
    type Scratch = ();

    fn largest_subtree(&self, walk: &Walk) -> f64 {
        walk.meter.pace().map_or(UNREPORTED_NODES, |rate| UNREPORTED_NODES.min(rate * PACED_STRIDE))
    }

    fn count(
        &self,
        scan: &RowScan,
        node: MaskNode,
        (): &mut (),
        walk: &mut Walk,
    ) -> Result<u64, Cancelled> {
        let mut counts = NodeCounts::default();
        let Rays { columns, rising, falling } = node.rays;
        let segments = scan.segments.get(node.at..).unwrap_or_default();
        counts.search(segments, node.queens, columns, rising, falling);
        walk.found(counts.solutions);
        walk.visit(counts.inner + counts.solutions)?;
        Ok(counts.solutions)
    }

    fn tally(
        &self,
        scan: &RowScan,
        node: MaskNode,
        (): &mut (),
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled> {
        walk.by_masks(scan, node.level(), node.rays)
    }
}

#[derive(Default)]
struct NodeCounts {
    /// Nodes that are not solutions.
    inner: u64,
    solutions: u64,
}

impl NodeCounts {
    /// The inner loop: in each segment place one queen or none. The masks are separate arguments so
    /// that they are passed in registers.
    fn search(
        &mut self,
        mut segments: &[RowSegment],
        queens: usize,
        columns: u64,
        rising: u64,
        falling: u64,
    ) {
        let mut rays = Rays { columns, rising, falling };
        while let [segment, rest @ ..] = segments
            && segments.len() >= queens
            && segment.has_columns(rays, queens)
        {
            let safe = segment.squares & !rays.all();
            if queens == 1 {
                self.solutions += u64::from(safe.count_ones());
            } else if segments.len() == queens {
                let fill = if segment.plain { Self::fill::<true> } else { Self::fill::<false> };
                self.inner += fill(self, segments, safe, rays.columns, rays.rising, rays.falling);
                return;
            } else {
                for column in bits::ones(safe) {
                    let child = segment.to_next.carry(rays.with(1 << column));
                    self.inner += 1;
                    self.search(rest, queens - 1, child.columns, child.rising, child.falling);
                }
            }
            segments = rest;
            rays = segment.to_next.carry(rays);
        }
    }

    /// The inner loop for when every segment left, two or more, needs a queen. Returns the inner
    /// nodes. With `PLAIN` no pawn lies ahead, so the masks just shift.
    fn fill<const PLAIN: bool>(
        &mut self,
        segments: &[RowSegment],
        mut safe: u64,
        columns: u64,
        rising: u64,
        falling: u64,
    ) -> u64 {
        let [segment, next, rest @ ..] = segments else { return 0 };
        let rays = Rays { columns, rising, falling };
        let mut inner = 0;
        while safe != 0 {
            let child = rays.with(safe & safe.wrapping_neg());
            let child = if PLAIN {
                Rays { rising: child.rising << 1, falling: child.falling >> 1, ..child }
            } else {
                segment.to_next.carry(child)
            };
            safe &= safe - 1;
            inner += 1;
            // Most children have nowhere to go, and are not worth a call.
            let open = next.squares & !child.all();
            if open != 0 && (PLAIN || next.has_columns(child, segments.len() - 1)) {
                match rest {
                    [] => self.solutions += u64::from(open.count_ones()),
                    _ => {
                        inner += self.fill::<PLAIN>(
                            &segments[1..],
                            open,
                            child.columns,
                            child.rising,
                            child.falling,
                        )
                    }
                }
            }
        }
        inner
    }
}
