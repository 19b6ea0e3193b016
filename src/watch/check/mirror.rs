//! Programs that search one half of a symmetric board and double what they find.
//!
//! The first queen stays on one side. With an odd number of columns, the middle one is either
//! counted once, or halved in turn by keeping the second queen on one side.

use std::cmp::Ordering;

use super::subtree::{Subtree, TaskIndex};
use crate::board::{Board, Symmetry};

pub(super) struct HalfTree {
    columns: usize,
    /// The side that was searched, as its order against the middle.
    side: Ordering,
    /// Whether each task doubles its own count, so that the total is their plain sum.
    pub tasks_double: bool,
    pub is_middle_halved: bool,
}

impl HalfTree {
    /// `None` unless the tasks keep to one side of the board and reach most of that side.
    pub fn detect(tree: &Subtree, index: &TaskIndex, board: &Board) -> Option<Self> {
        let columns = board.columns();
        let side = searched_side(tree, 0, columns)
            .filter(|_| board.symmetries().contains(&Symmetry::MIRROR))?;
        let mut doubled_less_plain = 0;
        tree.for_each(&mut |subtree| {
            for count in index.counts(subtree).filter(|_| subtree.solutions > 0) {
                doubled_less_plain += i64::from(count == 2 * subtree.solutions)
                    - i64::from(count == subtree.solutions);
            }
        });
        Some(Self { columns, side, tasks_double: doubled_less_plain > 0, is_middle_halved: false })
    }

    /// Makes `tree` the one that the program means to search. `is_total_right` vouches for a middle
    /// task that reports half of its solutions.
    pub fn prune(&mut self, tree: &mut Subtree, index: &TaskIndex, is_total_right: bool) {
        let columns = self.columns;
        keep_side(tree, self.side, columns);
        if let Some(middle) = tree.children.iter_mut().find(|child| side_of(child, columns).is_eq())
        {
            let whole = middle.solutions;
            let reports = |count| index.counts(middle).any(|reported| reported == count);
            if let Some(side) = searched_side(middle, 1, columns).filter(|_| !reports(whole)) {
                keep_side(middle, side, columns);
                self.is_middle_halved = true;
            } else if is_total_right && whole > 0 && reports(whole / 2) {
                middle.solutions /= 2;
                self.is_middle_halved = true;
            }
        }
        if self.tasks_double {
            tree.children.iter_mut().filter(|child| self.is_doubled(child)).for_each(double);
        }
    }

    /// How often the program adds a child of the root to its total.
    pub fn weight(&self, child: &Subtree) -> i128 {
        if self.is_doubled(child) && !self.tasks_double { 2 } else { 1 }
    }

    fn is_doubled(&self, child: &Subtree) -> bool {
        self.is_middle_halved || side_of(child, self.columns).is_ne()
    }

    pub fn describe(&self) -> String {
        let side = if self.side.is_lt() { "left" } else { "right" };
        let doubling = if self.tasks_double {
            "each reports twice its solutions, so the true counts of tasks are doubled here too"
        } else {
            "the other half is taken to be counted by doubling"
        };
        format!("The tasks keep to the {side} half of the board, and {doubling}.")
    }
}

fn side_of(subtree: &Subtree, columns: usize) -> Ordering {
    (2 * subtree.square().column + 1).cmp(&columns)
}

/// The one side of `row` that the tasks below `tree` are on, if the other side mirrors its solutions.
fn searched_side(tree: &Subtree, row: usize, columns: usize) -> Option<Ordering> {
    let children = || tree.children.iter().filter(|child| child.is_legal);
    let on = |side: Ordering| children().filter(move |child| side_of(child, columns) == side);
    let reached = |side| on(side).filter(|child| child.prefix.is_some()).count();
    let solutions = |side| on(side).map(|child| child.solutions).sum::<i128>();
    [Ordering::Less, Ordering::Greater].into_iter().find(|&side| {
        // The other side is absent if it was not counted, as after a crash.
        let is_mirrored = [0, solutions(side)].contains(&solutions(side.reverse()));
        children().all(|child| child.square().row == row)
            && reached(side.reverse()) == 0
            && 2 * reached(side) > on(side).count()
            && is_mirrored
    })
}

fn keep_side(tree: &mut Subtree, side: Ordering, columns: usize) {
    let is_kept =
        |child: &Subtree| child.prefix.is_some() || side_of(child, columns) != side.reverse();
    tree.children = std::mem::take(&mut tree.children).into_iter().filter(is_kept).collect();
    tree.solutions = tree.children.iter().map(|child| child.solutions).sum();
}

fn double(subtree: &mut Subtree) {
    subtree.solutions *= 2;
    subtree.children.iter_mut().for_each(double);
}
