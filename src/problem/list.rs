//! The solutions in order: streamed, or one step at a time.

use std::ops::ControlFlow;

use super::{Problem, Question, count::CountOptions, find::resolve_puzzle};
use crate::{
    Count, Error,
    board::{Board, Piece, Puzzle, Square},
    engine::{Cursor, Direction},
    schedule::{PoolOptions, WorkerPool},
    store::Ledger,
};

/// Hands `take` each solution from number `skip` on, until it breaks off.
pub(crate) struct ListRequest<F> {
    pub question: Question,
    pub options: CountOptions,
    pub skip: Count,
    pub take: F,
}

impl<F: FnMut(&Board) -> ControlFlow<()> + Send + 'static> Problem for ListRequest<F> {
    type Outcome = ();

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    fn solve(mut self, pool: &WorkerPool, _: &Ledger) -> Result<(), Error> {
        let mut cursor = Cursor::new(&resolve_puzzle(&self.question, self.options, pool)?);
        advance(&mut cursor, Direction::Forward, self.skip, self.options, pool)?;
        while let Some(queens) = cursor.solution()
            && (self.take)(&self.question.board.with_queens(queens)).is_continue()
        {
            pool.control().check()?;
            advance(&mut cursor, Direction::Forward, Count::default(), self.options, pool)?;
        }
        Ok(())
    }
}

/// Passes over `skip` solutions, and gives the cursor where it stopped.
pub(crate) struct StepRequest {
    pub question: Question,
    pub options: CountOptions,
    /// `None` starts from outside the list.
    pub from: Option<Cursor>,
    pub direction: Direction,
    pub skip: Count,
}

impl Problem for StepRequest {
    type Outcome = Cursor;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<Cursor, Error> {
        let mut cursor = match self.from {
            Some(cursor) => cursor,
            None => Cursor::new(&resolve_puzzle(&self.question, self.options, pool)?),
        };
        advance(&mut cursor, self.direction, self.skip, self.options, pool)?;
        Ok(cursor)
    }
}

/// The solutions of `board` with `queens` queens, fixed ones included, found as they are asked for.
pub(crate) fn solutions(
    board: &Board,
    queens: usize,
    pool: PoolOptions,
) -> Result<impl Iterator<Item = Vec<Square>> + use<>, Error> {
    let mut cursor = Cursor::new(&Puzzle::new(board, queens)?);
    let (pool, _) = WorkerPool::start(pool, Default::default())?;
    let board = board.clone();
    let next = move || {
        advance(&mut cursor, Direction::Forward, Count::default(), CountOptions::default(), &pool)
            .expect("nothing can cancel these workers");
        Some(board.with_queens(cursor.solution()?).pieces(Piece::Queen).collect())
    };
    Ok(std::iter::from_fn(next).fuse())
}

/// Moves `cursor` past `skip` solutions, counting on `pool` where that beats walking.
fn advance(
    cursor: &mut Cursor,
    direction: Direction,
    skip: Count,
    options: CountOptions,
    pool: &WorkerPool,
) -> Result<(), Error> {
    let counter =
        |rest: &Puzzle, seconds| options.count_within(&pool.with_share(0.0), rest, seconds);
    cursor.advance(direction, skip, pool.control(), counter)
}
