//! The worker threads of one run.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{
    Cancelled, Control, Job, MAX_THREADS, Meter, Method, Monitor, PoolOptions, Runner, Timeline,
    Totals, TreeMap, cores,
    map::MapWriter,
    round::Round,
    shared::{FinalTotals, SharedState},
    summing::SummingJob,
};
use crate::Error;

/// Searches recurse once for each queen or segment, and the largest boards have thousands.
const STACK_BYTES: usize = 16 << 20;

/// With far more workers than cores, lowers this worker's priority so that the keys still answer.
fn lower_priority_if_crowded(workers: usize) {
    if workers > 4 * cores() {
        // Only on Linux is this a property of the thread. If it fails, nothing is worse than before.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
    }
}

struct PoolInner {
    options: PoolOptions,
    rayon_pool: ThreadPool,
    /// A meter for each worker, and then the emitter's.
    meters: Vec<CachePadded<Mutex<Meter>>>,
    shared: Arc<SharedState>,
    /// How many jobs have begun.
    rounds: AtomicU32,
}

/// Workers that do one job after another and keep their totals in between.
#[derive(Clone)]
pub(crate) struct WorkerPool {
    inner: Arc<PoolInner>,
    /// The part of the run's progress that this handle's jobs make.
    share: f64,
}

impl WorkerPool {
    pub fn start(options: PoolOptions, control: Arc<Control>) -> Result<(Self, Monitor), Error> {
        let threads = options.workers();
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::new(format!(
                "{threads} threads are not possible: use 1 to {MAX_THREADS}"
            )));
        }

        let rayon_pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .thread_name(|index| format!("worker {index}"))
            .start_handler(move |_| lower_priority_if_crowded(threads))
            .build()
            .map_err(|error| Error::new(format!("cannot start {threads} threads: {error}")))?;
        if let Some(rate) = options.pace.rate() {
            control.set_pace(Some(rate));
        }
        let lanes = threads + 1;
        let mut shared = SharedState::new(control, lanes);
        shared.timeline = options.timeline.then(|| Timeline::new(lanes));
        shared.map = options.map.then(TreeMap::new);
        let shared = Arc::new(shared);
        let (reports, inbox) = crossbeam_channel::bounded(lanes * 16);
        let meter = |lane: usize| {
            let map_writer =
                shared.map.clone().map(|map| MapWriter::new(map, (lane < threads).then_some(lane)));
            Mutex::new(Meter::new(lane, shared.clone(), reports.clone(), map_writer)).into()
        };
        let meters = (0..lanes).map(meter).collect();
        let monitor = Monitor::new(options, shared.clone(), inbox);
        let inner = Arc::new(PoolInner { options, rayon_pool, meters, shared, rounds: 0.into() });
        Ok((Self { inner, share: 1.0 }, monitor))
    }

    /// A pool that nobody watches.
    #[cfg(test)]
    pub fn unwatched(threads: usize, scheduler: super::Scheduler) -> Self {
        let options = PoolOptions { threads: Some(threads), scheduler, ..PoolOptions::default() };
        Self::start(options, Arc::default()).unwrap().0
    }

    pub fn lists_tasks(&self) -> bool {
        self.inner.options.lists_tasks
    }

    pub fn threads(&self) -> usize {
        self.inner.options.workers()
    }

    pub fn options(&self) -> PoolOptions {
        self.inner.options
    }

    pub fn control(&self) -> &Arc<Control> {
        &self.inner.shared.control
    }

    /// The same workers, for jobs that together make `share` (0 to 1) of this handle's progress.
    pub fn with_share(&self, share: f64) -> Self {
        Self { inner: self.inner.clone(), share: self.share * share }
    }

    /// Tells the front end what the workers are about to do.
    pub fn announce(&self, method: Method) {
        self.inner.shared.status.lock().method = method;
    }

    /// Adds progress that these workers did not make, such as that of a resumed checkpoint: `share`
    /// of this handle's progress, with the solutions `found` in it.
    pub fn credit(&self, share: f64, found: u128) {
        let mut status = self.inner.shared.status.lock();
        status.resumed += self.share * share;
        status.resumed_found = status.resumed_found.saturating_add(found);
    }

    /// Adds to `worker`'s totals the work of a thread of another run, whose own totals went from
    /// `before` to `after`. Must not be called during a job.
    pub fn add_outside_work(&self, worker: usize, before: &Totals, after: &Totals) {
        self.inner.meters[worker].lock().add_outside_work(before, after);
    }

    /// Runs `work`, which may use rayon's parallel iterators, on the workers' threads.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.inner.rayon_pool.install(work)
    }

    /// Does every task of `job` and adds up their results. Must not be called from inside a task.
    pub fn run<J: Job>(&self, job: &J) -> Result<J::Total, Cancelled> {
        let inner = &*self.inner;
        let number = inner.rounds.fetch_add(1, Relaxed);
        let summing = SummingJob::new(job, self.threads());
        let round = Round::new(
            &summing,
            &inner.rayon_pool,
            &inner.meters,
            &inner.shared,
            number,
            self.share,
        );
        inner.options.scheduler.run(&round);

        let collecting = inner.shared.seconds();
        let total = summing.into_total();
        let now = inner.shared.seconds();
        inner.shared.status.lock().collector += now - collecting;
        inner.meters.iter().for_each(|meter| meter.lock().report(now));
        if self.control().is_cancelled() { Err(Cancelled) } else { Ok(total) }
    }

    /// Stops the clock and hands the monitor the final totals, which unlike reports are never dropped.
    pub fn finish(&self) {
        let PoolInner { rayon_pool, meters, shared, .. } = &*self.inner;
        // A thread's CPU time can be read only on that thread. The calling thread was the emitter.
        rayon_pool.broadcast(|context| meters[context.index()].lock().read_cpu_clock());
        meters[self.threads()].lock().read_cpu_clock();
        if let Some(map) = shared.map.as_ref().filter(|_| !self.control().is_cancelled()) {
            map.close();
        }
        let totals = meters.iter().map(|meter| meter.lock().totals.clone()).collect();
        shared.status.lock().final_totals = Some(FinalTotals { seconds: shared.seconds(), totals });
    }
}

impl Runner for WorkerPool {
    fn run<J: Job>(&mut self, job: &J, share: f64) -> Result<J::Total, Cancelled> {
        WorkerPool::run(&self.with_share(share), job)
    }

    fn check(&mut self) -> Result<(), Cancelled> {
        self.control().check()
    }
}
