//! Each worker's node count, and its load over time: the share of each moment in which it had a task.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{Workers, label, nodes_within};
use crate::{
    figures::percent,
    tui::{
        run::WatchedRun,
        widgets::{
            Canvas, Click, Spot,
            axis::{self, Period},
            take_bottom, take_left, take_right, take_top,
        },
    },
};

/// The axis of a run under way is this many seconds long, and doubles whenever it is full.
const FIRST_PERIOD: f64 = 8.0;
/// Workers report about this late, so the last moments are not drawn yet.
const LAG: f64 = 0.06;
/// The present load is the mean over this many seconds.
const PRESENT: f64 = 0.3;
const TALLEST_GRAPH: u16 = 6;
const NARROWEST_COLUMN: u16 = 32;
const SCALE_WIDTH: u16 = 5;
/// The room for a time beside a name.
const AMOUNT_WIDTH: u16 = 9;
const FIGURE_WIDTH: u16 = 5;

/// The height that `workers` graphs and their axis should have in `area`.
pub(super) fn wanted_height(workers: usize, area: Rect) -> u16 {
    let most_columns = usize::from(area.width / NARROWEST_COLUMN).max(1);
    let each = if area.height >= 28 { 3 } else { 2 };
    1 + if workers <= 4 { each * workers } else { workers.min(2 * workers.div_ceil(most_columns)) }
        as u16
}

/// The columns of graphs that `workers` need in `area`, unless they are too many for a row each.
pub(super) fn columns_for(workers: usize, area: Rect) -> Option<u16> {
    let rows = usize::from(area.height.checked_sub(1).filter(|&rows| rows > 0)?);
    let columns = workers.div_ceil(rows).max(1);
    (columns == 1 || columns <= usize::from(area.width / NARROWEST_COLUMN))
        .then_some(columns as u16)
}

/// The time that the graphs span.
pub(super) fn period(watch: &WatchedRun) -> Period {
    let seconds = watch.snapshot().seconds;
    // Another program is not slowed down to fill the axis.
    let first = if watch.snapshot().is_foreign() { FIRST_PERIOD / 4.0 } else { FIRST_PERIOD };
    let doublings = (seconds / first).log2().ceil().max(0.0);
    Period::until(if watch.is_running() { first * doublings.exp2() } else { seconds })
}

/// The load of `worker` in each of `columns` parts of the period, as far as those have passed.
pub(super) fn history(watch: &WatchedRun, worker: usize, columns: u16) -> Vec<f64> {
    let Some(timeline) = watch.monitor.timeline().filter(|_| columns > 0) else {
        return Vec::new();
    };
    let period = period(watch);
    let known = if watch.is_running() { watch.snapshot().seconds - LAG } else { f64::INFINITY };
    let slices = timeline.slices(worker, period.start, period.end, columns.into());
    let past = slices.into_iter().take_while(|slice| slice.end <= known);
    past.map(|slice| slice.busy / (slice.end - slice.start)).collect()
}

/// The load now, or over the whole of a run that has ended.
pub(super) fn present(watch: &WatchedRun, worker: usize) -> f64 {
    let run = watch.snapshot();
    let end = run.seconds - LAG;
    match watch.monitor.timeline().filter(|_| watch.is_running() && end > PRESENT) {
        Some(timeline) => {
            (timeline.slices(worker, end - PRESENT, end, 1)[0].busy / PRESENT).min(1.0)
        }
        None => run.workers[worker].busy_share,
    }
}

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    workers: &Workers,
    lanes: &[usize],
    columns: u16,
) {
    let is_foreign = workers.watch.snapshot().is_foreign();
    let per_column = lanes.len().div_ceil(columns.into()).max(1);
    let each = ((area.height - 1) / per_column as u16).min(TALLEST_GRAPH);
    let width = (area.width + 2) / columns;
    for lanes in lanes.chunks(per_column) {
        let mut column = take_left(&mut area, width.saturating_sub(2));
        take_left(&mut area, 2);
        let labels = match (each, column.width) {
            (1, 60..) if is_foreign => 30,
            (1, 40..) if is_foreign => 22,
            (1, 60..) => 24,
            (1, _) => 13,
            (_, 60..) => 20 + SCALE_WIDTH,
            _ => 12 + SCALE_WIDTH,
        };
        for &worker in lanes {
            draw_worker(canvas, take_top(&mut column, each), workers, worker, labels);
        }
        let mut ruler = take_top(&mut column, 1);
        let heading = if each == 1 { "load, 0-100%" } else { "load over time" };
        canvas.line(take_left(&mut ruler, labels), canvas.aside(heading));
        let figure = if workers.watch.is_running() { "now" } else { "mean" };
        canvas.line(take_right(&mut ruler, FIGURE_WIDTH), canvas.aside(figure).right_aligned());
        axis::draw(canvas, ruler, period(workers.watch));
    }
}

/// The name and the nodes take the first `labels` columns of `area`; the graph and the load follow.
fn draw_worker(canvas: &mut Canvas, mut area: Rect, workers: &Workers, worker: usize, labels: u16) {
    let theme = canvas.theme;
    let watch = workers.watch;
    let run = watch.snapshot();
    canvas.targets.add(area, Click::Spot(Spot::Worker(worker)));
    let mut text = take_left(&mut area, labels);
    let colour = theme.series(worker);
    let sign = if workers.followed == Some(worker) { "◂" } else { "" };
    let load = Line::from(percent(present(watch, worker))).right_aligned();
    canvas.line(take_right(&mut area, FIGURE_WIDTH), load);
    let nodes = |width: u16| nodes_within(run, &run.workers[worker], width.into());
    if area.height == 1 && run.is_foreign() {
        let amount = Line::styled(nodes(AMOUNT_WIDTH - 2) + " ", theme.strong()).right_aligned();
        canvas.line(take_right(&mut text, AMOUNT_WIDTH), amount);
        canvas.line(text, Line::styled(label(run, worker, text.width), colour.bold()));
    } else if area.height == 1 {
        let name = format!("{:<3}", format!("{worker}{sign}"));
        let room = text.width.saturating_sub(4);
        let count = Span::styled(format!("{:>1$} ", nodes(room), room.into()), theme.strong());
        canvas.line(text, vec![Span::styled(name, colour.bold()), count]);
    } else {
        draw_scale(canvas, take_right(&mut text, SCALE_WIDTH));
        let first = take_top(&mut text, 1);
        // A long name keeps a gap before the scale.
        let room = first.width.saturating_sub(1);
        let names = [label(run, worker, room), worker.to_string()].map(|name| name + sign);
        let name = names.into_iter().find(|name| name.chars().count() <= first.width.into());
        canvas.line(first, Line::styled(name.unwrap_or_default(), colour.bold()));
        canvas.line(take_top(&mut text, 1), Line::styled(nodes(text.width), theme.strong()));
    }
    canvas.area_graph(area, &history(watch, worker, area.width), colour);
}

/// The labels of a graph that runs from 0 to 100 %.
pub(super) fn draw_scale(canvas: &mut Canvas, mut area: Rect) {
    canvas.line(take_top(&mut area, 1), canvas.aside("100%┤").right_aligned());
    canvas.line(take_bottom(&mut area, 1), canvas.aside("0┤").right_aligned());
    area.rows().for_each(|row| canvas.line(row, canvas.aside("│").right_aligned()));
}
