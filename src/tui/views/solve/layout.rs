//! Where the Solve view's panels stand. Only the window and the size of the board decide that, so
//! nothing moves while a person edits, solves and steps through solutions.

use ratatui::layout::Rect;

use crate::{
    board::Board,
    tui::widgets::{
        board::{self, Room},
        take_bottom, take_left, take_top,
    },
};

/// The result's panel beside the board, and the least and most of it under the board.
const RESULT_HEIGHT: u16 = 5;
const LEAST_LOW_RESULT: u16 = 6;
const MOST_LOW_RESULT: u16 = 11;
const LEAST_TREE_HEIGHT: u16 = 7;
/// The workers' panel gives up no rows to the tree until it has this many.
const AMPLE_WORKERS_HEIGHT: u16 = 21;

pub(super) struct SolveLayout {
    pub board: Rect,
    pub result: Rect,
    /// The workers; before the first run, the welcome.
    pub workers: Rect,
    /// The search tree; before the first run, boards to try. It is empty in a small window.
    pub tree: Rect,
}

impl SolveLayout {
    pub fn new(board: &Board, mut area: Rect) -> Self {
        let needed = board::frame_size(board, area, Room::Shared);
        let tree_height = |spare: u16| {
            let height = spare.min(area.height * 3 / 10);
            if height >= LEAST_TREE_HEIGHT { height } else { 0 }
        };
        let below_board = area.height - needed.height;
        let has_low_result = below_board >= LEAST_LOW_RESULT + LEAST_TREE_HEIGHT;
        let result_beside = if has_low_result { 0 } else { RESULT_HEIGHT };
        let below_workers = area.height.saturating_sub(AMPLE_WORKERS_HEIGHT + result_beside);
        let for_wide_tree = below_board - if has_low_result { LEAST_LOW_RESULT } else { 0 };
        let wide_tree = tree_height(for_wide_tree.min(below_workers));
        let side_tree = if wide_tree == 0 { tree_height(below_workers) } else { 0 };

        let mut tree = take_bottom(&mut area, wide_tree);
        let mut left = take_left(&mut area, needed.width);
        if side_tree > 0 {
            tree = take_bottom(&mut area, side_tree);
        }
        let result = if has_low_result {
            let height = (left.height - needed.height).min(MOST_LOW_RESULT);
            take_bottom(&mut left, height)
        } else {
            take_top(&mut area, RESULT_HEIGHT)
        };
        Self { board: left, result, workers: area, tree }
    }
}
