//! What each engine declares about itself: its labels, its abilities, and how it is planned and priced.

use super::{
    EngineKind, Plan, PlanOptions, costs::SpeedFactors, directions::DirectionEstimates,
    estimate::Priced,
};
use crate::{
    Error,
    board::{MAX_SIDE, Puzzle},
    rule::Rule,
};

pub(super) struct Profile {
    /// What its workers count, in the plural.
    pub unit: &'static str,
    pub wording: Wording,
    /// The rules that can be switched off in it.
    pub rules: &'static [Rule],
    /// The shorter side of the board must be no longer than this.
    pub widest: usize,
    /// Fails for a puzzle that it cannot count for some other reason than `widest`.
    pub admit: fn(&Puzzle) -> Result<(), Error>,
    pub gives_heat: bool,
    pub queen_counts: QueenCounts,
    /// Its seconds on a processor for each second of a price, given the puzzle and that price.
    pub speed_factor: fn(&SpeedFactors, &Puzzle, f64) -> f64,
    pub kind: EngineKind,
}

impl Profile {
    /// The profile of `auto`, which has no limits. The other engines say how they differ from it.
    pub const AUTO: Self = Self {
        unit: "",
        wording: Wording { unit_meaning: "", parts: "Tasks", picture: "" },
        rules: &[Rule::Symmetry],
        widest: MAX_SIDE,
        admit: |_| Ok(()),
        gives_heat: true,
        queen_counts: QueenCounts::EachInTurn,
        speed_factor: |_, _, _| 1.0,
        kind: EngineKind::Auto,
    };
}

/// How the screen explains an engine's work to somebody who has never met it.
#[derive(Clone, Copy)]
pub(crate) struct Wording {
    /// What one of its units is.
    pub unit_meaning: &'static str,
    /// The heading over the parts into which it divides a count.
    pub parts: &'static str,
    /// What a worker's board shows.
    pub picture: &'static str,
}

/// How an engine answers a question about several numbers of queens, such as `--place all`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum QueenCounts {
    /// It cannot, since it admits only some numbers on a board.
    OnlyOne,
    EachInTurn,
    AllAtOnce,
}

#[derive(Clone, Copy)]
pub(super) struct Planner {
    /// Its best plan with its price, or `None` if it has none for the puzzle.
    pub plan: fn(&PlanInput) -> Result<Option<Priced<Plan>>, Error>,
    /// Whether the plan rests on [`PlanInput::estimates`], and so gains when they are refined.
    pub uses_tree_estimates: bool,
    pub order: fn(&Puzzle) -> PricingOrder,
}

pub(super) struct PlanInput<'a> {
    pub puzzle: &'a Puzzle,
    pub options: &'a PlanOptions,
    pub estimates: &'a DirectionEstimates,
    /// The best seconds of the engines priced so far. Planning should take far less.
    pub time_to_beat: f64,
}

/// When `auto` prices an engine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PricingOrder {
    /// It is likely to win, and a clear lead saves pricing the others.
    First,
    Main,
    /// It can win only a long count, so short ones skip its pricing.
    Last,
}
