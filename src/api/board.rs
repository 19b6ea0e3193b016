//! Making, reading and writing boards.

use std::{fmt, str::FromStr};

use crate::{Board, Error, Piece, Square, board::Attacks, format};

impl Board {
    /// An empty board. Fails unless both sides are from 1 to 64.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        let board = Self::empty(rows, columns)?;
        board.require_countable()?;
        Ok(board)
    }

    /// An empty board with sides from 1 to 1000. Past 64, [`Solver::find`](crate::Solver::find) is
    /// the only question that it can be asked.
    pub fn large(rows: usize, columns: usize) -> Result<Self, Error> {
        Ok(Self::empty(rows, columns)?)
    }

    /// Puts `piece` on `square`. Fails if the square is off the board or holds another piece.
    ///
    /// Fixed queens may attack each other while a board is being built; solving it then fails.
    pub fn put(&mut self, square: Square, piece: Piece) -> Result<(), Error> {
        Ok(self.add(square, piece)?)
    }

    /// Each pair of fixed queens that attack each other. Only a pawn stops an attack.
    ///
    /// ```
    /// # use nq_tui::{BoardReader, Square};
    /// let board = &BoardReader::new().read("Q.QPQ")?.boards[0].board;
    /// assert!(board.attacking_pairs().eq([[Square::new(0, 0), Square::new(0, 2)]]));
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn attacking_pairs(&self) -> impl Iterator<Item = [Square; 2]> + use<> {
        Attacks::on(self).into_pairs()
    }
}

/// Reads one board with sides up to 1000, in any format that the program reads. Fails if there are
/// several, or if its queens attack each other: [`BoardReader`](crate::BoardReader) takes both.
impl FromStr for Board {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(format::read(text.as_bytes())?.board)
    }
}

/// Writes a grid, one row a line.
impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format::grid(self))
    }
}
