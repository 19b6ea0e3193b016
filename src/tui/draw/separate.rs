//! The N+k view.

use ratatui::{layout::Rect, text::Line};

use super::{
    board::{self, Grid, Scene},
    parts::{Canvas, run_title},
    workers,
};
use crate::{
    board::{Board, Piece},
    figures::{counted, grouped},
    tui::{
        app::{App, View},
        state::Phase,
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, app: &App) -> Option<Grid> {
    let (view, theme) = (&app.separate, canvas.theme);
    let board = view
        .browser
        .shown()
        .and_then(|walker| walker.board())
        .or_else(|| Board::empty(view.problem.side, view.problem.side).ok())?;
    let mut scene = Scene::new(&board, None);
    scene.add_queens(board.pieces(Piece::Queen));
    let note = match view.browser.position(view.length()) {
        _ if view.browser.seconds_moving() > 0.2 => "searching…".to_owned(),
        Some(position) => format!("arrangement {position}"),
        None if view.has_none() => "no arrangements".to_owned(),
        None => String::new(),
    };
    let grid = board::panel(
        canvas,
        &mut area,
        &scene,
        None,
        &format!("N = {}, k = {}", view.problem.side, view.problem.pawns),
        [&note, ""],
    );

    let Some(run) = app.run_of(View::Separate) else {
        let intro = "With k pawns in the right places, N+k queens fit on an N×N board. Here the solver places the pawns too.";
        let keys = [
            ("enter", "count the arrangements"),
            ("n", "show the next one"),
            ("+ -", "change N"),
            ("[ ]", "change k"),
            ("y", "take one into the editor"),
        ];
        canvas.invitation(area, "N+k queens", intro, &keys);
        return grid;
    };
    let found = run.monitor().snapshot().found;
    let mut lines = match &view.count {
        _ if view.has_none() => vec![Line::styled("No arrangements", theme.bad())],
        _ if run.phase() == Phase::Running => canvas.headline(
            area,
            &grouped(found),
            format!("{} so far", counted(found, "arrangement")),
            theme.accent(),
        ),
        Some(count) => canvas.headline(
            area,
            &grouped(count),
            counted(count, if view.unique { "unique arrangement" } else { "arrangement" }),
            theme.gold(),
        ),
        None => vec![Line::styled("Not counted: enter starts it", theme.strong())],
    };
    lines.extend(canvas.progress(run, area.width));
    canvas.text_panel(&mut area, &run_title(run, "Counting", "Counted"), lines);
    workers::draw(canvas, area, run.monitor(), None);
    grid
}
