//! Workers by the dozen: one column each, as tall as it is busy, under their totals.

use ratatui::{layout::Rect, text::Span};

use crate::{
    figures::{compact, percent},
    schedule::Snapshot,
    tui::widgets::{Canvas, Click, Spot, level, take_top},
};

/// The width of a worker with its number and its work.
const ROOMY: u16 = 12;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, run: &Snapshot) {
    let totals = [
        ("workers", run.workers.len().to_string()),
        ("busy", percent(run.mean(|worker| worker.busy_share))),
        ("cpu", percent(run.mean(|worker| worker.cpu_share))),
        ("done", compact(run.sum(|totals| totals.tasks) as f64)),
    ];
    canvas.line(take_top(&mut area, 1), canvas.figures(totals));
    let is_roomy = usize::from(area.width / ROOMY) * usize::from(area.height) >= run.workers.len();
    let width = if is_roomy { ROOMY } else { 1 };
    let places = area.rows().flat_map(|row| {
        (0..row.width / width).map(move |place| Rect { x: row.x + place * width, width, ..row })
    });
    for ((number, worker), place) in run.workers.iter().enumerate().zip(places) {
        let column = level((0.875 * worker.busy_share).max(0.125));
        let cell = if is_roomy {
            let nodes = compact(worker.totals.nodes as f64);
            Span::styled(format!("{number:>3} {column} {nodes}"), canvas.theme.series(number))
        } else {
            Span::styled(column.to_string(), canvas.theme.accent())
        };
        canvas.line(place, cell);
        canvas.targets.add(place, Click::Spot(Spot::Worker(number)));
    }
}
