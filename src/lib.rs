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
//!
//! With `default-features = false` the crate is this library alone, without the terminal program
//! and its dependencies.

// Without the program, most of what the crate can do has no caller. The full build checks for dead code.
#![cfg_attr(not(feature = "program"), allow(dead_code, unused_imports))]

mod api;
mod board;
#[cfg(feature = "program")]
mod cli;
mod combinatorics;
mod count;
mod engine;
mod error;
mod figures;
mod format;
#[cfg(feature = "program")]
mod lab;
mod problem;
mod random;
mod rule;
mod schedule;
mod store;
#[cfg(feature = "program")]
mod tui;
mod vector;
#[cfg(feature = "program")]
mod watch;

pub use api::{
    BoardEntry, BoardFile, BoardReader, Canceller, Counting, Progress, Solver, WorkerProgress,
};
pub use board::{Board, Piece, Square};
/// The `nq-tui` program. It lives here so that nothing else has to be public; it is not for other callers.
#[cfg(feature = "program")]
#[doc(hidden)]
pub use cli::run as run_program;
pub use count::Count;
pub use error::Error;
