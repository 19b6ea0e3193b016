//! One job under way: the steps that every scheduler is built from.

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use rayon::ThreadPool;

use super::{Cancelled, Job, Meter, Span, Total};

/// A task with what the schedulers track about it.
pub(super) struct Ticket<T> {
    task: T,
    share: f64,
    origin: f32,
}

/// A worker's scratch memory and local total.
struct Desk<J: Job> {
    scratch: J::Scratch,
    total: J::Total,
}

pub(super) struct Round<'a, J: Job> {
    pub job: &'a J,
    pub pool: &'a ThreadPool,
    pub meters: &'a [CachePadded<Mutex<Meter>>],
    number: u32,
    share: f64,
    desks: Vec<CachePadded<Mutex<Desk<J>>>>,
}

impl<'a, J: Job> Round<'a, J> {
    /// Job `number` of its run, which makes `share` of the run's progress.
    pub fn new(
        job: &'a J,
        pool: &'a ThreadPool,
        meters: &'a [CachePadded<Mutex<Meter>>],
        number: u32,
        share: f64,
    ) -> Self {
        let desk =
            |_| Mutex::new(Desk { scratch: Default::default(), total: Default::default() }).into();
        let desks = (0..pool.current_num_threads()).map(desk).collect();
        Self { job, pool, meters, number, share, desks }
    }

    pub fn workers(&self) -> usize {
        self.desks.len()
    }

    pub fn ticket(&self, number: u64) -> Ticket<J::Task> {
        let origin = (number as f64 / self.job.task_count() as f64) as f32;
        Ticket { task: self.job.task(number), share: self.share * self.job.share(number), origin }
    }

    pub fn label(&self, origin: f32, steal: bool) -> Span {
        Span { round: self.number, origin, steals: steal.into(), ..Span::default() }
    }

    /// Starts the clock on `ticket`.
    pub fn begin(&self, ticket: &Ticket<J::Task>, steal: bool, meter: &mut Meter) {
        meter.begin(self.label(ticket.origin, steal));
    }

    /// The tickets that `ticket` forks into, if it does.
    pub fn split(
        &self,
        ticket: &Ticket<J::Task>,
        meter: &mut Meter,
    ) -> Option<Vec<Ticket<J::Task>>> {
        let tasks = self.job.split(&ticket.task, meter)?;
        meter.totals.forks += 1;
        if tasks.is_empty() {
            meter.totals.progress += ticket.share;
        }
        let share = ticket.share / tasks.len() as f64;
        Some(tasks.into_iter().map(|task| Ticket { task, share, origin: ticket.origin }).collect())
    }

    /// Runs a ticket whose clock has begun, adds its result to `worker`'s total and stops the clock.
    pub fn finish(
        &self,
        ticket: Ticket<J::Task>,
        worker: usize,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let desk = &mut *self.desks[worker].lock();
        let result =
            meter.proceed().and_then(|()| self.job.run(ticket.task, &mut desk.scratch, meter));
        let Ok(total) = result else {
            meter.end(0);
            return Err(Cancelled);
        };
        desk.total.absorb(total);
        meter.totals.progress += ticket.share;
        meter.end(1);
        Ok(())
    }

    /// Adds up the workers' totals.
    pub fn collect(self) -> J::Total {
        let mut total = J::Total::default();
        for desk in self.desks {
            total.absorb(desk.into_inner().into_inner().total);
        }
        total
    }
}
