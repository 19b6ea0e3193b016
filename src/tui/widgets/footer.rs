//! The bottom line: a notice, or else the key bar.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{Canvas, Hint, take_left, wrapped_height};
use crate::tui::notice::Notice;

const TALLEST: u16 = 4;

fn wording(notice: &Notice) -> Option<String> {
    match notice {
        Notice::None => None,
        Notice::Remark(text) => Some(format!(" {text}")),
        Notice::Complaint(text) => Some(format!(" ! {text}")),
    }
}

pub(in crate::tui) fn height(notice: &Notice, width: u16) -> u16 {
    wording(notice).map_or(1, |text| wrapped_height(&[text.into()], width).min(TALLEST))
}

pub(in crate::tui) fn draw(canvas: &mut Canvas, mut area: Rect, notice: &Notice, hints: Vec<Hint>) {
    let theme = canvas.theme;
    if let Some(text) = wording(notice) {
        let style = if notice.is_complaint() { theme.bad() } else { theme.gold() };
        return canvas.text(area, vec![Line::styled(text, style)]);
    }
    for hint in fitted(hints, area.width.into()) {
        let place = take_left(&mut area, hint.width() as u16);
        let label = Span::styled(format!(" {} ", hint.label), theme.key());
        canvas.line(place, vec![label, Span::raw(hint.word)]);
        canvas.offer(place, hint, 1);
    }
}

/// Drops hints from the end until they fit, but the last two, help and quit, only after all others.
fn fitted(mut hints: Vec<Hint>, width: usize) -> Vec<Hint> {
    while hints.iter().map(|hint| hint.width()).sum::<usize>() > width + 1 {
        match hints.len() {
            1 | 2 => hints.truncate(hints.len() - 1),
            length => drop(hints.remove(length - 3)),
        }
    }
    hints
}
