//! The queens in the order that they were placed, with the ways to finish that each one left.

use std::collections::HashMap;

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use crate::{
    board::Square,
    problem::map::MapFigure,
    tui::widgets::{Canvas, take_top},
};

/// The columns for a move's name, and for its figure.
const NAME_WIDTH: usize = 9;
const FIGURE_WIDTH: usize = 16;

/// The completions of the positions that have been looked at on one board.
#[derive(Default)]
pub(super) struct MoveRecord(HashMap<Vec<Square>, MapFigure>);

impl MoveRecord {
    pub fn note(&mut self, queens: &[Square], completions: MapFigure) {
        self.0.insert(queens.to_vec(), completions);
    }

    /// Draws the latest moves that fit, on a board with `rows` rows. The bars are logarithmic.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, queens: &[Square], rows: usize) {
        let mut inner = canvas.panel(area, "Ways to finish, move by move", "");
        let after = |moves: usize| self.0.get(&queens[..moves]);
        // One way is still a bar, where none is not.
        let length = |moves: usize| after(moves).and_then(MapFigure::ln).map_or(0.0, |ln| 1.0 + ln);
        let longest = (0..=queens.len()).map(length).fold(1.0, f64::max);
        let room = usize::from(inner.width).saturating_sub(NAME_WIDTH + FIGURE_WIDTH + 1);
        for moves in (queens.len() + 1).saturating_sub(inner.height.into())..=queens.len() {
            let name = match moves {
                0 => "start".to_owned(),
                _ => format!("{moves:>2}. {}", queens[moves - 1].name(rows)),
            };
            let figure = match after(moves) {
                Some(MapFigure::Sampled(sampled)) => format!("~{}", sampled.in_words()),
                Some(figure) => figure.describe(),
                None => String::new(),
            };
            let is_dead = after(moves) == Some(&MapFigure::zero());
            let style = if is_dead { canvas.theme.bad() } else { canvas.theme.strong() };
            let [bar, _] = canvas.bar(length(moves) / longest, room, canvas.theme.accent());
            let line = vec![
                Span::raw(format!("{name:<NAME_WIDTH$}")),
                Span::styled(format!("{figure:>FIGURE_WIDTH$} "), style),
                bar,
            ];
            canvas.line(take_top(&mut inner, 1), Line::from(line));
        }
    }
}
