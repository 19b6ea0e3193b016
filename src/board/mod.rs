//! Boards, their squares, lines and symmetries, and a naive checker.

mod armies;
mod attacks;
pub(crate) mod bits;
mod lines;
pub(crate) mod naive;
mod place;
mod puzzle;
mod square;
mod symmetry;

pub(crate) use armies::Armies;
pub(crate) use attacks::Attacks;
pub(crate) use lines::Lines;
pub(crate) use place::Place;
pub(crate) use puzzle::Puzzle;
pub use square::Square;
pub(crate) use square::{TypedSquare, file_name};
pub(crate) use symmetry::Symmetry;

/// The longest side of a [`Puzzle`], whose rows are masks, and so of whatever counts.
pub(crate) const MAX_SIDE: usize = 64;
/// The longest side of a [`Board`]. Past [`MAX_SIDE`] it can only be shown, checked and searched
/// for one solution.
pub(crate) const MAX_BOARD_SIDE: usize = 1000;

/// The steps along a row, a column and the two diagonals, each forwards in reading order.
pub(crate) const DIRECTIONS: [(isize, isize); 4] = [(0, 1), (1, 0), (1, 1), (1, -1)];

/// What can take up a square.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Piece {
    /// Stops attacks along every line through it, and attacks nothing.
    Pawn,
    /// No queen may stand here; attacks pass over it.
    Hole,
    /// A fixed queen: every solution holds it.
    Queen,
}

/// Why a board cannot be as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BoardError {
    #[error(
        "a {rows}x{columns} board is {}: sides run from 1 to {MAX_SIDE}, and from 1 to {MAX_BOARD_SIDE} for find, check and show",
        if *rows == 0 || *columns == 0 { "not possible" } else { "too large" }
    )]
    Size { rows: usize, columns: usize },
    #[error("square {square} is off the {rows}x{columns} board")]
    OffBoard { square: String, rows: usize, columns: usize },
    #[error("square {square} cannot hold both a {first} and a {second}")]
    Taken { square: String, first: Piece, second: Piece },
    #[error("the fixed queens on {0} and {1} attack each other")]
    Attack(String, String),
    #[error("the board has {fixed} fixed queens, more than the {place} to place")]
    TooManyFixed { fixed: usize, place: usize },
}

impl From<BoardError> for crate::Error {
    fn from(error: BoardError) -> Self {
        Self::new(error)
    }
}

/// A rectangle of squares with pawns, holes and fixed queens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    rows: usize,
    columns: usize,
    cells: Vec<Option<Piece>>,
}

impl Default for Board {
    /// An empty chessboard.
    fn default() -> Self {
        Self { rows: 8, columns: 8, cells: vec![None; 64] }
    }
}

impl Board {
    pub(crate) fn empty(rows: usize, columns: usize) -> Result<Self, BoardError> {
        if !(1..=MAX_BOARD_SIDE).contains(&rows) || !(1..=MAX_BOARD_SIDE).contains(&columns) {
            return Err(BoardError::Size { rows, columns });
        }
        Ok(Self { rows, columns, cells: vec![None; rows * columns] })
    }

    /// An empty board from a side such as `12`, or rows by columns such as `6x9`.
    pub(crate) fn of_size(text: &str) -> Result<Self, String> {
        let (rows, columns) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        let (rows, columns) = rows
            .parse()
            .ok()
            .zip(columns.parse().ok())
            .ok_or("write a side such as 12, or rows by columns such as 6x9")?;
        Self::empty(rows, columns).map_err(|error| error.to_string())
    }

    /// A board from rows of equal length.
    pub(crate) fn from_rows(rows: &[Vec<Option<Piece>>]) -> Result<Self, BoardError> {
        Ok(Self {
            cells: rows.concat(),
            ..Self::empty(rows.len(), rows.first().map_or(0, Vec::len))?
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn longer_side(&self) -> usize {
        self.rows.max(self.columns)
    }

    /// Fails if a side is past [`MAX_SIDE`].
    pub(crate) fn require_countable(&self) -> Result<(), BoardError> {
        if self.longer_side() > MAX_SIDE {
            return Err(BoardError::Size { rows: self.rows, columns: self.columns });
        }
        Ok(())
    }

    /// The piece on `square`: `None` if it is free or off the board.
    pub fn get(&self, square: Square) -> Option<Piece> {
        self.contains(square).then(|| self.cells[self.index(square)]).flatten()
    }

    pub(crate) fn contains(&self, square: Square) -> bool {
        square.row < self.rows && square.column < self.columns
    }

    /// The position of `square` in reading order.
    pub(crate) fn index(&self, square: Square) -> usize {
        square.row * self.columns + square.column
    }

    /// Replaces whatever is on `square`, which must be on the board.
    pub(crate) fn set(&mut self, square: Square, piece: Option<Piece>) {
        assert!(self.contains(square), "{square:?} is off the board");
        let index = self.index(square);
        self.cells[index] = piece;
    }

    /// Puts `piece` on a square that is free or already holds the same piece.
    pub(crate) fn add(&mut self, square: Square, piece: Piece) -> Result<(), BoardError> {
        TypedSquare::Coordinates(square).on(self.rows, self.columns)?;
        if let Some(first) = self.get(square).filter(|&first| first != piece) {
            return Err(BoardError::Taken { square: square.name(self.rows), first, second: piece });
        }
        self.set(square, Some(piece));
        Ok(())
    }

    /// Every square, in reading order.
    pub(crate) fn squares(&self) -> impl Iterator<Item = Square> + use<> {
        let columns = self.columns;
        (0..self.cells.len()).map(move |index| Square::new(index / columns, index % columns))
    }

    /// The squares that hold `piece`, in reading order.
    pub fn pieces(&self, piece: Piece) -> impl Iterator<Item = Square> {
        self.occupied().filter(move |&(_, held)| held == piece).map(|(square, _)| square)
    }

    /// Every piece with its square, in reading order.
    pub(crate) fn occupied(&self) -> impl Iterator<Item = (Square, Piece)> {
        self.cells.iter().enumerate().filter_map(|(index, cell)| {
            cell.map(|piece| (Square::new(index / self.columns, index % self.columns), piece))
        })
    }

    /// A copy with a fixed queen on each of `queens`.
    pub(crate) fn with_queens(&self, queens: &[Square]) -> Self {
        let mut board = self.clone();
        for &queen in queens {
            board.set(queen, Some(Piece::Queen));
        }
        board
    }

    /// Those of `queens` that are not fixed on the board.
    pub(crate) fn not_fixed(&self, queens: &[Square]) -> Vec<Square> {
        queens.iter().copied().filter(|&queen| self.get(queen) != Some(Piece::Queen)).collect()
    }

    /// A copy with every `piece` taken off.
    pub(crate) fn without(&self, piece: Piece) -> Self {
        Self {
            cells: self.cells.iter().map(|cell| cell.filter(|&held| held != piece)).collect(),
            ..*self
        }
    }

    /// A copy of another size, keeping the pieces that still fit from the top left.
    pub(crate) fn resized(&self, rows: usize, columns: usize) -> Result<Self, BoardError> {
        let mut board = Self::empty(rows, columns)?;
        for square in board.squares() {
            board.set(square, self.get(square));
        }
        Ok(board)
    }

    /// The square one `step` from `square`, if the board has it.
    pub(crate) fn step(&self, square: Square, (down, right): (isize, isize)) -> Option<Square> {
        let next = Square::new(
            square.row.checked_add_signed(down)?,
            square.column.checked_add_signed(right)?,
        );
        self.contains(next).then_some(next)
    }

    /// The squares that a queen on `from` attacks: eight rays, each ending before a pawn.
    pub(crate) fn attacks(&self, from: Square) -> impl Iterator<Item = Square> {
        DIRECTIONS.into_iter().flat_map(|(down, right)| [(down, right), (-down, -right)]).flat_map(
            move |step| {
                std::iter::successors(self.step(from, step), move |&square| self.step(square, step))
                    .take_while(|&square| self.get(square) != Some(Piece::Pawn))
            },
        )
    }

    /// Fails if two fixed queens attack each other.
    pub(crate) fn validate(&self) -> Result<(), BoardError> {
        match Attacks::on(self).into_pairs().next() {
            Some([one, other]) => {
                Err(BoardError::Attack(one.name(self.rows), other.name(self.rows)))
            }
            None => Ok(()),
        }
    }

    /// The queens to place when nobody says: the shorter side, or the fixed queens if they are more.
    pub(crate) fn default_queens(&self) -> usize {
        self.rows.min(self.columns).max(self.pieces(Piece::Queen).count())
    }

    /// The symmetries that leave the board as it is, the identity first.
    pub(crate) fn symmetries(&self) -> Vec<Symmetry> {
        Symmetry::of_shape(self.rows, self.columns)
            .filter(|symmetry| {
                self.squares().all(|square| {
                    self.get(square) == self.get(symmetry.apply(square, self.rows, self.columns))
                })
            })
            .collect()
    }

    /// Puts up to `count` of `piece` on free squares chosen by `random`.
    pub(crate) fn scatter(&mut self, piece: Piece, count: usize, random: &mut fastrand::Rng) {
        let free = self.squares().filter(|&square| self.get(square).is_none());
        for square in random.choose_multiple(free, count) {
            self.set(square, Some(piece));
        }
    }
}
