//! Getting at single solutions: in order, by number, or any one at all.

use super::{Handle, Question, Setup, Tuning};
use crate::{
    Count, Error,
    board::{Board, Puzzle, Square},
    engine::{Cursor, Direction},
    find::find,
    schedule::Crew,
};

/// Moves `cursor` past `skip` solutions, counting on `crew` where that beats walking.
pub(crate) fn advance(
    cursor: &mut Cursor,
    direction: Direction,
    skip: Count,
    tuning: Tuning,
    crew: &Crew,
) -> Result<(), Error> {
    let counter = |rest: &Puzzle, seconds| tuning.count_within(&crew.portion(0.0), rest, seconds);
    cursor.advance(direction, skip, crew.control(), counter)
}

impl Question {
    /// Hands `take` the solutions from number `skip` on, until it returns false.
    pub fn start_listing(
        &self,
        skip: Count,
        tuning: Tuning,
        setup: &Setup,
        mut take: impl FnMut(&Board) -> bool + Send + 'static,
    ) -> Result<Handle<()>, Error> {
        self.start_on_puzzle(tuning, setup, move |question, puzzle, crew| {
            let (mut cursor, mut skip) = (Cursor::new(puzzle), skip);
            loop {
                advance(&mut cursor, Direction::Forward, std::mem::take(&mut skip), tuning, crew)?;
                if !cursor
                    .solution()
                    .is_some_and(|queens| take(&question.board.with_queens(queens)))
                {
                    return Ok(());
                }
                crew.control().check()?;
            }
        })
    }

    /// Moves on from `from`, or from outside the list, and gives the cursor where it stopped.
    pub fn start_move(
        &self,
        from: Option<Cursor>,
        direction: Direction,
        skip: Count,
        tuning: Tuning,
    ) -> Result<Handle<Cursor>, Error> {
        let go = move |mut cursor: Cursor, crew: &Crew| {
            advance(&mut cursor, direction, skip, tuning, crew).map(|()| cursor)
        };
        match from {
            Some(cursor) => Handle::start(&Setup::default(), "", move |crew, _| go(cursor, crew)),
            None => self.start_on_puzzle(tuning, &Setup::default(), move |_, puzzle, crew| {
                go(Cursor::new(puzzle), crew)
            }),
        }
    }

    /// Gives the queens of some solution, without the fixed ones, or `None` if there is none.
    pub fn start_find(
        &self,
        tuning: Tuning,
        setup: &Setup,
    ) -> Result<Handle<Option<Vec<Square>>>, Error> {
        self.start_on_puzzle(tuning, setup, |_, puzzle, crew| Ok(find(puzzle, crew)?))
    }
}
