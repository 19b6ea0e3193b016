//! The workers: as much of each as there is room for, down to one character.

mod cards;
mod grid;
mod rows;

use ratatui::{layout::Rect, text::Line};

use super::{
    Canvas,
    flame::{self, Flame},
    take_bottom, take_top,
};
use crate::{
    board::Board,
    figures::{compact, counted, grouped, percent},
    schedule::{Dealing, Monitor, Snapshot, WorkerView, cores},
};

/// The workers of one run.
#[derive(Clone, Copy)]
pub(in crate::tui) struct Workers<'a> {
    pub monitor: &'a Monitor,
    /// The board, if the workers have positions on it.
    pub board: Option<&'a Board>,
    /// The one whose position is on the large board.
    pub followed: Option<usize>,
}

impl Workers<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let run = self.monitor.snapshot();
        let note = match run.workers.len() {
            1 => String::new(),
            _ => format!("imbalance {}", percent(run.imbalance())),
        };
        let mut inner = canvas.panel(area, &title(run, area.width), &note);
        let mut summary = summary(canvas, run);
        if canvas.footnote(area, summary[0].clone(), note.len()) {
            summary.remove(0);
        }
        // The workers come first, and the summary has what they leave.
        let spare = inner.height.saturating_sub(self.least_height());
        for line in summary.into_iter().take(spare.into()).rev() {
            canvas.line(take_bottom(&mut inner, 1), line);
        }
        if let Some(board) = self.board
            && let Some(spread) = cards::Spread::best(board, run.workers.len(), inner.as_size())
        {
            spread.draw(canvas, inner, self, board);
        } else if run.workers.len() <= inner.height.into() {
            rows::draw(canvas, inner, run, self.followed);
        } else {
            grid::draw(canvas, inner, run);
        }
    }

    fn least_height(&self) -> u16 {
        let workers = self.monitor.snapshot().workers.len() as u16;
        if self.board.is_some() { cards::USUAL_HEIGHT } else { workers.min(4) }
    }
}

/// Draws workers that have no positions to show, and under them their tasks if there is room.
pub(in crate::tui) fn draw_with_tasks(canvas: &mut Canvas, mut area: Rect, monitor: &Monitor) {
    let needed = (2 * monitor.snapshot().workers.len() as u16 + 3).min(area.height.max(10) * 2 / 3);
    let height = if area.height >= needed + flame::LEAST_HEIGHT { needed } else { area.height };
    Workers { monitor, board: None, followed: None }.draw(canvas, take_top(&mut area, height));
    if !area.is_empty() {
        Flame::whole(monitor, 0).panel(canvas, area, "");
    }
}

/// Such as `outnumber the 2 cores`, if the workers do.
pub(in crate::tui) fn crowding(run: &Snapshot) -> Option<String> {
    (run.workers.len() > cores()).then(|| format!("outnumber the {}", counted(cores(), "core")))
}

fn title(run: &Snapshot, width: u16) -> String {
    let Some(crowding) = crowding(run) else { return "Workers".to_owned() };
    let long = format!("Workers · {} {crowding}", run.workers.len());
    if long.chars().count() + 4 <= width.into() { long } else { format!("Workers {crowding}") }
}

/// A worker's nodes in at most `width` columns, with their unit and every digit if those fit.
fn nodes_within(run: &Snapshot, worker: &WorkerView, width: usize) -> String {
    let exact = grouped(worker.totals.nodes);
    let rounded = compact(worker.totals.nodes as f64);
    let unit = if worker.totals.nodes == 1 {
        run.method.unit.trim_end_matches('s')
    } else {
        run.method.unit
    };
    let fuller = [format!("{exact} {unit}"), exact, format!("{rounded} {unit}")];
    fuller.into_iter().find(|text| text.len() <= width).unwrap_or(rounded)
}

/// Under an emitter, what a worker's channel holds and how long it has waited.
fn queue(run: &Snapshot, worker: &WorkerView) -> Option<String> {
    let waited = percent(worker.totals.waiting / run.seconds.max(1e-9));
    run.emitter.as_ref().map(|_| format!("queue {}  waited {waited}", worker.totals.queued))
}

/// What the scheduler has done: a line of figures, and perhaps what holds it back.
pub(in crate::tui) fn summary(canvas: &Canvas, run: &Snapshot) -> Vec<Line<'static>> {
    let tasks = |count: u64| compact(count as f64);
    match &run.emitter {
        Some(emitter) => {
            let figures = canvas.figures([
                ("emitter busy", percent(emitter.busy_share)),
                ("dealt", tasks(emitter.totals.tasks)),
            ]);
            let limit = limit(run, emitter).map(|limit| Line::styled(limit, canvas.theme.gold()));
            [figures].into_iter().chain(limit).collect()
        }
        None if run.scheduler.policy().steals => {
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

/// Why the workers under `emitter` wait, if they wait much.
fn limit(run: &Snapshot, emitter: &WorkerView) -> Option<&'static str> {
    let waiting = run.mean(|worker| worker.totals.waiting) / run.seconds.max(1e-9);
    if waiting <= 0.1 || run.seconds <= 0.05 {
        None
    } else if emitter.busy_share > 0.5 {
        Some("the emitter cannot keep up")
    } else if run.scheduler.policy().dealing == Dealing::InTurn {
        Some("workers wait for their turn")
    } else {
        Some("workers wait for tasks")
    }
}
