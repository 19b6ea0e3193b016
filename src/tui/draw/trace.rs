//! The Trace view: the search on the board, step by step.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{
    board::{self, Grid, Scene},
    parts::{Canvas, take_top},
    sprites::Figure,
};
use crate::{
    engine::{Move, Tracer},
    figures::{compact, grouped},
    rule::Rule,
    tui::{
        app::App,
        state::Play,
        theme::{Ink, Tint},
    },
};

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, app: &App) -> Option<Grid> {
    let (tracer, board, theme) = (app.trace.tracer.as_ref()?, app.editor.board(), canvas.theme);
    let last = tracer.last_move();
    let mut scene = Scene::new(board, Some(app.editor.cursor));
    scene.add_queens(tracer.queens.iter().copied());
    tracer
        .conflicts()
        .for_each(|square| scene.cell(square).figure = Some((Figure::Cross, Ink::Faint, '!')));
    let name = |square: crate::Square| square.name(board.rows());
    let (verb, style, story) = match last {
        _ if tracer.is_finished() => {
            ("finished", theme.good(), "The whole tree is searched.".to_owned())
        }
        None => ("ready", theme.strong(), "n takes a step; enter plays.".to_owned()),
        Some(Move::Place(square)) => {
            scene.add_attacks(square);
            scene.cell(square).tint = Tint::Fresh;
            match tracer.is_solution() {
                true => ("solution", theme.gold(), format!("{} completes it.", name(square))),
                false => ("place", theme.good(), format!("{} is safe.", name(square))),
            }
        }
        Some(Move::Conflict(square)) => {
            scene.cell(square).tint = Tint::Conflict;
            let attacker = board.attacks(square).find(|other| tracer.queens.contains(other));
            attacker.inspect(|&queen| scene.cell(queen).tint = Tint::Conflict);
            (
                "conflict",
                theme.bad(),
                format!(
                    "{} is attacked from {}.",
                    name(square),
                    attacker.map(name).unwrap_or_default()
                ),
            )
        }
        Some(Move::Prune(rule)) => ("prune", theme.accent(), format!("{rule}: {}", reason(rule))),
        Some(Move::Backtrack(square)) => {
            let cell = scene.cell(square);
            (cell.tint, cell.figure) = (Tint::Attacked, Some((Figure::Queen, Ink::Faint, 'q')));
            ("backtrack", theme.gold(), format!("{} is taken back.", name(square)))
        }
    };
    let step = format!("step {}", grouped(tracer.steps));
    let grid = board::panel(
        canvas,
        &mut area,
        &scene,
        app.targets.grid,
        "Board",
        [&step, &format!("{step}, {verb}")],
    );

    let speed = if app.trace.speed().is_finite() {
        format!("{} steps/s", compact(app.trace.speed()))
    } else {
        "full".to_owned()
    };
    let state = match app.trace.play {
        Play::Stopped => "Stopped",
        Play::Backward => "Rewinding",
        Play::Forward | Play::ToSolution => "Playing",
    };
    let nodes: u64 = tracer.by_depth[1..].iter().sum();
    let lines = vec![
        Line::styled(verb, style.bold()),
        Line::from(story),
        canvas.figures([("nodes", grouped(nodes)), ("solutions", grouped(tracer.solutions()))]),
        canvas.figures([("speed", speed)]),
    ];
    canvas.text_panel(&mut area, &format!("{state} · {}", tracer.engine), lines);
    histogram(canvas, area, tracer);
    grid
}

fn reason(rule: Rule) -> &'static str {
    match rule {
        Rule::RowSkip => "this row is taken.",
        Rule::Columns => "too few are left.",
        Rule::Rows => "too few have a safe square.",
        _ => "too few rows are left.",
    }
}

fn histogram(canvas: &mut Canvas, area: Rect, tracer: &Tracer) {
    let mut inner = canvas.panel(area, "Nodes by depth", "");
    let most = tracer.by_depth.iter().copied().max().unwrap_or(1);
    let digits = grouped(most).len().max(5);
    let (depth, rows) = (tracer.queens.len(), usize::from(inner.height));
    let first = (depth + 2).min(tracer.by_depth.len()).saturating_sub(rows);
    let spacing = (inner.height / tracer.by_depth.len() as u16).clamp(1, 2);
    for (level, &nodes) in tracer.by_depth.iter().enumerate().skip(first).take(rows) {
        let style = if level == depth { canvas.theme.gold() } else { canvas.theme.accent() };
        let room = usize::from(inner.width).saturating_sub(digits + 5);
        let bar = "▆".repeat((nodes as f64 / most as f64 * room as f64).ceil() as usize);
        let label = format!("{level:>3}{}", if level == depth { '▸' } else { ' ' });
        let spans = vec![
            Span::styled(label, canvas.theme.dim()),
            Span::raw(format!("{:>digits$} ", grouped(nodes))),
            Span::styled(bar, style),
        ];
        canvas.line(take_top(&mut inner, spacing), spans);
    }
}
