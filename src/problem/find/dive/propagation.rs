//! Constraint propagation: what follows from putting a queen on a square, or from leaving it empty.
//!
//! When there are only as many row segments left as queens to place, each of them needs a queen,
//! and likewise for columns. Two rules then apply to such a segment:
//!
//! 1. If it has one open square, that square gets the queen.
//! 2. If it has two or three, any square that attacks them all is closed.
//!
//! # Example
//!
//! ```text
//! 4  Q . . .     A queen on a4 leaves the squares marked o. Rule 2 closes d2, which
//! 3  . . o o     attacks both c3 and d3. Rule 1 then puts a queen on b2, and she
//! 2  . o . o     attacks all that is left of row 1. So no solution with four queens
//! 1  . o o .     uses a4, and no branching was needed to show it.
//!    a b c d
//! ```

use super::{
    attack_sets::{AttackSets, SquareBlock, contains, insert, intersection},
    weights::LineWeights,
};
use crate::{board::bits, problem::find::graph::SegmentGraph};

/// A segment with more squares than this rarely has them all attacked from one square.
const FEW: u16 = 3;

/// A queen on a square, or none there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub square: u32,
    pub is_queen: bool,
}

/// Too few segments are left for the queens to come.
pub(super) struct DeadEnd;

/// The board at one node of the tree.
#[derive(Clone, Default)]
pub(super) struct DiveNode {
    pub open: Vec<SquareBlock>,
    /// For each row and column segment, its open squares.
    pub counts: Vec<u16>,
    /// The row segments with an open square.
    pub live_rows: usize,
    pub live_columns: usize,
    /// The queens still to place.
    pub missing: usize,
}

impl DiveNode {
    pub fn root(graph: &SegmentGraph, attack_sets: &AttackSets, queens: usize) -> Self {
        let mut open = vec![SquareBlock::default(); attack_sets.blocks];
        (0..graph.size() as u32).for_each(|square| insert(&mut open, square));
        let straight = graph.lines.iter().take(graph.straight_lines());
        Self {
            open,
            counts: straight.map(|line| line.len() as u16).collect(),
            live_rows: graph.per_direction[0],
            live_columns: graph.per_direction[1],
            missing: queens,
        }
    }

    /// Copies `other` without allocating.
    #[inline(always)]
    pub fn copy(&mut self, other: &Self) {
        self.open.clone_from(&other.open);
        self.counts.clone_from(&other.counts);
        self.live_rows = other.live_rows;
        self.live_columns = other.live_columns;
        self.missing = other.missing;
    }
}

/// A segment that has come down to `count` squares.
#[derive(Clone, Copy, Default)]
struct Narrowed {
    line: u16,
    count: u16,
}

/// The segments that propagation has yet to look at. Pushing is branch-free, since whether an entry
/// is wanted is hard to predict.
struct NarrowedStack {
    entries: Vec<Narrowed>,
    length: usize,
}

impl NarrowedStack {
    fn for_lines(lines: usize) -> Self {
        // A line is entered at most once with each count.
        Self { entries: vec![Narrowed::default(); usize::from(FEW) * lines + 1], length: 0 }
    }

    #[inline(always)]
    fn push_if(&mut self, is_wanted: bool, entry: Narrowed) {
        self.entries[self.length] = entry;
        self.length += usize::from(is_wanted);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Narrowed> {
        self.length = self.length.checked_sub(1)?;
        Some(self.entries[self.length])
    }
}

pub(super) struct Propagator<'a> {
    graph: &'a SegmentGraph,
    attack_sets: &'a AttackSets,
    pub weights: LineWeights,
    /// The queens placed so far. A search truncates this when it backtracks.
    pub queens: Vec<u32>,
    /// Segments with one square come first, since they lead to a dead end soonest.
    singles: NarrowedStack,
    several: NarrowedStack,
    /// The squares that are about to be closed.
    to_close: Vec<SquareBlock>,
}

impl<'a> Propagator<'a> {
    pub fn new(graph: &'a SegmentGraph, attack_sets: &'a AttackSets, weights: LineWeights) -> Self {
        Self {
            graph,
            attack_sets,
            weights,
            queens: Vec::new(),
            singles: NarrowedStack::for_lines(graph.straight_lines()),
            several: NarrowedStack::for_lines(graph.straight_lines()),
            to_close: vec![SquareBlock::default(); attack_sets.blocks],
        }
    }

    /// Makes the decisions of `path` on `root`, and propagates them.
    #[inline(always)]
    pub fn start(&mut self, root: &mut DiveNode, path: &[Decision]) -> Result<(), DeadEnd> {
        self.queens.clear();
        self.clear_stacks();
        for (line, &count) in root.counts.iter().enumerate() {
            self.push_narrowed(Narrowed { line: line as u16, count });
        }
        for &decision in path {
            self.decide(root, decision)?;
        }
        self.propagate(root)
    }

    /// Makes one decision about an open square.
    #[inline(always)]
    pub fn follow(&mut self, node: &mut DiveNode, decision: Decision) -> Result<(), DeadEnd> {
        self.clear_stacks();
        self.decide(node, decision)?;
        self.propagate(node)
    }

    #[inline(always)]
    fn clear_stacks(&mut self) {
        self.singles.length = 0;
        self.several.length = 0;
    }

    #[inline(always)]
    fn push_narrowed(&mut self, narrowed: Narrowed) {
        self.singles.push_if(narrowed.count == 1, narrowed);
        self.several.push_if((2..=FEW).contains(&narrowed.count), narrowed);
    }

    #[inline(always)]
    fn decide(&mut self, node: &mut DiveNode, decision: Decision) -> Result<(), DeadEnd> {
        let Decision { square, is_queen } = decision;
        if is_queen {
            if !contains(&node.open, square) {
                return Err(DeadEnd);
            }
            self.queens.push(square);
            node.missing -= 1;
            let attacks = self.attack_sets.attacks(square);
            self.to_close
                .iter_mut()
                .zip(attacks)
                .for_each(|(to_close, attacked)| *to_close = *attacked);
        } else {
            self.to_close.fill(SquareBlock::default());
        }
        insert(&mut self.to_close, square);
        self.close_marked(node, is_queen.then_some(square))
    }

    /// Closes the squares in `to_close`. `queen` is the new queen that attacks them, if there is
    /// one.
    #[inline(always)]
    fn close_marked(&mut self, node: &mut DiveNode, queen: Option<u32>) -> Result<(), DeadEnd> {
        for word in 0..4 * self.attack_sets.blocks {
            let open = &mut node.open.as_flattened_mut()[word];
            let to_close = &mut self.to_close.as_flattened_mut()[word];
            *to_close &= *open;
            *open ^= *to_close;
            for bit in bits::ones(*to_close) {
                let [row, column] = self.attack_sets.crossing[64 * word + bit];
                node.live_rows -= usize::from(self.narrow(&mut node.counts, row) == 0);
                node.live_columns -= usize::from(self.narrow(&mut node.counts, column) == 0);
            }
        }
        if node.live_rows.min(node.live_columns) >= node.missing {
            return Ok(());
        }
        self.record_conflict(node, queen);
        Err(DeadEnd)
    }

    /// Takes a square from `line`, and returns how many it has left.
    #[inline(always)]
    fn narrow(&mut self, counts: &mut [u16], line: u16) -> u16 {
        let count = &mut counts[line as usize];
        *count -= 1;
        self.push_narrowed(Narrowed { line, count: *count });
        *count
    }

    /// Adds weight to a segment that `to_close` has emptied, in the direction that has too few
    /// left.
    #[inline(always)]
    fn record_conflict(&mut self, node: &DiveNode, queen: Option<u32>) {
        let direction = if node.live_rows < node.missing { 0 } else { 1 };
        let filled = queen.map(|queen| self.attack_sets.crossing[queen as usize][direction]);
        for (word, &to_close) in self.to_close.as_flattened().iter().enumerate() {
            for bit in bits::ones(to_close) {
                let line = self.attack_sets.crossing[64 * word + bit][direction];
                if node.counts[line as usize] == 0 && Some(line) != filled {
                    return self.weights.record_conflict(line.into());
                }
            }
        }
    }

    /// Draws the conclusions from segments that need a queen.
    #[inline(always)]
    fn propagate(&mut self, node: &mut DiveNode) -> Result<(), DeadEnd> {
        while let Some(Narrowed { line, count }) = self.singles.pop().or_else(|| self.several.pop())
        {
            let is_row = usize::from(line) < self.graph.per_direction[0];
            let live = if is_row { node.live_rows } else { node.live_columns };
            // A segment that has narrowed further has a later entry.
            if node.counts[line as usize] != count || live > node.missing {
                continue;
            }
            let squares = self.open_squares(node, line);
            if count == 1 {
                self.decide(node, Decision { square: squares[0], is_queen: true })?;
            } else if self
                .mark_attackers(node, [squares[0], squares[1], squares[count as usize - 1]])
            {
                self.close_marked(node, None)?;
            }
        }
        Ok(())
    }

    /// The open squares of a segment that has at most [`FEW`]. The entries after them are
    /// unspecified.
    #[inline(always)]
    fn open_squares(&self, node: &DiveNode, line: u16) -> [u32; FEW as usize + 1] {
        let mut squares = [0; FEW as usize + 1];
        let mut found = 0;
        for &square in self.graph.lines.get(line.into()) {
            squares[found] = square;
            found += usize::from(contains(&node.open, square));
        }
        squares
    }

    /// Sets `to_close` to the open squares that attack all of `squares`, and says whether there are
    /// any.
    #[inline(always)]
    fn mark_attackers(&mut self, node: &DiveNode, squares: [u32; 3]) -> bool {
        let first = self.attack_sets.attacks(squares[0]);
        let second = self.attack_sets.attacks(squares[1]);
        let third = self.attack_sets.attacks(squares[2]);
        let mut any = 0;
        for (block, to_close) in self.to_close.iter_mut().enumerate() {
            let attacking =
                intersection(&intersection(&first[block], &second[block]), &third[block]);
            *to_close = intersection(&attacking, &node.open[block]);
            any |= to_close[0] | to_close[1] | to_close[2] | to_close[3];
        }
        any != 0
    }
}
