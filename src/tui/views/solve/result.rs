//! The panel that gives the count, or how far it has come.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Line};

use super::SolveView;
use crate::{
    board::Piece,
    figures::{counted, duration, grouped},
    format::printable,
    schedule::Snapshot,
    tui::{
        run::Run,
        widgets::{Canvas, progress},
        workspace::Workspace,
    },
};

/// A run that is expected to take one core longer than this many seconds shows its estimate at first.
const LONG: f64 = 5.0;

/// Draws the panel at the top of `area`.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, view: &SolveView, workspace: &Workspace) {
    let watch = view.run.as_ref().map(Run::watch);
    let running = watch.as_ref().filter(|watch| watch.is_running()).map(|watch| watch.snapshot());
    let threads = workspace.options.run.crew.workers();
    let mut lines = headline(canvas, *area, view, running, workspace);
    match running {
        Some(run) => {
            let is_news = |estimate: &crate::schedule::Estimate| {
                estimate.seconds > LONG && run.time_left.is_none()
            };
            if let Some(estimate) = run.method.estimate.filter(is_news) {
                lines.push(format!("Estimate: {}", estimate.describe(threads)).into());
            }
        }
        None if view.verdict().is_none() => lines.extend(view.live.estimate_lines(threads)),
        None => {}
    }
    if let Some(watch) = &watch {
        lines.extend(progress::lines(canvas, watch, area.width));
    } else if let Some(engine) = view.live.engine().filter(|_| view.answer.is_some()) {
        lines.push(canvas.aside(format!("counted live by {engine}")));
    }
    if running.is_none()
        && let Some(seconds) = view.answer.as_ref().and_then(|answer| answer.index_seconds)
    {
        lines.push(canvas.figures([("of which index", duration(seconds))]));
    }
    if let Some(path) = &workspace.options.run.checkpoint {
        lines.push(canvas.figures([("checkpoint", printable(&path.to_string_lossy()))]));
    }
    if running.is_none() && !view.maps.is_shown() {
        lines.extend(queen_names(canvas, *area, view));
    }
    let title = watch
        .as_ref()
        .map_or("Result".to_owned(), |watch| progress::title(watch, "Solving", "Solved"));
    canvas.text_panel(area, &title, lines);
}

fn headline(
    canvas: &Canvas,
    area: Rect,
    view: &SolveView,
    running: Option<&Snapshot>,
    workspace: &Workspace,
) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    if let Some(run) = running.filter(|run| run.found > 0) {
        let so_far = if view.question.unique { "so far, images included" } else { "so far" };
        let words = format!("{} {so_far}", counted(run.found, "solution"));
        return canvas.headline(area, &grouped(run.found), words, theme.accent());
    }
    match (view.verdict(), &view.answer) {
        (Some(verdict), Some(answer)) if !view.has_none() => {
            canvas.headline(area, &grouped(answer.total()), verdict, theme.gold())
        }
        (Some(verdict), _) => vec![
            Line::styled(verdict, theme.bad()),
            canvas.aside("A pawn makes room; [ asks for fewer queens."),
        ],
        // A sweep meets its solutions only at the end.
        (None, _) if running.is_some() => vec![Line::styled("counting…", theme.strong())],
        (None, _) if view.live.is_counting() => vec![canvas.aside("counting…")],
        (None, _) => vec![Line::styled(advice(view, workspace), theme.strong())],
    }
}

fn advice(view: &SolveView, workspace: &Workspace) -> &'static str {
    if workspace.options.run.checkpoint.is_some() && view.run.is_some() {
        "Saved: enter resumes it"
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
