//! Draws the N+k view.

use ratatui::{layout::Rect, text::Line};

use super::SeparateView;
use crate::{
    board::{Board, Piece},
    figures::counted,
    problem::separate::Separation,
    tui::{
        run::Watch,
        widgets::{
            Canvas, Hint,
            board::{self, FrameWords, Scene},
            progress, workers,
        },
    },
};

const INTRODUCTION: &str = "With k pawns in the right places, N+k queens fit on an N×N board. \
    Here the solver places the pawns too.";
const KEYS: &[Hint] = &[
    Hint::new("enter", "count the arrangements"),
    Hint::new("n", "show the next one"),
    Hint::new("+ -", "change N"),
    Hint::new("[ ]", "change k"),
    Hint::new("y", "take one into the editor"),
];

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &SeparateView) {
    let Separation { side, pawns } = view.separation;
    let Some(board) = view.arrangement().or_else(|| Board::empty(side, side).ok()) else { return };
    let mut scene = Scene::new(&board, None);
    scene.add_queens(board.pieces(Piece::Queen));
    let note = match view.browser.position(view.length()) {
        _ if view.browser.is_slow() => "searching…".to_owned(),
        Some(position) => format!("arrangement {position}"),
        None if view.has_none() => "no arrangements".to_owned(),
        None => String::new(),
    };
    let title = format!("N = {side}, k = {pawns}");
    board::panel(canvas, &mut area, &scene, FrameWords { title: &title, note: &note, brief: "" });

    let Some(run) = &view.run else {
        return canvas.invitation(area, "N+k queens", INTRODUCTION, KEYS);
    };
    let watch = run.watch();
    let mut lines = vec![headline(canvas, view, &watch)];
    lines.extend(progress::lines(canvas, &watch, area.width));
    progress::panel(
        canvas,
        &mut area,
        &watch,
        &progress::title(&watch, "Counting", "Counted"),
        lines,
    );
    workers::draw_with_tasks(canvas, area, &watch.monitor);
}

fn headline(canvas: &Canvas, view: &SeparateView, watch: &Watch) -> Line<'static> {
    let theme = canvas.theme;
    match &view.count {
        _ if view.has_none() => Line::styled("No arrangements", theme.bad()),
        _ if watch.is_running() => {
            let found = counted(watch.snapshot().found, "arrangement");
            Line::styled(format!("{found} so far"), theme.key())
        }
        Some(count) => {
            let noun = if view.unique { "unique arrangement" } else { "arrangement" };
            Line::styled(counted(count, noun), theme.gold().bold())
        }
        None => Line::styled("Not counted: enter starts it", theme.strong()),
    }
}
