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
    figures::{counted, duration, grouped},
    format::printable,
    schedule::Snapshot,
    tui::{
        run::Watch,
        widgets::{Canvas, board::clash_lines, progress},
        workspace::Workspace,
    },
};

/// A run that is expected to take one core longer than this many seconds shows its estimate at first.
const LONG: f64 = 5.0;

/// From this width on, the progress bar stands beside the solutions so far.
const WIDE: u16 = 48;
/// With less height than this, the workers need the room more than the solution's squares do.
const TALL: u16 = 18;

/// Draws the panel at the top of `area`.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, view: &SolveView, workspace: &Workspace) {
    let watch = view.solving.watch();
    let threads = workspace.options.run.crew.workers();
    let mut lines = match watch.as_deref() {
        Some(watch) if watch.is_running() => under_way(canvas, area.width, view, watch, threads),
        watch => at_rest(canvas, area.width, view, watch, workspace),
    };
    if view.answer.is_none() {
        lines.splice(..0, view.solutions.lines(canvas));
    }
    if let Some(path) = &workspace.options.run.checkpoint {
        lines.push(canvas.figures([("checkpoint", printable(&path.to_string_lossy()))]));
    }
    if !view.solving.is_running() && !view.maps.is_shown() && area.height >= TALL {
        lines.extend(queen_names(canvas, *area, view));
    }
    match watch {
        Some(watch) => progress::panel(
            canvas,
            area,
            &watch,
            &progress::title(&watch, "Solving", "Solved"),
            lines,
        ),
        None if view.solving.is_choosing_pace() => canvas.text_panel(area, "Solving", lines),
        None => canvas.text_panel(area, "Result", lines),
    }
}

fn under_way(
    canvas: &Canvas,
    width: u16,
    view: &SolveView,
    watch: &Watch,
    threads: usize,
) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let room = width.saturating_sub(4);
    let mut lines = vec![Line::from(Span::styled(so_far(view, run), canvas.theme.key()))];
    let beside = room.saturating_sub(lines[0].width() as u16 + 1).min(room / 2);
    if width >= WIDE && !view.question.unique && beside >= 8 {
        let gap = usize::from(room - beside) - lines[0].width();
        lines[0].push_span(" ".repeat(gap));
        lines[0].extend(progress::bar(canvas, run, beside));
    } else {
        lines.push(progress::bar(canvas, run, room).into());
    }
    let is_long = run.method.estimate.is_some_and(|estimate| estimate.seconds > LONG);
    if is_long && run.time_left.is_none() && !run.was_paced {
        lines.extend(view.live.estimate_lines(threads));
    }
    lines.extend(progress::figures(canvas, watch, width));
    lines
}

fn so_far(view: &SolveView, run: &Snapshot) -> String {
    match view.length().filter(|_| view.question.place != Place::All) {
        Some(all) if !all.is_zero() && Count::from(run.found) <= all => {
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
    width: u16,
    view: &SolveView,
    watch: Option<&Watch>,
    workspace: &Workspace,
) -> Vec<Line<'static>> {
    if view.question.board.validate().is_err() {
        let advice = canvas.aside("f frees a queen; a pawn parts two.");
        return [clash_lines(canvas, &view.question.board), vec![advice]].concat();
    }
    let mut lines = headline(canvas, view, workspace);
    if view.verdict().is_none() {
        lines.extend(view.live.estimate_lines(workspace.options.run.crew.workers()));
    }
    if let Some(watch) = watch {
        lines.extend(progress::figures(canvas, watch, width));
    } else if view.solving.is_choosing_pace() {
        lines.push(canvas.aside("planning…"));
    } else if let Some(engine) = view.live.engine().filter(|_| view.answer.is_some()) {
        lines.push(canvas.aside(format!("counted live by {engine}")));
    }
    if let Some(seconds) = view.answer.as_ref().and_then(|answer| answer.index_seconds) {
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
    } else if view.live.is_hopeless() && view.question.place.wants_the_most() {
        "Too many to count"
    } else if view.live.is_hopeless() {
        "Too many to count: F finds one"
    } else {
        "Not counted: enter starts it"
    }
}

/// The squares of the solution that is shown, unless they would crowd out the other panels.
fn queen_names(canvas: &Canvas, area: Rect, view: &SolveView) -> Option<Line<'static>> {
    let queens =
        view.solution().filter(|queens| queens.len() <= 2 * usize::from(area.height) / 3)?;
    let board = view.question.board.with_queens(queens);
    let names = board.pieces(Piece::Queen).map(|queen| queen.name(board.rows())).join(" ");
    Some(canvas.figures([("queens", names)]))
}
