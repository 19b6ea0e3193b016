//! The key bar on the last line, and the notice above it.

use ratatui::{
    layout::{Margin, Rect},
    text::Line,
};

use super::{Canvas, Hint, take_bottom, take_right, wrapped_height};
use crate::tui::notice::Notice;

const TALLEST_NOTICE: u16 = 5;

/// Draws `notice` over the last rows of `area`.
pub(in crate::tui) fn draw_notice(canvas: &mut Canvas, mut area: Rect, notice: &Notice) {
    let line = match notice {
        Notice::None => return,
        Notice::Remark(text) => Line::styled(text.clone(), canvas.theme.gold()),
        Notice::Complaint(text) => Line::styled(format!("! {text}"), canvas.theme.bad()),
    };
    let lines = vec![line];
    let height = wrapped_height(&lines, area.width.saturating_sub(2)).min(TALLEST_NOTICE);
    let place = take_bottom(&mut area, height);
    canvas.blank(place);
    canvas.text(place.inner(Margin::new(1, 0)), lines);
}

/// Draws `ways_out` at the right, and as many of `hints` as fit in the rest.
pub(in crate::tui) fn draw_keys(
    canvas: &mut Canvas,
    mut area: Rect,
    hints: &[Hint],
    ways_out: &[Hint],
) {
    let width = |hints: &[Hint]| hints.iter().map(|hint| hint.width(canvas.view)).sum::<u16>();
    let tails = (0..=ways_out.len()).map(|first| &ways_out[first..]);
    let (kept, room) = tails
        .map(|tail| (tail, width(tail)))
        .find(|&(_, room)| room <= area.width + 1)
        .unwrap_or_default();
    canvas.hints(take_right(&mut area, room.saturating_sub(1)), kept);
    canvas.hints(area, hints);
}
