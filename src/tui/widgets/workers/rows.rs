//! A row or two for each worker.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{nodes_within, queue};
use crate::{
    figures::{compact, counted, percent},
    schedule::{Snapshot, WorkerView},
    tui::widgets::{Canvas, Click, Spot, take_left, take_top},
};

const SHORTEST_BAR: usize = 3;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, run: &Snapshot, followed: Option<usize>) {
    let each = (area.height / run.workers.len() as u16).min(2);
    let digits = (run.workers.len() - 1).to_string().len();
    let peak = run
        .workers
        .iter()
        .flat_map(|worker| &worker.history)
        .fold(1.0, |peak, &rate| rate.max(peak));
    for (number, worker) in run.workers.iter().enumerate() {
        let mut place = take_top(&mut area, each);
        canvas.targets.add(place, Click::Spot(Spot::Worker(number)));
        let name = format!("{number:>digits$}{}", if followed == Some(number) { '◂' } else { ' ' });
        draw_load(canvas, take_top(&mut place, 1), run, number, name);
        take_left(&mut place, digits as u16 + 1);
        let details = details(run, worker);
        canvas.line(take_left(&mut place, details.len() as u16 + 1), canvas.aside(details));
        // The rates of the last half minute, against the highest of any worker.
        let history: Vec<f64> = worker.history.iter().map(|rate| 0.75 * rate / peak).collect();
        canvas.columns(place, &history, canvas.theme.series_shade(number));
    }
}

fn draw_load(canvas: &mut Canvas, area: Rect, run: &Snapshot, number: usize, name: String) {
    let worker = &run.workers[number];
    let colour = canvas.theme.series(number);
    let width = usize::from(area.width);
    let nodes_width = if width >= 56 { 22 } else { 7 };
    let shares = [
        Span::styled(" busy", canvas.theme.dim()),
        Span::raw(format!("{:>5}", percent(worker.busy_share))),
        Span::styled(" cpu", canvas.theme.dim()),
        Span::raw(format!("{:>5}", percent(worker.cpu_share))),
    ];
    let nodes = format!(" {:>nodes_width$}", nodes_within(run, worker, nodes_width));
    let taken = name.chars().count() + shares.iter().map(Span::width).sum::<usize>() + nodes.len();
    let bar = width.checked_sub(taken).filter(|&bar| bar >= SHORTEST_BAR).unwrap_or(0);
    let mut spans = vec![Span::styled(name, colour.bold())];
    spans.extend(canvas.bar(worker.busy_share, bar, colour));
    spans.extend(shares);
    spans.push(Span::styled(nodes, canvas.theme.strong()));
    canvas.line(area, Line::from(spans));
}

fn details(run: &Snapshot, worker: &WorkerView) -> String {
    let rate = format!("{}/s", compact(worker.rate));
    let work = queue(run, worker).unwrap_or_else(|| counted(worker.totals.tasks, "task"));
    format!("{rate:<9} {work:<12}")
}
