//! A run on its own thread, and the handle that watches and steers it.

use std::{
    path::PathBuf,
    sync::Arc,
    thread::{self, JoinHandle},
    time::Duration,
};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use crate::{
    Error,
    schedule::{Control, Crew, Monitor, Staffing},
    store::{Ledger, Shard},
};

const SAVE_EVERY: Duration = Duration::from_secs(2);

/// How any run is staffed and recorded.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Setup {
    pub staffing: Staffing,
    pub checkpoint: Option<PathBuf>,
    pub shard: Option<Shard>,
}

/// A run under way. Dropping it cancels the run, and waits for its last checkpoint if it has one.
pub(crate) struct Handle<T> {
    pub monitor: Monitor,
    control: Arc<Control>,
    /// Yields the outcome once, after the last checkpoint is written.
    outcome: Receiver<Result<T, Error>>,
    warnings: Receiver<String>,
    /// The run's thread, if it has a checkpoint to finish before the handle may go.
    saver: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Handle<T> {
    /// Starts `work`. `problem` is its identity for checkpoints: see [`Ledger::open`].
    pub fn start(
        setup: &Setup,
        problem: &str,
        work: impl FnOnce(&Crew, &Ledger) -> Result<T, Error> + Send + 'static,
    ) -> Result<Self, Error> {
        let control = Arc::<Control>::default();
        let (crew, monitor) = Crew::hire(setup.staffing, control.clone())?;
        let ledger = Ledger::open(setup.checkpoint.as_deref(), setup.shard, problem)?;
        let (deliver, outcome) = crossbeam_channel::bounded(1);
        let (warn, warnings) = crossbeam_channel::unbounded();
        let saves = setup.checkpoint.is_some();
        let run = move || {
            let result = thread::scope(|scope| {
                let (_working, finished) = crossbeam_channel::bounded(0);
                if saves {
                    let (ledger, warn) = (&ledger, &warn);
                    scope.spawn(move || keep_saving(ledger, &finished, warn));
                }
                let result = work(&crew, &ledger);
                crew.dismiss();
                result
            });
            // Unlocks the checkpoint, so that whoever gets the outcome can start again at once.
            drop(ledger);
            let _ = deliver.send(result);
        };
        let thread = thread::Builder::new()
            .stack_size(16 << 20)
            .spawn(run)
            .map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        Ok(Self { monitor, control, outcome, warnings, saver: saves.then_some(thread) })
    }
}

impl<T> Handle<T> {
    pub fn control(&self) -> &Arc<Control> {
        &self.control
    }

    /// Trouble that did not stop the run, such as a full disk.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.try_iter()
    }

    /// Waits up to `patience` for the outcome, which comes once, and refreshes the monitor.
    pub fn poll(&mut self, patience: Duration) -> Option<Result<T, Error>> {
        let outcome = match self.outcome.recv_timeout(patience) {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                Some(Err(Error::new("the solver stopped on an internal error")))
            }
        };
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

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        self.control.cancel();
        // A panic on that thread has nobody left to hear of it.
        let _ = self.saver.take().map(JoinHandle::join);
    }
}

/// Saves every few seconds and once more when `finished` closes. Warns once for each run of failures.
fn keep_saving(ledger: &Ledger, finished: &Receiver<()>, warn: &Sender<String>) {
    let mut failing = false;
    loop {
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
