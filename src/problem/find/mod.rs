//! Finds one solution or proves that there is none, and finds the most queens that fit, on boards
//! of any size.
//!
//! This is the maximum independent set problem on the graph of attacks. No one method suits every
//! board, so an *algorithm [portfolio]* gives short time slices to four of them:
//!
//! | method | can find a board | can lower the bound |
//! |---|---|---|
//! | [local search](local) with simulated annealing | yes | no |
//! | [dives](dive): depth-first search with constraint propagation | yes | yes |
//! | [branch and bound](linear) on the linear relaxation | yes | yes |
//! | a [count](pausable_count) by the counting engines | one queen at a time | yes |
//!
//! The methods share the best board so far and an upper bound on the queens, in [`SharedBounds`].
//! Each works on one question: can the bound be reached? The search ends when the best board
//! reaches the bound, or when the bound falls below the number that was asked for.
//!
//! # Example
//!
//! How many queens fit on an empty 3×3 board? It has three rows, so the bound starts at 3. Local
//! search soon places two queens a knight's move apart, which leaves a *gap* of 1. When another
//! method proves that 3 cannot be reached, the bound falls to 2, and that board is proved the best.

mod bounds;
mod dive;
mod graph;
mod linear;
mod local;
mod open_subtrees;
mod packed_lists;
mod pausable_count;
mod portfolio;
mod searches;
#[cfg(test)]
mod tests;
mod time_slice;

use std::sync::Arc;

pub(crate) use bounds::{BestBoard, SharedBounds};
use portfolio::Portfolio;

use super::{Problem, Question, count::CountOptions};
use crate::{
    Error,
    board::{BoardError, Piece, Place, Puzzle, Square},
    schedule::WorkerPool,
    store::Ledger,
};

/// Looks for one solution, or for the most queens that fit.
pub(crate) struct FindRequest {
    pub question: Question,
    /// For the count in the portfolio.
    pub options: CountOptions,
    /// In seconds.
    pub time_limit: Option<f64>,
    /// Lets a front end watch the best board and the bound. Each search needs a fresh one.
    pub bounds: Arc<SharedBounds>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FindOutcome {
    /// A solution's queens in reading order, the fixed ones included.
    Found(Vec<Square>),
    /// It is proved that there is no solution.
    Impossible,
    /// The time ran out first.
    Unknown,
    /// The answer to `max` or `all`, which a time limit or a cancel leaves unproved.
    Most(BestBoard),
}

impl FindOutcome {
    /// The queens of the board that was found, if one was.
    pub fn queens(&self) -> Option<&[Square]> {
        match self {
            Self::Found(queens) | Self::Most(BestBoard { queens, .. }) => Some(queens),
            Self::Impossible | Self::Unknown => None,
        }
    }
}

impl FindRequest {
    /// A request without a time limit.
    pub fn new(question: Question, options: CountOptions) -> Self {
        Self { question, options, time_limit: None, bounds: Arc::default() }
    }
}

impl Problem for FindRequest {
    type Outcome = FindOutcome;

    fn validate(&self) -> Result<(), Error> {
        let Question { board, place, .. } = &self.question;
        if board.require_countable().is_ok() {
            return self.options.validate(&self.question);
        }
        board.validate()?;
        let fixed = board.pieces(Piece::Queen).count();
        match *place {
            Place::Exactly(place) if fixed > place => {
                Err(BoardError::TooManyFixed { fixed, place }.into())
            }
            Place::Exactly(_) | Place::Max | Place::All => Ok(()),
        }
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<FindOutcome, Error> {
        let place = self.question.place;
        let portfolio = Portfolio::new(self.question, self.options, &self.bounds, pool);
        let ending = portfolio.run(self.time_limit.unwrap_or(f64::INFINITY));
        let best = self.bounds.best_board().expect("a portfolio begins by setting the bound");
        match (place, ending) {
            (_, Err(error)) if !error.is_cancelled() => Err(error),
            (Place::Max | Place::All, _) => Ok(FindOutcome::Most(best)),
            (Place::Exactly(queens), _) if best.bound < queens => Ok(FindOutcome::Impossible),
            (Place::Exactly(_), _) if best.is_proved() => Ok(FindOutcome::Found(best.queens)),
            (Place::Exactly(_), ending) => ending.map(|()| FindOutcome::Unknown),
        }
    }
}

/// The puzzle that `question` asks about. Under `max` or `all` this first has to find the most
/// queens that fit.
pub(super) fn resolve_puzzle(
    question: &Question,
    options: CountOptions,
    pool: &WorkerPool,
) -> Result<Puzzle, Error> {
    let queens = match question.place {
        Place::Exactly(queens) => queens,
        Place::Max | Place::All => {
            let bounds = SharedBounds::default();
            Portfolio::new(question.clone(), options, &bounds, pool).run(f64::INFINITY)?;
            bounds.bound()
        }
    };
    Ok(Puzzle::new(&question.board, queens)?)
}
