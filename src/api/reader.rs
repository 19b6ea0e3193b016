//! Reading files of several boards, or in other symbols.

use std::path::Path;

use crate::{
    Board, Error, Piece, Square,
    board::{Armies, Place},
    format::{Collection, Symbols},
};

/// Reads every format that the program reads, told by its content.
///
/// Unlike `parse`, it takes several boards and queens that attack each other, and keeps what the
/// file says about each board.
///
/// ```
/// use nq_tui::{BoardReader, Piece, Solver};
///
/// let reader = BoardReader::new().symbol('X', Some(Piece::Pawn))?;
/// let file = reader.read("3\n...\n.X.\n...\n1\n.\n0\n")?;
/// assert_eq!(file.boards.len(), 2);
///
/// let first = &file.boards[0];
/// let solver = Solver::new().place(first.queens.unwrap_or(2));
/// assert_eq!(solver.count(&first.board)?.to_u128(), Some(12));
/// # Ok::<(), nq_tui::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct BoardReader {
    symbols: Symbols,
}

/// What a [`BoardReader`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoardFile {
    /// At least one, in the file's order.
    pub boards: Vec<BoardEntry>,
    /// For the user: how things were read that mean something else in other programs.
    pub notices: Vec<String>,
}

/// A board, with what its file says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoardEntry {
    /// Its sides may be up to 1000, and its queens may attack each other.
    pub board: Board,
    /// The queens to place, fixed ones included, if the file gives a number.
    pub queens: Option<usize>,
    /// The line that it begins on, from 1.
    pub line: usize,
    /// The white queens, if the file has two armies as `nq-tui peace` prints them. The board then
    /// holds only the pawns and holes, and `queens` is the size that the file gives each army.
    pub white: Vec<Square>,
    /// The black queens of such armies.
    pub black: Vec<Square>,
}

impl BoardEntry {
    /// Each pair of a white and a black queen that attack each other. Armies at peace have none.
    ///
    /// ```
    /// let entry = &nq_tui::BoardReader::new().read("WW..\n...B\n..B.")?.boards[0];
    /// assert_eq!((entry.white.len(), entry.black.len()), (2, 2));
    /// assert_eq!(entry.hostile_pairs().count(), 1);
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn hostile_pairs(&self) -> impl Iterator<Item = [Square; 2]> + use<> {
        Armies { white: self.white.clone(), black: self.black.clone() }.hostile_pairs(&self.board)
    }
}

impl BoardReader {
    /// A reader for the usual symbols.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads `character` as `piece`, or as a free square if that is `None`. Fails if the character
    /// parts squares, as a space or a comma does, or has been given another meaning.
    pub fn symbol(mut self, character: char, piece: Option<Piece>) -> Result<Self, Error> {
        self.symbols.define(character, piece).map_err(Error::new)?;
        Ok(self)
    }

    /// Reads text in UTF-8 or UTF-16. An error names the faulty board and its line.
    pub fn read(&self, text: impl AsRef<[u8]>) -> Result<BoardFile, Error> {
        Collection::read(text.as_ref(), &self.symbols).map(board_file)
    }

    /// Reads the file at `path`; `-` is standard input.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<BoardFile, Error> {
        Collection::load(path.as_ref(), &self.symbols).map(board_file)
    }
}

fn board_file(collection: Collection) -> BoardFile {
    let boards = collection.entries.into_iter().map(|entry| {
        let Armies { white, black } = entry.armies.unwrap_or_default();
        let queens = match entry.document.place {
            Some(Place::Exactly(queens)) => Some(queens),
            Some(Place::Max | Place::All) | None => None,
        };
        BoardEntry { board: entry.document.board, queens, line: entry.line, white, black }
    });
    BoardFile { boards: boards.collect(), notices: collection.notices }
}
