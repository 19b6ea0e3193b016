//! Queens that attack each other, on the board and in words.

use itertools::Itertools;
use ratatui::text::Line;

use super::{Scene, SquareText};
use crate::{
    board::{Attacks, Board, Square},
    figures::grouped,
    tui::{theme::Tint, widgets::Canvas},
};

/// The most attacking pairs that are named.
const NAMED_PAIRS: usize = 4;

impl Scene<'_> {
    /// Lights up the queens of `position` that attack each other, and draws the lines between them.
    pub fn add_clashes(&mut self, position: &Board) {
        let attacks = Attacks::on(position);
        attacks.attacked().for_each(|queen| self.tile(queen).tint = Tint::Conflict);
        for [first, second] in attacks.into_pairs().take(Attacks::MOST_SHOWN) {
            let down = (second.row as isize - first.row as isize).signum();
            let right = (second.column as isize - first.column as isize).signum();
            let stroke = match (down, right) {
                (0, _) => "──",
                (_, 0) => "│",
                (_, 1) => "\\",
                _ => "/",
            };
            let onward = |&square: &Square| position.step(square, (down, right));
            for square in
                std::iter::successors(onward(&first), onward).take_while(|&square| square != second)
            {
                let tile = self.tile(square);
                tile.tint = Tint::Conflict;
                tile.caption = Some(SquareText::plain(stroke));
            }
        }
    }
}

/// Names the pairs of queens that attack each other on `board`.
pub(in crate::tui) fn clash_lines(canvas: &Canvas, board: &Board) -> Vec<Line<'static>> {
    let attacks = Attacks::on(board);
    let pairs = attacks.pair_count();
    let name = |pair: [Square; 2]| pair.map(|queen| queen.name(board.rows())).join("-");
    let mut names = attacks.into_pairs().take(NAMED_PAIRS).map(name).join("  ");
    if pairs > NAMED_PAIRS as u64 {
        names += "  …";
    }
    let verdict = match pairs {
        1 => "Two queens attack each other".to_owned(),
        _ => format!("{} pairs attack each other", grouped(pairs)),
    };
    vec![Line::styled(verdict, canvas.theme.bad()), names.into()]
}
