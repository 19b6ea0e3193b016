//! The panels beside the board of the Play view.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{PlayState, PlayView, Spoilers, board::DEAD, target::QueenTarget};
use crate::{
    board::{Piece, Square},
    figures::{counted, grouped},
    problem::{
        analysis::{PositionAnalysis, SquareStatus},
        map::MapFigure,
    },
    tui::actions::{Action, PlayAction},
    tui::widgets::{
        Canvas, Hint,
        board::{Token, clash_lines},
        gallery, take_top,
    },
};

const INTRODUCTION: &str = "Place the queens yourself, so that none attacks another.";
const KEYS: &[Hint] = &[
    Hint::of(Action::Play(PlayAction::Queen), "put or lift a queen"),
    Hint::of(Action::Play(PlayAction::Hint), "get a hint"),
    Hint::of(Action::Play(PlayAction::Undo), "take a move back"),
    Hint::of(Action::Play(PlayAction::NextSpoilers), "marks, numbers or nothing"),
    Hint::of(Action::Play(PlayAction::Clear), "start again"),
    Hint::of(Action::Open, "open another puzzle"),
];
const KEYS_HEIGHT: u16 = KEYS.len() as u16 + 4;
/// With less room than this for the moves, they are left out.
const LEAST_MOVES_HEIGHT: u16 = 6;
const LEAST_GALLERY_HEIGHT: u16 = 9;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &PlayView, cursor: Square) {
    let state = view.state();
    let mut lines = vec![progress(canvas, view, state, area.width)];
    lines.extend(match state {
        PlayState::Clashing => clash_lines(canvas, &view.position()),
        PlayState::Solved => praise(canvas, view),
        PlayState::TargetUnknown if view.is_busy() => {
            vec![canvas.aside("seeking the most that fit…")]
        }
        PlayState::TargetUnknown | PlayState::Unfinished => outlook(canvas, view),
    });
    // The panels below stay where they are from move to move.
    lines.resize(lines.len().max(3), Line::default());
    let note = if matches!(view.target, QueenTarget::Record(_)) { "more may fit" } else { "" };
    canvas.noted_panel(&mut area, "By hand", note, lines);

    if view.spoilers != Spoilers::Nothing && state != PlayState::Solved {
        let mut lines = vec![about_square(canvas, view, cursor)];
        lines.extend(legend(canvas, view));
        let title = format!("Square {}", cursor.name(view.question.board.rows()));
        canvas.text_panel(&mut area, &title, lines);
    }
    let spare = area.height.saturating_sub(KEYS_HEIGHT);
    if view.spoilers != Spoilers::Nothing && spare >= LEAST_MOVES_HEIGHT {
        // A line for the start and one for each queen, within the frame.
        let wanted = view.target.queens().unwrap_or(0).min(usize::from(spare)) as u16 + 3;
        let place = take_top(&mut area, wanted.min(spare));
        view.record.draw(canvas, place, view.attempt.queens(), view.question.board.rows());
    }
    let has_gallery = area.height >= KEYS_HEIGHT + LEAST_GALLERY_HEIGHT;
    let height = if has_gallery { KEYS_HEIGHT } else { area.height };
    if height >= 3 {
        canvas.invitation(take_top(&mut area, height), "How to play", INTRODUCTION, KEYS);
    }
    if has_gallery {
        gallery::draw_presets(canvas, area);
    }
}

fn progress(canvas: &Canvas, view: &PlayView, state: PlayState, width: u16) -> Line<'static> {
    let theme = canvas.theme;
    let mut line = Line::from(Span::styled(view.progress(), theme.strong()));
    if let Some(queens) = view.target.queens() {
        let room = usize::from(width).saturating_sub(line.width() + 6);
        let style = if state == PlayState::Solved { theme.good() } else { theme.accent() };
        line.push_span("  ");
        line.extend(canvas.bar(view.queens_on_board() as f64 / queens.max(1) as f64, room, style));
    }
    line
}

fn praise(canvas: &Canvas, view: &PlayView) -> Vec<Line<'static>> {
    let verdict = match view.target {
        QueenTarget::Record(record) if view.queens_on_board() > record => {
            "Solved, and the search is beaten!".to_owned()
        }
        _ if view.attempt.hints == 0 => "Solved, without a hint!".to_owned(),
        _ => format!("Solved, with {}!", counted(view.attempt.hints, "hint")),
    };
    vec![
        Line::styled(verdict, canvas.theme.good().bold()),
        canvas.aside("No queen attacks another."),
    ]
}

/// What is known of the ways to finish.
fn outlook(canvas: &Canvas, view: &PlayView) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    if view.spoilers == Spoilers::Nothing {
        return vec![
            "No queen attacks another.".into(),
            canvas.aside("H shows the ways to finish."),
        ];
    }
    let Some(analysis) = &view.analysis else {
        return vec![canvas.aside(if view.is_busy() {
            "looking ahead…"
        } else {
            "stopped; n looks again"
        })];
    };
    if analysis.is_dead_end() && view.attempt.queens().is_empty() {
        return vec![
            Line::styled("This board has no solution", theme.bad()),
            canvas.aside("[ asks for fewer queens."),
        ];
    }
    if analysis.is_dead_end() {
        return vec![
            Line::styled("Dead end: no way to finish", theme.bad()),
            canvas.aside("n shows which queen to lift."),
        ];
    }
    let verdict = match &analysis.completions {
        Some(MapFigure::Exact(count)) => format!("{} to finish", counted(count, "way")),
        Some(MapFigure::Sampled(sampled)) => format!("{} ways to finish", sampled.describe()),
        _ if analysis.advice.is_some() => "It can be finished".to_owned(),
        Some(MapFigure::Unsampled) if !view.is_busy() => {
            "No way was met, but there may be one".to_owned()
        }
        Some(MapFigure::Unsampled) | None => return vec![canvas.aside("looking ahead…")],
    };
    vec![Line::styled(verdict, theme.gold().bold()), canvas.aside(safe_squares(analysis))]
}

fn safe_squares(analysis: &PositionAnalysis) -> String {
    let with = |wanted: fn(&SquareStatus) -> bool| {
        analysis.statuses.iter().filter(|status| wanted(status)).count()
    };
    let safe = counted(with(|status| *status != SquareStatus::Closed), "safe square");
    let dead = with(|status| *status == SquareStatus::Dead);
    match with(|status| *status == SquareStatus::Unknown) {
        0 if dead == 0 => format!("{safe}, none dead"),
        0 => format!("{safe}, {} dead", grouped(dead)),
        unsettled => format!("{safe}, {} dead, {} unsettled", grouped(dead), grouped(unsettled)),
    }
}

fn about_square(canvas: &Canvas, view: &PlayView, square: Square) -> Line<'static> {
    let board = &view.question.board;
    let position = view.position();
    let attackers =
        position.attacks(square).filter(|&other| position.get(other) == Some(Piece::Queen));
    let attackers = attackers.sorted().map(|queen| queen.name(board.rows())).join(", ");
    let status = view.analysis.as_ref().map(|analysis| &analysis.statuses[board.index(square)]);
    match (position.get(square), status) {
        (Some(Piece::Pawn), _) => "A pawn, which stops attacks".into(),
        (Some(Piece::Hole), _) => "A hole: no queen stands here".into(),
        _ if !attackers.is_empty() => format!("Attacked from {attackers}").into(),
        (Some(Piece::Queen), _) if board.get(square).is_some() => "A fixed queen".into(),
        (Some(Piece::Queen), _) => "Your queen: enter lifts her".into(),
        (None, Some(SquareStatus::Dead)) => {
            Line::styled("Safe, but leads to no solution", canvas.theme.bad())
        }
        (None, Some(SquareStatus::Alive(Some(count)))) => {
            Line::styled(format!("Leads to {}", counted(count, "solution")), canvas.theme.good())
        }
        (None, Some(SquareStatus::Alive(None))) => {
            Line::styled("Leads to a solution", canvas.theme.good())
        }
        (None, Some(SquareStatus::Closed | SquareStatus::Unknown) | None) => "Safe".into(),
    }
}

fn legend(canvas: &Canvas, view: &PlayView) -> Vec<Line<'static>> {
    let mark = |token: Token| if canvas.theme.ascii { token.letter } else { token.figure.glyph() };
    let mut lines = vec![canvas.aside(format!(
        "{} attacked   {} dead: no solution",
        mark(Token::DOT),
        mark(DEAD)
    ))];
    if view.spoilers == Spoilers::Numbers {
        lines.push(canvas.aside("numbers: solutions through there"));
    }
    lines
}
