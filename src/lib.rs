//! Queens puzzles.

mod board;
mod count;
mod error;
mod format;
mod rule;
mod schedule;
mod solve;
mod store;

pub use board::{Board, Piece, Square};
pub use count::Count;
pub use error::Error;
