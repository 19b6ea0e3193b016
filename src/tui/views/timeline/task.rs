//! The panel that says which task the Timeline's cursor is on.

use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use crate::{
    board::Board,
    figures::{counted, duration, grouped},
    schedule::{Monitor, Span, WorkerKind},
    tui::{
        theme::Ink,
        widgets::{Canvas, board::Miniature, take_left, workers},
    },
};

/// The width that the figures need beside a board.
const FIGURES: u16 = 26;

pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    monitor: &Monitor,
    lane: usize,
    task: Option<Span>,
    board: Option<&Board>,
) {
    let run = monitor.snapshot();
    let mut inner = canvas.panel(
        area,
        &format!("At the cursor · {}", workers::label(run, lane, area.width.saturating_sub(20))),
        "",
    );
    if run.kind == WorkerKind::Threads {
        let totals = &run.workers[lane].totals;
        let lines = vec![
            canvas.figures([("CPU time", duration(totals.cpu))]),
            canvas.figures(
                (totals.waiting > 0.0).then(|| ("waited for a core", duration(totals.waiting))),
            ),
        ];
        return canvas.text(inner, lines);
    }
    let Some(task) = task else { return canvas.line(inner, canvas.aside("It has had no task.")) };
    let mut name = if lane < run.workers.len() { "a task" } else { "making tasks" }.to_owned();
    if let Some((map, cell)) = monitor.map().zip(task.cell) {
        let cells = map.cells();
        name = cells.title(cell, board.map_or(0, Board::rows));
        let overlay = cells.overlay(cell);
        drop(cells);
        let room = Size::new(inner.width.saturating_sub(FIGURES), inner.height);
        if let Some(board) = board
            && let Some(miniature) = Miniature::fit(board, room)
        {
            let place = take_left(&mut inner, miniature.width + 1);
            miniature.draw(canvas, place.as_position(), board, &overlay, Ink::Worker(lane));
        }
    }
    let heading = match task.tasks {
        0 | 1 => name,
        tasks => format!("{}, from {name}", counted(tasks, "task")),
    };
    let work = (!run.is_foreign()).then(|| (run.amount_label(), grouped(task.nodes)));
    let solutions = run.knows_solutions().then(|| ("solutions", grouped(task.found)));
    let mut lines = vec![
        Line::styled(heading, canvas.theme.series(lane).bold()),
        canvas.figures([("at", duration(task.start)), ("for", duration(task.end - task.start))]),
        canvas.figures(work.into_iter().chain(solutions)),
    ];
    lines.extend(task.stolen_from.map(|victim| match task.steals {
        0 | 1 => format!("▾ stolen from worker {victim}").into(),
        steals => format!("▾ {steals} stolen, first from {victim}").into(),
    }));
    inner.rows().zip(lines).for_each(|(row, line)| canvas.line(row, line));
}
