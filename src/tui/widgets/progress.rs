//! How far a run has come, in words and as a bar.

use itertools::Itertools;
use ratatui::text::{Line, Span};

use super::Canvas;
use crate::{
    figures::{compact, duration, percent},
    tui::run::{Phase, Watch},
};

/// Such as `Solving · simd · steal`.
pub(in crate::tui) fn title(watch: &Watch, doing: &str, done: &str) -> String {
    let run = watch.snapshot();
    let state = match watch.phase {
        Phase::Running if watch.monitor.control().is_paused() => "Paused",
        Phase::Running => doing,
        Phase::Finished => done,
        Phase::Stopped => "Cancelled",
    };
    [state, run.method.engine, run.scheduler.into()]
        .iter()
        .filter(|part| !part.is_empty())
        .join(" · ")
}

/// A run's progress bar, time and work, for a panel `width` wide.
pub(in crate::tui) fn lines(canvas: &Canvas, watch: &Watch, width: u16) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let mut lines = Vec::new();
    let mut time = duration(run.seconds);
    if watch.is_running() {
        let bar = canvas.bar(run.progress, width.saturating_sub(9).into(), canvas.theme.good());
        let share = Span::raw(format!("{:>5}", percent(run.progress.min(0.99))));
        lines.push(bar.into_iter().chain([share]).collect());
        if let Some(left) = run.time_left {
            time += &format!(", about {} left", duration(left));
        }
    }
    lines.push(canvas.figures([("time", time)]));
    if !run.method.unit.is_empty() {
        let work = format!("{} at {}/s", compact(run.nodes() as f64), compact(run.rate()));
        lines.push(canvas.figures([(run.method.unit, work)]));
    }
    if run.resumed > 0.0 {
        lines.push(canvas.figures([("resumed at", percent(run.resumed))]));
    }
    if !run.method.detail.is_empty() {
        lines.push(canvas.aside(&run.method.detail));
    } else if watch.is_running() {
        lines.push(canvas.aside("planning…"));
    }
    lines
}
