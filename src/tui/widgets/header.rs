//! The top line: the views, and a few facts about the puzzle.

use ratatui::{layout::Rect, text::Line};

use super::{Canvas, Click, take_left};
use crate::{
    board::{Board, Piece, Place},
    figures::counted,
    problem::Question,
};

const BRAND: &str = " nq-tui ";
/// The width that the facts should be left, before the tabs are given any padding.
const FACTS: usize = 30;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    views: &[&str],
    front: usize,
    facts: Vec<String>,
) {
    let theme = canvas.theme;
    canvas.line(take_left(&mut area, BRAND.len() as u16), Line::styled(BRAND, theme.gold().bold()));
    let width = usize::from(area.width);
    let names: usize = views.iter().map(|name| name.len()).sum();
    let is_padded = names + 2 * views.len() + FACTS <= width;
    // A window too narrow for all the tabs names only the view in front.
    let has_all = names + views.len() < width;
    for (place, name) in views.iter().enumerate().filter(|(place, _)| has_all || *place == front) {
        take_left(&mut area, u16::from(!is_padded));
        let label = if is_padded { format!(" {name} ") } else { name.to_string() };
        let tab = take_left(&mut area, label.len() as u16);
        canvas.line(
            tab,
            Line::styled(label, if place == front { theme.selected() } else { theme.dim() }),
        );
        canvas.targets.add(tab, Click::Tab(place));
    }
    take_left(&mut area, 1);
    let facts = fitted(facts, area.width.into());
    let margin = u16::from(facts.chars().count() + 2 <= area.width.into());
    canvas.line(Rect { width: area.width - margin, ..area }, Line::from(facts).right_aligned());
}

/// As many of `facts` as fit in `width`. They are dropped from the first on.
fn fitted(facts: Vec<String>, width: usize) -> String {
    let mut tails = (0..facts.len()).map(|first| facts[first..].join(" · "));
    tails.find(|text| text.chars().count() < width).unwrap_or_default()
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
