//! The four engines that count by backtracking: a depth-first search that places queens one at a
//! time, in reading order.
//!
//! A *node* is a placement of some first queens, and its children add one more queen on a later
//! safe square. A *task* is the subtree below a node at the split *depth*.
//!
//! # Example
//!
//! The tree of four queens on the empty 4×4 board has 4 nodes with one queen, 6 with two, 4 with
//! three and 2 with four, which are the solutions. Splitting at depth 2 gives six tasks. This one
//! has a single child, which leads to a solution:
//!
//! ```text
//! . Q . .      . Q . .      . Q . .
//! . . . Q  ->  . . . Q  ->  . . . Q
//! . . . .      Q . . .      Q . . .
//! . . . .      . . . .      . . Q .
//! ```
//!
//! The engines differ in how they find the safe squares and in how soon they see that a node has no
//! solution: see [`visibility`], [`lookahead`], [`bitmask`] and [`simd`]. Each implements
//! [`TreeSearch`], from which [`tree`] makes tasks and [`trace`] makes single steps.

mod attacks;
pub(super) mod bitmask;
mod heat;
mod inspector;
mod invariant;
pub(super) mod lookahead;
mod masks;
mod plan;
mod region;
pub(super) mod simd;
mod trace;
mod tree;
pub(super) mod visibility;
mod walk;

pub(super) use attacks::AttackTable;
use heat::HeatWalk;
pub(crate) use inspector::Move;
use inspector::NodeInspector;
pub(crate) use invariant::Invariant;
pub(super) use plan::SearchPlan;
pub(crate) use trace::Tracer;
use tree::SearchRun;
use walk::Walk;

use super::{Profile, Wording, costs::SearchCosts, estimate::TreeEstimate, parts::Part};
use crate::{
    Count, Error,
    board::{Puzzle, Square, Symmetry},
    rule::{Rule, Rules},
    schedule::Cancelled,
};

/// What the profiles of all searches have in common.
const PROFILE: Profile = Profile {
    unit: "nodes",
    wording: Wording {
        unit_meaning: "node: a queen placed",
        parts: "Search tree",
        picture: "Queens show where a worker is",
    },
    ..Profile::AUTO
};

/// An engine that places queens one at a time.
pub(super) trait SearchEngine: Sync {
    /// The price of searching `tree`.
    fn seconds(&self, tree: &TreeEstimate, costs: &SearchCosts) -> f64;

    /// Whether it can search `part` as that is turned. By default an engine takes the board only as
    /// it is drawn.
    fn can_walk(&self, part: &Part) -> bool {
        part.turn == Symmetry::IDENTITY
    }

    /// Counts by calling [`SearchRun::count`] with a function that makes its search for a part.
    fn count(&self, run: &SearchRun) -> Result<Count, Error>;

    /// Its search of `puzzle`, for looking at single nodes.
    fn inspector(&self, puzzle: &Puzzle, rules: Rules) -> Box<dyn NodeInspector>;

    /// Whether it visits one node at a time, so that a trace shows what it really does.
    fn has_single_steps(&self) -> bool {
        true
    }
}

/// One thing that a search does at a node.
enum Step<S> {
    /// Puts a queen here, which leads to a new node.
    Place(Square, S),
    /// Finds this square attacked.
    Conflict(Square),
    /// Passes over squares because of a rule.
    Prune(Rule),
}

/// A backtracking search, given one step at a time so that it can be split, traced or simply run.
trait TreeSearch: Send + Sync {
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

    /// Counts like [`Self::count`], and credits each queen below the node with her solutions.
    fn tally(
        &self,
        state: Self::State,
        _scratch: &mut Self::Scratch,
        walk: &mut HeatWalk,
    ) -> Result<u64, Cancelled> {
        walk.descend(self, state)
    }
}
