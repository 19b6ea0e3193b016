//! Draws the N+k view: one board, the count, and the first boards beside each other.

use ratatui::{layout::Rect, text::Line};

use super::SeparateView;
use crate::{
    board::{Board, Piece},
    figures::counted,
    problem::separate::Separation,
    schedule::BoardOverlay,
    tui::{
        theme::Ink,
        widgets::{
            Canvas,
            board::{self, FrameWords, Scene},
            gallery::{self, PictureGrid},
            progress,
            workers::Workers,
        },
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &SeparateView) {
    let Separation { side, pawns } = view.separation;
    let Some(board) = view.arrangement().or_else(|| Board::empty(side, side).ok()) else { return };
    let mut scene = Scene::new(&board, None);
    scene.add_queens(board.pieces(Piece::Queen));
    let note = match view.browser.position(view.length()) {
        _ if view.browser.is_slow() => "searching…".to_owned(),
        Some(position) => format!("board {position}"),
        None if view.has_none() => "no boards".to_owned(),
        None => String::new(),
    };
    let queens = counted(side + pawns, "queen");
    let facts = vec![format!("{side}×{side}"), counted(pawns, "pawn"), queens.clone()];
    board::panel(
        canvas,
        &mut area,
        &scene,
        FrameWords { facts, note: &note, ..FrameWords::default() },
    );

    let watch = view.run.as_ref().map(|run| run.watch());
    let problem = format!(
        "The solver places {queens} and {} on {side}×{side}, so that no queen attacks another.",
        counted(pawns, "pawn")
    );
    let mut lines = vec![headline(canvas, view)];
    match &watch {
        Some(watch) if watch.is_running() => {
            lines.push(progress::bar(canvas, watch.snapshot(), area.width.saturating_sub(4)));
            lines.push(progress::time(canvas, watch));
        }
        _ => lines.push(canvas.aside(problem)),
    }
    let title = format!("N+k queens, with N = {side} and k = {pawns}");
    let pace = watch
        .as_ref()
        .map(|watch| progress::pace_note(watch.snapshot(), area.width.saturating_sub(4)));
    canvas.noted_panel(&mut area, &title, &pace.unwrap_or_default(), lines);
    match &watch {
        Some(watch) if watch.is_worth_showing(canvas.shows_details) => {
            Workers { watch, followed: None }.draw(canvas, area)
        }
        _ => draw_first_boards(canvas, area, view),
    }
}

fn headline(canvas: &Canvas, view: &SeparateView) -> Line<'static> {
    let theme = canvas.theme;
    match (&view.count, &view.run) {
        _ if view.has_none() => Line::styled("No such board", theme.bad()),
        (_, Some(run)) if run.is_running() => {
            let found = counted(run.watch().snapshot().found, "board");
            Line::styled(format!("{found} so far"), theme.key())
        }
        (Some(count), _) => {
            let noun = if view.unique { "unique board" } else { "board" };
            Line::styled(counted(count, noun), theme.gold().bold())
        }
        (None, _) => Line::styled("Press enter to count the boards", theme.strong()),
    }
}

fn draw_first_boards(canvas: &mut Canvas, area: Rect, view: &SeparateView) {
    let inner = canvas.panel(area, "The first boards", "");
    let Some(first) = view.first.boards.first() else {
        let reason =
            if view.first.is_busy() { "searching…" } else { "+ makes the board larger." };
        return canvas.line(inner, canvas.aside(reason));
    };
    let Some(grid) = PictureGrid::fullest(first, view.first.boards.len(), inner.as_size()) else {
        return;
    };
    for ((number, board), place) in (1..).zip(&view.first.boards).zip(grid.places(inner)) {
        let overlay = BoardOverlay {
            chosen: board.pieces(Piece::Queen).collect(),
            ..BoardOverlay::default()
        };
        grid.miniature.draw(canvas, place.as_position(), board, &overlay, Ink::Queen);
        gallery::caption(canvas, place, [canvas.aside(format!("{number}"))]);
    }
}
