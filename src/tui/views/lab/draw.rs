//! Draws the Lab view.

use ratatui::{
    layout::{Constraint, Layout, Rect},
    text::{Line, Span},
};
use strum::VariantArray;

use super::LabView;
use crate::{
    figures::percent,
    lab::{Axis, Report},
    tui::{
        run::Phase,
        widgets::{Canvas, Hint, chart, take_left, take_top},
    },
};

const TABLE_WIDTH: u16 = 80;
const INTRODUCTION: &str = "Times the count of this board over and over while one setting varies, \
    and shows speed-up and efficiency beside a cost model's prediction. The workers are paced, so \
    16 of them share out work on any machine as 16 cores would. With the pace off (m), the real \
    cores are timed.";
const KEYS: &[Hint] = &[
    Hint::new("enter", "run the experiment"),
    Hint::new("[ ]", "choose what to sweep"),
    Hint::new("o", "open a board, such as classroom"),
    Hint::new("e", "choose an engine, such as bitmask"),
    Hint::new("E", "export the result as SVG or CSV"),
];

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &LabView) {
    let report = view.report.lock().clone();
    draw_top_line(canvas, take_top(&mut area, 1), view, &report);
    if report.measurements.is_empty() {
        canvas.invitation(area, "Lab", INTRODUCTION, KEYS);
    } else if area.width >= TABLE_WIDTH + 50 && area.height >= 26 {
        draw_side_by_side(canvas, area, &report, view.page);
    } else {
        draw_page(canvas, area, &report, view.page);
    }
}

fn draw_top_line(canvas: &mut Canvas, mut area: Rect, view: &LabView, report: &Report) {
    let theme = canvas.theme;
    let axes = Axis::VARIANTS.iter().map(|&axis| {
        Span::styled(
            format!(" {axis} "),
            if axis == view.axis { theme.selected() } else { theme.dim() },
        )
    });
    canvas.line(
        take_left(&mut area, 42),
        [Span::raw(" sweep ")].into_iter().chain(axes).collect::<Line>(),
    );
    canvas.line(area, Line::styled(status(view, report) + " ", theme.gold()).right_aligned());
}

fn status(view: &LabView, report: &Report) -> String {
    let Some(run) = &view.run else { return String::new() };
    let watch = run.watch();
    let run = watch.snapshot();
    match watch.phase {
        Phase::Running if run.paused => "paused".to_owned(),
        Phase::Running => format!("{} timing {}", percent(run.progress), run.method.detail),
        Phase::Stopped => "cancelled".to_owned(),
        Phase::Finished => report.caveat().unwrap_or_default(),
    }
}

/// Every table, and as many charts as fit from number `page` on.
fn draw_side_by_side(canvas: &mut Canvas, mut area: Rect, report: &Report, page: isize) {
    let [measured, model, predicted] = report.tables();
    let charts = report.charts();
    let mut left = take_left(&mut area, TABLE_WIDTH);
    chart::table(canvas, &mut left, &measured, &report.constants());
    chart::table(canvas, &mut left, &model, "");
    chart::table(canvas, &mut left, &predicted, "");
    let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
    for (number, slot) in (page..).zip([upper, lower, left]).filter(|(_, slot)| slot.height >= 9) {
        chart::draw(canvas, slot, &charts[number.rem_euclid(charts.len() as isize) as usize], "");
    }
}

/// The measurements, over one chart or other table.
fn draw_page(canvas: &mut Canvas, mut area: Rect, report: &Report, page: isize) {
    let [measured, model, predicted] = report.tables();
    let charts = report.charts();
    chart::table(canvas, &mut area, &measured, &report.constants());
    let pages = charts.len() + 2;
    let page = page.rem_euclid(pages as isize) as usize;
    let note = format!("{} of {pages}", page + 1);
    match page {
        0 => chart::draw(canvas, area, &charts[0], &note),
        1 => chart::table(canvas, &mut area, &model, &note),
        2 => chart::table(canvas, &mut area, &predicted, &note),
        later => chart::draw(canvas, area, &charts[later - 2], &note),
    }
}
