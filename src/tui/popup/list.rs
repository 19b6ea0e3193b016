//! A list with one row selected.

use crossterm::event::KeyCode;
use ratatui::{layout::Rect, text::Line};

use crate::tui::widgets::Canvas;

/// The row that `key` leads to, in a list that wraps round.
pub(super) fn moved(selected: usize, length: usize, key: KeyCode) -> usize {
    match key {
        KeyCode::Down | KeyCode::Char('j') | KeyCode::Tab => (selected + 1) % length,
        KeyCode::Up | KeyCode::Char('k') | KeyCode::BackTab => (selected + length - 1) % length,
        KeyCode::Home => 0,
        KeyCode::End => length - 1,
        _ => selected,
    }
}

/// As many of `rows` as fit, with the selected one among them.
pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    rows: impl ExactSizeIterator<Item = String>,
    selected: usize,
) {
    let first = (selected + 2).saturating_sub(area.height.into()).min(selected);
    let width = usize::from(area.width);
    let length = rows.len();
    for ((number, text), line) in rows.enumerate().skip(first).zip(area.rows()) {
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
