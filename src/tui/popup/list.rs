//! A list with one row selected.

use crossterm::event::KeyCode;
use ratatui::{
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use crate::tui::widgets::Canvas;

/// The rows that Page Up and Page Down pass.
const PAGE: usize = 20;

/// The row that `key` leads to, in a list that wraps round.
pub(super) fn moved(selected: usize, length: usize, key: KeyCode) -> usize {
    match key {
        KeyCode::Down | KeyCode::Char('j') | KeyCode::Tab => (selected + 1) % length,
        KeyCode::Up | KeyCode::Char('k') | KeyCode::BackTab => (selected + length - 1) % length,
        KeyCode::PageDown => (selected + PAGE).min(length - 1),
        KeyCode::PageUp => selected.saturating_sub(PAGE),
        KeyCode::Home => 0,
        KeyCode::End => length - 1,
        _ => selected,
    }
}

/// One item of a list, with a quieter note at the right.
pub(super) struct Row {
    pub text: String,
    pub aside: String,
}

/// The rows of as many `items` as fit, with the selected one among them.
pub(super) fn draw<T>(
    canvas: &mut Canvas,
    area: Rect,
    items: impl ExactSizeIterator<Item = T>,
    row: impl Fn(T) -> Row,
    selected: usize,
) {
    let first = (selected + 2).saturating_sub(area.height.into()).min(selected);
    let width = usize::from(area.width);
    let length = items.len();
    for ((number, item), line) in items.enumerate().skip(first).zip(area.rows()) {
        let Row { text, aside } = row(item);
        let mark = match number {
            _ if number == selected => '▸',
            _ if number == first && first > 0 => '↑',
            _ if line.bottom() == area.bottom() && number + 1 < length => '↓',
            _ => ' ',
        };
        let theme = canvas.theme;
        let [plain, quiet] =
            if number == selected { [theme.selected(); 2] } else { [Style::new(), theme.dim()] };
        let room = width.saturating_sub(aside.chars().count() + 4);
        let spans = [
            Span::styled(format!("{mark} {text:<room$} "), plain),
            Span::styled(aside + " ", quiet),
        ];
        canvas.line(line, Line::from_iter(spans));
    }
}
