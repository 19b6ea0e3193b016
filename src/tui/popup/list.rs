//! A list with one row selected.

use crossterm::event::KeyCode;
use ratatui::{layout::Rect, text::Line};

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

/// The rows of as many `items` as fit, with the selected one among them.
pub(super) fn draw<T>(
    canvas: &mut Canvas,
    area: Rect,
    items: impl ExactSizeIterator<Item = T>,
    row: impl Fn(T) -> String,
    selected: usize,
) {
    let first = (selected + 2).saturating_sub(area.height.into()).min(selected);
    let width = usize::from(area.width);
    let length = items.len();
    for ((number, item), line) in items.enumerate().skip(first).zip(area.rows()) {
        let text = row(item);
        let row = if number == selected {
            Line::styled(format!("▸ {text:<width$}"), canvas.theme.selected())
        } else if number == first && first > 0 {
            format!("↑ {text}").into()
        } else if line.bottom() == area.bottom() && number + 1 < length {
            format!("↓ {text}").into()
        } else {
            format!("  {text}").into()
        };
        canvas.line(line, row);
    }
}
