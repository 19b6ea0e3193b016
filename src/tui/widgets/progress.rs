//! How far a run has come, in words and as a bar.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::Canvas;
use crate::{
    figures::{compact, duration, percent, rate},
    schedule::Snapshot,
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

/// Says that a run is or was in slow motion, in at most `width` columns if it can.
pub(in crate::tui) fn pace_note(run: &Snapshot, width: u16) -> String {
    match run.pace {
        Some(pace) => {
            let short = format!("Slow motion · {}", rate(pace, run.method.unit));
            let long = format!("{short} a worker");
            if long.chars().count() <= width.into() { long } else { short }
        }
        None if run.was_paced => "Began in slow motion".to_owned(),
        None => String::new(),
    }
}

/// What to call the time of a run, since a paced one says nothing of the program's speed.
pub(in crate::tui) fn time_label(run: &Snapshot) -> &'static str {
    if run.was_paced { "paced time" } else { "time" }
}

/// Draws `lines` about a run at the top of `area`, under `title` and over its pace.
pub(in crate::tui) fn panel(
    canvas: &mut Canvas,
    area: &mut Rect,
    watch: &Watch,
    title: &str,
    lines: Vec<Line>,
) {
    canvas.noted_panel(
        area,
        title,
        &pace_note(watch.snapshot(), area.width.saturating_sub(4)),
        lines,
    );
}

/// A bar and a percentage, `width` columns in all.
pub(in crate::tui) fn bar(canvas: &Canvas, run: &Snapshot, width: u16) -> Vec<Span<'static>> {
    let bar = canvas.bar(run.progress, width.saturating_sub(5).into(), canvas.theme.good());
    bar.into_iter().chain([Span::raw(format!("{:>5}", percent(run.progress.min(0.99))))]).collect()
}

/// A run's progress bar, time and work, for a panel `width` wide.
pub(in crate::tui) fn lines(canvas: &Canvas, watch: &Watch, width: u16) -> Vec<Line<'static>> {
    let bar =
        watch.is_running().then(|| bar(canvas, watch.snapshot(), width.saturating_sub(4)).into());
    bar.into_iter().chain(figures(canvas, watch, width)).collect()
}

/// The same without the bar.
pub(in crate::tui) fn figures(canvas: &Canvas, watch: &Watch, width: u16) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let mut time = duration(run.seconds);
    // A governor changes the pace, so the past is no guide to a paced run's end.
    if let Some(left) = run.time_left.filter(|_| watch.is_running() && !run.was_paced) {
        time += &format!(", about {} left", duration(left));
    }
    let mut lines = vec![canvas.figures([(time_label(run), time)])];
    if !run.method.unit.is_empty() {
        let mut work = compact(run.nodes() as f64);
        if !run.was_paced {
            work += &format!(" at {}/s", compact(run.rate()));
        }
        let work = canvas.figures([(run.method.unit, work)]);
        // A line that is only sometimes too long would make the panels below it jump.
        if width >= 64 || run.was_paced {
            lines[0].extend(work);
        } else {
            lines.push(work);
        }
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
