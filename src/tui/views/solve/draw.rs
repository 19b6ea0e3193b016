//! Draws the Solve view: the board, the result, the workers and their tree.

use ratatui::layout::Rect;

use super::{SolveView, layout::SolveLayout, result, welcome};
use crate::{
    board::{Piece, Square},
    figures::percent,
    schedule::CellId,
    tui::{
        editor::Editor,
        run::WatchedRun,
        theme::Ink,
        widgets::{
            Canvas,
            board::{self, FrameWords, Scene},
            flame::Flame,
            gallery,
            workers::Workers,
        },
        workspace::Workspace,
    },
};

/// With less room than this beside a map's legend or a chart, the workers' panel is left out.
const LEAST_WORKERS_HEIGHT: u16 = 8;

pub(super) fn draw(canvas: &mut Canvas, area: Rect, view: &SolveView, workspace: &Workspace) {
    let layout = SolveLayout::new(workspace.editor.board(), area);
    let watch = view.solving.watch();
    let running = watch.as_deref().filter(|watch| watch.is_running());
    let followed = running.and_then(|watch| view.followed(watch));
    let scale = draw_board(
        canvas,
        layout.board,
        view,
        &workspace.editor,
        running.map(|watch| (watch, followed)),
    );
    result::draw(canvas, layout.result, view, workspace);

    let mut side = layout.workers;
    if view.maps.is_shown() {
        view.maps.draw_panel(canvas, &mut side, workspace, scale);
    } else if let Some(answer) = view.answer.as_ref().filter(|_| !view.solving.is_running()) {
        answer.draw_sizes(canvas, &mut side);
    }
    let has_room = side.height >= LEAST_WORKERS_HEIGHT || side == layout.workers;
    match &watch {
        _ if !has_room || side.is_empty() => {}
        Some(watch) => Workers { watch, followed }.draw(canvas, side),
        None if view.solving.is_choosing_pace() => _ = canvas.panel(side, "Worker threads", ""),
        None => welcome::draw(canvas, side),
    }
    match &watch {
        _ if layout.tree.is_empty() => {}
        Some(watch) => {
            let note = if canvas.takes_keys { "2 explores it" } else { "" };
            Flame::whole(watch).panel(canvas, layout.tree, note);
        }
        None if view.solving.is_choosing_pace() => _ = canvas.panel(layout.tree, "Search tree", ""),
        None => gallery::draw_presets(canvas, layout.tree),
    }
}

/// `running` has the worker that is followed, if one is. Returns the rows that a square takes.
fn draw_board(
    canvas: &mut Canvas,
    area: Rect,
    view: &SolveView,
    editor: &Editor,
    running: Option<(&WatchedRun, Option<usize>)>,
) -> u16 {
    let board = editor.board();
    let mut scene = Scene::new(board, Some(editor.cursor).filter(|_| canvas.takes_keys));
    let mut legend = String::new();
    let note = if let Some((watch, Some(worker))) = running {
        paint_worker(&mut scene, watch, worker)
    } else if let Some(name) = view.maps.paint(&mut scene, board) {
        name
    } else {
        match view.solution() {
            Some(queens) => scene.add_queens(queens.iter().copied()),
            // The first screen stays bare until the cursor has moved.
            None if editor.cursor == Square::default()
                || board.get(editor.cursor) == Some(Piece::Pawn) => {}
            None => {
                scene.add_sight_lines(editor.cursor);
                legend = format!("• what a queen on {} attacks", editor.cursor.name(board.rows()));
            }
        }
        view.solutions.note(&view.question, view.length())
    };
    let mut facts = board::question_facts(&view.question);
    facts.extend((editor.is_unsaved() && canvas.takes_keys).then(|| "unsaved".to_owned()));
    let brief = match running.map(|(watch, _)| watch.snapshot()) {
        Some(run) if run.was_paced => format!("Slow motion, {}", percent(run.progress)),
        Some(run) => format!("solving, {}", percent(run.progress)),
        None if note.is_empty() => view.verdict().unwrap_or_default(),
        None => note.clone(),
    };
    board::panel_in(
        canvas,
        area,
        &scene,
        FrameWords { facts, note: &note, legend: &legend, brief: &brief },
    )
}

/// Shows where `worker` is, and gives the words for that.
fn paint_worker(scene: &mut Scene, watch: &WatchedRun, worker: usize) -> String {
    let monitor = &watch.monitor;
    if monitor.snapshot().workers[worker].place.is_some() {
        scene.add_overlay(&monitor.worker_overlay(worker), Ink::Worker(worker));
        return format!("worker {worker} is here");
    }
    // Between two jobs all workers are idle, and the latest job stands for them.
    if let Some(map) = monitor.map() {
        let cells = map.cells();
        let job = cells[CellId::ROOT].children.last();
        job.into_iter()
            .for_each(|&job| scene.add_overlay(&cells.overlay(job), Ink::Worker(worker)));
    }
    format!("worker {worker} is idle")
}
