//! Draws the Sweeps view.

use ratatui::{
    layout::{Constraint, Layout, Rect},
    text::{Line, Span},
};
use strum::VariantArray;

use super::{Page, SweepsView};
use crate::{
    figures::percent,
    lab::Axis,
    tui::{
        actions::{Action, SweepsAction},
        run::{Phase, Run},
        widgets::{Canvas, Hint, board, chart, take_bottom, take_left, take_top, wrapped_height},
    },
};

const TABLE_WIDTH: u16 = 80;
const INTRODUCTION: &str = "A sweep times the count of your board over and over while one setting \
    varies, and charts the speed-up.\n\nIt runs in slow motion, so 16 workers share out work on any \
    machine as 16 cores would. With the pace off, the real cores are timed.";
const KEYS: &[Hint] = &[
    Hint::of(Action::Sweeps(SweepsAction::Start), "run the sweep"),
    Hint::pair(
        Action::Sweeps(SweepsAction::Vary(-1)),
        Action::Sweeps(SweepsAction::Vary(1)),
        "choose what to vary",
    ),
    Hint::of(Action::Open, "open another board, such as classroom"),
    Hint::of(Action::Settings, "change the pace or another setting"),
];

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &SweepsView) {
    let report = view.report.lock().clone();
    draw_top_line(canvas, take_top(&mut area, 1), view);
    if report.measurements.is_empty() && view.run.as_ref().is_some_and(Run::is_running) {
        return canvas.invitation(area, "Sweeps", "Timing the first setting…", &[]);
    } else if report.measurements.is_empty() {
        return canvas.invitation(area, "Sweeps", INTRODUCTION, KEYS);
    }
    if let Some(warning) = report.warning().or_else(|| report.caveat()) {
        let lines = vec![Line::styled(warning, canvas.theme.gold())];
        let height = wrapped_height(&lines, area.width.saturating_sub(2));
        let mut place = take_bottom(&mut area, height);
        take_left(&mut place, 1);
        canvas.text(place, lines);
    }
    let pages = view.pages(&report);
    let front = view.page_in(&pages);
    let note = format!("{} of {}", front + 1, pages.len());
    if area.width >= TABLE_WIDTH + 50 && area.height >= 26 {
        let mut left = take_left(&mut area, TABLE_WIDTH);
        for (number, table) in report.tables().iter().enumerate() {
            if usize::from(left.height) >= table.rows.len() + 2 {
                let note = if number == 0 { report.constants() } else { String::new() };
                chart::table(canvas, &mut left, table, &note);
            }
        }
        let mut later = pages.iter().cycle().skip(front + 1);
        if let Some(chart) = later.find(|page| matches!(page, Page::Chart(_)))
            && left.height >= 12
        {
            draw_page(canvas, left, chart, "");
        }
    } else if area.height >= 30 && matches!(pages[front], Page::Chart(_)) {
        let [upper, _] =
            Layout::vertical([Constraint::Percentage(40), Constraint::Fill(1)]).areas(area);
        let table = &report.tables()[0];
        if table.rows.len() + 2 <= upper.height.into() {
            chart::table(canvas, &mut area, table, &report.constants());
        }
    }
    draw_page(canvas, area, &pages[front], &note);
}

fn draw_page(canvas: &mut Canvas, area: Rect, page: &Page, note: &str) {
    match page {
        Page::Chart(chart) => chart::draw(canvas, area, chart, note),
        Page::Table(table) => chart::table_in(canvas, area, table, note),
    }
}

fn draw_top_line(canvas: &mut Canvas, mut area: Rect, view: &SweepsView) {
    let theme = canvas.theme;
    let axes = Axis::VARIANTS.iter().map(|&axis| {
        Span::styled(
            format!(" {axis} "),
            if axis == view.axis { theme.selected() } else { theme.dim() },
        )
    });
    let choice: Line = [Span::raw(" vary ")].into_iter().chain(axes).collect();
    canvas.line(take_left(&mut area, choice.width() as u16 + 1), choice);
    canvas.line(area, Line::styled(status(view) + " ", theme.gold()).right_aligned());
}

/// How far the sweep has come, or else which board it is about.
fn status(view: &SweepsView) -> String {
    let board = || board::question_facts(&view.question).join(" · ");
    let Some(run) = &view.run else { return board() };
    let watch = run.watch();
    let run = watch.snapshot();
    match watch.phase {
        Phase::Running if run.paused => "paused".to_owned(),
        Phase::Running => format!("{} timing {}", percent(run.progress), run.method.detail),
        Phase::Stopped => "cancelled".to_owned(),
        Phase::Finished => board(),
    }
}
