//! A trait object over any search, for tracing it and for looking at single nodes of its tree.

use super::{Step, TreeSearch, Walk};
use crate::{board::Square, rule::Rule, schedule::Cancelled};

/// What a traced search did last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Place(Square),
    Conflict(Square),
    Prune(Rule),
    /// Took the queen on this square back.
    Backtrack(Square),
}

pub(in crate::engine) trait NodeInspector: Send + Sync {
    /// The steps at the node that `queens` lead to.
    fn moves(&self, queens: &[Square]) -> Vec<Move>;

    /// Searches below the queens of `walk`, whose meter takes the nodes and solutions.
    fn search_below(&self, walk: &mut Walk) -> Result<(), Cancelled>;
}

impl<S: TreeSearch> NodeInspector for S {
    fn moves(&self, queens: &[Square]) -> Vec<Move> {
        let mut state = self.state_after(queens);
        let mut moves = Vec::new();
        while self.remaining(&state) > 0
            && let Some(step) = self.step(&mut state, queens)
        {
            moves.push(match step {
                Step::Place(square, _) => Move::Place(square),
                Step::Conflict(square) => Move::Conflict(square),
                Step::Prune(rule) => Move::Prune(rule),
            });
        }
        moves
    }

    fn search_below(&self, walk: &mut Walk) -> Result<(), Cancelled> {
        self.count(self.state_after(&walk.queens), &mut S::Scratch::default(), walk).map(drop)
    }
}
