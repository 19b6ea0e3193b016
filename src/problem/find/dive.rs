//! Depth-first search that always takes the most constrained row or column segment next.
//!
//! When a direction has no segment to spare, each of its segments needs a queen. One with a
//! single square left then gets her, and one with few squares left rules out every square that
//! attacks them all. Segments that cause dead ends gain weight and are taken sooner.

use std::sync::OnceLock;

use super::net::Net;
use crate::{
    board::{Square, bits},
    schedule::{Cancelled, Meter},
    vector::Isa,
};

/// A segment with more squares than this rarely has them all attacked from one square.
const FEW: u8 = 3;

/// A queen on a square, or none there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    square: u16,
    queen: bool,
}

/// The decisions that lead to a part of the tree.
pub(super) type Path = Vec<Decision>;

pub(super) enum DiveEnd {
    /// This diver or another has found a solution.
    Solved,
    /// There is no solution below the path.
    Exhausted,
    /// The parts of the tree that the budget did not reach.
    Unfinished(Vec<Path>),
}

#[derive(Default)]
struct Node {
    open: Vec<u64>,
    /// For each row and column segment, its open squares.
    counts: Vec<u8>,
    /// The row segments and the column segments with an open square.
    live: [usize; 2],
    placed: usize,
    /// The length of the path when this node was last branched on.
    decisions: usize,
}

pub(super) struct Diver<'a> {
    net: &'a Net,
    /// Shared by all divers; the first to find one sets it.
    solution: &'a OnceLock<Vec<Square>>,
    weights: Vec<f32>,
    /// What the next dead end adds to a weight; it grows, so that old ones fade.
    bump: f32,
    random: fastrand::Rng,
    queens: Vec<usize>,
    /// Segments that have come down to a few squares since they were last looked at.
    pending: Vec<u16>,
    doomed: Vec<u64>,
}

impl<'a> Diver<'a> {
    pub fn new(
        net: &'a Net,
        weights: &[f32],
        seed: u64,
        solution: &'a OnceLock<Vec<Square>>,
    ) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        Self {
            net,
            solution,
            weights: weights.to_vec(),
            bump: 0.05,
            random,
            queens: Vec::new(),
            pending: Vec::new(),
            doomed: vec![0; net.words],
        }
    }

    /// The weights, scaled to a mean of 1.
    pub fn into_weights(mut self) -> Vec<f32> {
        self.rescale();
        self.weights
    }

    fn rescale(&mut self) {
        let weights = &mut self.weights[..self.net.straight];
        let mean = weights.iter().sum::<f32>() / weights.len() as f32;
        weights.iter_mut().for_each(|weight| *weight = (*weight / mean).max(1e-3));
        self.bump /= mean;
    }

    /// Searches below `path` for at most `budget` branchings.
    pub fn search(
        &mut self,
        isa: Isa,
        path: &[Decision],
        budget: u64,
        meter: &mut Meter,
    ) -> Result<DiveEnd, Cancelled> {
        isa.compile(
            #[inline(always)]
            || self.descend(path.to_vec(), budget, meter),
        )
    }

    #[inline(always)]
    fn descend(
        &mut self,
        mut path: Path,
        budget: u64,
        meter: &mut Meter,
    ) -> Result<DiveEnd, Cancelled> {
        let lines = &self.net.lines;
        let mut nodes = vec![Node {
            open: (0..self.net.words)
                .map(|word| bits::low((lines.squares.len() - 64 * word).min(64)))
                .collect(),
            counts: lines.members[..self.net.straight]
                .iter()
                .map(|members| members.len() as u8)
                .collect(),
            live: [lines.per_direction[0], lines.per_direction[1]],
            ..Node::default()
        }];
        self.queens.clear();
        self.pending.clear();
        self.pending.extend(0..self.net.straight as u16);
        let mut alive = true;
        for &decision in &path {
            alive = alive && self.decide(&mut nodes[0], decision);
        }
        alive = alive && self.propagate(&mut nodes[0]);

        let mut depth = 0;
        for turn in 0.. {
            while !alive {
                // The queen that led here fails, so her square stays empty.
                let Some(parent) = usize::checked_sub(depth, 1) else {
                    return Ok(DiveEnd::Exhausted);
                };
                depth = parent;
                let node = &mut nodes[depth];
                path.truncate(node.decisions + 1);
                path[node.decisions].queen = false;
                self.queens.truncate(node.placed);
                self.pending.clear();
                alive = self.decide(node, path[node.decisions]) && self.propagate(node);
            }
            if nodes[depth].placed == self.net.queens {
                self.solution.get_or_init(|| {
                    self.queens.iter().map(|&queen| lines.squares[queen]).collect()
                });
                return Ok(DiveEnd::Solved);
            }
            if turn == budget {
                break;
            }
            if turn % 256 == 0 {
                meter.check()?;
                if self.solution.get().is_some() {
                    return Ok(DiveEnd::Solved);
                }
            }
            meter.count(1);
            nodes.resize_with(nodes.len().max(depth + 2), Node::default);
            let [node, child] = &mut nodes[depth..depth + 2] else {
                unreachable!("two nodes were just ensured")
            };
            node.decisions = path.len();
            let decision = Decision { square: self.choose(node) as u16, queen: true };
            path.push(decision);
            child.open.clone_from(&node.open);
            child.counts.clone_from(&node.counts);
            (child.live, child.placed) = (node.live, node.placed);
            depth += 1;
            alive = self.decide(child, decision) && self.propagate(child);
        }
        let other_branch = |node: &Node| {
            [&path[..node.decisions], &[Decision { queen: false, ..path[node.decisions] }]].concat()
        };
        Ok(DiveEnd::Unfinished(
            nodes[..depth].iter().map(other_branch).chain([path.clone()]).collect(),
        ))
    }

    /// A square of the segment with the fewest open squares for its weight.
    #[inline(always)]
    fn choose(&mut self, node: &Node) -> usize {
        let rows = self.net.lines.per_direction[0];
        let tightest = node.live[0].min(node.live[1]);
        let candidates = if node.live[0] == tightest { 0 } else { rows }
            ..if node.live[1] == tightest { self.net.straight } else { rows };
        let mut best = (f32::MAX, 0);
        for line in candidates {
            let score = f32::from(node.counts[line].wrapping_sub(1)) / self.weights[line];
            if score < best.0 && node.counts[line] > 0 {
                best = (score, line);
            }
        }
        // Prefer a square whose other segment has few squares too: it costs the rest little.
        let mut choice = (u32::MAX, 0);
        for &square in &self.net.lines.members[best.1] {
            if node.open[square / 64] >> (square % 64) & 1 == 1 {
                let mut lost = self.random.u32(..4);
                for (open, attacked) in node.open.iter().zip(self.net.attacks(square)) {
                    lost += (open & attacked).count_ones();
                }
                choice = choice.min((lost, square));
            }
        }
        choice.1
    }

    /// Returns false at a dead end.
    #[inline(always)]
    fn decide(&mut self, node: &mut Node, Decision { square, queen }: Decision) -> bool {
        let square = usize::from(square);
        let bit = 1 << (square % 64);
        if queen {
            if node.open[square / 64] & bit == 0 {
                return false;
            }
            self.queens.push(square);
            node.placed += 1;
            self.doomed.copy_from_slice(self.net.attacks(square));
        } else {
            self.doomed.fill(0);
        }
        self.doomed[square / 64] |= bit;
        self.close_doomed(node, queen.then_some(square))
    }

    /// Closes the doomed squares, which `queen` attacks if there is one. Returns false at a dead end.
    #[inline(always)]
    fn close_doomed(&mut self, node: &mut Node, queen: Option<usize>) -> bool {
        let filled = queen.map_or([u16::MAX; 2], |queen| self.net.crossing[queen]);
        let mut emptied = [None; 2];
        for (word, (open, doomed)) in node.open.iter_mut().zip(&self.doomed).enumerate() {
            for bit in bits::ones(*open & doomed) {
                for (direction, line) in self.net.crossing[64 * word + bit].into_iter().enumerate()
                {
                    let count = &mut node.counts[usize::from(line)];
                    *count -= 1;
                    if *count == 0 {
                        node.live[direction] -= 1;
                        emptied[direction] =
                            emptied[direction].or((line != filled[direction]).then_some(line));
                    } else if *count <= FEW {
                        self.pending.push(line);
                    }
                }
            }
            *open &= !doomed;
        }
        let Some(short) =
            (0..2).find(|&direction| node.live[direction] + node.placed < self.net.queens)
        else {
            return true;
        };
        if let Some(line) = emptied[short] {
            self.weights[usize::from(line)] += self.bump;
            self.bump *= 1.0005;
            if self.bump > 1e6 {
                self.rescale();
            }
        }
        false
    }

    /// Draws the conclusions from segments that need a queen. Returns false at a dead end.
    #[inline(always)]
    fn propagate(&mut self, node: &mut Node) -> bool {
        while let Some(line) = self.pending.pop() {
            let (line, left) = (usize::from(line), self.net.queens - node.placed);
            let count = node.counts[line];
            if left == 0
                || count == 0
                || count > FEW
                || node.live[usize::from(line >= self.net.lines.per_direction[0])] > left
            {
                continue;
            }
            self.doomed.copy_from_slice(&node.open);
            let mut last = 0;
            for &square in &self.net.lines.members[line] {
                if node.open[square / 64] >> (square % 64) & 1 == 1 {
                    self.doomed
                        .iter_mut()
                        .zip(self.net.attacks(square))
                        .for_each(|(doomed, attacked)| *doomed &= attacked);
                    last = square;
                }
            }
            let alive = match count {
                1 => self.decide(node, Decision { square: last as u16, queen: true }),
                _ => self.close_doomed(node, None),
            };
            if !alive {
                return false;
            }
        }
        node.live[0].min(node.live[1]) + node.placed >= self.net.queens
    }
}
