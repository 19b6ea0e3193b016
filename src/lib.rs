//! Queens puzzles.

mod board;
mod combinatorics;
mod count;
mod engine;
mod error;
mod format;
mod matcher;
mod rule;
mod schedule;
mod solve;
mod store;
mod vector;

pub use board::{Board, Piece, Square};
pub use count::Count;
pub use error::Error;
