//! One solution, or a proof that there is none, on boards far too large to count.

mod dive;
mod net;
mod rounds;

use rounds::find;

use super::{
    Problem, Question,
    count::{CountOptions, CountRequest},
};
use crate::{
    Error,
    board::{Piece, Place, Puzzle, Square},
    schedule::Crew,
    store::Ledger,
};

/// The most queens are found by counting if that takes one core less than this many seconds.
const QUICK_COUNT: f64 = 5.0;

pub(crate) struct FindRequest {
    pub question: Question,
    pub options: CountOptions,
}

impl Problem for FindRequest {
    /// The queens of some solution, without the fixed ones, or `None` if there is none.
    type Outcome = Option<Vec<Square>>;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<Self::Outcome, Error> {
        Ok(find(&settled_puzzle(&self.question, self.options, crew)?, crew)?)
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
        Place::Max | Place::All => most_queens(question, options, crew)?,
    };
    Ok(Puzzle::new(&question.board, queens)?)
}

/// By counting if that is quick, and else by looking for one solution.
fn most_queens(question: &Question, options: CountOptions, crew: &Crew) -> Result<usize, Error> {
    let question = Question { board: question.board.clone(), place: Place::Max, unique: false };
    let count = CountRequest { question, options };
    if count.method(crew)?.estimate.is_some_and(|estimate| estimate.seconds < QUICK_COUNT) {
        return Ok(count.solve(&crew.portion(0.0), &Ledger::default())?.most_queens());
    }
    let mut puzzle = count.question.largest_puzzle()?;
    while find(&puzzle, crew)?.is_none() {
        puzzle.queens -= 1;
    }
    Ok(puzzle.queens + count.question.board.pieces(Piece::Queen).count())
}
