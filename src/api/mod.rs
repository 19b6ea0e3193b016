//! The library's public face.

mod board;
mod counting;
mod reader;
mod solver;

pub use counting::{Canceller, Counting, Progress, WorkerProgress};
pub use reader::{BoardEntry, BoardFile, BoardReader};
pub use solver::Solver;
