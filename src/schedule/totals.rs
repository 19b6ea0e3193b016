//! A worker's counters.

use crate::board::Square;

/// What one worker has done since the run began.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Totals {
    /// Work in the engine's unit: for a search, queens placed.
    pub nodes: u64,
    pub found: u128,
    /// Tasks that were run to their end.
    pub tasks: u64,
    /// Tasks that were split into smaller ones.
    pub forks: u64,
    /// Of the tasks run or split, those that another worker had made.
    pub stolen: u64,
    /// The seconds spent on tasks.
    pub busy: f64,
    /// The seconds spent waiting on a channel.
    pub waiting: f64,
    /// The seconds of processor time that the system gave the thread.
    pub cpu: f64,
    /// The part of the whole run that this worker has finished.
    pub progress: f64,
    /// Tasks left in this worker's channel when it last took one.
    pub queued: usize,
    /// Where the worker is in its search: the queens that it has placed.
    pub position: Vec<Square>,
}
