//! A run that the screen watches, during and after.

use std::time::Duration;

use crate::{
    Error,
    problem::Handle,
    schedule::{Control, Monitor},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Running,
    Finished,
    Stopped,
}

/// What every run has, whatever it gives.
pub(crate) trait Watched {
    fn monitor(&self) -> &Monitor;
    fn control(&self) -> &Control;
    fn phase(&self) -> Phase;
}

pub(crate) struct Run<T> {
    handle: Handle<T>,
    phase: Phase,
}

impl<T> From<Handle<T>> for Run<T> {
    fn from(handle: Handle<T>) -> Self {
        Self { handle, phase: Phase::Running }
    }
}

impl<T> Run<T> {
    /// The result, once, when the run ends. Failures and warnings go to `trouble`.
    pub fn poll(&mut self, trouble: &mut Vec<Error>) -> Option<T> {
        if self.phase != Phase::Running {
            return None;
        }
        let outcome = self.handle.poll(Duration::ZERO);
        trouble.extend(self.handle.pending.warnings().map(Error::new));
        let outcome = outcome?;
        self.phase = if outcome.is_ok() { Phase::Finished } else { Phase::Stopped };
        outcome.map_err(|error| trouble.extend((!error.is_cancelled()).then_some(error))).ok()
    }

    /// Polls the run in `slot`, and clears the slot once it has ended.
    pub fn finish(slot: &mut Option<Self>, trouble: &mut Vec<Error>) -> Option<T> {
        let result = slot.as_mut()?.poll(trouble);
        slot.take_if(|run| run.phase != Phase::Running);
        result
    }

    pub fn seconds(&self) -> f64 {
        self.handle.control().seconds()
    }
}

impl<T> Watched for Run<T> {
    fn monitor(&self) -> &Monitor {
        &self.handle.monitor
    }

    fn control(&self) -> &Control {
        self.handle.control()
    }

    fn phase(&self) -> Phase {
        self.phase
    }
}
