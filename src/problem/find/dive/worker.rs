//! One worker's depth-first search, which always takes the most constrained segment next.

use super::{
    attack_sets::{AttackSets, contains, intersection},
    propagation::{Decision, DiveNode, Propagator},
    weights::LineWeights,
};
use crate::{
    problem::find::{bounds::FindMethod, time_slice::TimeSlice},
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// The branchings between two checks of the time.
const CHECK_EVERY: u64 = 32;
/// The low bits of a key, which hold the number of a row or column segment.
const LINE_BITS: u32 = 0xffff;

/// The decisions that lead to a part of the tree.
pub(super) type DivePath = Vec<Decision>;

pub(super) enum DiveEnd {
    /// A solution has been reported.
    Solved,
    /// The subtrees that were not reached, the deepest last. If there are none, the path leads to
    /// no solution.
    Unsearched(Vec<DivePath>),
}

pub(super) struct DiveWorker<'a> {
    slice: &'a TimeSlice<'a>,
    attack_sets: &'a AttackSets,
    propagator: Propagator<'a>,
    random: fastrand::Rng,
    /// The nodes from the start of the dive downwards. Those past the current depth are kept only
    /// to reuse their memory.
    nodes: Vec<DiveNode>,
    path: DivePath,
    /// For each node above the current one, where its queen stands in `path`.
    forks: Vec<usize>,
}

impl<'a> DiveWorker<'a> {
    pub fn new(
        slice: &'a TimeSlice,
        attack_sets: &'a AttackSets,
        weights: LineWeights,
        seed: u64,
    ) -> Self {
        Self {
            slice,
            attack_sets,
            propagator: Propagator::new(slice.graph, attack_sets, weights),
            random: fastrand::Rng::with_seed(seed),
            nodes: vec![DiveNode::default()],
            path: DivePath::new(),
            forks: Vec::new(),
        }
    }

    pub fn into_weights(self) -> LineWeights {
        self.propagator.weights
    }

    /// Searches below `path` for at most `budget` branchings, or until the time slice ends.
    pub fn search(
        &mut self,
        path: DivePath,
        budget: u64,
        meter: &mut Meter,
    ) -> Result<DiveEnd, Cancelled> {
        self.path = path;
        self.forks.clear();
        self.nodes[0] = DiveNode::root(self.slice.graph, self.attack_sets, self.slice.target);
        Isa::best().compile(
            #[inline(always)]
            || self.descend(budget, meter),
        )
    }

    #[inline(always)]
    fn descend(&mut self, budget: u64, meter: &mut Meter) -> Result<DiveEnd, Cancelled> {
        let mut is_alive = self.propagator.start(&mut self.nodes[0], &self.path).is_ok();
        let mut branchings = 0;
        loop {
            let decision = if !is_alive {
                let Some(decision) = self.backtrack() else {
                    return Ok(DiveEnd::Unsearched(Vec::new()));
                };
                decision
            } else if self.nodes[self.forks.len()].missing == 0 {
                self.slice.offer(self.propagator.queens.iter().copied(), FindMethod::Dive);
                return Ok(DiveEnd::Solved);
            } else if branchings == budget || self.must_stop(branchings, meter)? {
                return Ok(DiveEnd::Unsearched(self.unsearched()));
            } else {
                branchings += 1;
                meter.count(1);
                self.branch()
            };
            self.path.push(decision);
            is_alive = self.propagator.follow(&mut self.nodes[self.forks.len()], decision).is_ok();
        }
    }

    #[inline(always)]
    fn must_stop(&self, branchings: u64, meter: &mut Meter) -> Result<bool, Cancelled> {
        // The first branching is always made, so that the shortest time slice makes progress.
        let is_due = branchings > 0 && (branchings.is_multiple_of(CHECK_EVERY) || meter.is_due());
        Ok(is_due && !self.slice.should_continue(meter)?)
    }

    /// Goes down to a copy of the current node, and chooses a queen for it.
    #[inline(always)]
    fn branch(&mut self) -> Decision {
        let depth = self.forks.len();
        let square = self.cheapest_square(self.hardest_line());
        if self.nodes.len() == depth + 1 {
            self.nodes.push(DiveNode::default());
        }
        let (above, below) = self.nodes.split_at_mut(depth + 1);
        below[0].copy(&above[depth]);
        self.forks.push(self.path.len());
        Decision { square, is_queen: true }
    }

    /// Goes up to the latest fork. The queen there has failed, so her square must stay empty.
    #[inline(always)]
    fn backtrack(&mut self) -> Option<Decision> {
        let fork = self.forks.pop()?;
        let failed = self.path[fork];
        self.path.truncate(fork);
        let missing = self.nodes[self.forks.len()].missing;
        self.propagator.queens.truncate(self.slice.target - missing);
        Some(Decision { is_queen: false, ..failed })
    }

    /// The other branch of each fork, and the current node.
    fn unsearched(&self) -> Vec<DivePath> {
        let other_branch = |&fork: &usize| {
            let mut path = self.path[..=fork].to_vec();
            path[fork].is_queen = false;
            path
        };
        self.forks.iter().map(other_branch).chain([self.path.clone()]).collect()
    }

    /// The segment with the fewest open squares for its weight, in the direction with the fewest.
    #[inline(always)]
    fn hardest_line(&self) -> u32 {
        let node = &self.nodes[self.forks.len()];
        let rows = self.slice.graph.per_direction[0];
        let first = if node.live_rows <= node.live_columns { 0 } else { rows };
        let end = if node.live_columns <= node.live_rows { node.counts.len() } else { rows };
        let counts = &node.counts[first..end];
        let weights = &self.propagator.weights.of_line[first..end];
        // Positive floats are ordered as their bits are, so the least of these keys can be found
        // in vectors. Their low bits are replaced by the line's number.
        let mut least = u32::MAX;
        for (line, (&count, weight)) in counts.iter().zip(weights).enumerate() {
            let score = f32::from(count.wrapping_sub(1)) / weight;
            let key = score.to_bits() << 1 & !LINE_BITS | line as u32;
            least = least.min(if count == 0 { u32::MAX } else { key });
        }
        first as u32 + (least & LINE_BITS)
    }

    /// An open square of `line` that closes few others.
    #[inline(always)]
    fn cheapest_square(&mut self, line: u32) -> u32 {
        let open = &self.nodes[self.forks.len()].open;
        let mut cheapest = 0;
        let mut least_lost = u32::MAX;
        for &square in self.slice.graph.lines.get(line) {
            if contains(open, square) {
                let mut lost = self.random.u32(..4);
                for (open, attacked) in open.iter().zip(self.attack_sets.attacks(square)) {
                    for word in intersection(open, attacked) {
                        lost += word.count_ones();
                    }
                }
                if lost < least_lost {
                    least_lost = lost;
                    cheapest = square;
                }
            }
        }
        cheapest
    }
}
