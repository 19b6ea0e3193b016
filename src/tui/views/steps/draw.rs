//! Draws the Steps view.

use ratatui::{
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::player::{Play, Player};
use crate::{
    board::{Board, Square},
    engine::{Move, Tracer},
    figures::{compact, grouped},
    rule::Rule,
    tui::{
        theme::{Ink, Theme, Tint},
        widgets::{
            Canvas, Sprite, Symbol,
            board::{self, FrameWords, Scene, Token},
            take_bottom, take_top,
        },
        workspace::Workspace,
    },
};

const ATTACKED: Token = Token { figure: Sprite::Cross, ink: Ink::Faint, letter: '!' };
const TAKEN_BACK: Token = Token { figure: Sprite::Queen, ink: Ink::Faint, letter: 'q' };

/// The last step in words.
struct Narration {
    verb: &'static str,
    style: Style,
    story: String,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    tracer: &Tracer,
    player: &Player,
    workspace: &Workspace,
) {
    let editor = &workspace.editor;
    let mut scene = Scene::new(editor.board(), Some(editor.cursor));
    scene.add_queens(tracer.queens.iter().copied());
    tracer.conflicts().for_each(|square| scene.tile(square).token = Some(ATTACKED));
    let narration = narrate(tracer, editor.board(), &mut scene, canvas.theme);
    let step = format!("step {}", grouped(tracer.steps));
    let brief = format!("{step}, {}", narration.verb);
    board::panel(
        canvas,
        &mut area,
        &scene,
        FrameWords {
            facts: board::question_facts(&workspace.question()),
            note: &step,
            legend: "",
            brief: &brief,
        },
    );

    let speed = match player.speed() {
        f64::INFINITY => "full".to_owned(),
        speed => format!("{} steps/s", compact(speed)),
    };
    let state = match player.play {
        Play::Stopped => "stopped",
        Play::Backward => "rewinding",
        Play::Forward | Play::ToSolution => "playing",
    };
    let nodes: u64 = tracer.by_depth[1..].iter().sum();
    let lines = vec![
        Line::styled(narration.verb, narration.style.bold()),
        Line::from(narration.story),
        canvas.figures([("nodes", grouped(nodes)), ("solutions", grouped(tracer.solutions()))]),
        canvas.figures([("speed", speed), ("engine", tracer.engine.to_string())]),
    ];
    canvas.text_panel(&mut area, &format!("One search, step by step · {state}"), lines);
    // Where there is room for two panels of a row for each depth, the path is the second.
    let levels = tracer.by_depth.len() as u16;
    if area.height >= 2 * (levels + 2) {
        let height = area.height / 2;
        draw_path(canvas, take_bottom(&mut area, height), tracer, editor.board());
    }
    histogram(canvas, area, tracer);
}

/// Marks the last step on `scene`, and tells it.
fn narrate(tracer: &Tracer, board: &Board, scene: &mut Scene, theme: Theme) -> Narration {
    let name = |square: Square| square.name(board.rows());
    let told = |verb, style, story: String| Narration { verb, style, story };
    if tracer.is_finished() {
        return told("finished", theme.good(), "The whole tree is searched.".to_owned());
    }
    match tracer.last_move() {
        None => told("ready", theme.strong(), "n takes a step; enter plays.".to_owned()),
        Some(Move::Place(square)) => {
            scene.add_attacks(square);
            scene.tile(square).tint = Tint::Fresh;
            if tracer.is_solution() {
                told("solution", theme.gold(), format!("{} completes it.", name(square)))
            } else {
                told("place", theme.good(), format!("{} is safe.", name(square)))
            }
        }
        Some(Move::Conflict(square)) => {
            let attacker = board.attacks(square).find(|other| tracer.queens.contains(other));
            for marked in attacker.into_iter().chain([square]) {
                scene.tile(marked).tint = Tint::Conflict;
            }
            let from = attacker.map(name).unwrap_or_default();
            told("conflict", theme.bad(), format!("{} is attacked from {from}.", name(square)))
        }
        Some(Move::Prune(rule)) => {
            told("prune", theme.accent(), format!("{rule}: {}", reason(rule)))
        }
        Some(Move::Backtrack(square)) => {
            let tile = scene.tile(square);
            tile.tint = Tint::Attacked;
            tile.token = Some(TAKEN_BACK);
            told("backtrack", theme.gold(), format!("{} is taken back.", name(square)))
        }
    }
}

fn reason(rule: Rule) -> &'static str {
    match rule {
        Rule::RowSkip => "this row is taken.",
        Rule::Columns => "too few are left.",
        Rule::Rows => "too few have a safe square.",
        Rule::AtMost => "too few rows are left.",
        Rule::Symmetry | Rule::Bound => "nothing new lies below.",
    }
}

fn histogram(canvas: &mut Canvas, area: Rect, tracer: &Tracer) {
    let mut inner = canvas.panel(area, "Nodes: queens placed, by depth", "");
    let most = tracer.by_depth.iter().copied().max().unwrap_or(1);
    let digits = grouped(most).len().max(5);
    let depth = tracer.queens.len();
    let rows = usize::from(inner.height);
    let first = (depth + 2).min(tracer.by_depth.len()).saturating_sub(rows);
    let spacing = spacing(inner, tracer);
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

/// The rows from one depth to the next.
fn spacing(area: Rect, tracer: &Tracer) -> u16 {
    ((area.height + 1) / tracer.by_depth.len() as u16).max(1)
}

/// The safe squares at each depth of the path: those searched, the one in hand and those to come.
fn draw_path(canvas: &mut Canvas, area: Rect, tracer: &Tracer, board: &Board) {
    let theme = canvas.theme;
    let mut inner = canvas.panel(area, "Choices on the way here", "");
    let symbols = [
        Symbol { mark: "a1·", style: theme.dim(), meaning: "searched" },
        Symbol { mark: "[a1]", style: theme.gold().bold(), meaning: "in hand" },
        Symbol { mark: "a1", style: theme.accent(), meaning: "to come" },
    ];
    canvas.legend(area, &symbols, 0);
    let spacing = spacing(inner, tracer);
    let mut forks = tracer.forks();
    for depth in 0..tracer.by_depth.len() - 1 {
        let mut line = Line::from(Span::styled(format!("{:>3} ", depth + 1), theme.dim()));
        if let Some(fork) = forks.next() {
            line.extend(fork.safe.iter().enumerate().map(|(place, square)| {
                let name = square.name(board.rows());
                if tracer.queens.get(depth) == Some(square) {
                    Span::styled(format!("[{name}]"), theme.gold().bold())
                } else if place < fork.entered {
                    Span::styled(format!(" {name}·"), theme.dim())
                } else {
                    Span::styled(format!(" {name} "), theme.accent())
                }
            }));
            if fork.safe.is_empty() {
                line.push_span(Span::styled(" no safe square", theme.bad()));
            }
        }
        canvas.line(take_top(&mut inner, spacing), line);
    }
}
