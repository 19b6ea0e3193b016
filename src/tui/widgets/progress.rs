//! How far a run has come, in words and as a bar.

use ratatui::text::{Line, Span};

use super::Canvas;
use crate::{
    figures::{compact, duration, percent, rate},
    schedule::Snapshot,
    tui::run::{Phase, WatchedRun},
};

/// The state of a run in a word: `doing`, `done`, or how it was interrupted.
pub(in crate::tui) fn state<'a>(watch: &WatchedRun, doing: &'a str, done: &'a str) -> &'a str {
    match watch.phase {
        Phase::Running if watch.monitor.control().is_paused() => "Paused",
        Phase::Running => doing,
        Phase::Finished => done,
        Phase::Stopped => "Cancelled",
    }
}

/// Says that a run is or was in slow motion.
pub(in crate::tui) fn pace_note(run: &Snapshot, width: u16) -> String {
    match run.pace {
        Some(pace) => {
            let short = format!("Slow motion · {}", rate(pace, run.method.unit));
            let wordings = [format!("{short} a worker"), short];
            let fitting = wordings.into_iter().find(|text| text.chars().count() <= width.into());
            fitting.unwrap_or_else(|| "Slow motion".to_owned())
        }
        None if run.was_paced => "Began in slow motion".to_owned(),
        None => String::new(),
    }
}

/// What to call the time of a run, since a paced one says nothing of the program's speed.
pub(in crate::tui) fn time_label(run: &Snapshot) -> &'static str {
    if run.was_paced { "slowed time" } else { "time" }
}

/// A bar and a percentage, `width` columns in all.
pub(in crate::tui) fn bar(canvas: &Canvas, run: &Snapshot, width: u16) -> Line<'static> {
    let bar = canvas.bar(run.progress, width.saturating_sub(5).into(), canvas.theme.good());
    bar.into_iter().chain([Span::raw(format!("{:>5}", percent(run.progress.min(0.99))))]).collect()
}

/// The time so far, and an estimate of the time left.
pub(in crate::tui) fn time(canvas: &Canvas, watch: &WatchedRun) -> Line<'static> {
    let run = watch.snapshot();
    let mut time = duration(run.seconds);
    // A pace controller changes the pace, so the past is no guide to a paced run's end.
    if let Some(left) = run.time_left.filter(|_| watch.is_running() && !run.was_paced) {
        time += &format!(", about {} left", duration(left));
    }
    canvas.figures([(time_label(run), time)])
}

/// The work of all workers together, and their speed unless that is held back.
pub(in crate::tui) fn work(canvas: &Canvas, run: &Snapshot) -> Option<Line<'static>> {
    let mut work = compact(run.nodes() as f64);
    if !run.was_paced {
        work += &format!(" at {}/s", compact(run.rate()));
    }
    (!run.method.unit.is_empty()).then(|| canvas.figures([(run.method.unit, work)]))
}
