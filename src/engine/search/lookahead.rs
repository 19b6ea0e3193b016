//! `lookahead` counts by backtracking with forward checking. It keeps the attacked squares of every
//! row, and gives up on a node once fewer row or column segments have a safe square than there are
//! queens left.
//!
//! On the 4×4 board, queens in columns 0 and 2 of the first two rows attack all of the third row.
//! One row is left for two queens, so the node is pruned, though the last row still has a safe
//! square.

use std::sync::Arc;

use super::{AttackTable, NodeInspector, SearchEngine, Step, TreeSearch, tree::SearchRun};
use crate::{
    Count, Error,
    board::{MAX_SIDE, Puzzle, Square},
    engine::{EngineKind, Profile, costs::SearchCosts, estimate::TreeEstimate},
    rule::{Rule, Rules},
};

pub(in crate::engine) const PROFILE: Profile = Profile {
    rules: &[Rule::Symmetry, Rule::Rows, Rule::Columns],
    kind: EngineKind::Search(&Lookahead),
    ..super::PROFILE
};

/// Boards with no more rows than this get smaller nodes.
const FEW_ROWS: usize = 16;

struct Lookahead;

impl SearchEngine for Lookahead {
    fn seconds(&self, tree: &TreeEstimate, costs: &SearchCosts) -> f64 {
        1e-9 * (costs.lookahead_node * tree.nodes())
    }

    fn count(&self, run: &SearchRun) -> Result<Count, Error> {
        let attacks = Arc::new(AttackTable::new(run.first_puzzle()));
        if run.first_puzzle().height() <= FEW_ROWS {
            run.count(|puzzle| LookaheadSearch::<FEW_ROWS>::new(puzzle, attacks.clone(), run.rules))
        } else {
            run.count(|puzzle| LookaheadSearch::<MAX_SIDE>::new(puzzle, attacks.clone(), run.rules))
        }
    }

    fn inspector(&self, puzzle: &Puzzle, rules: Rules) -> Box<dyn NodeInspector> {
        Box::new(LookaheadSearch::<MAX_SIDE>::new(puzzle, AttackTable::new(puzzle).into(), rules))
    }
}

/// `ROWS` is at least the board's height; a smaller one makes nodes cheaper to copy.
struct LookaheadSearch<const ROWS: usize> {
    attacks: Arc<AttackTable>,
    root: LookaheadNode<ROWS>,
    rules: Rules,
}

#[derive(Clone)]
struct LookaheadNode<const ROWS: usize> {
    /// Squares already tried count as attacked.
    attacked: [u64; ROWS],
    row: usize,
    queens: usize,
}

impl<const ROWS: usize> LookaheadSearch<ROWS> {
    fn new(puzzle: &Puzzle, attacks: Arc<AttackTable>, rules: Rules) -> Self {
        Self {
            attacks,
            root: LookaheadNode {
                attacked: AttackTable::start(puzzle),
                row: 0,
                queens: puzzle.queens,
            },
            rules,
        }
    }

    fn broken_rule(&self, node: &LookaheadNode<ROWS>) -> Option<Rule> {
        if self.rules.has(Rule::Rows)
            && self.attacks.live_rows(&node.attacked, node.row) < node.queens
        {
            Some(Rule::Rows)
        } else if self.rules.has(Rule::Columns)
            && self.attacks.live_columns(&node.attacked, node.row) < node.queens
        {
            Some(Rule::Columns)
        } else {
            None
        }
    }
}

impl<const ROWS: usize> TreeSearch for LookaheadSearch<ROWS> {
    type State = LookaheadNode<ROWS>;
    type Scratch = ();

    fn root(&self) -> LookaheadNode<ROWS> {
        self.root.clone()
    }

    fn remaining(&self, node: &LookaheadNode<ROWS>) -> usize {
        node.queens
    }

    #[inline]
    fn step(
        &self,
        node: &mut LookaheadNode<ROWS>,
        _: &[Square],
    ) -> Option<Step<LookaheadNode<ROWS>>> {
        let square = self.attacks.first_safe(&node.attacked, node.row)?;
        node.row = square.row;
        if let Some(rule) = self.broken_rule(node) {
            node.row = ROWS;
            return Some(Step::Prune(rule));
        }
        node.attacked[square.row] |= square.bit();
        let mut child = LookaheadNode { queens: node.queens - 1, ..*node };
        self.attacks.attack(&mut child.attacked, square);
        Some(Step::Place(square, child))
    }
}
