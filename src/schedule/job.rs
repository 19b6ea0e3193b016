//! What a scheduler needs to know about a piece of work.

use std::sync::Arc;

use super::{Cancelled, CellLabel, Meter, Region};
use crate::Count;

/// Work cut into numbered tasks.
///
/// The numbers may depend on the problem only, never on the machine or the thread count:
/// checkpoints and shards record them.
pub(crate) trait Job: Sync {
    type Task: Send;
    /// Memory that one worker reuses from task to task.
    type Scratch: Default + Send;
    type Total: Total;

    fn task_count(&self) -> u64;

    fn task(&self, number: u64) -> Self::Task;

    /// The part of the whole job, from 0 to 1, that task `number` is expected to be.
    fn share(&self, _number: u64) -> f64 {
        1.0 / self.task_count() as f64
    }

    /// What the whole job is, for the map of the run.
    fn region(&self) -> Option<Arc<dyn Region>> {
        None
    }

    /// What task `number` is part of, `depth` levels below the job on the map. Tasks that share a
    /// label must be neighbours.
    fn label(&self, _number: u64, _depth: usize) -> Option<CellLabel> {
        None
    }

    /// What sets a task that `split` gave apart from its siblings.
    fn label_of(&self, _task: &Self::Task) -> CellLabel {
        CellLabel::Rest
    }

    /// The smaller tasks that `task` forks into, or `None` if it is small enough.
    fn split(&self, _task: &Self::Task, _meter: &mut Meter) -> Option<Vec<Self::Task>> {
        None
    }

    /// Does all of `task`, whether or not it could be split.
    fn run(
        &self,
        task: Self::Task,
        scratch: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Self::Total, Cancelled>;
}

/// The results of tasks, which add up in any order.
pub(crate) trait Total: Default + Send {
    fn absorb(&mut self, other: Self);

    /// The solutions that this stands for on the screen when a run resumes.
    fn found(&self) -> u128 {
        0
    }
}

impl Total for () {
    fn absorb(&mut self, (): ()) {}
}

impl Total for Count {
    fn absorb(&mut self, other: Self) {
        *self += &other;
    }

    fn found(&self) -> u128 {
        self.to_u128().unwrap_or(u128::MAX)
    }
}

/// Adds up position by position.
impl<T: Total> Total for Vec<T> {
    fn absorb(&mut self, other: Self) {
        self.resize_with(self.len().max(other.len()), T::default);
        self.iter_mut().zip(other).for_each(|(mine, theirs)| mine.absorb(theirs));
    }
}

/// Something that does jobs: a whole pool, or one worker in the middle of a task.
pub(crate) trait Runner {
    /// Does `job`, which is `share` (0 to 1) of this runner's progress.
    fn run<J: Job>(&mut self, job: &J, share: f64) -> Result<J::Total, Cancelled>;

    /// Waits out a pause and fails after a cancel, for long stretches between jobs.
    fn check(&mut self) -> Result<(), Cancelled>;
}

impl Runner for Meter {
    fn run<J: Job>(&mut self, job: &J, _share: f64) -> Result<J::Total, Cancelled> {
        let mut total = J::Total::default();
        let mut scratch = J::Scratch::default();
        for number in 0..job.task_count() {
            self.check()?;
            total.absorb(job.run(job.task(number), &mut scratch, self)?);
        }
        Ok(total)
    }

    fn check(&mut self) -> Result<(), Cancelled> {
        Meter::check(self)
    }
}
