//! The library's public face.

use std::{fmt, str::FromStr};

use crate::{
    Board, Count, Error, Piece, Square,
    board::{Place, Puzzle},
    engine::{Cursor, Direction},
    format,
    schedule::{Crew, Staffing},
    solve::{self, Question, Setup, Tuning},
};

impl Board {
    /// An empty board. Fails unless both sides are from 1 to 64.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        Ok(Self::empty(rows, columns)?)
    }

    /// Puts `piece` on `square`. Fails if the square is off the board or holds another piece.
    ///
    /// Fixed queens may attack each other while a board is being built; solving it then fails.
    pub fn put(&mut self, square: Square, piece: Piece) -> Result<(), Error> {
        Ok(self.add(square, piece)?)
    }
}

/// Reads a grid, FEN, JSON, a CSPLib parameter file or ASP facts.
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

/// Answers questions about boards, choosing the engine by estimate.
///
/// Every method fails if fixed queens attack each other or outnumber the queens to place.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    setup: Setup,
    place: Option<usize>,
}

impl Solver {
    /// A solver that uses every core and places as many queens as the board's shorter side.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses `threads` workers, from 1 to 1024.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.setup.staffing = Staffing { threads, ..self.setup.staffing };
        self
    }

    /// Looks for boards with `queens` queens, fixed ones included.
    #[must_use]
    pub fn place(self, queens: usize) -> Self {
        Self { place: Some(queens), ..self }
    }

    /// The number of solutions.
    ///
    /// ```
    /// # use nq_tui::{Board, Solver};
    /// assert_eq!(Solver::new().count(&Board::new(8, 8)?)?.to_u128(), Some(92));
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn count(&self, board: &Board) -> Result<Count, Error> {
        let question = self.question(board);
        let sums = question.start(Tuning::default(), &self.setup)?.wait()?;
        Ok(sums.answer(question.place).swap_remove(0).1)
    }

    /// The queens of some solution in reading order, or `None` if there is none. This is quick on
    /// boards that are far too large to count.
    ///
    /// ```
    /// # use nq_tui::{Board, Solver};
    /// assert_eq!(Solver::new().find(&Board::new(50, 50)?)?.map(|queens| queens.len()), Some(50));
    /// assert_eq!(Solver::new().find(&Board::new(3, 3)?)?, None);
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn find(&self, board: &Board) -> Result<Option<Vec<Square>>, Error> {
        let found = self.question(board).start_find(Tuning::default(), &self.setup)?.wait()?;
        Ok(found.map(|queens| with_fixed(board, &queens)))
    }

    /// The solutions, each as its queens in reading order, sorted by those squares. They are found
    /// as they are asked for.
    ///
    /// ```
    /// # use nq_tui::{Board, Solver, Square};
    /// let board: Board = "..P..".parse()?;
    /// let solutions: Vec<_> = Solver::new().place(2).solutions(&board)?.collect();
    /// assert_eq!(solutions.len(), 4);
    /// assert_eq!(solutions[0], [Square::new(0, 0), Square::new(0, 3)]);
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn solutions(
        &self,
        board: &Board,
    ) -> Result<impl Iterator<Item = Vec<Square>> + use<>, Error> {
        let mut cursor = Cursor::new(&Puzzle::new(board, self.queens(board))?);
        let (board, (crew, _)) =
            (board.clone(), Crew::hire(self.setup.staffing, Default::default())?);
        let next = move || {
            solve::advance(
                &mut cursor,
                Direction::Forward,
                Count::default(),
                Tuning::default(),
                &crew,
            )
            .expect("nothing can cancel this crew");
            cursor.solution().map(|queens| with_fixed(&board, queens))
        };
        Ok(std::iter::from_fn(next).fuse())
    }

    fn queens(&self, board: &Board) -> usize {
        self.place.unwrap_or_else(|| board.default_queens())
    }

    fn question(&self, board: &Board) -> Question {
        Question { board: board.clone(), place: Place::Exactly(self.queens(board)), unique: false }
    }
}

fn with_fixed(board: &Board, queens: &[Square]) -> Vec<Square> {
    board.with_queens(queens).pieces(Piece::Queen).collect()
}
