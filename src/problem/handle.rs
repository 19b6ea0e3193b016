//! A run on its own thread, and the handle that watches and steers it.

use std::{path::PathBuf, sync::Arc, thread, time::Duration};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::Problem;
use crate::{
    Error,
    schedule::{Control, Monitor, PoolOptions, WorkerPool},
    store::{Ledger, Shard},
};

const SAVE_EVERY: Duration = Duration::from_secs(2);

/// The workers of a run, and where it is recorded.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RunOptions {
    pub pool: PoolOptions,
    pub checkpoint: Option<PathBuf>,
    pub shard: Option<Shard>,
}

/// A run under way.
pub(crate) struct Handle<T> {
    pub monitor: Monitor,
    pub pending: Pending<T>,
}

/// An outcome to come. Dropping it before then cancels the run and waits for its last checkpoint.
pub(crate) struct Pending<T> {
    control: Arc<Control>,
    /// Yields the outcome once, after the last checkpoint is written.
    outcome: Receiver<Result<T, Error>>,
    is_delivered: bool,
    warnings: Receiver<String>,
    release: CheckpointRelease,
}

/// Tells when a run has saved and unlocked its checkpoint, if it has one.
#[derive(Clone)]
pub(crate) struct CheckpointRelease(Option<Receiver<()>>);

impl CheckpointRelease {
    pub fn wait(&self) {
        if let Some(holding) = &self.0 {
            // Nothing is ever sent: this returns when the run drops the other end.
            let _ = holding.recv();
        }
    }
}

impl<T: Send + 'static> Handle<T> {
    pub(super) fn start<P: Problem<Outcome = T>>(
        problem: P,
        options: &RunOptions,
        control: Arc<Control>,
    ) -> Result<Self, Error> {
        let (pool, monitor) = WorkerPool::start(options.pool, control.clone())?;
        let ledger =
            Ledger::open(options.checkpoint.as_deref(), options.shard, &problem.identity())?;
        let (deliver, outcome) = crossbeam_channel::bounded(1);
        let (warn, warnings) = crossbeam_channel::unbounded();
        let (hold, holding) = crossbeam_channel::bounded(0);
        let saves = options.checkpoint.is_some();
        let run = move || {
            let result = thread::scope(|scope| {
                let (_working, finished) = crossbeam_channel::bounded(0);
                if saves {
                    let ledger = &ledger;
                    scope.spawn(move || keep_saving(ledger, &finished, &warn));
                }
                let result = problem.solve(&pool, &ledger);
                pool.finish();
                result
            });
            // Unlocks the checkpoint, so that whoever gets the outcome can start again at once.
            drop(ledger);
            drop(hold);
            let _ = deliver.send(result);
        };
        thread::Builder::new()
            .stack_size(16 << 20)
            .spawn(run)
            .map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        let release = CheckpointRelease(saves.then_some(holding));
        let pending = Pending { control, outcome, is_delivered: false, warnings, release };
        Ok(Self { monitor, pending })
    }
}

impl<T> Handle<T> {
    pub fn control(&self) -> &Arc<Control> {
        self.monitor.control()
    }

    /// Waits up to `patience` for the outcome, which comes once, and refreshes the monitor.
    pub fn poll(&mut self, patience: Duration) -> Option<Result<T, Error>> {
        let outcome = self.pending.poll(patience);
        self.monitor.refresh();
        outcome
    }

    /// Waits for the outcome.
    pub fn wait(&mut self) -> Result<T, Error> {
        loop {
            if let Some(outcome) = self.poll(Duration::from_secs(3600)) {
                return outcome;
            }
        }
    }
}

impl<T> Pending<T> {
    /// Waits up to `patience` for the outcome, which comes once.
    pub fn poll(&mut self, patience: Duration) -> Option<Result<T, Error>> {
        let outcome = match self.outcome.recv_timeout(patience) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                Err(Error::new("the solver stopped on an internal error"))
            }
        };
        self.is_delivered = true;
        Some(outcome)
    }

    /// Trouble that did not stop the run, such as a full disk.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.try_iter()
    }

    pub fn release(&self) -> CheckpointRelease {
        self.release.clone()
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        // A finished run leaves its control alone, since other runs may share it.
        if !self.is_delivered {
            self.control.cancel();
            self.release.wait();
        }
    }
}

/// Saves every few seconds and once more when `finished` closes. Warns once for each run of
/// failures, and once of a missing lock.
fn keep_saving(ledger: &Ledger, finished: &Receiver<()>, warn: &Sender<String>) {
    let mut failing = false;
    let mut has_warned_of_lock = false;
    loop {
        if let Some(warning) = ledger.lock_warning().filter(|_| !has_warned_of_lock) {
            let _ = warn.send(warning);
            has_warned_of_lock = true;
        }
        let last = finished.recv_timeout(SAVE_EVERY) != Err(RecvTimeoutError::Timeout);
        let saved = ledger.save();
        if let (Err(error), false) = (&saved, failing) {
            let _ = warn.send(format!("{error}; the last good file is kept"));
        }
        failing = saved.is_err();
        if last {
            return;
        }
    }
}
