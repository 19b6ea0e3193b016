//! The top line: the numbered sections, and the views of the one that is open.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};
use strum::VariantArray;

use super::{Canvas, Click, take_left, take_right};
use crate::tui::{
    actions::Action,
    sections::{Section, ViewId},
};

const BRAND: &str = " nq-tui ";
/// A narrower window needs the whole line for the sections and the views.
const BRAND_FROM: u16 = 92;
const SECTIONS_FROM: u16 = 78;

pub(in crate::tui) fn draw(canvas: &mut Canvas, mut area: Rect, front: ViewId) {
    let theme = canvas.theme;
    let has_all_names = area.width >= SECTIONS_FROM;
    if area.width >= BRAND_FROM {
        canvas.line(
            take_left(&mut area, BRAND.len() as u16),
            Line::styled(BRAND, theme.gold().bold()),
        );
    }
    for &section in Section::VARIANTS {
        let digit = format!(" {} ", section.digit());
        let label = match section == front.section() {
            true => Line::styled(format!("{digit}{section} "), theme.selected()),
            false if has_all_names => {
                vec![Span::styled(digit, theme.key()), Span::raw(format!("{section} "))].into()
            }
            false => Line::styled(digit, theme.key()),
        };
        let place = take_left(&mut area, label.width() as u16);
        canvas.line(place, label);
        canvas.targets.add(place, Click::Action(Action::ShowSection(section)));
    }
    draw_views(canvas, area, front);
}

fn draw_views(canvas: &mut Canvas, mut area: Rect, front: ViewId) {
    const TAB: &str = "tab ";
    let width = |view: &ViewId| view.to_string().len() as u16 + 2;
    let mut views = front.section().views().collect_vec();
    if views.len() == 1 {
        return;
    }
    if views.iter().map(width).sum::<u16>() + TAB.len() as u16 > area.width {
        views = vec![front];
    }
    let needed = views.iter().map(width).sum::<u16>() + TAB.len() as u16;
    if needed > area.width {
        return;
    }
    let theme = canvas.theme;
    // The views stand near their section, and as far from it as tells them apart.
    let mut row = take_left(&mut area, needed + 4);
    let mut row = take_right(&mut row, needed);
    canvas.line(take_left(&mut row, TAB.len() as u16), Line::styled(TAB, theme.key()));
    for view in views {
        let place = take_left(&mut row, width(&view));
        let label = match view == front {
            true => Line::styled(format!("[{view}]"), theme.strong()),
            false => canvas.aside(format!(" {view} ")),
        };
        canvas.line(place, label);
        canvas.targets.add(place, Click::Action(Action::Show(view)));
    }
}
