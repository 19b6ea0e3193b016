//! A background run that reports its results so far.

use crossbeam_channel::Receiver;

use crate::{
    Error,
    problem::{
        Problem, RunOptions,
        estimate::{Effort, Updates},
    },
    tui::{notice::Notice, run::Run},
};

#[cfg(not(test))]
pub(super) const EFFORT: Effort = Effort::Thorough;
/// Tests of the screen wait for all work after each key.
#[cfg(test)]
pub(super) const EFFORT: Effort = Effort::OneRound;
/// On a slow machine, sampling ends after this many seconds with what it has.
const LONGEST_SAMPLING: f64 = 3.0;

/// Dropping it cancels the run.
pub(super) struct BackgroundRun<T> {
    pub run: Run<T>,
    updates: Receiver<T>,
}

pub(super) enum LatestResult<T> {
    SoFar(T),
    Final(T),
}

impl<T> LatestResult<T> {
    pub fn result(self) -> T {
        let (Self::SoFar(result) | Self::Final(result)) = self;
        result
    }
}

impl<T> BackgroundRun<T> {
    /// Starts the request that `request` makes from the place to send updates to.
    pub fn start<P: Problem<Outcome = T>>(
        request: impl FnOnce(Updates<T>) -> P,
    ) -> Result<Self, Error> {
        let (sender, updates) = crossbeam_channel::unbounded();
        let handle = request(Updates(Some(sender))).start(&RunOptions::default())?;
        Ok(Self { run: handle.into(), updates })
    }

    /// Whether a run that samples has had its time.
    pub fn has_sampled_enough(&self) -> bool {
        self.run.seconds() > LONGEST_SAMPLING
    }

    /// The latest from the job in `slot`, which is cleared once its run has ended.
    pub fn latest(slot: &mut Option<Self>, notice: &mut Notice) -> Option<LatestResult<T>> {
        let job = slot.as_mut()?;
        let last = job.run.poll(notice).map(LatestResult::Final);
        let latest = last.or_else(|| job.updates.try_iter().last().map(LatestResult::SoFar));
        slot.take_if(|job| !job.run.is_running());
        latest
    }
}
