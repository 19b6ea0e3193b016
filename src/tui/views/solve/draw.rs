//! Lays the Solve view out.

use ratatui::layout::Rect;

use super::{SolveView, result};
use crate::{
    board::Piece,
    figures::percent,
    tui::{
        run::Run,
        settings::Setting,
        widgets::{
            Canvas, Hint,
            board::{self, FrameWords, Scene},
            take_top, workers,
        },
        workspace::Workspace,
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &SolveView, workspace: &Workspace) {
    let editor = &workspace.editor;
    let watch = view.run.as_ref().map(Run::watch);
    let running = watch.as_ref().filter(|watch| watch.is_running()).map(|watch| watch.snapshot());
    let followed = view.following.filter(|_| running.is_some());

    let mut scene = Scene::new(editor.board(), Some(editor.cursor));
    let note = if let Some(worker) = followed
        && let Some(lane) = running.and_then(|run| run.workers.get(worker))
    {
        scene.add_queens(lane.totals.position.iter().copied());
        format!("worker {worker} is here")
    } else if let Some(name) = view.maps.paint(&mut scene, editor.board()) {
        name
    } else {
        let solution = view.solution();
        scene.add_queens(solution.unwrap_or_default().iter().copied());
        // Over a solution, lines are drawn only from a queen, to show why she is safe.
        if solution.map_or(editor.board().get(editor.cursor) != Some(Piece::Pawn), |queens| {
            queens.contains(&editor.cursor)
        }) {
            scene.add_attacks(editor.cursor);
        }
        view.solutions.note(&view.question, view.length())
    };
    let unsaved = if editor.is_unsaved() { " · unsaved" } else { "" };
    let title = format!("Board · {}{unsaved}", editor.cursor.name(editor.board().rows()));
    let brief = match running {
        Some(run) => format!("solving, {}", percent(run.progress)),
        None if note.is_empty() => view.verdict().unwrap_or_default(),
        None => note.clone(),
    };
    let scale = board::panel(
        canvas,
        &mut area,
        &scene,
        FrameWords { title: &title, note: &note, brief: &brief },
    );

    result::draw(canvas, &mut area, view, workspace);
    if view.maps.is_shown() {
        view.maps.draw_panel(canvas, &mut area, workspace, scale, view.live.is_counting());
    } else if let Some(answer) = &view.answer {
        answer.draw_sizes(canvas, &mut area);
    }
    if area.height >= if watch.is_some() { 16 } else { 14 } {
        let mut below = area;
        area = take_top(&mut below, area.height - 4);
        let lines = [
            [("e engine", Setting::Engine), ("d scheduler", Setting::Scheduler)],
            [("t threads", Setting::Threads), ("> depth", Setting::Depth)],
        ];
        let lines = lines.map(|pairs| {
            canvas.figures(pairs.map(|(label, setting)| (label, setting.value(workspace))))
        });
        canvas.text_panel(&mut below, "Next run", lines.to_vec());
    }
    match watch {
        _ if area.height < 3 => {}
        Some(watch) => workers::draw(canvas, area, &watch.monitor, followed),
        None => canvas.invitation(
            area,
            "Try it",
            "Place queens so that none attacks another. Pawns stop attacks.",
            &[
                Hint::new("space", "put a pawn at the cursor"),
                Hint::new("enter", "solve on every core"),
                Hint::new("n", "show the next solution"),
                Hint::new("H", "see where queens stand"),
                Hint::new("o", "open a preset"),
                Hint::new("tab", "visit the other views"),
            ],
        ),
    }
}
