//! Cutting the screen into areas.

use ratatui::{layout::Rect, text::Line};

/// Takes `height` rows, or all that there are, off the top of `area`.
pub(in crate::tui) fn take_top(area: &mut Rect, height: u16) -> Rect {
    let top = Rect { height: height.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub(in crate::tui) fn take_left(area: &mut Rect, width: u16) -> Rect {
    let left = Rect { width: width.min(area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}

pub(in crate::tui) fn take_bottom(area: &mut Rect, height: u16) -> Rect {
    let mut bottom = *area;
    *area = take_top(&mut bottom, area.height.saturating_sub(height));
    bottom
}

pub(in crate::tui) fn take_right(area: &mut Rect, width: u16) -> Rect {
    let mut right = *area;
    *area = take_left(&mut right, area.width.saturating_sub(width));
    right
}

pub(in crate::tui) fn centred(area: Rect, width: u16, height: u16) -> Rect {
    let width = width.min(area.width);
    let height = height.min(area.height);
    Rect {
        x: area.x + (area.width - width) / 2,
        y: area.y + (area.height - height) / 2,
        width,
        height,
    }
}

/// The rows that `lines` take when wrapped at `width`.
pub(in crate::tui) fn wrapped_height(lines: &[Line], width: u16) -> u16 {
    let rows: usize =
        lines.iter().map(|line| wrapped_rows(&line.to_string(), width.max(1).into())).sum();
    rows.min(999) as u16
}

fn wrapped_rows(text: &str, width: usize) -> usize {
    let mut rows = 1;
    // The columns taken in the last row, with the space after its last word.
    let mut used = 0;
    for length in text.trim_end().split(' ').map(|word| word.chars().count()) {
        if used + length <= width {
            used += length + 1;
            continue;
        }
        // The word starts a row, unless it is at the start of one, and is broken if it is too long.
        if used == 0 {
            rows -= 1;
        }
        rows += length.div_ceil(width);
        used = (length + width - 1) % width + 2;
    }
    rows
}
