//! A line of text that is being typed.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::{
    layout::Rect,
    style::{Modifier, Style},
    text::Span,
};
use tui_input::{Input, InputRequest};

use crate::{
    format::printable,
    tui::{
        actions::{is_alt, is_control},
        widgets::{Canvas, take_left},
    },
};

/// The most characters that one paste adds.
const LONGEST_PASTE: usize = 4096;

/// The character that `key` types, if it is no command.
pub(super) fn typed(key: KeyEvent) -> Option<char> {
    match key.code {
        KeyCode::Char(character) if !is_control(key) && !is_alt(key) => Some(character),
        _ => None,
    }
}

pub(super) fn insert(line: &mut Input, text: &str) {
    let is_plain = |character: &char| printable(&character.to_string()).chars().count() == 1;
    for character in text.chars().filter(is_plain).take(LONGEST_PASTE) {
        line.handle(InputRequest::InsertChar(character));
    }
}

/// Draws `line` after `sign`, scrolled so that its cursor is in sight.
pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, sign: &str, line: &Input, style: Style) {
    canvas.line(take_left(&mut area, 2), Span::styled(sign, canvas.theme.key()));
    let hidden = line.visual_scroll(area.width.saturating_sub(1).into());
    let cursor_byte = line.value().chars().take(line.cursor()).map(char::len_utf8).sum();
    let (before, rest) = line.value().split_at(cursor_byte);
    let (under_cursor, after) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
    let cursor = match under_cursor {
        "" => Span::raw("_"),
        character => Span::styled(character, style.add_modifier(Modifier::REVERSED)),
    };
    let before = Span::styled(without_columns(before, hidden), style);
    canvas.clipped_line(area, vec![before, cursor, Span::styled(after, style)]);
}

/// `text` without as many characters as fill its first `columns`.
fn without_columns(text: &str, columns: usize) -> &str {
    let mut passed = 0;
    text.trim_start_matches(|character: char| {
        let is_hidden = passed < columns;
        passed += Span::raw(character.to_string()).width();
        is_hidden
    })
}
