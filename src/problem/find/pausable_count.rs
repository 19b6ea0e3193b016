//! A count that runs only between the searches' time slices.
//!
//! A counting engine cannot return halfway and be called again, but a whole run can be paused. So
//! the count is a run of its own, whose threads sleep while the searches' threads work.

use std::time::Duration;

use crate::{
    Error,
    problem::{
        Handle, Problem, RunOptions,
        count::{CountRequest, Sums},
    },
    schedule::{PoolOptions, Totals, WorkerPool},
};

/// A count gets its full share if it is expected to take at most this many times as long as has been spent.
/// Estimates can be far off, so the share only shrinks beyond that.
const FULL_SHARE_FACTOR: f64 = 20.0;
/// A smaller share than this would only fill memory.
const LEAST_SHARE: f64 = 0.02;
/// A count that plans for longer than this many seconds is a long one.
const QUICK_PLANNING: f64 = 0.15;
const SLOW_PLANNING_SHARE: f64 = 0.15;

pub(super) struct PausableCount {
    handle: Handle<Sums>,
    /// For each of the count's workers, the totals that have been added to the searches' figures.
    reported: Vec<Totals>,
}

impl PausableCount {
    /// Starts at once, with as many workers as `pool` has.
    pub fn start(request: CountRequest, pool: &WorkerPool) -> Result<Self, Error> {
        let options = PoolOptions { timeline: false, map: false, ..pool.options() };
        let handle = request.start(&RunOptions { pool: options, ..RunOptions::default() })?;
        Ok(Self { handle, reported: vec![Totals::default(); pool.threads()] })
    }

    /// The count's share of the time, up to `full_share`, when `spent` seconds have gone on the
    /// question.
    pub fn share(&self, full_share: f64, spent: f64) -> f64 {
        let run = self.handle.monitor.snapshot();
        let Some(estimate) = run.method.estimate else {
            return if run.seconds < QUICK_PLANNING { full_share } else { SLOW_PLANNING_SHARE };
        };
        let expected = estimate.seconds_on(run.workers.len());
        let share = full_share * (FULL_SHARE_FACTOR * spent / expected).min(1.0);
        if share < LEAST_SHARE { 0.0 } else { share }
    }

    /// Counts for `seconds` or until the end, and adds the work to the figures of `pool`.
    pub fn count_for(&mut self, seconds: f64, pool: &WorkerPool) -> Result<Option<Sums>, Error> {
        self.handle.control().set_paused(false);
        let outcome = self.handle.poll(Duration::from_secs_f64(seconds));
        let workers = &self.handle.monitor.snapshot().workers;
        for (lane, (worker, reported)) in workers.iter().zip(&mut self.reported).enumerate() {
            pool.add_outside_work(lane, reported, &worker.totals);
            reported.clone_from(&worker.totals);
        }
        outcome.transpose()
    }

    pub fn is_planned(&self) -> bool {
        self.handle.monitor.snapshot().method.estimate.is_some()
    }

    pub fn pause(&self) {
        self.handle.control().set_paused(true);
    }

    /// Whether the count has met a solution, which may be long before it ends.
    pub fn has_met_a_solution(&self) -> bool {
        self.handle.monitor.snapshot().found > 0
    }
}
