//! The engines that place queens one at a time, and what they have in common.

mod bitmask;
mod field;
mod invariant;
mod lookahead;
mod plan;
mod trace;
mod tree;
mod visibility;

pub(crate) use field::Field;
pub(crate) use invariant::Invariant;
pub(crate) use plan::SearchPlan;
pub(crate) use trace::{Move, Tracer};

use super::parts::Part;
use crate::{
    board::Square,
    rule::Rule,
    schedule::{Cancelled, Meter},
};

/// One thing that a search does at a node.
pub(crate) enum Step<S> {
    /// Puts a queen here, which leads to a new node.
    Place(Square, S),
    /// Finds this square attacked.
    Conflict(Square),
    /// Passes over squares because of a rule.
    Prune(Rule),
}

/// A search method, told one step at a time so that it can be split, traced or simply run.
pub(crate) trait Search: Sync {
    /// A node, with how far the search has got among its children.
    type State: Clone + Send;
    type Scratch: Default + Send;

    fn root(&self) -> Self::State;

    /// The queens still to place; none means a solution.
    fn remaining(&self, state: &Self::State) -> usize;

    /// The next step at a node with queens remaining, reached by placing `queens`.
    fn step(&self, state: &mut Self::State, queens: &[Square]) -> Option<Step<Self::State>>;

    /// The next queen that can be placed at a node.
    #[inline]
    fn next_child(
        &self,
        state: &mut Self::State,
        queens: &[Square],
    ) -> Option<(Square, Self::State)> {
        loop {
            if let Step::Place(square, child) = self.step(state, queens)? {
                return Some((square, child));
            }
        }
    }

    /// The node that `queens`, which this search placed in this order, lead to.
    fn state_after(&self, queens: &[Square]) -> Self::State {
        (0..queens.len()).fold(self.root(), |mut state, placed| {
            let mut children =
                std::iter::from_fn(|| self.next_child(&mut state, &queens[..placed]));
            children
                .find(|(square, _)| *square == queens[placed])
                .expect("the search took this path before")
                .1
        })
    }

    /// The solutions below a node.
    fn count(
        &self,
        state: Self::State,
        _scratch: &mut Self::Scratch,
        walk: &mut Walk,
    ) -> Result<u128, Cancelled> {
        walk.descend(self, state).map(u128::from)
    }
}

/// A worker on its way through the tree of one part.
pub(crate) struct Walk<'a> {
    part: &'a Part,
    queens: Vec<Square>,
    meter: &'a mut Meter,
}

impl Walk<'_> {
    /// Depth-first search, step by step.
    fn descend<S: Search + ?Sized>(
        &mut self,
        search: &S,
        mut state: S::State,
    ) -> Result<u64, Cancelled> {
        if search.remaining(&state) == 0 {
            return Ok(self.found(1));
        }
        let mut solutions = 0;
        while let Some((square, child)) = search.next_child(&mut state, &self.queens) {
            self.queens.push(square);
            self.visit(1)?;
            solutions += self.descend(search, child)?;
            self.queens.pop();
        }
        Ok(solutions)
    }

    /// Counts nodes, and now and then tells the front end where the search is.
    #[inline]
    fn visit(&mut self, nodes: u64) -> Result<(), Cancelled> {
        self.meter.count(nodes);
        if self.meter.is_due() { self.look_up() } else { Ok(()) }
    }

    #[cold]
    fn look_up(&mut self) -> Result<(), Cancelled> {
        let placed = self.queens.iter().map(|&queen| self.part.unturned(queen));
        self.meter.show(self.part.fixed.iter().copied().chain(placed));
        self.meter.check()
    }

    /// Shows `solutions` on the screen and passes them on.
    #[inline]
    fn found(&mut self, solutions: u64) -> u64 {
        self.meter.found(u128::from(solutions) * u128::from(self.part.weight));
        solutions
    }
}
