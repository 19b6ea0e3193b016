//! `visibility` counts by plain backtracking over an index of which squares attack each other. It
//! tries each square in reading order, and looks it up against every queen placed so far.
//!
//! With a pawn in the middle of the row `a P b`, the index says that `a` and `b` do not see each
//! other, so both can take a queen. Without the pawn `b` would be a conflict.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::{NodeInspector, SearchEngine, Step, TreeSearch, tree::SearchRun};
use crate::{
    Count, Error,
    board::{DIRECTIONS, Puzzle, Square, bits},
    engine::{EngineKind, Profile, costs::SearchCosts, estimate::TreeEstimate},
    rule::{Rule, Rules},
};

pub(in crate::engine) const PROFILE: Profile = Profile {
    rules: &[Rule::Symmetry, Rule::RowSkip, Rule::AtMost],
    kind: EngineKind::Search(&Visibility),
    ..super::PROFILE
};

struct Visibility;

impl SearchEngine for Visibility {
    fn seconds(&self, tree: &TreeEstimate, costs: &SearchCosts) -> f64 {
        1e-9 * (costs.visibility_node * tree.nodes())
    }

    fn count(&self, run: &SearchRun) -> Result<Count, Error> {
        let first = run.first_puzzle();
        let index = Arc::new(run.resources.build_index(|| VisibilityIndex::build(first)));
        run.count(|puzzle| VisibilitySearch::new(puzzle, index.clone(), run.rules))
    }

    fn inspector(&self, puzzle: &Puzzle, rules: Rules) -> Box<dyn NodeInspector> {
        Box::new(VisibilitySearch::new(puzzle, VisibilityIndex::build(puzzle).into(), rules))
    }
}

/// For every pair of squares, whether they see each other.
struct VisibilityIndex {
    height: usize,
    width: usize,
    /// For each square, one mask a row.
    seen: Vec<AtomicU64>,
}

impl VisibilityIndex {
    /// Builds the index in two parallel passes.
    fn build(puzzle: &Puzzle) -> Self {
        let height = puzzle.height();
        let width = puzzle.width;
        let index = Self {
            height,
            width,
            seen: (0..height * width * height).map(|_| AtomicU64::new(0)).collect(),
        };
        let squares = (0..height * width)
            .into_par_iter()
            .map(|number| Square::new(number / width, number % width));
        let steps =
            || DIRECTIONS.into_iter().flat_map(|(down, right)| [(down, right), (-down, -right)]);

        // Every square marks its lines as if the board were empty.
        squares.clone().for_each(|from| {
            for to in steps().flat_map(|step| index.ray(from, step)) {
                index.mask(from, to.row).fetch_or(to.bit(), Relaxed);
            }
        });
        // Every pawn clears the pairs that it stands between.
        squares.filter(|square| puzzle.pawns[square.row] & square.bit() != 0).for_each(|pawn| {
            for (down, right) in steps() {
                for from in index.ray(pawn, (down, right)) {
                    for to in index.ray(pawn, (-down, -right)) {
                        index.mask(from, to.row).fetch_and(!to.bit(), Relaxed);
                    }
                }
            }
        });
        index
    }

    fn ray(&self, from: Square, (down, right): (isize, isize)) -> impl Iterator<Item = Square> {
        (1..)
            .map(move |far| {
                Square::new(
                    from.row.wrapping_add_signed(down * far),
                    from.column.wrapping_add_signed(right * far),
                )
            })
            .take_while(|square| square.row < self.height && square.column < self.width)
    }

    fn mask(&self, from: Square, row: usize) -> &AtomicU64 {
        &self.seen[(from.row * self.width + from.column) * self.height + row]
    }

    fn sees(&self, from: Square, to: Square) -> bool {
        self.mask(from, to.row).load(Relaxed) & to.bit() != 0
    }
}

/// A free square, with what the two rules need to know about it.
struct Candidate {
    square: Square,
    /// The row segments from this square's own to the end of the board.
    segments_left: usize,
    /// The first candidate of the next row, if this row has no pawn.
    next_row: Option<usize>,
}

struct VisibilitySearch {
    index: Arc<VisibilityIndex>,
    candidates: Vec<Candidate>,
    queens: usize,
    rules: Rules,
}

#[derive(Clone, Copy)]
struct VisibilityNode {
    next: usize,
    queens: usize,
    /// Where `row-skip` is about to jump to.
    jump: Option<usize>,
}

impl VisibilitySearch {
    fn new(puzzle: &Puzzle, index: Arc<VisibilityIndex>, rules: Rules) -> Self {
        let mut segments_left: usize =
            (0..puzzle.height()).map(|row| puzzle.segments(row).count()).sum();
        let mut candidates = Vec::new();
        for row in 0..puzzle.height() {
            let next_row = (puzzle.pawns[row] == 0)
                .then_some(candidates.len() + puzzle.free[row].count_ones() as usize);
            for segment in puzzle.segments(row) {
                let squares = bits::ones(segment).map(|column| Square::new(row, column));
                candidates.extend(squares.map(|square| Candidate {
                    square,
                    segments_left,
                    next_row,
                }));
                segments_left -= 1;
            }
        }
        Self { index, candidates, queens: puzzle.queens, rules }
    }
}

impl TreeSearch for VisibilitySearch {
    type State = VisibilityNode;
    type Scratch = ();

    fn root(&self) -> VisibilityNode {
        VisibilityNode { next: 0, queens: self.queens, jump: None }
    }

    fn remaining(&self, node: &VisibilityNode) -> usize {
        node.queens
    }

    #[inline]
    fn step(&self, node: &mut VisibilityNode, queens: &[Square]) -> Option<Step<VisibilityNode>> {
        if let Some(next_row) = node.jump.take() {
            node.next = next_row;
            return Some(Step::Prune(Rule::RowSkip));
        }
        let candidate = self.candidates.get(node.next)?;
        if self.rules.has(Rule::AtMost) && candidate.segments_left < node.queens {
            node.next = self.candidates.len();
            return Some(Step::Prune(Rule::AtMost));
        }
        node.next += 1;
        if queens.iter().rev().any(|&queen| self.index.sees(queen, candidate.square)) {
            return Some(Step::Conflict(candidate.square));
        }
        let jump = candidate
            .next_row
            .filter(|&next_row| self.rules.has(Rule::RowSkip) && next_row > node.next);
        Some(Step::Place(
            candidate.square,
            VisibilityNode { next: node.next, queens: node.queens - 1, jump },
        ))
    }
}
