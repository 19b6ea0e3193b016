//! Hides a job's types from the schedulers.
//!
//! A scheduler brings rayon's and the channels' generic code with it. There are dozens of types of
//! job but few types of task, so compiling it once for each type of task saves much build time.

use std::sync::Arc;

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;

use super::{Cancelled, CellLabel, Job, Meter, Region, Total};

/// Any job with tasks of type `T` that keeps its scratch memory and its total to itself.
pub(super) type DynJob<'a, T> = dyn Job<Task = T, Scratch = (), Total = ()> + 'a;

/// Makes a [`DynJob`] of any job, by holding each worker's scratch memory and total.
pub(super) struct SummingJob<'a, J: Job> {
    job: &'a J,
    workers: Vec<CachePadded<Mutex<WorkerState<J>>>>,
}

struct WorkerState<J: Job> {
    scratch: J::Scratch,
    total: J::Total,
}

impl<'a, J: Job> SummingJob<'a, J> {
    pub fn new(job: &'a J, workers: usize) -> Self {
        let state = |_| {
            Mutex::new(WorkerState { scratch: Default::default(), total: Default::default() })
                .into()
        };
        Self { job, workers: (0..workers).map(state).collect() }
    }

    /// Adds up the workers' totals.
    pub fn into_total(self) -> J::Total {
        let mut total = J::Total::default();
        for state in self.workers {
            total.absorb(state.into_inner().into_inner().total);
        }
        total
    }
}

impl<J: Job> Job for SummingJob<'_, J> {
    type Task = J::Task;
    type Scratch = ();
    type Total = ();

    fn task_count(&self) -> u64 {
        self.job.task_count()
    }

    fn task(&self, number: u64) -> J::Task {
        self.job.task(number)
    }

    fn share(&self, number: u64) -> f64 {
        self.job.share(number)
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        self.job.region()
    }

    fn label(&self, number: u64, depth: usize) -> Option<CellLabel> {
        self.job.label(number, depth)
    }

    fn label_of(&self, task: &J::Task) -> CellLabel {
        self.job.label_of(task)
    }

    fn split(&self, task: &J::Task, meter: &mut Meter) -> Option<Vec<J::Task>> {
        self.job.split(task, meter)
    }

    fn run(&self, task: J::Task, (): &mut (), meter: &mut Meter) -> Result<(), Cancelled> {
        let state = &mut *self.workers[meter.lane].lock();
        state.total.absorb(self.job.run(task, &mut state.scratch, meter)?);
        Ok(())
    }
}
