//! The library's public face.

mod board;
mod counting;
mod solver;

pub use counting::{Canceller, Counting, Progress, WorkerProgress};
pub use solver::Solver;
