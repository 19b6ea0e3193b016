//! What follows from putting a queen on a square, or from leaving it empty.
//!
//! When a direction has no segment to spare, each of its segments needs a queen. One with a
//! single square left then gets her, and one with few squares left rules out every square that
//! attacks them all.

use super::{
    net::{Net, SquareBlock, contains, insert, intersection},
    weights::LineWeights,
};
use crate::{board::bits, problem::find::graph::Graph};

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
    pub fn root(graph: &Graph, net: &Net, queens: usize) -> Self {
        let mut open = vec![SquareBlock::default(); net.blocks];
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

    /// Becomes a copy of `other` in the memory that it has.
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

/// A stack that takes an entry or not without a branch, which would be hard to predict.
struct Agenda {
    entries: Vec<Narrowed>,
    length: usize,
}

impl Agenda {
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
    graph: &'a Graph,
    net: &'a Net,
    pub weights: LineWeights,
    /// Those placed so far. A search cuts this back when it backtracks.
    pub queens: Vec<u32>,
    /// Segments with one square come first, since they lead to a dead end soonest.
    singles: Agenda,
    several: Agenda,
    /// The squares that are about to be closed.
    doomed: Vec<SquareBlock>,
}

impl<'a> Propagator<'a> {
    pub fn new(graph: &'a Graph, net: &'a Net, weights: LineWeights) -> Self {
        Self {
            graph,
            net,
            weights,
            queens: Vec::new(),
            singles: Agenda::for_lines(graph.straight_lines()),
            several: Agenda::for_lines(graph.straight_lines()),
            doomed: vec![SquareBlock::default(); net.blocks],
        }
    }

    /// Takes the root through `path`.
    #[inline(always)]
    pub fn start(&mut self, root: &mut DiveNode, path: &[Decision]) -> Result<(), DeadEnd> {
        self.queens.clear();
        self.forget();
        for (line, &count) in root.counts.iter().enumerate() {
            self.note(Narrowed { line: line as u16, count });
        }
        for &decision in path {
            self.decide(root, decision)?;
        }
        self.propagate(root)
    }

    /// Makes one decision about an open square.
    #[inline(always)]
    pub fn follow(&mut self, node: &mut DiveNode, decision: Decision) -> Result<(), DeadEnd> {
        self.forget();
        self.decide(node, decision)?;
        self.propagate(node)
    }

    #[inline(always)]
    fn forget(&mut self) {
        self.singles.length = 0;
        self.several.length = 0;
    }

    #[inline(always)]
    fn note(&mut self, narrowed: Narrowed) {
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
            let attacks = self.net.attacks(square);
            self.doomed.iter_mut().zip(attacks).for_each(|(doomed, attacked)| *doomed = *attacked);
        } else {
            self.doomed.fill(SquareBlock::default());
        }
        insert(&mut self.doomed, square);
        self.close_doomed(node, is_queen.then_some(square))
    }

    /// Closes the doomed squares, which `queen` attacks if there is one.
    #[inline(always)]
    fn close_doomed(&mut self, node: &mut DiveNode, queen: Option<u32>) -> Result<(), DeadEnd> {
        for word in 0..4 * self.net.blocks {
            let open = &mut node.open.as_flattened_mut()[word];
            let doomed = &mut self.doomed.as_flattened_mut()[word];
            *doomed &= *open;
            *open ^= *doomed;
            for bit in bits::ones(*doomed) {
                let [row, column] = self.net.crossing[64 * word + bit];
                node.live_rows -= usize::from(self.narrow(&mut node.counts, row) == 0);
                node.live_columns -= usize::from(self.narrow(&mut node.counts, column) == 0);
            }
        }
        if node.live_rows.min(node.live_columns) >= node.missing {
            return Ok(());
        }
        self.blame(node, queen);
        Err(DeadEnd)
    }

    /// Takes a square from `line`, and returns how many it has left.
    #[inline(always)]
    fn narrow(&mut self, counts: &mut [u16], line: u16) -> u16 {
        let count = &mut counts[line as usize];
        *count -= 1;
        self.note(Narrowed { line, count: *count });
        *count
    }

    /// Adds weight to a segment that the doomed squares have emptied, in the direction that ran short.
    #[inline(always)]
    fn blame(&mut self, node: &DiveNode, queen: Option<u32>) {
        let direction = if node.live_rows < node.missing { 0 } else { 1 };
        let filled = queen.map(|queen| self.net.crossing[queen as usize][direction]);
        for (word, &doomed) in self.doomed.as_flattened().iter().enumerate() {
            for bit in bits::ones(doomed) {
                let line = self.net.crossing[64 * word + bit][direction];
                if node.counts[line as usize] == 0 && Some(line) != filled {
                    return self.weights.blame(line.into());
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
                .doom_attackers(node, [squares[0], squares[1], squares[count as usize - 1]])
            {
                self.close_doomed(node, None)?;
            }
        }
        Ok(())
    }

    /// The open squares of a segment that has few, and then entries that mean nothing.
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

    /// Dooms the open squares that attack all of `squares`, and says whether there are any.
    #[inline(always)]
    fn doom_attackers(&mut self, node: &DiveNode, squares: [u32; 3]) -> bool {
        let first = self.net.attacks(squares[0]);
        let second = self.net.attacks(squares[1]);
        let third = self.net.attacks(squares[2]);
        let mut any = 0;
        for (block, doomed) in self.doomed.iter_mut().enumerate() {
            let attacking =
                intersection(&intersection(&first[block], &second[block]), &third[block]);
            *doomed = intersection(&attacking, &node.open[block]);
            any |= doomed[0] | doomed[1] | doomed[2] | doomed[3];
        }
        any != 0
    }
}
