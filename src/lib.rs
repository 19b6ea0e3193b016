//! Counts, lists and finds the solutions of queens puzzles with pawns, holes and fixed queens.
//!
//! A pawn stops attacks, so a row can hold several queens or none:
//!
//! ```
//! use nq_tui::{Board, Piece, Solver, Square};
//!
//! let mut board = Board::new(8, 8)?;
//! assert_eq!(Solver::new().place(9).find(&board)?, None);
//!
//! board.put(Square::new(2, 3), Piece::Pawn)?;
//! let nine = Solver::new().place(9).find(&board)?.expect("the pawn makes room");
//! assert_eq!(nine.iter().filter(|queen| queen.row == 2).count(), 2);
//! # Ok::<(), nq_tui::Error>(())
//! ```

mod api;
mod board;
mod cli;
mod combinatorics;
mod count;
mod engine;
mod error;
mod figures;
mod find;
mod format;
mod lab;
mod matcher;
mod peace;
mod rule;
mod schedule;
mod separate;
mod solve;
mod store;
mod tui;
mod vector;

pub use api::Solver;
pub use board::{Board, Piece, Square};
/// The `nq-tui` program. It lives here so that nothing else has to be public; it is not for other callers.
#[doc(hidden)]
pub use cli::run as run_program;
pub use count::Count;
pub use error::Error;
