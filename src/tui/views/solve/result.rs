//! The panel that gives the count, or how far it has come.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::SolveView;
use crate::{
    Count,
    board::{Piece, Place},
    figures::{counted, duration, grouped, percent},
    format::printable,
    schedule::Snapshot,
    tui::{
        actions::{Action, key_name},
        run::WatchedRun,
        settings::Setting,
        widgets::{Canvas, Click, board::clash_lines, progress, take_bottom, take_top},
        workspace::Workspace,
    },
};

/// A run that is expected to take one core longer than this many seconds shows its estimate at first.
const LONG: f64 = 5.0;
const NEXT_RUN: [Setting; 3] = [Setting::Threads, Setting::Scheduler, Setting::Engine];

/// Draws as many of its lines as fit in `area`, the most important first.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, view: &SolveView, workspace: &Workspace) {
    let watch = view.solving.watch();
    let title = match &watch {
        Some(watch) => progress::state(watch, "Solving", "Solved"),
        None if workspace.runs.control().is_some_and(|run| run.is_paused())
            && view.solving.is_choosing_pace() =>
        {
            "Paused"
        }
        None if view.solving.is_choosing_pace() => "Solving",
        None => "Count",
    };
    let pace = watch
        .as_ref()
        .map(|watch| progress::pace_note(watch.snapshot(), area.width.saturating_sub(4)));
    let mut inner = canvas.panel(area, title, &pace.unwrap_or_default());
    if inner.height >= 8 && canvas.takes_keys {
        draw_settings(canvas, take_bottom(&mut inner, NEXT_RUN.len() as u16 + 1), workspace);
    }
    let threads = workspace.options.run.pool.workers();
    let mut lines = match watch.as_deref() {
        Some(watch) if watch.is_running() => under_way(canvas, inner.width, view, watch, threads),
        watch => at_rest(canvas, view, watch, workspace),
    };
    if view.answer.is_none() {
        lines.splice(..0, view.solutions.lines(canvas));
    }
    if let Some(run) = watch.as_deref().map(WatchedRun::snapshot) {
        if run.resumed > 0.0 {
            lines.insert(1, canvas.figures([("resumed at", percent(run.resumed))]));
        }
        lines.extend(progress::work(canvas, run));
    }
    if let Some(path) = &workspace.options.run.checkpoint {
        lines.push(canvas.figures([("checkpoint", printable(&path.to_string_lossy()))]));
    }
    if !view.solving.is_running() && !view.maps.is_shown() {
        lines.extend(queen_names(canvas, view));
    }
    canvas.whole_lines(inner, lines);
}

/// How the next solve will run, with the keys that change that.
fn draw_settings(canvas: &mut Canvas, mut area: Rect, workspace: &Workspace) {
    canvas.line(take_top(&mut area, 1), canvas.aside("For the next solve:"));
    for (setting, row) in NEXT_RUN.into_iter().zip(area.rows()) {
        let action = Action::Nudge(setting, 1);
        let key = action.key_in(canvas.view).map(key_name).unwrap_or_default();
        let mut line = Line::from(Span::styled(format!("{key} "), canvas.theme.key()));
        line.push_span(format!("{setting}: {}", setting.value(workspace)));
        canvas.line(row, line);
        canvas.targets.add(row, Click::Action(action));
    }
}

fn under_way(
    canvas: &Canvas,
    width: u16,
    view: &SolveView,
    watch: &WatchedRun,
    threads: usize,
) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let mut lines = vec![
        Line::styled(so_far(view, run), canvas.theme.key()),
        progress::bar(canvas, run, width),
        progress::time(canvas, watch),
    ];
    let is_long = run.method.estimate.is_some_and(|estimate| estimate.seconds > LONG);
    if is_long && run.time_left.is_none() && !run.was_paced {
        lines.splice(2..2, view.live.estimate_lines(threads).into_iter().rev());
    }
    lines
}

fn so_far(view: &SolveView, run: &Snapshot) -> String {
    match view.length().filter(|_| view.question.place != Place::All) {
        Some(all) if run.found > 0 && Count::from(run.found) <= all => {
            format!("{} of {}", grouped(run.found), counted(all, "solution"))
        }
        // A sweep meets its solutions only at the end.
        _ if run.found == 0 => "counting…".to_owned(),
        _ if view.question.unique => {
            format!("{} so far, images included", counted(run.found, "solution"))
        }
        _ => format!("{} so far", counted(run.found, "solution")),
    }
}

fn at_rest(
    canvas: &Canvas,
    view: &SolveView,
    watch: Option<&WatchedRun>,
    workspace: &Workspace,
) -> Vec<Line<'static>> {
    if view.question.board.validate().is_err() {
        let advice = canvas.aside("f frees a queen; a pawn parts two.");
        return [clash_lines(canvas, &view.question.board), vec![advice]].concat();
    }
    let mut lines = headline(canvas, view, workspace);
    if view.verdict().is_none() {
        lines.extend(view.live.estimate_lines(workspace.options.run.pool.workers()));
    }
    if let Some(watch) = watch {
        lines.push(progress::time(canvas, watch));
    } else if view.solving.is_choosing_pace() {
        lines.push(canvas.aside("planning…"));
    } else if let Some(engine) = view.live.engine().filter(|_| view.answer.is_some()) {
        let by = if canvas.shows_details {
            format!(" by {engine}")
        } else {
            "; enter shows how".to_owned()
        };
        lines.push(canvas.aside(format!("counted at once{by}")));
    }
    let index_seconds = view.answer.as_ref().and_then(|answer| answer.index_seconds);
    if let Some(seconds) = index_seconds.filter(|_| canvas.shows_details) {
        lines.push(canvas.figures([("of which index", duration(seconds))]));
    }
    lines
}

fn headline(canvas: &Canvas, view: &SolveView, workspace: &Workspace) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    match view.verdict() {
        Some(verdict) if view.has_none() => vec![
            Line::styled(verdict, theme.bad()),
            canvas.aside("A pawn makes room; [ asks for fewer queens."),
        ],
        Some(verdict) => vec![Line::styled(verdict, theme.gold().bold())],
        None if view.live.is_counting() || view.solving.is_running() => {
            vec![canvas.aside("counting…")]
        }
        None => vec![Line::styled(advice(view, workspace), theme.strong())],
    }
}

fn advice(view: &SolveView, workspace: &Workspace) -> &'static str {
    if workspace.options.run.checkpoint.is_some() && view.solving.watch().is_some() {
        "Saved: enter resumes it"
    } else if view.live.is_out_of_reach() && view.question.place.wants_the_most() {
        "Too many to count"
    } else if view.live.is_out_of_reach() {
        "Too many to count: F finds one"
    } else {
        "Not counted: enter starts it"
    }
}

/// The squares of the solution that is shown.
fn queen_names(canvas: &Canvas, view: &SolveView) -> Option<Line<'static>> {
    let queens = view.solution()?;
    let board = view.question.board.with_queens(queens);
    let names = board.pieces(Piece::Queen).map(|queen| queen.name(board.rows())).join(" ");
    Some(canvas.figures([("queens", names)]))
}
