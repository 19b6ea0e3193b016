//! The count that a program should print.

use crate::{
    Count, Error,
    board::{Place, Puzzle},
    problem::{Question, count::CountOptions},
    schedule::WorkerPool,
};

/// The puzzle that a program is checked against. Fails unless it asks for one number of queens.
pub(super) fn puzzle_of(question: &Question) -> Result<Puzzle, Error> {
    match question.place {
        Place::Exactly(queens) => Ok(Puzzle::new(&question.board, queens)?),
        Place::Max | Place::All => Err(Error::new(format!(
            "a program is checked for one number of queens, not for {}: give --place a number",
            question.place
        ))),
    }
}

/// The number of solutions of `question`.
pub(crate) fn true_count(question: &Question, pool: &WorkerPool) -> Result<Count, Error> {
    count(&puzzle_of(question)?, pool)
}

/// Counts `puzzle` with the fastest engine, however long that takes.
pub(super) fn count(puzzle: &Puzzle, pool: &WorkerPool) -> Result<Count, Error> {
    let count = CountOptions::default().count_within(pool, puzzle, f64::INFINITY)?;
    Ok(count.expect("no estimate exceeds an infinite limit"))
}
