//! One solution or a proof that there is none, and the most queens that fit, on boards of any size.
//!
//! No one method suits every board, so four take turns: a [local search](local), [dives](dive),
//! [branch and bound](linear), and a [count](counter). They share a [`Bracket`]: the best board so
//! far and an upper bound. Each asks whether the bound can be reached, and the search is over when
//! the two meet or the bound falls below the number that was asked for.

mod backlog;
mod bracket;
mod counter;
mod dive;
mod graph;
mod groups;
mod linear;
mod local;
mod relay;
mod searches;
#[cfg(test)]
mod tests;
mod turn;

use std::sync::Arc;

pub(crate) use bracket::{BestBoard, Bracket};
use relay::Relay;

use super::{Problem, Question, count::CountOptions};
use crate::{
    Error,
    board::{BoardError, Piece, Place, Puzzle, Square},
    schedule::Crew,
    store::Ledger,
};

pub(crate) struct FindRequest {
    pub question: Question,
    /// For the count that takes part.
    pub options: CountOptions,
    /// In seconds.
    pub time_limit: Option<f64>,
    /// Where the best board and the bound show as they come. It serves one search only.
    pub bracket: Arc<Bracket>,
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
        Self { question, options, time_limit: None, bracket: Arc::default() }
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

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<FindOutcome, Error> {
        let place = self.question.place;
        let relay = Relay::new(self.question, self.options, &self.bracket, crew);
        let ending = relay.run(self.time_limit.unwrap_or(f64::INFINITY));
        let best = self.bracket.best_board().expect("a relay begins by setting the bound");
        match (place, ending) {
            (_, Err(error)) if !error.is_cancelled() => Err(error),
            (Place::Max | Place::All, _) => Ok(FindOutcome::Most(best)),
            (Place::Exactly(queens), _) if best.bound < queens => Ok(FindOutcome::Impossible),
            (Place::Exactly(_), _) if best.is_proved() => Ok(FindOutcome::Found(best.queens)),
            (Place::Exactly(_), ending) => ending.map(|()| FindOutcome::Unknown),
        }
    }
}

/// The puzzle whose solutions `question` means. With `max` or `all` those are the ones with the
/// most queens that fit.
pub(super) fn settled_puzzle(
    question: &Question,
    options: CountOptions,
    crew: &Crew,
) -> Result<Puzzle, Error> {
    let queens = match question.place {
        Place::Exactly(queens) => queens,
        Place::Max | Place::All => {
            let bracket = Bracket::default();
            Relay::new(question.clone(), options, &bracket, crew).run(f64::INFINITY)?;
            bracket.bound()
        }
    };
    Ok(Puzzle::new(&question.board, queens)?)
}
