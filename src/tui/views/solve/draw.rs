//! Lays the Solve view out.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{SolveView, result};
use crate::{
    board::{Board, Piece},
    figures::percent,
    schedule::{CellId, Monitor},
    tui::{
        editor::Editor,
        run::Watch,
        settings::Setting,
        theme::Ink,
        widgets::{
            Canvas, Click, Hint,
            board::{self, FrameWords, Scene},
            flame::{self, Flame},
            gallery, take_bottom, take_top,
            workers::Workers,
        },
        workspace::Workspace,
    },
};

const INTRODUCTION: &str = "Place queens so that none attacks another. Pawns stop attacks.";
const KEYS: &[Hint] = &[
    Hint::new("space", "put a pawn at the cursor"),
    Hint::new("enter", "watch the workers solve it"),
    Hint::new("n", "show the next solution"),
    Hint::new("C", "race the four schedulers"),
    Hint::new("H", "see where queens stand"),
    Hint::new("P", "see where a pawn helps"),
    Hint::new("o", "open a preset"),
    Hint::new("tab", "visit the other views"),
];
/// The height of the panel of keys in a wide column, and of the settings.
const KEYS_HEIGHT: u16 = KEYS.len() as u16 + 5;
const SETTINGS_HEIGHT: u16 = 4;
/// What the workers' panel needs to show four of them, and what it makes good use of.
const LEAST_WORKERS_HEIGHT: u16 = 10;
const AMPLE_WORKERS_HEIGHT: u16 = 18;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &SolveView, workspace: &Workspace) {
    let board = workspace.editor.board();
    let watch = view.solving.watch();
    let strip = strip_height(view, board, area);
    let strip = take_bottom(&mut area, strip);
    let running = watch.as_deref().filter(|watch| watch.is_running());
    let scale = draw_board(canvas, &mut area, view, &workspace.editor, running);

    result::draw(canvas, &mut area, view, workspace);
    if view.maps.is_shown() {
        view.maps.draw_panel(canvas, &mut area, workspace, scale);
    } else if let Some(answer) = view.answer.as_ref().filter(|_| !view.solving.is_running()) {
        answer.draw_sizes(canvas, &mut area);
    }
    let Some(watch) = watch else { return draw_invitation(canvas, area, workspace) };
    let spare = area.height.saturating_sub(LEAST_WORKERS_HEIGHT);
    let tree = if strip.is_empty() && spare >= flame::LEAST_HEIGHT {
        let height = spare.min(area.height / 2);
        take_bottom(&mut area, height)
    } else {
        strip
    };
    if area.height >= AMPLE_WORKERS_HEIGHT + SETTINGS_HEIGHT {
        draw_settings(canvas, take_bottom(&mut area, SETTINGS_HEIGHT), workspace);
    }
    if area.height >= 3 {
        let followed = view.following.filter(|_| watch.is_running());
        Workers { monitor: &watch.monitor, board: Some(board), followed }.draw(canvas, area);
    }
    if !tree.is_empty() {
        Flame::whole(&watch.monitor, board.rows()).panel(canvas, tree, "V explores");
    }
}

/// The rows at the bottom that the search tree gets across the whole width. It gets none if they
/// would hide part of the board, or shrink a board that the person has turned to.
fn strip_height(view: &SolveView, board: &Board, area: Rect) -> u16 {
    let height = (area.height / 3).min(area.height.saturating_sub(board::least_height(board)));
    if view.solving.watch().is_none() || height < flame::LEAST_HEIGHT || !board::has_side(area) {
        return 0;
    }
    let above = Rect { height: area.height - height, ..area };
    let shrinks_board = board::scale_in(board, above) < board::scale_in(board, area);
    let is_about_board = view.maps.is_shown() || (view.is_browsing && !view.solving.is_running());
    if shrinks_board && is_about_board { 0 } else { height }
}

/// Returns the rows that a square takes.
fn draw_board(
    canvas: &mut Canvas,
    area: &mut Rect,
    view: &SolveView,
    editor: &Editor,
    running: Option<&Watch>,
) -> u16 {
    let mut scene = Scene::new(editor.board(), Some(editor.cursor));
    let note = running
        .and_then(|watch| paint_work(&mut scene, view, &watch.monitor))
        .or_else(|| view.maps.paint(&mut scene, editor.board()))
        .unwrap_or_else(|| paint_solution(&mut scene, view, editor));
    let unsaved = if editor.is_unsaved() { " · unsaved" } else { "" };
    let title = format!("Board · {}{unsaved}", editor.cursor.name(editor.board().rows()));
    let brief = match running.map(Watch::snapshot) {
        Some(run) if run.was_paced => format!("Slow motion, {}", percent(run.progress)),
        Some(run) => format!("solving, {}", percent(run.progress)),
        None if note.is_empty() => view.verdict().unwrap_or_default(),
        None => note.clone(),
    };
    board::panel(canvas, area, &scene, FrameWords { title: &title, note: &note, brief: &brief })
}

/// Shows the chosen worker's position, or else the cut or frontier of an engine that has one.
fn paint_work(scene: &mut Scene, view: &SolveView, monitor: &Monitor) -> Option<String> {
    let workers = &monitor.snapshot().workers;
    if let Some(worker) = view.following.filter(|&worker| worker < workers.len()) {
        scene.add_sketch(&monitor.whereabouts(worker), Ink::Worker(worker));
        let state = if workers[worker].place.is_some() { "here" } else { "idle" };
        return Some(format!("worker {worker} is {state}"));
    }
    if view.is_browsing || view.maps.is_shown() {
        return None;
    }
    let cells = monitor.map()?.cells();
    // Between two jobs all workers are idle, and the latest job stands for them.
    let place = workers.iter().find_map(|worker| worker.place);
    let job = place.or(cells[CellId::ROOT].children.last().copied())?;
    let sketch = cells.sketch(job);
    if sketch.edge.is_empty() {
        return None;
    }
    scene.add_sketch(&sketch, Ink::Queen);
    let edge = if monitor.snapshot().method.engine == "sweep" { "frontier" } else { "cut" };
    Some(format!("== the {edge}"))
}

fn paint_solution(scene: &mut Scene, view: &SolveView, editor: &Editor) -> String {
    match view.solution() {
        Some(queens) => scene.add_queens(queens.iter().copied()),
        None if editor.board().get(editor.cursor) == Some(Piece::Pawn) => {}
        None => scene.add_sight_lines(editor.cursor),
    }
    view.solutions.note(&view.question, view.length())
}

/// What stands under the result until there is a run to show.
fn draw_invitation(canvas: &mut Canvas, mut area: Rect, workspace: &Workspace) {
    if area.height >= KEYS_HEIGHT + SETTINGS_HEIGHT - 1 {
        draw_settings(canvas, take_bottom(&mut area, SETTINGS_HEIGHT), workspace);
    }
    let has_gallery = area.height >= KEYS_HEIGHT + gallery::LEAST_HEIGHT;
    let height = if has_gallery { KEYS_HEIGHT } else { area.height };
    if height >= 3 {
        canvas.invitation(take_top(&mut area, height), "Try it", INTRODUCTION, KEYS);
    }
    if has_gallery {
        gallery::draw(canvas, area);
    }
}

fn draw_settings(canvas: &mut Canvas, mut area: Rect, workspace: &Workspace) {
    let value = |setting: Setting| match setting {
        // Slow motion chooses its own.
        Setting::Threads if workspace.options.run.crew.threads.is_none() => "auto".to_owned(),
        setting => setting.value(workspace),
    };
    let first = [("e engine", Setting::Engine), ("d scheduler", Setting::Scheduler)];
    let second = [("t threads", Setting::Threads), ("> depth", Setting::Depth)];
    let lines = [first, second]
        .map(|pairs| canvas.figures(pairs.map(|(label, setting)| (label, value(setting)))));
    let note = format!("pace {}", value(Setting::Pace));
    canvas.targets.add(area, Click::Key(KeyCode::Char('m')));
    canvas.noted_panel(&mut area, "Next run", &note, lines.to_vec());
}
