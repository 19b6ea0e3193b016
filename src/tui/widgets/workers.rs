//! The workers: as much of each as there is room for, down to one character.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{Canvas, level, take_left, take_top};
use crate::{
    figures::{compact, counted, grouped, percent},
    schedule::{Monitor, Scheduler, Snapshot, WorkerView},
};

/// From this width on, all of a worker's figures fit on one line.
const WIDE: u16 = 68;
const TALLEST_HISTORY: u16 = 12;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    monitor: &Monitor,
    followed: Option<usize>,
) {
    let run = monitor.snapshot();
    let note = if run.workers.len() > 1 {
        format!("imbalance {}", percent(run.imbalance()))
    } else {
        String::new()
    };
    let mut inner = canvas.panel(
        area,
        format!("Workers · {}", run.method.unit).trim_end_matches([' ', '·']),
        &note,
    );
    let summary = summary(canvas, run);
    let room = inner.height.saturating_sub(summary.len() as u16);
    let mut lanes = take_top(&mut inner, room.max(1));
    summary.into_iter().for_each(|line| canvas.line(take_top(&mut inner, 1), line));

    let each = lanes.height / run.workers.len().max(1) as u16;
    if each == 0 {
        return grid(canvas, lanes, run);
    }
    let peak = run
        .workers
        .iter()
        .flat_map(|worker| &worker.history)
        .fold(1.0, |peak, &rate| rate.max(peak));
    for (number, worker) in run.workers.iter().enumerate() {
        let mut lane = take_top(&mut lanes, each.min(TALLEST_HISTORY + 2));
        // A run too short for rates to be sampled shows when the worker was busy instead.
        let history: Vec<f64> = match monitor.timeline().filter(|_| worker.history.len() < 4) {
            Some(timeline) => timeline
                .slices(number, 0.0, run.seconds.max(1e-6), lane.width.saturating_sub(2).into())
                .iter()
                .map(|slice| 0.92 * slice.busy / (slice.end - slice.start))
                .collect(),
            None => worker.history.iter().map(|rate| 0.92 * rate / peak).collect(),
        };
        let style = canvas.theme.series(number);
        let mut first = take_top(&mut lane, 1);
        let name = format!(
            "{number:>width$}{}",
            if followed == Some(number) { '◂' } else { ' ' },
            width = run.workers.len().saturating_sub(1).to_string().len()
        );
        let (tasks, rate) =
            (counted(worker.totals.tasks, "task"), format!("{}/s", compact(worker.rate)));
        let nodes = if worker.totals.nodes < 100_000_000_000 {
            grouped(worker.totals.nodes)
        } else {
            compact(worker.totals.nodes as f64)
        };
        let (figures, second) = match (first.width >= WIDE, each) {
            (true, _) => (format!("{nodes:>15} {rate:>9} {tasks:>13}"), queue(run, worker)),
            (false, 1) => (
                format!(
                    "{:>7} {:>6}",
                    compact(worker.totals.nodes as f64),
                    compact(worker.totals.tasks as f64)
                ),
                None,
            ),
            (false, _) => (
                format!("{nodes:>15}"),
                Some(
                    queue(run, worker)
                        .map_or(format!("{rate}  {tasks}"), |queue| format!("{rate}  {queue}")),
                ),
            ),
        };
        let spare =
            usize::from(first.width).saturating_sub(name.chars().count() + 5 + figures.len());
        let bar = if each == 1 { spare / 2 } else { spare };
        let mut spans = vec![Span::styled(name, style.bold())];
        spans.extend(canvas.bar(worker.busy_share, bar, style));
        spans.extend([
            Span::raw(format!("{:>5}", percent(worker.busy_share))),
            Span::styled(figures, canvas.theme.strong()),
        ]);
        let line = Line::from(spans);
        canvas.line(take_left(&mut first, line.width() as u16 + 1), line);
        if let Some(second) = second.filter(|_| each > 1) {
            first = take_top(&mut lane, 1);
            canvas.line(
                take_left(&mut first, second.len() as u16 + 3),
                canvas.aside(format!("  {second}")),
            );
        }
        take_left(&mut lane, 2);
        lane.height -= u16::from(lane.height > 2);
        canvas.columns(
            if lane.is_empty() { first } else { lane },
            &history,
            canvas.theme.series_shade(number),
        );
    }
}

/// Under an emitter, what a worker's channel holds and how long it has waited.
fn queue(run: &Snapshot, worker: &WorkerView) -> Option<String> {
    run.emitter.as_ref().map(|_| {
        format!(
            "queue {}  waited {}",
            worker.totals.queued,
            percent(worker.totals.waiting / run.seconds.max(1e-9))
        )
    })
}

/// What the scheduler has done.
pub(in crate::tui) fn summary(canvas: &Canvas, run: &Snapshot) -> Vec<Line<'static>> {
    let tasks = |count: u64| compact(count as f64);
    match &run.emitter {
        Some(emitter) => {
            let waiting = run.sum(|totals| totals.waiting)
                / (run.seconds.max(1e-9) * run.workers.len() as f64);
            let limit = match () {
                () if emitter.busy_share > 0.5 && waiting > 0.1 => "the emitter cannot keep up",
                () if waiting > 0.1 && run.scheduler == Scheduler::Farm => {
                    "workers wait for their turn"
                }
                () if waiting > 0.1 => "workers wait for tasks",
                () => "",
            };
            let figures = canvas.figures([
                ("emitter busy", percent(emitter.busy_share)),
                ("dealt", tasks(emitter.totals.tasks)),
            ]);
            [figures]
                .into_iter()
                .chain(
                    (!limit.is_empty() && run.seconds > 0.05)
                        .then(|| Line::styled(limit, canvas.theme.gold())),
                )
                .collect()
        }
        None if run.scheduler == Scheduler::Steal => {
            let made = run.tasks_made();
            let stolen = run.tasks_stolen();
            vec![canvas.figures([
                ("made", tasks(made)),
                ("local", tasks(made - stolen)),
                ("stolen", tasks(stolen)),
            ])]
        }
        None => vec![canvas.figures([("tasks", tasks(run.sum(|totals| totals.tasks)))])],
    }
}

/// One column a worker, as tall as it is busy, under the totals.
fn grid(canvas: &mut Canvas, mut area: Rect, run: &Snapshot) {
    let busy =
        run.workers.iter().map(|worker| worker.busy_share).sum::<f64>() / run.workers.len() as f64;
    let totals = [
        ("workers", run.workers.len().to_string()),
        ("busy", percent(busy)),
        ("done", compact(run.sum(|totals| totals.tasks) as f64)),
    ];
    canvas.line(take_top(&mut area, 1), canvas.figures(totals));
    // Each worker gets its number and its work too, if all of them can.
    let roomy = usize::from(area.width / 13) * usize::from(area.height) >= run.workers.len();
    let cell = |(number, worker): (usize, &WorkerView)| {
        let column = level(worker.busy_share.max(0.125));
        let text = if roomy {
            format!("{number:>3} {column} {:<7}", compact(worker.totals.nodes as f64))
        } else {
            column.to_string()
        };
        Span::styled(text, canvas.theme.series(if roomy { number } else { 0 }))
    };
    let cells: Vec<Span> = run.workers.iter().enumerate().map(cell).collect();
    for row in cells.chunks(usize::from(if roomy { area.width / 13 } else { area.width }).max(1)) {
        canvas.line(take_top(&mut area, 1), row.to_vec());
    }
}
