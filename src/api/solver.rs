//! Questions about boards.

use super::Counting;
use crate::{
    Board, Count, Error, Square,
    board::Place,
    problem::{
        Problem, Question, RunOptions,
        count::{CountOptions, CountRequest},
        find::FindRequest,
        list,
    },
};

/// Answers questions about boards, choosing the engine by estimate.
///
/// Every method fails if fixed queens attack each other or outnumber the queens to place.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    options: RunOptions,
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
        self.options.pool.threads = Some(threads);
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
        self.start_count(board)?.wait()
    }

    /// Starts counting the solutions, and returns at once with a way to watch and cancel that.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use nq_tui::{Board, Solver};
    /// let mut counting = Solver::new().threads(2).start_count(&Board::new(12, 12)?)?;
    /// while !counting.wait_for(Duration::from_millis(100)) {
    ///     println!("{:.0}%", 100.0 * counting.progress().fraction);
    /// }
    /// assert_eq!(counting.progress().workers.len(), 2);
    /// assert_eq!(counting.wait()?.to_u128(), Some(14_200));
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn start_count(&self, board: &Board) -> Result<Counting, Error> {
        let question = self.question(board);
        let place = question.place;
        let request = CountRequest { question, options: CountOptions::default() };
        Ok(Counting::new(request.start(&self.options)?, place))
    }

    /// The queens of some solution in reading order, or `None` if there is none. This is quick on
    /// boards that are far too large to count, and takes those of [`Board::large`] too.
    ///
    /// ```
    /// # use nq_tui::{Board, Solver};
    /// assert_eq!(Solver::new().find(&Board::new(50, 50)?)?.map(|queens| queens.len()), Some(50));
    /// assert_eq!(Solver::new().find(&Board::new(3, 3)?)?, None);
    /// # Ok::<(), nq_tui::Error>(())
    /// ```
    pub fn find(&self, board: &Board) -> Result<Option<Vec<Square>>, Error> {
        let request = FindRequest::new(self.question(board), CountOptions::default());
        let outcome = request.start(&self.options)?.wait()?;
        Ok(outcome.queens().map(<[Square]>::to_vec))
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
        list::solutions(board, self.queens(board), self.options.pool)
    }

    fn queens(&self, board: &Board) -> usize {
        self.place.unwrap_or_else(|| board.default_queens())
    }

    fn question(&self, board: &Board) -> Question {
        Question { board: board.clone(), place: Place::Exactly(self.queens(board)), unique: false }
    }
}
