//! The top line: the views, and a few facts about the puzzle.

use ratatui::{layout::Rect, text::Line};

use super::{Canvas, Click, take_left};
use crate::{
    board::{Board, Piece, Place},
    figures::counted,
    problem::Question,
};

/// A narrower window names only the view in front.
const ROOMY: u16 = 50;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    views: &[&str],
    front: usize,
    facts: Vec<String>,
) {
    let theme = canvas.theme;
    let is_roomy = area.width >= ROOMY;
    canvas.line(take_left(&mut area, 9), Line::styled(" nq-tui ", theme.gold().bold()));
    for (place, name) in views.iter().enumerate().filter(|(place, _)| is_roomy || *place == front) {
        let tab = take_left(&mut area, name.len() as u16 + 2);
        let style = if place == front { theme.selected() } else { theme.dim() };
        canvas.line(tab, Line::styled(format!(" {name} "), style));
        canvas.targets.add(tab, Click::Tab(place));
    }
    canvas.line(area, Line::from(fitted(facts, area.width.into()) + " ").right_aligned());
}

/// As many of `facts` as fit in `width`. The middle ones go first, then the first.
fn fitted(mut facts: Vec<String>, width: usize) -> String {
    loop {
        let text = facts.join(" · ");
        match facts.len() {
            _ if text.chars().count() + 2 <= width => return text,
            0 => return text,
            1 | 2 => facts.remove(0),
            length => facts.remove(length - 2),
        };
    }
}

/// The size of a board and the pieces on it.
pub(in crate::tui) fn board_facts(board: &Board) -> Vec<String> {
    let mut facts = vec![format!("{}×{}", board.rows(), board.columns())];
    for piece in [Piece::Pawn, Piece::Hole] {
        match board.pieces(piece).count() {
            0 => {}
            count => facts.push(counted(count, &piece.to_string())),
        }
    }
    facts
}

pub(in crate::tui) fn facts(question: &Question) -> Vec<String> {
    let mut facts = board_facts(&question.board);
    facts.push(match question.place {
        Place::Exactly(queens) => counted(queens, "queen"),
        Place::Max => "most queens".to_owned(),
        Place::All => "any queens".to_owned(),
    });
    facts
}
