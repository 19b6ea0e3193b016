//! What differs when the workers are another program's: they have names, their work is time, and
//! a runtime keeps many threads that do nothing.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use crate::{
    figures::{counted, duration, grouped, percent},
    schedule::{Snapshot, WorkerKind, WorkerSnapshot},
    tui::widgets::{Canvas, elided, take_bottom, take_top},
};

/// A thread with less than this part of the busiest one's time counts as idle.
const IDLE_PART: f64 = 0.02;
/// Up to this many threads are all drawn, idle or not.
const FEW_THREADS: usize = 4;
const COLUMN: u16 = 9;

/// The name of `lane`. Another program's is shortened to `width`, and says the number by which the
/// tree marks it.
pub(in crate::tui) fn label(run: &Snapshot, lane: usize, width: u16) -> String {
    let name = run.lane_name(lane);
    let number = lane.to_string();
    let digits = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    if !run.is_foreign() {
        name
    } else if run.kind == WorkerKind::Threads {
        elided(&name, width)
    } else if digits == number {
        if name.chars().count() <= width.into() { name } else { number }
    } else {
        let name = name.strip_prefix("worker ").unwrap_or(&name);
        format!("{number}:{}", elided(name, width.saturating_sub(number.len() as u16 + 1)))
    }
}

/// A worker's time in at most `width` columns, with its tasks if those fit.
pub(super) fn amount_within(run: &Snapshot, worker: &WorkerSnapshot, width: usize) -> String {
    let time = run.amount(worker.totals.nodes);
    let tasks = counted(worker.totals.tasks, "task");
    let fuller = match run.kind == WorkerKind::Named {
        true => [format!("{tasks}, {time}"), tasks],
        false => [format!("{time} of CPU"), format!("{time} CPU")],
    };
    fuller.into_iter().find(|text| text.len() <= width).unwrap_or(time)
}

/// The lanes that get a graph. Idle threads get one line at the foot of `area` instead.
pub(super) fn lanes_worth_drawing(
    canvas: &mut Canvas,
    area: &mut Rect,
    run: &Snapshot,
) -> Vec<usize> {
    let all = 0..run.workers.len();
    if run.kind != WorkerKind::Threads || all.len() <= FEW_THREADS {
        return all.collect();
    }
    let cpu = |lane: usize| run.workers[lane].totals.cpu;
    let most = all.clone().map(cpu).fold(0.0, f64::max);
    let (busy, idle): (Vec<_>, Vec<_>) = all.partition(|&lane| cpu(lane) >= IDLE_PART * most);
    if !idle.is_empty() {
        let remark = format!("and {} nearly idle", grouped(idle.len()));
        canvas.line(take_bottom(area, 1), canvas.aside(remark));
    }
    busy
}

/// A table of the workers, the busiest first.
pub(super) fn draw_details(canvas: &mut Canvas, mut area: Rect, run: &Snapshot) {
    let width = area.width.saturating_sub(3 * COLUMN).min(24);
    let row = |name: String, style, cells: [String; 3]| {
        let cells = cells.iter().map(|cell| format!("{cell:>0$}", COLUMN.into())).join("");
        Line::from(vec![Span::styled(format!("{name:<0$}", width.into()), style), Span::raw(cells)])
    };
    let headings = if run.kind == WorkerKind::Named {
        ["tasks", "busy", "load"]
    } else {
        ["CPU time", "waited", "load"]
    };
    let heading = row(String::new(), canvas.theme.dim(), headings.map(str::to_owned));
    canvas.line(take_top(&mut area, 1), heading.style(canvas.theme.dim()));
    let workers = run.workers.iter().enumerate();
    let busiest =
        workers.sorted_by(|(_, one), (_, other)| other.totals.busy.total_cmp(&one.totals.busy));
    for (place, (lane, worker)) in area.rows().zip(busiest) {
        let totals = &worker.totals;
        let load = percent(worker.busy_share);
        let cells = match run.kind == WorkerKind::Named {
            true => [grouped(totals.tasks), duration(totals.busy), load],
            false => [duration(totals.cpu), duration(totals.waiting), load],
        };
        canvas.line(place, row(label(run, lane, width), canvas.theme.series(lane).bold(), cells));
    }
}
