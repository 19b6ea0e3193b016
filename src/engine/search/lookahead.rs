//! `lookahead`: know what is attacked in every remaining row, and give up as soon as it shows.

use super::{Field, Search, Step};
use crate::{
    board::{Puzzle, Square},
    rule::{Rule, Rules},
};

/// `ROWS` is at least the board's height; a smaller one makes nodes cheaper to copy.
pub(crate) struct Lookahead<'a, const ROWS: usize> {
    field: &'a Field,
    root: Node<ROWS>,
    rules: Rules,
}

#[derive(Clone)]
pub(crate) struct Node<const ROWS: usize> {
    /// Squares already tried count as attacked.
    attacked: [u64; ROWS],
    row: usize,
    queens: usize,
}

impl<'a, const ROWS: usize> Lookahead<'a, ROWS> {
    pub fn new(puzzle: &Puzzle, field: &'a Field, rules: Rules) -> Self {
        Self {
            field,
            root: Node { attacked: Field::start(puzzle), row: 0, queens: puzzle.queens },
            rules,
        }
    }

    fn broken_rule(&self, node: &Node<ROWS>) -> Option<Rule> {
        if self.rules.has(Rule::Rows)
            && self.field.live_rows(&node.attacked, node.row) < node.queens
        {
            Some(Rule::Rows)
        } else if self.rules.has(Rule::Columns)
            && self.field.live_columns(&node.attacked, node.row) < node.queens
        {
            Some(Rule::Columns)
        } else {
            None
        }
    }
}

impl<const ROWS: usize> Search for Lookahead<'_, ROWS> {
    type State = Node<ROWS>;
    type Scratch = ();

    fn root(&self) -> Node<ROWS> {
        self.root.clone()
    }

    fn remaining(&self, node: &Node<ROWS>) -> usize {
        node.queens
    }

    #[inline]
    fn step(&self, node: &mut Node<ROWS>, _: &[Square]) -> Option<Step<Node<ROWS>>> {
        let square = self.field.first_safe(&node.attacked, node.row)?;
        node.row = square.row;
        if let Some(rule) = self.broken_rule(node) {
            node.row = ROWS;
            return Some(Step::Prune(rule));
        }
        node.attacked[square.row] |= square.bit();
        let mut child = Node { queens: node.queens - 1, ..*node };
        self.field.attack(&mut child.attacked, square);
        Some(Step::Place(square, child))
    }
}
