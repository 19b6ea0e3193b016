//! A count under way, as a caller watches and cancels it.

use std::{fmt, sync::Arc, time::Duration};

use crate::{
    Count, Error,
    board::Place,
    problem::{Handle, count::Sums},
    schedule::{Control, WorkerSnapshot},
};

/// A count that runs on threads of its own; [`Solver::start_count`](crate::Solver::start_count)
/// makes one. Dropping it cancels the count.
pub struct Counting {
    handle: Handle<Sums>,
    place: Place,
    outcome: Option<Result<Sums, Error>>,
}

impl Counting {
    pub(super) fn new(handle: Handle<Sums>, place: Place) -> Self {
        Self { handle, place, outcome: None }
    }

    /// Waits up to `patience` for the count to end, and says whether it has. Once it has,
    /// [`wait`](Self::wait) returns at once.
    pub fn wait_for(&mut self, patience: Duration) -> bool {
        if self.outcome.is_none() {
            self.outcome = self.handle.poll(patience);
        }
        self.outcome.is_some()
    }

    /// Waits for the number of solutions. After a cancel it fails with an error for which
    /// [`Error::is_cancelled`] holds.
    pub fn wait(mut self) -> Result<Count, Error> {
        let sums = self.outcome.take().unwrap_or_else(|| self.handle.wait())?;
        Ok(sums.answer(self.place).swap_remove(0).solutions)
    }

    /// How far the count has come. Workers report about 50 times a second, and once the count has
    /// ended the figures are final.
    pub fn progress(&mut self) -> Progress {
        let snapshot = self.handle.monitor.refresh();
        let is_done = matches!(self.outcome, Some(Ok(_)));
        Progress {
            fraction: if is_done { 1.0 } else { snapshot.progress },
            solutions: snapshot.found.into(),
            elapsed: Duration::from_secs_f64(snapshot.seconds),
            unit: snapshot.method.unit,
            workers: snapshot.workers.iter().map(WorkerProgress::of).collect(),
        }
    }

    /// A handle with which any thread can cancel this count.
    pub fn canceller(&self) -> Canceller {
        Canceller(self.handle.control().clone())
    }
}

impl fmt::Debug for Counting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Counting").finish_non_exhaustive()
    }
}

/// Cancels a [`Counting`] from any thread.
#[derive(Clone)]
pub struct Canceller(Arc<Control>);

impl Canceller {
    /// Tells the workers to stop, and returns at once. Does nothing once the count has ended.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl fmt::Debug for Canceller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canceller").finish_non_exhaustive()
    }
}

/// A count's figures at one moment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the tasks that are done, weighted by their expected size: from 0 to 1.
    pub fraction: f64,
    /// The solutions met so far. Some engines meet theirs only at the end.
    pub solutions: Count,
    /// The time since the start.
    pub elapsed: Duration,
    /// What the workers count as their work, in the plural; empty until an engine is chosen.
    pub unit: &'static str,
    /// One entry for each worker.
    pub workers: Vec<WorkerProgress>,
}

/// What one worker has done so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorkerProgress {
    /// Its work in [`Progress::unit`]: for a search, queens placed.
    pub nodes: u64,
    /// The tasks that it has finished.
    pub tasks: u64,
    /// The time that it has spent on tasks.
    pub busy: Duration,
}

impl WorkerProgress {
    fn of(worker: &WorkerSnapshot) -> Self {
        let totals = &worker.totals;
        Self {
            nodes: totals.nodes,
            tasks: totals.tasks,
            busy: Duration::from_secs_f64(totals.busy),
        }
    }
}
