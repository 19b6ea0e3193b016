//! The number of workers, how they get their tasks, and what is recorded of their work.

use super::{MAX_THREADS, Pace, Scheduler, cores};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PoolOptions {
    /// `None` is one worker a core.
    pub threads: Option<usize>,
    pub scheduler: Scheduler,
    pub pace: Pace,
    /// Whether a search numbers all its tasks ahead, so that every scheduler deals the same ones.
    pub lists_tasks: bool,
    /// Whether to record a [`super::Timeline`].
    pub timeline: bool,
    /// Whether to draw a [`super::TreeMap`].
    pub map: bool,
}

impl PoolOptions {
    pub fn workers(&self) -> usize {
        self.threads.unwrap_or_else(|| cores().min(MAX_THREADS))
    }
}
