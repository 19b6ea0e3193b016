//! The Solve view.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Line};

use super::{
    board::{self, Grid, Scene},
    parts::{Canvas, run_title, take_top},
    workers,
};
use crate::{
    Count,
    board::{Piece, Place, Square},
    figures::{self, compact, counted, duration, grouped},
    format::printable,
    problem::heat::Heat,
    tui::{
        app::{App, View},
        settings::Setting,
        state::Phase,
        theme::Tint,
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, app: &App) -> Option<Grid> {
    let (solve, editor, run) = (&app.solve, &app.editor, app.run_of(View::Solve));
    let running =
        run.filter(|run| run.phase() == Phase::Running).map(|run| run.monitor().snapshot());
    let followed = solve.following.filter(|_| running.is_some());
    let heat = solve.heat.as_ref().filter(|_| app.show_heat);

    let mut scene = Scene::new(editor.board(), Some(editor.cursor));
    let note = if let Some((worker, view)) =
        followed.and_then(|worker| Some((worker, running?.workers.get(worker)?)))
    {
        scene.add_queens(view.totals.position.iter().copied().map(Square::from));
        format!("worker {worker} is here")
    } else if let Some(heat) = heat {
        add_heat(&mut scene, app, heat);
        "heat map".to_owned()
    } else {
        let solution = solve.solution();
        scene.add_queens(solution.unwrap_or_default().iter().copied());
        // Over a solution, lines are drawn only from a queen, to show why she is safe.
        if solution.map_or(editor.board().get(editor.cursor) != Some(Piece::Pawn), |queens| {
            queens.contains(&editor.cursor)
        }) {
            scene.add_attacks(editor.cursor);
        }
        match solve.browser.position(solve.length()) {
            None if solution.is_some() && solve.is_searching() && !solve.previewing => {
                "one out of order; searching…".to_owned()
            }
            _ if solve.browser.seconds_moving() > 0.2 && !solve.previewing => {
                "searching in order…".to_owned()
            }
            Some(position) => match (solve.question.place, solution) {
                (Place::All, Some(_)) => format!("{position} with the most queens"),
                _ if solve.question.unique => format!("solution {position}, images too"),
                _ => format!("solution {position}"),
            },
            None if solution.is_some() => "a solution, out of order".to_owned(),
            None if solve.is_searching() => "searching…".to_owned(),
            None => String::new(),
        }
    };
    let title = format!(
        "Board · {}{}",
        editor.cursor.name(editor.board().rows()),
        if editor.is_unsaved() { " · unsaved" } else { "" }
    );
    let so_far = running.map(|run| format!("solving, {}", figures::percent(run.progress)));
    let brief = so_far
        .or(Some(note.clone()).filter(|note| !note.is_empty()))
        .or(solve.verdict())
        .unwrap_or_default();
    let grid = board::panel(canvas, &mut area, &scene, app.targets.grid, &title, [&note, &brief]);

    result(canvas, &mut area, app);
    if app.show_heat {
        heat_panel(canvas, &mut area, app, grid.is_some_and(Grid::is_roomy));
    } else if let Some(answer) = solve.answer.as_ref().filter(|answer| answer.len() > 1) {
        sizes(canvas, &mut area, answer);
    }
    if area.height >= 14 + 2 * u16::from(run.is_some()) {
        let mut below = area;
        area = take_top(&mut below, area.height - 4);
        let setting = |setting: Setting| setting.value(app);
        let lines = [
            [("e engine", Setting::Engine), ("d scheduler", Setting::Scheduler)],
            [("t threads", Setting::Threads), ("> depth", Setting::Depth)],
        ];
        let lines =
            lines.map(|pairs| canvas.figures(pairs.map(|(label, value)| (label, setting(value)))));
        canvas.text_panel(&mut below, "Next run", lines.to_vec());
    }
    match run {
        _ if area.height < 3 => {}
        Some(run) => workers::draw(canvas, area, run.monitor(), followed),
        None => canvas.invitation(
            area,
            "Try it",
            "Place queens so that none attacks another. Pawns stop attacks.",
            &[
                ("space", "put a pawn at the cursor"),
                ("enter", "solve on every core"),
                ("n", "show the next solution"),
                ("H", "see where queens stand"),
                ("o", "open a preset"),
                ("tab", "visit the other views"),
            ],
        ),
    }
    grid
}

fn result(canvas: &mut Canvas, area: &mut Rect, app: &App) {
    let (solve, theme, run) = (&app.solve, canvas.theme, app.run_of(View::Solve));
    let running =
        run.filter(|run| run.phase() == Phase::Running).map(|run| run.monitor().snapshot());
    let (threads, checkpoint) =
        (app.preferences.setup.crew.workers(), app.preferences.setup.checkpoint.as_ref());
    let mut lines = match (solve.verdict(), running) {
        // A sweep meets its solutions only at the end.
        (None, Some(run)) if run.found == 0 => vec![Line::styled("counting…", theme.strong())],
        (_, Some(run)) if run.found > 0 => {
            let words = if solve.question.unique { "so far, images included" } else { "so far" };
            canvas.headline(
                *area,
                &grouped(run.found),
                format!("{} {words}", counted(run.found, "solution")),
                theme.accent(),
            )
        }
        (Some(verdict), _) if solve.has_none() => vec![
            Line::styled(verdict, theme.bad()),
            canvas.aside("A pawn makes room; [ asks for fewer queens."),
        ],
        (Some(verdict), _) => canvas.headline(
            *area,
            &solve.total().map(grouped).unwrap_or_default(),
            verdict,
            theme.gold(),
        ),
        (None, _) if solve.is_counting() => vec![canvas.aside("counting…")],
        (None, _) => {
            let hopeless = solve
                .estimate
                .as_ref()
                .and_then(|method| method.estimate)
                .is_some_and(|estimate| estimate.seconds > 1e7);
            let advice = match checkpoint.zip(run) {
                Some(_) => "Saved: enter resumes it",
                None if hopeless => "Too many to count: F finds one",
                None => "Not counted: enter starts it",
            };
            vec![Line::styled(advice, theme.strong())]
        }
    };
    let estimate = match running {
        Some(run) => {
            run.method.estimate.filter(|estimate| estimate.seconds > 5.0 && run.time_left.is_none())
        }
        None => solve
            .estimate
            .as_ref()
            .and_then(|method| method.estimate)
            .filter(|_| solve.verdict().is_none() && !solve.is_counting()),
    };
    lines.extend(
        estimate.map(|estimate| Line::from(format!("Estimate: {}", estimate.describe(threads)))),
    );
    match run {
        Some(run) => lines.extend(canvas.progress(run, area.width)),
        None => lines.extend(
            solve
                .estimate
                .as_ref()
                .filter(|_| solve.answer.is_some())
                .map(|method| canvas.aside(format!("counted live by {}", method.engine))),
        ),
    }
    lines.extend(
        solve
            .index_seconds
            .filter(|_| running.is_none())
            .map(|seconds| canvas.figures([("of which index", duration(seconds))])),
    );
    lines.extend(
        checkpoint.map(|path| canvas.figures([("checkpoint", printable(&path.to_string_lossy()))])),
    );
    if let Some(queens) = solve.solution().filter(|queens| {
        queens.len() <= 2 * usize::from(area.height) / 3 && !app.show_heat && running.is_none()
    }) {
        let board = app.editor.board();
        lines.push(
            canvas.figures([(
                "queens",
                board
                    .with_queens(queens)
                    .pieces(Piece::Queen)
                    .map(|queen| queen.name(board.rows()))
                    .join(" "),
            )]),
        );
    }
    canvas.text_panel(
        area,
        &run.map_or("Result".to_owned(), |run| run_title(run, "Solving", "Solved")),
        lines,
    );
}

fn add_heat(scene: &mut Scene, app: &App, heat: &Heat) {
    let board = app.editor.board();
    let free =
        || board.squares().zip(&heat.squares).filter(|(square, _)| board.get(*square).is_none());
    let Some((coldest, hottest)) = free().map(|(_, count)| count).minmax().into_option() else {
        return;
    };
    let floor = coldest.ratio(hottest).min(0.9) * 0.8;
    for (square, count) in free() {
        let (part, warmth) = (
            100.0 * count.ratio(&heat.solutions),
            ((count.ratio(hottest) - floor) / (1.0 - floor)).max(0.0),
        );
        let level = format!("{:.0}", 1.0 + 8.0 * warmth);
        let label = match count {
            _ if count.is_zero() => ("--".to_owned(), "--".to_owned()),
            _ if *count == heat.solutions => ("++".to_owned(), "++".to_owned()),
            _ if part < 0.5 => ("<1%".to_owned(), level),
            _ => (format!("{:.0}%", part.min(99.0)), level),
        };
        let cell = scene.cell(square);
        (cell.tint, cell.label) = (Tint::Heat(warmth), Some(label));
    }
}

fn heat_panel(canvas: &mut Canvas, area: &mut Rect, app: &App, percentages: bool) {
    let (board, cursor) = (app.editor.board(), app.editor.cursor);
    let lines = match (&app.solve.heat, &app.solve.heating) {
        (Some(heat), _) => vec![
            Line::from(format!(
                "Solutions with a queen on {}: {}",
                cursor.name(board.rows()),
                grouped(&heat.squares[board.index(cursor)])
            )),
            canvas.aside(if percentages {
                "share; -- never, ++ always"
            } else {
                "1 cold, 9 hot; -- never, ++ always"
            }),
        ],
        (None, Some(run)) => canvas.progress(run, area.width).into_iter().take(2).collect(),
        (None, None) if app.solve.is_counting() => vec![canvas.aside("waiting for the count…")],
        (None, None) => vec![canvas.aside("H works it out for this board")],
    };
    canvas.text_panel(area, "Heat map", lines);
}

/// The solutions for each number of queens, on a logarithmic scale.
fn sizes(canvas: &mut Canvas, area: &mut Rect, answer: &[(usize, Count)]) {
    let Some((peak, most)) = answer.iter().max_by_key(|(_, count)| count) else { return };
    let mut inner = canvas.panel(
        take_top(area, (area.height / 3).clamp(7, 14)),
        "Solutions by queens, log scale",
        &format!("peak {} at {peak}", compact(most.to_f64())),
    );
    let digits =
        |count: &Count| if count.is_zero() { 0.0 } else { count.to_f64().min(1e300).log2() + 1.0 };
    let width = usize::from(inner.width);
    let each = (width / answer.len()).max(1);
    let shown = (each * answer.len()).min(width);
    let height = |x: usize| {
        if each > 1 && x % each == each - 1 {
            0.0
        } else {
            digits(&answer[x * answer.len() / shown].1) / digits(most)
        }
    };
    let height_above_labels = inner.height.saturating_sub(1);
    let bars = Rect { width: shown as u16, ..take_top(&mut inner, height_above_labels) };
    canvas.columns(bars, &(0..shown).map(height).collect_vec(), canvas.theme.accent());
    let (last, count) = &answer[answer.len() - 1];
    let end = format!("{last}: {}", compact(count.to_f64()));
    canvas.line(inner, canvas.aside(format!("0{end:>0$}", shown.saturating_sub(1))));
}
