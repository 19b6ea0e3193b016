//! The worker threads of one run.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{
    Cancelled, Control, CrewOptions, Job, MAX_THREADS, Meter, Method, Monitor, Runner, Timeline,
    cores,
    meter::Wiring,
    monitor::{Bulletin, Ending},
    round::Round,
};
use crate::Error;

/// Searches recurse once a queen or segment, and the largest boards have thousands.
const STACK_BYTES: usize = 16 << 20;

/// With far more workers than cores, lowers this worker's priority so that the keys still answer.
fn give_way(workers: usize) {
    if workers > 4 * cores() {
        // Only on Linux is this a property of the thread. If it fails, nothing is worse than before.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
    }
}

struct Staff {
    options: CrewOptions,
    pool: ThreadPool,
    /// One a worker, then the emitter's.
    meters: Vec<CachePadded<Mutex<Meter>>>,
    wiring: Arc<Wiring>,
    bulletin: Arc<Mutex<Bulletin>>,
    rounds: AtomicU32,
}

/// Workers that do one job after another and keep their totals in between.
#[derive(Clone)]
pub(crate) struct Crew {
    staff: Arc<Staff>,
    /// The part of the run's progress that this handle's jobs make.
    share: f64,
}

impl Crew {
    pub fn hire(options: CrewOptions, control: Arc<Control>) -> Result<(Self, Monitor), Error> {
        let threads = options.workers();
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::new(format!(
                "{threads} threads are not possible: use 1 to {MAX_THREADS}"
            )));
        }
        let began = control.seconds();
        let lanes = threads + 1;
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .thread_name(|index| format!("worker {index}"))
            .start_handler(move |_| give_way(threads))
            .build()
            .map_err(|error| Error::new(format!("cannot start {threads} threads: {error}")))?;
        let (reports, inbox) = crossbeam_channel::bounded(lanes * 16);
        let timeline = options.timeline.then(|| Timeline::new(lanes));
        let bulletin = Arc::<Mutex<Bulletin>>::default();
        let monitor = Monitor::new(
            options,
            control.clone(),
            began,
            inbox,
            bulletin.clone(),
            timeline.clone(),
        );
        let wiring = Arc::new(Wiring { control, began, reports, timeline });
        let meters =
            (0..lanes).map(|lane| Mutex::new(Meter::new(lane, wiring.clone())).into()).collect();
        let staff = Arc::new(Staff { options, pool, meters, wiring, bulletin, rounds: 0.into() });
        Ok((Self { staff, share: 1.0 }, monitor))
    }

    /// A crew that nobody watches.
    #[cfg(test)]
    pub fn unwatched(threads: usize, scheduler: super::Scheduler) -> Self {
        let options = CrewOptions { threads: Some(threads), scheduler, ..CrewOptions::default() };
        Self::hire(options, Arc::default()).unwrap().0
    }

    pub fn threads(&self) -> usize {
        self.staff.options.workers()
    }

    pub fn control(&self) -> &Arc<Control> {
        &self.staff.wiring.control
    }

    /// The same workers, for jobs that together make `share` (0 to 1) of this handle's progress.
    pub fn portion(&self, share: f64) -> Self {
        Self { staff: self.staff.clone(), share: self.share * share }
    }

    /// Tells the front end what the workers are about to do.
    pub fn announce(&self, method: Method) {
        self.staff.bulletin.lock().method = method;
    }

    /// Books work that an earlier process did: `share` of this handle's progress, and its solutions.
    pub fn credit(&self, share: f64, found: u128) {
        let mut bulletin = self.staff.bulletin.lock();
        bulletin.resumed += self.share * share;
        bulletin.resumed_found = bulletin.resumed_found.saturating_add(found);
    }

    /// Runs `work`, which may use rayon's parallel iterators, on the workers' threads.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.staff.pool.install(work)
    }

    /// Does every task of `job` and adds up their results. Must not be called from inside a task.
    pub fn run<J: Job>(&self, job: &J) -> Result<J::Total, Cancelled> {
        let staff = &*self.staff;
        let number = staff.rounds.fetch_add(1, Relaxed);
        let round = Round::new(job, &staff.pool, &staff.meters, number, self.share);
        staff.options.scheduler.run(&round);

        let collecting = staff.wiring.seconds();
        let total = round.collect();
        let now = staff.wiring.seconds();
        staff.bulletin.lock().collector += now - collecting;
        staff.meters.iter().for_each(|meter| meter.lock().report(now));
        if self.control().is_cancelled() { Err(Cancelled) } else { Ok(total) }
    }

    /// Stops the clock and hands the monitor the final totals, which unlike reports are never dropped.
    pub fn dismiss(&self) {
        let totals = self.staff.meters.iter().map(|meter| meter.lock().totals.clone()).collect();
        self.staff.bulletin.lock().ending =
            Some(Ending { seconds: self.staff.wiring.seconds(), totals });
    }
}

impl Runner for Crew {
    fn run<J: Job>(&mut self, job: &J, share: f64) -> Result<J::Total, Cancelled> {
        Crew::run(&self.portion(share), job)
    }

    fn check(&mut self) -> Result<(), Cancelled> {
        self.control().check()
    }
}
