//! The board of the Play view, with its marks.

use ratatui::layout::Rect;

use super::{PlayState, PlayView, Spoilers};
use crate::{
    Count,
    board::{Board, Piece, Square},
    problem::analysis::{PositionAnalysis, SquareStatus},
    tui::{
        theme::{Ink, Tint},
        widgets::{
            Canvas, Sprite,
            board::{self, FrameWords, Scene, SquareText, Token},
        },
    },
};

/// A safe square that leads to no solution.
pub(super) const DEAD: Token = Token { figure: Sprite::Cross, ink: Ink::Fixed, letter: '-' };

/// Draws the board at the left of `area`.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, view: &PlayView, cursor: Square) {
    let board = &view.question.board;
    let position = view.position();
    let state = view.state();
    let mut scene = Scene::new(board, Some(cursor));
    scene.add_queens(view.attempt.queens().iter().copied());
    scene.add_clashes(&position);
    if state == PlayState::Solved {
        position.pieces(Piece::Queen).for_each(|queen| scene.tile(queen).tint = Tint::Fresh);
    } else if view.spoilers != Spoilers::Nothing && state != PlayState::Clashing {
        position.pieces(Piece::Queen).for_each(|queen| scene.add_sight_lines(queen));
        view.analysis
            .iter()
            .for_each(|analysis| mark_statuses(&mut scene, board, analysis, view.spoilers));
    }
    if let Some(square) = view.hinted.filter(|&square| position.get(square).is_none()) {
        scene.tile(square).tint = Tint::Fresh;
    }

    let facts = board::question_facts(&view.question);
    let brief = match state {
        PlayState::Solved => "solved".to_owned(),
        PlayState::Clashing => "queens attack each other".to_owned(),
        _ if view.analysis.as_ref().is_some_and(PositionAnalysis::is_dead_end) => {
            "dead end".to_owned()
        }
        PlayState::TargetUnknown | PlayState::Unfinished => view.progress(),
    };
    let note = if state == PlayState::Solved { "solved" } else { "" };
    board::panel(canvas, area, &scene, FrameWords { facts, note, legend: "", brief: &brief });
}

fn mark_statuses(
    scene: &mut Scene,
    board: &Board,
    analysis: &PositionAnalysis,
    spoilers: Spoilers,
) {
    for (square, status) in board.squares().zip(&analysis.statuses) {
        let tile = scene.tile(square);
        match status {
            SquareStatus::Dead => tile.token = Some(DEAD),
            SquareStatus::Alive(count) if spoilers == Spoilers::Numbers => {
                tile.tint = Tint::Fresh;
                tile.caption = Some(count.as_ref().map_or_else(|| SquareText::plain("ok"), number));
            }
            SquareStatus::Alive(_) | SquareStatus::Closed | SquareStatus::Unknown => {}
        }
    }
}

/// As much of `count` as a square has room for.
fn number(count: &Count) -> SquareText {
    let digits = count.to_string();
    let full = match digits.len() {
        ..=3 => digits.clone(),
        length @ 4..=6 => format!("{}k", &digits[..length - 3]),
        length @ 7..=9 => format!("{}M", &digits[..length - 6]),
        length => format!("e{}", length - 1),
    };
    SquareText { full, short: if digits.len() <= 2 { digits } else { "++".to_owned() } }
}
