//! The Peace view: both armies, the ground that each holds, and the best size over time.

use ratatui::{layout::Rect, text::Line};

use super::{
    board::{self, Grid, Scene},
    parts::{Canvas, run_title, take_top},
    sprites::Figure,
    workers,
};
use crate::{
    board::Square,
    figures::{counted, duration, grouped},
    problem::peace::Armies,
    tui::{
        app::{App, View},
        state::Phase,
        theme::{Ink, Tint},
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, app: &App) -> Option<Grid> {
    let (peace, theme, run) = (&app.peace, canvas.theme, app.run_of(View::Peace));
    let (armies, conflicts, history) =
        (peace.armies(), peace.conflicts(), peace.standing.history());
    let mut scene = Scene::new(&peace.board, Some(app.editor.cursor));
    add_armies(&mut scene, app, &armies);
    conflicts.iter().for_each(|&queen| scene.cell(queen).tint = Tint::Conflict);

    let size = history.last().map_or(0, |&(_, size)| size);
    let verdict = run.map(|_| {
        format!(
            "{} a side, {}",
            counted(size, "queen"),
            if peace.proved { "proved" } else { "best so far" }
        )
    });
    let note = match &peace.boards {
        _ if peace.by_hand().is_some() => "placed by hand".to_owned(),
        Some((boards, index)) => {
            format!("optimal board {} of {}", grouped(index + 1), grouped(boards.len()))
        }
        None => String::new(),
    };
    let title = format!("Board · {}", app.editor.cursor.name(peace.board.rows()));
    let grid = board::panel(
        canvas,
        &mut area,
        &scene,
        app.targets.grid,
        &title,
        [&note, verdict.as_deref().unwrap_or_default()],
    );

    if peace.by_hand().is_some() {
        let names: Vec<String> =
            conflicts.iter().take(8).map(|queen| queen.name(peace.board.rows())).collect();
        let state = match conflicts.len() {
            0 => Line::styled("at peace", theme.good()),
            count => Line::styled(format!("{count} in conflict: {}", names.join(" ")), theme.bad()),
        };
        canvas.text_panel(
            &mut area,
            "By hand",
            vec![
                canvas.figures([
                    ("white", grouped(armies.white.len())),
                    ("black", grouped(armies.black.len())),
                ]),
                state,
            ],
        );
    }
    let Some((run, verdict)) = run.zip(verdict) else {
        let intro = "Place as many white queens as black, with none attacking the other colour. How large can the armies be?";
        let keys = [
            ("enter", "find the largest and prove it"),
            ("n", "step through all the best"),
            ("w b", "place queens by hand"),
            ("+ -", "resize the board"),
        ];
        canvas.invitation(area, "Peaceable queens", intro, &keys);
        return grid;
    };
    let mut lines = canvas.headline(
        area,
        &size.to_string(),
        verdict,
        if peace.proved { theme.good() } else { theme.gold() },
    );
    lines.extend(
        canvas.progress(run, area.width).into_iter().take(if run.phase() == Phase::Running {
            4
        } else {
            2
        }),
    );
    lines.push(canvas.aside("seen by w white, b black, • both"));
    canvas.text_panel(
        &mut area,
        &run_title(run, "Searching", if peace.proved { "Proved" } else { "Stopped" }),
        lines,
    );
    let snapshot = run.monitor().snapshot();
    if let Some(&(reached, _)) = history.last().filter(|_| area.height >= 10) {
        let height = (area.height / 3).clamp(4, 9);
        let inner = canvas.panel(
            take_top(&mut area, height),
            "Best size over time, log scale",
            &format!("{size} after {}", duration(reached)),
        );
        // From just below the first size, so that each gain shows.
        let floor = history[0].1.saturating_sub(2);
        let best_at = |seconds: f64| {
            history
                .iter()
                .rev()
                .find(|(time, _)| *time <= seconds)
                .map_or(0.0, |&(_, best)| 0.9 * (best - floor) as f64 / (size - floor) as f64)
        };
        let values: Vec<f64> = (1..=inner.width)
            .map(|x| {
                best_at(
                    snapshot.seconds.max(reached)
                        * (1e-4f64).powf(1.0 - f64::from(x) / f64::from(inner.width)),
                )
            })
            .collect();
        canvas.columns(inner, &values, theme.series_shade(2));
    }
    workers::draw(canvas, area, run.monitor(), None);
    grid
}

fn add_armies(scene: &mut Scene, app: &App, armies: &Armies) {
    let board = &app.peace.board;
    let held = |army: &[Square]| {
        let mut held = vec![false; board.rows() * board.columns()];
        army.iter()
            .flat_map(|&queen| board.attacks(queen))
            .for_each(|square| held[board.index(square)] = true);
        held
    };
    let (white, black) = (held(&armies.white), held(&armies.black));
    for square in board.squares().filter(|&square| board.get(square).is_none()) {
        let (tint, mark) = match (white[board.index(square)], black[board.index(square)]) {
            (true, false) => (Tint::WhiteGround, "w"),
            (false, true) => (Tint::BlackGround, "b"),
            (true, true) => {
                scene.cell(square).figure = board::DOT;
                continue;
            }
            (false, false) => continue,
        };
        let cell = scene.cell(square);
        (cell.tint, cell.label) = (tint, Some((mark.to_owned(), mark.to_owned())));
    }
    for (army, tint, figure) in [
        (&armies.white, Tint::WhiteGround, (Figure::OtherQueen, Ink::White, 'W')),
        (&armies.black, Tint::BlackGround, (Figure::Queen, Ink::Black, 'B')),
    ] {
        for &queen in army {
            let cell = scene.cell(queen);
            (cell.tint, cell.figure) = (tint, Some(figure));
        }
    }
}
