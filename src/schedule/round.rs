//! A *round* is one job under way. These are the steps that every scheduler is built from.
//!
//! Each step that calls the job cancels the run if the job panics.

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use rayon::ThreadPool;

use super::{
    Cancelled, CellId, CellShare, Control, Meter, Span, TreeMap, map::TaskLabels,
    shared::SharedState, summing::DynJob,
};

/// A task with what the schedulers track about it.
pub(super) struct ScheduledTask<T> {
    task: T,
    /// The part of the run's progress that it makes.
    share: f64,
    /// See [`Span::origin`].
    origin: f32,
    pub cell_share: CellShare,
}

pub(super) struct Round<'a, T> {
    pub job: &'a DynJob<'a, T>,
    pub rayon_pool: &'a ThreadPool,
    pub meters: &'a [CachePadded<Mutex<Meter>>],
    pub control: &'a Control,
    number: u32,
    share: f64,
    /// The run's map and this job's cell on it, if there are both.
    mapped: Option<(&'a TreeMap, CellId)>,
}

impl<'a, T: Send> Round<'a, T> {
    /// Job `number` of its run, which makes `share` of the run's progress.
    pub fn new(
        job: &'a DynJob<'a, T>,
        rayon_pool: &'a ThreadPool,
        meters: &'a [CachePadded<Mutex<Meter>>],
        shared: &'a SharedState,
        number: u32,
        share: f64,
    ) -> Self {
        let mapped = shared
            .map
            .as_ref()
            .and_then(|map| Some((map, map.add_job(job.region(), job.task_count(), share)?)));
        Self { job, rayon_pool, meters, control: &shared.control, number, share, mapped }
    }

    pub fn workers(&self) -> usize {
        self.rayon_pool.current_num_threads()
    }

    pub fn numbered_task(&self, number: u64) -> ScheduledTask<T> {
        let _guard = self.control.cancel_on_panic();
        let origin = (number as f64 / self.job.task_count() as f64) as f32;
        let share = self.share * self.job.share(number);
        ScheduledTask {
            task: self.job.task(number),
            share,
            origin,
            cell_share: self.cell_share(number),
        }
    }

    fn cell_share(&self, number: u64) -> CellShare {
        let Some((map, job)) = self.mapped else { return CellShare::NOWHERE };
        let label = &|number, depth| self.job.label(number, depth);
        map.locate(job, number, &TaskLabels { label, share: &|number| self.job.share(number) })
    }

    /// A span of this job that belongs to no task.
    pub fn blank_span(&self) -> Span {
        Span { round: self.number, ..Span::default() }
    }

    /// Starts the clock on `scheduled`, which may just have been stolen.
    pub fn begin(
        &self,
        scheduled: &ScheduledTask<T>,
        stolen_from: Option<usize>,
        meter: &mut Meter,
    ) {
        let steals = stolen_from.is_some().into();
        meter.begin(
            Span { origin: scheduled.origin, steals, stolen_from, ..self.blank_span() },
            scheduled.cell_share,
        );
    }

    /// The smaller tasks that `scheduled` splits into, or `None` if it is to be run whole. The
    /// meter must have entered it.
    pub fn split(
        &self,
        scheduled: &ScheduledTask<T>,
        meter: &mut Meter,
    ) -> Option<Vec<ScheduledTask<T>>> {
        let _guard = self.control.cancel_on_panic();
        let tasks = self.job.split(&scheduled.task, meter)?;
        // A cancel is seen again before any of the tasks runs.
        let _ = meter.keep_pace();
        meter.totals.forks += 1;
        let cell_shares = meter.divide(tasks.len(), &|place| self.job.label_of(&tasks[place]));
        if tasks.is_empty() {
            meter.totals.progress += scheduled.share;
            meter.complete();
        }
        let share = scheduled.share / tasks.len() as f64;
        let child = |(task, cell_share)| ScheduledTask {
            task,
            share,
            origin: scheduled.origin,
            cell_share,
        };
        Some(tasks.into_iter().zip(cell_shares).map(child).collect())
    }

    /// Runs a task whose clock has begun, and stops the clock.
    pub fn finish(&self, scheduled: ScheduledTask<T>, meter: &mut Meter) -> Result<(), Cancelled> {
        let _guard = self.control.cancel_on_panic();
        let result = meter.proceed().and_then(|()| self.job.run(scheduled.task, &mut (), meter));
        if result.and_then(|()| meter.keep_pace()).is_err() {
            meter.end(0);
            return Err(Cancelled);
        }
        meter.totals.progress += scheduled.share;
        meter.complete();
        meter.end(1);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::{
        panic::{AssertUnwindSafe, catch_unwind},
        sync::atomic::{AtomicBool, Ordering::Relaxed},
        time::Duration,
    };

    use strum::VariantArray;

    use super::*;
    use crate::schedule::{Job, Scheduler, WorkerPool};

    /// Task 0 panics, in `split` or in `run`, and task 1 goes on until it is cancelled.
    struct Faulty {
        fails_to_split: bool,
        was_left_running: AtomicBool,
    }

    impl Job for Faulty {
        type Task = u64;
        type Scratch = ();
        type Total = ();

        fn task_count(&self) -> u64 {
            2
        }

        fn task(&self, number: u64) -> u64 {
            number
        }

        fn split(&self, task: &u64, _: &mut Meter) -> Option<Vec<u64>> {
            assert!(*task != 0 || !self.fails_to_split, "a planted fault");
            None
        }

        fn run(&self, task: u64, (): &mut (), meter: &mut Meter) -> Result<(), Cancelled> {
            assert!(task != 0, "a planted fault");
            // The limit only keeps a failure from hanging.
            while meter.seconds() < 30.0 {
                meter.check()?;
                std::thread::sleep(Duration::from_millis(1));
            }
            self.was_left_running.store(true, Relaxed);
            Ok(())
        }
    }

    #[test]
    fn a_panic_stops_the_other_workers_under_every_scheduler() {
        for (&scheduler, fails_to_split) in itertools::iproduct!(Scheduler::VARIANTS, [false, true])
        {
            let job = Faulty { fails_to_split, was_left_running: false.into() };
            let pool = WorkerPool::unwatched(2, scheduler);
            assert!(catch_unwind(AssertUnwindSafe(|| pool.run(&job))).is_err());
            assert!(
                pool.control().is_cancelled() && !job.was_left_running.into_inner(),
                "{scheduler}"
            );
        }
    }
}
