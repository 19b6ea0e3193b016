//! A pass is one sweep over one puzzle in one order. It can be divided into smaller passes that add
//! up to it.

use std::ops::RangeInclusive;

use super::{
    order::Order,
    ordering::{best_order, reanneal},
    stage::SweepStage,
};
use crate::{
    board::{Lines, Puzzle, Square},
    engine::costs::COSTS,
    schedule::{Cancelled, Control, Runner},
    vector::Isa,
};

/// A puzzle with the order to sweep it in.
pub(super) struct Pass {
    pub puzzle: Puzzle,
    /// The price of the pass.
    pub seconds: f64,
    pub lines: Lines,
    pub order: Order,
}

/// How passes are run.
#[derive(Clone, Copy)]
pub(super) struct PassOptions {
    /// How many numbers of queens to count, from the puzzle's own downwards.
    pub sizes: usize,
    pub memory: usize,
    pub isa: Isa,
}

pub(super) enum PassFailure {
    Cancelled,
    /// The tables outgrew their memory, or the frontier outgrew the widest key. `left` is the share
    /// of the pass's progress that was not yet made.
    Memory {
        left: f64,
    },
    /// A count outgrew its words.
    Overflow,
}

impl PassFailure {
    /// Converts the failure of a branch into one of the table that it was forked from.
    pub fn with_left(self, of_the_whole: impl FnOnce(f64) -> f64) -> Self {
        match self {
            Self::Memory { left } => Self::Memory { left: of_the_whole(left) },
            other => other,
        }
    }
}

impl From<Cancelled> for PassFailure {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// One of the passes that a larger one is divided into.
pub(super) struct SmallerPass {
    pub pass: Pass,
    /// The queen that was fixed to make it.
    pub queen: Option<Square>,
}

impl Pass {
    /// Looks for a good order, in a time well below `time_to_beat`.
    pub fn new(puzzle: Puzzle, time_to_beat: f64, control: &Control) -> Result<Self, Cancelled> {
        let lines = Lines::of(&puzzle);
        let order = best_order(&puzzle, &lines, time_to_beat, control)?;
        Ok(Self { seconds: order.seconds(&puzzle), order, puzzle, lines })
    }

    /// Takes the free squares of `puzzle` as they come in `order`.
    pub fn following(order: &[Square], puzzle: Puzzle) -> Self {
        let lines = Lines::of(&puzzle);
        let order = Order::new(
            &lines,
            order.iter().filter_map(|square| lines.squares.binary_search(square).ok()).collect(),
        );
        Self { seconds: order.seconds(&puzzle), order, puzzle, lines }
    }

    /// This pass, with the order that it inherited from a larger one annealed for its own squares.
    pub fn reannealed(mut self, runner: &mut impl Runner) -> Result<Self, Cancelled> {
        reanneal(&mut self.order, &self.lines, self.seconds, runner)?;
        Ok(Self { seconds: self.order.seconds(&self.puzzle), ..self })
    }

    pub fn order(&self) -> Vec<Square> {
        self.order.squares.iter().map(|&square| self.lines.squares[square]).collect()
    }

    /// The predicted peak memory.
    pub fn bytes(&self) -> f64 {
        self.seconds * COSTS.sweep.bytes_per_second
    }

    /// Smaller passes that add up to this one: a queen on each pivot in turn, then on none of them.
    pub fn divide(&self) -> Option<Vec<SmallerPass>> {
        let pivots = self.order.pivots(&self.lines);
        if pivots.is_empty() || self.puzzle.queens == 0 {
            return None;
        }
        let order = self.order();
        let mut passes = Vec::new();
        let mut rest = self.puzzle.clone();
        for pivot in pivots {
            let mut taken = rest.clone();
            taken.fix(pivot);
            passes.push(SmallerPass { pass: Self::following(&order, taken), queen: Some(pivot) });
            rest.close(pivot);
        }
        passes.push(SmallerPass { pass: Self::following(&order, rest), queen: None });
        Some(passes)
    }

    /// The share of the pass that each of `stages` is predicted to be.
    pub fn shares(&self, stages: &[SweepStage]) -> Vec<f64> {
        let mut predicted = self.order.states_for(self.puzzle.queens);
        let weights: Vec<f64> =
            stages.iter().map(|stage| predicted.by_ref().take(stage.needs.len()).sum()).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    /// The numbers of queens to count.
    pub fn wanted(&self, options: PassOptions) -> RangeInclusive<usize> {
        (self.puzzle.queens + 1).saturating_sub(options.sizes)..=self.puzzle.queens
    }
}
