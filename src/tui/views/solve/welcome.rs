//! What stands in the workers' place until there has been a run.

use ratatui::layout::Rect;

use crate::{
    board::Piece,
    tui::{
        actions::{Action, EditAction, MapKind, RaceAction, SolveAction},
        browser::{Browse, Jump},
        sections::Section,
        widgets::{Canvas, Hint},
    },
};

const INTRODUCTION: &str = "Counts the ways to place queens so that none attacks another, and shows \
    the threads that do the work.\n\nPawns stop attacks, so every pawn changes the count.";
const FIRST_KEYS: [Hint; 4] = [
    Hint::plain("arrows", "move the cursor"),
    Hint::of(Action::Edit(EditAction::Toggle(Piece::Pawn)), "put a pawn there"),
    Hint::of(Action::Solve(SolveAction::Start), "solve, and watch it"),
    Hint::of(Action::Tour, "take a short tour"),
];
const GAP: Hint = Hint::plain("", "");
const MORE_KEYS: [Hint; 4] = [
    Hint::of(
        Action::Solve(SolveAction::Browse(Browse::Jump(Jump::Next))),
        "show the next solution",
    ),
    Hint::of(Action::Solve(SolveAction::Map(MapKind::Heat)), "see where queens tend to stand"),
    Hint::of(Action::Solve(SolveAction::Map(MapKind::Pawns)), "see where a pawn helps most"),
    Hint::of(Action::Race(RaceAction::Start), "race four ways to share the work"),
];

pub(super) fn draw(canvas: &mut Canvas, area: Rect) {
    let sections = [Section::Inspect, Section::Compare, Section::Puzzles]
        .map(|section| Hint::of(Action::ShowSection(section), section.purpose()));
    let mut keys = if canvas.takes_keys { FIRST_KEYS.to_vec() } else { Vec::new() };
    if canvas.takes_keys && area.height >= 21 && area.width >= 50 {
        keys.extend([&[GAP], &MORE_KEYS[..], &[GAP], &sections].concat());
    }
    canvas.invitation(area, "nq-tui", INTRODUCTION, &keys);
}
