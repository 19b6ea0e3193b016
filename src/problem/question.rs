//! A board with the number of queens that is asked about.

use crate::{
    Error,
    board::{Board, Piece, Place, Puzzle},
    format::{self, Document},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub board: Board,
    pub place: Place,
    /// Count solutions that the board's own symmetries map onto each other once.
    pub unique: bool,
}

impl Question {
    pub fn about(document: &Document, unique: bool) -> Self {
        let place = document.place.unwrap_or(Place::Exactly(document.board.default_queens()));
        Self { board: document.board.clone(), place, unique }
    }

    /// Fails if the fixed queens attack each other or are too many.
    pub fn validate(&self) -> Result<(), Error> {
        self.largest_puzzle().map(drop)
    }

    /// The question in words, as checkpoints and shard results store it.
    pub fn identity(&self) -> String {
        let board = &self.board;
        let unique = if self.unique { ", unique" } else { "" };
        let pawns = board.pieces(Piece::Pawn).count();
        format!(
            "count {}x{}, {pawns} pawns, place {}{unique}\n{}",
            board.rows(),
            board.columns(),
            self.place,
            format::grid(board)
        )
    }

    /// The number of queens asked for; under `max` and `all`, the board's usual number.
    pub fn usual_queens(&self) -> usize {
        match self.place {
            Place::Exactly(queens) => queens,
            Place::Max | Place::All => self.board.default_queens(),
        }
    }

    /// The puzzle with the most queens that are worth asking about.
    pub(super) fn largest_puzzle(&self) -> Result<Puzzle, Error> {
        let mut puzzle;
        match self.place {
            Place::Exactly(queens) => {
                puzzle = Puzzle::new(&self.board, queens)?;
                // One too many has no solutions either, and keeps the tables small.
                puzzle.queens = puzzle.queens.min(puzzle.capacity() + 1);
            }
            Place::Max | Place::All => {
                puzzle = Puzzle::new(&self.board, usize::MAX)?;
                puzzle.queens = puzzle.capacity();
            }
        }
        Ok(puzzle)
    }
}
