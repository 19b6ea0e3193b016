//! Counts the solutions that one symmetry leaves unchanged. `--unique` needs these for Burnside's
//! lemma.

use std::{collections::HashMap, sync::Arc};

use super::{
    AttackTable, Step, TreeSearch, Walk,
    tree::{PartSearch, SearchJob},
};
use crate::{
    Count, Error,
    board::{MAX_SIDE, Puzzle, Square, Symmetry},
    engine::{Resources, parts::Part},
    schedule::Cancelled,
};

/// The orbits of queens that are placed before the work is split. Stored checkpoints depend on it.
const DEPTH: usize = 3;

/// A search that places a queen together with all of its images under the symmetry.
pub(crate) struct Invariant<'a> {
    puzzle: &'a Puzzle,
    attacks: AttackTable,
    symmetry: Symmetry,
    /// The most subtrees whose counts a worker remembers.
    capacity: usize,
}

#[derive(Clone)]
pub(super) struct OrbitNode {
    attacked: [u64; MAX_SIDE],
    queens: usize,
}

/// Everything that a subtree's count depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SubtreeKey {
    attacked: Box<[u64]>,
    queens: usize,
}

impl<'a> Invariant<'a> {
    /// `symmetry` must be one of the puzzle's own.
    pub fn count(
        puzzle: &'a Puzzle,
        symmetry: Symmetry,
        resources: &Resources,
        stage: &str,
    ) -> Result<Count, Error> {
        let capacity = (resources.memory.min(1 << 30)
            / resources.pool.threads()
            / (8 * puzzle.height() + 128))
            .max(1);
        let search = Self { puzzle, attacks: AttackTable::new(puzzle), symmetry, capacity };
        // The weight of 0 keeps these out of the solutions that the screen shows.
        let part = Part { weight: 0, ..Part::whole(puzzle) };
        let region = Arc::new("the solutions that one symmetry leaves unchanged".to_owned());
        let part_number = PartSearch { part: &part, search, region, size: 1.0, depth: DEPTH };
        let tree = SearchJob::new(
            vec![part_number],
            resources.ledger.is_durable(),
            resources.pool.control(),
        )?;
        resources.run(stage, &tree.unweighted())
    }
}

impl TreeSearch for Invariant<'_> {
    type State = OrbitNode;
    /// The counts of subtrees already searched. Pawns make many paths lead to the same one.
    type Scratch = HashMap<SubtreeKey, u64>;

    fn root(&self) -> OrbitNode {
        OrbitNode { attacked: AttackTable::start(self.puzzle), queens: self.puzzle.queens }
    }

    fn remaining(&self, node: &OrbitNode) -> usize {
        node.queens
    }

    fn count(
        &self,
        mut node: OrbitNode,
        known: &mut Self::Scratch,
        walk: &mut Walk,
    ) -> Result<u128, Cancelled> {
        if node.queens == 0 || !self.attacks.has_room(&node.attacked, 0, node.queens) {
            return Ok((node.queens == 0).into());
        }
        let key = SubtreeKey {
            attacked: node.attacked[..self.puzzle.height()].into(),
            queens: node.queens,
        };
        if let Some(&solutions) = known.get(&key) {
            return Ok(solutions.into());
        }
        let mut solutions = 0;
        while let Some((_, child)) = self.next_child(&mut node, &[]) {
            walk.visit(1)?;
            solutions += TreeSearch::count(self, child, known, walk)?;
        }
        if known.len() >= self.capacity {
            known.clear();
        }
        // Only counts of one word are reused, so that no sum can outgrow two.
        if let Ok(solutions) = u64::try_from(solutions) {
            known.insert(key, solutions);
        }
        Ok(solutions)
    }

    fn step(&self, node: &mut OrbitNode, _: &[Square]) -> Option<Step<OrbitNode>> {
        let first = self.attacks.first_safe(&node.attacked, 0)?;
        if !self.attacks.has_room(&node.attacked, first.row, node.queens) {
            return None;
        }
        let image = |&square: &Square| {
            Some(self.symmetry.apply(square, self.puzzle.height(), self.puzzle.width))
        };
        let mut child = node.clone();
        let mut fits = true;
        for queen in
            std::iter::successors(Some(first), |square| image(square).filter(|&next| next != first))
        {
            node.attacked[queen.row] |= queen.bit();
            fits &= child.queens > 0 && child.attacked[queen.row] & queen.bit() == 0;
            child.queens = child.queens.saturating_sub(1);
            self.attacks.attack(&mut child.attacked, queen);
        }
        Some(if fits { Step::Place(first, child) } else { Step::Conflict(first) })
    }
}
