//! The board being edited, with its cursor and history.

use std::{
    collections::VecDeque,
    fs,
    path::{Path, PathBuf},
};

use crate::{
    Error,
    board::{Board, Piece, Square, Symmetry},
    format::{Document, Format, Picture},
    problem::Question,
};

const UNDO_STEPS: usize = 1000;
/// Scattering adds one pawn for this many squares.
const SQUARES_PER_PAWN: usize = 24;

/// The images that painting a square paints too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Mirror {
    #[default]
    Off,
    LeftRight,
    FourWay,
    EightWay,
}

impl Mirror {
    /// How many of a board's symmetries, in their usual order, a square is painted under.
    fn images(self) -> usize {
        match self {
            Self::Off => 1,
            Self::LeftRight => 2,
            Self::FourWay => 4,
            Self::EightWay => 8,
        }
    }
}

#[derive(Clone)]
pub(super) struct Editor {
    document: Document,
    pub cursor: Square,
    pub mirror: Mirror,
    /// The file that the board was last read from or written to.
    pub path: Option<PathBuf>,
    /// The board as it was last opened or saved.
    clean: Document,
    undo: VecDeque<Document>,
    redo: Vec<Document>,
}

impl Editor {
    pub fn new(document: Document, path: Option<PathBuf>) -> Self {
        Self {
            clean: document.clone(),
            document,
            cursor: Square::default(),
            mirror: Mirror::Off,
            path,
            undo: VecDeque::new(),
            redo: Vec::new(),
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn board(&self) -> &Board {
        &self.document.board
    }

    /// Whether there is work that would take more than a moment to do again.
    pub fn is_unsaved(&self) -> bool {
        self.document != self.clean
            && self.board().squares().any(|square| self.board().get(square).is_some())
    }

    /// Whether `path` is the board's own file, and holds nothing but the board as it was last opened
    /// or saved. Saving over such a file loses nothing that was not edited away.
    pub fn is_own_file(&self, path: &Path) -> bool {
        let is_same = |own: &PathBuf| same_file::is_same_file(own, path).unwrap_or(false);
        let as_written = self.clean.write(Format::of_path(path));
        self.path.as_ref().is_some_and(is_same)
            && fs::read(path).is_ok_and(|contents| contents == as_written.as_bytes())
    }

    pub fn mark_clean(&mut self, path: Option<PathBuf>) {
        self.clean = self.document.clone();
        self.path = path;
    }

    pub fn move_cursor(&mut self, down: isize, right: isize) {
        self.cursor = self.board().step(self.cursor, (down, right)).unwrap_or(self.cursor);
    }

    /// Takes `document` as one step of history, even if its queens attack each other.
    pub fn open(&mut self, document: Document) -> Result<(), Error> {
        document.board.require_countable()?;
        if document.board.validate().is_ok() {
            Question::about(&document, false).validate()?;
        }
        self.record(document);
        Ok(())
    }

    /// Takes an edit, unless it spoils a valid puzzle. A spoilt one may be mended in any order.
    pub fn replace(&mut self, document: Document) -> Result<(), Error> {
        if self.board().validate().is_ok() {
            document.board.validate()?;
        }
        self.open(document)
    }

    fn record(&mut self, document: Document) {
        if document != self.document {
            if self.undo.len() == UNDO_STEPS {
                self.undo.pop_front();
            }
            let before = self.swap(document);
            self.undo.push_back(before);
            self.redo.clear();
        }
    }

    fn swap(&mut self, document: Document) -> Document {
        self.cursor = Square::new(
            self.cursor.row.min(document.board.rows() - 1),
            self.cursor.column.min(document.board.columns() - 1),
        );
        std::mem::replace(&mut self.document, document)
    }

    pub fn replace_board(&mut self, board: Board) -> Result<(), Error> {
        self.replace(Document { board, place: self.document.place })
    }

    /// Gives the squares of the pieces that no longer fit.
    pub fn resize(&mut self, rows: usize, columns: usize) -> Result<Vec<Square>, Error> {
        let board = self.board();
        let resized = board.resized(rows, columns)?;
        let is_lost = |&square: &Square| board.get(square).is_some() && !resized.contains(square);
        let lost = board.squares().filter(is_lost).collect();
        self.replace_board(resized)?;
        Ok(lost)
    }

    pub fn clear(&mut self) -> Result<(), Error> {
        self.replace_board(Board::empty(self.board().rows(), self.board().columns())?)
    }

    pub fn scatter(&mut self) -> Result<(), Error> {
        let mut board = self.board().clone();
        let pawns = (board.rows() * board.columns()).div_ceil(SQUARES_PER_PAWN);
        board.scatter(Piece::Pawn, pawns, &mut fastrand::Rng::new());
        self.replace_board(board)
    }

    /// The board with `queens` on it, as a file.
    pub fn write_with(&self, queens: &[Square], format: Format) -> String {
        if format == Format::Svg {
            return Picture { white: queens, ..Picture::of(self.board()) }.svg();
        }
        Document { board: self.board().with_queens(queens), ..self.document.clone() }.write(format)
    }

    /// Makes the last two steps of history one, as for the squares of one drag.
    pub fn join_steps(&mut self) {
        self.undo.pop_back();
    }

    /// Sets the cursor's square, and its mirror images.
    pub fn paint(&mut self, piece: Option<Piece>) -> Result<(), Error> {
        let mut board = self.board().clone();
        let images = if piece == Some(Piece::Queen) { 1 } else { self.mirror.images() };
        for symmetry in Symmetry::of_shape(board.rows(), board.columns()).take(images) {
            board.set(symmetry.apply(self.cursor, board.rows(), board.columns()), piece);
        }
        self.replace_board(board)
    }

    /// What toggling `piece` would leave on the cursor's square.
    pub fn toggled(&self, piece: Piece) -> Option<Piece> {
        (self.board().get(self.cursor) != Some(piece)).then_some(piece)
    }

    /// How many edits can be undone.
    pub fn steps(&self) -> usize {
        self.undo.len()
    }

    pub fn undo(&mut self) -> Result<(), Error> {
        let earlier = self.undo.pop_back().ok_or_else(|| Error::new("nothing to undo"))?;
        let later = self.swap(earlier);
        self.redo.push(later);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<(), Error> {
        let later = self.redo.pop().ok_or_else(|| Error::new("nothing to redo"))?;
        let earlier = self.swap(later);
        self.undo.push_back(earlier);
        Ok(())
    }
}
