//! Counts the solutions that one symmetry leaves unchanged, which `--unique` needs.

use std::collections::HashMap;

use super::{
    Field, Search, Step, Walk,
    tree::{Branch, Tree},
};
use crate::{
    Count, Error,
    board::{MAX_SIDE, Puzzle, Square, Symmetry},
    engine::{Bench, parts::Part},
    schedule::Cancelled,
};

/// The orbits placed before the work is split. Stored checkpoints rest on it.
const DEPTH: usize = 3;

/// Places a queen together with all of its images.
pub(crate) struct Invariant<'a> {
    puzzle: &'a Puzzle,
    field: Field,
    symmetry: Symmetry,
    /// The most subtrees whose counts a worker remembers.
    capacity: usize,
}

#[derive(Clone)]
pub(crate) struct Node {
    attacked: [u64; MAX_SIDE],
    queens: usize,
}

impl<'a> Invariant<'a> {
    /// `symmetry` must be one of the puzzle's own.
    pub fn count(
        puzzle: &'a Puzzle,
        symmetry: Symmetry,
        bench: &Bench,
        stage: &str,
    ) -> Result<Count, Error> {
        let capacity =
            (bench.memory.min(1 << 30) / bench.crew.threads() / (8 * puzzle.height() + 128)).max(1);
        let search = Self { puzzle, field: Field::new(puzzle), symmetry, capacity };
        // The weight of 0 keeps these out of the solutions that the screen shows.
        let part = Part { weight: 0, ..Part::whole(puzzle) };
        let branch = Branch { part: &part, search, size: 1.0, depth: DEPTH };
        bench.run(stage, &Tree::new(vec![branch], bench.ledger.is_durable()).unweighted())
    }
}

impl Search for Invariant<'_> {
    type State = Node;
    /// Subtrees by their attacked squares and queens. Pawns make many paths lead to the same one.
    type Scratch = HashMap<(Box<[u64]>, usize), u64>;

    fn root(&self) -> Node {
        Node { attacked: Field::start(self.puzzle), queens: self.puzzle.queens }
    }

    fn remaining(&self, node: &Node) -> usize {
        node.queens
    }

    fn count(
        &self,
        mut node: Node,
        known: &mut Self::Scratch,
        walk: &mut Walk,
    ) -> Result<u128, Cancelled> {
        if node.queens == 0 || !self.field.has_room(&node.attacked, 0, node.queens) {
            return Ok((node.queens == 0).into());
        }
        let key = (node.attacked[..self.puzzle.height()].into(), node.queens);
        if let Some(&solutions) = known.get(&key) {
            return Ok(solutions.into());
        }
        let mut solutions = 0;
        while let Some((_, child)) = self.next_child(&mut node, &[]) {
            walk.visit(1)?;
            solutions += Search::count(self, child, known, walk)?;
        }
        if known.len() >= self.capacity {
            known.clear();
        }
        // Only counts of one word are reused, so that no sum can outgrow two.
        known.extend(u64::try_from(solutions).ok().map(|solutions| (key, solutions)));
        Ok(solutions)
    }

    fn step(&self, node: &mut Node, _: &[Square]) -> Option<Step<Node>> {
        let first = self.field.first_safe(&node.attacked, 0)?;
        if !self.field.has_room(&node.attacked, first.row, node.queens) {
            return None;
        }
        let image = |&square: &Square| {
            Some(self.symmetry.apply(square, self.puzzle.height(), self.puzzle.width))
        };
        let (mut child, mut fits) = (node.clone(), true);
        for queen in
            std::iter::successors(Some(first), |square| image(square).filter(|&next| next != first))
        {
            node.attacked[queen.row] |= queen.bit();
            fits &= child.queens > 0 && child.attacked[queen.row] & queen.bit() == 0;
            child.queens = child.queens.saturating_sub(1);
            self.field.attack(&mut child.attacked, queen);
        }
        Some(if fits { Step::Place(first, child) } else { Step::Conflict(first) })
    }
}
