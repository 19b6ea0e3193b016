//! The worker threads of one run.

use std::sync::{
    Arc, LazyLock,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{
    Cancelled, Control, Job, Meter, Method, Monitor, Runner, Scheduler, Span, Timeline, Total,
    farm, meter::Wiring, monitor::Bulletin, steal,
};

use crate::Error;

pub(crate) const MAX_THREADS: usize = 1024;

/// Searches recurse once a queen or segment, and the largest boards have thousands.
const STACK_BYTES: usize = 16 << 20;

/// Who works, and how they get their tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Staffing {
    pub threads: usize,
    pub scheduler: Scheduler,
    /// Whether to record a [`Timeline`].
    pub timeline: bool,
}

impl Default for Staffing {
    /// One worker a core.
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads: cores.min(MAX_THREADS), scheduler: Scheduler::default(), timeline: false }
    }
}

/// With far more workers than cores, lowers this worker's priority so that the keys still answer.
fn give_way(workers: usize) {
    static CORES: LazyLock<usize> = LazyLock::new(|| Staffing::default().threads);
    if workers > 4 * *CORES {
        // Only on Linux is this a property of the thread. If it fails, nothing is worse than before.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
    }
}

struct Staff {
    staffing: Staffing,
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
    pub fn hire(staffing: Staffing, control: Arc<Control>) -> Result<(Self, Monitor), Error> {
        if !(1..=MAX_THREADS).contains(&staffing.threads) {
            return Err(Error::new(format!(
                "{} threads are not possible: use 1 to {MAX_THREADS}",
                staffing.threads
            )));
        }
        let lanes = staffing.threads + 1;
        let pool = ThreadPoolBuilder::new()
            .num_threads(staffing.threads)
            .stack_size(STACK_BYTES)
            .thread_name(|index| format!("worker {index}"))
            .start_handler(move |_| give_way(staffing.threads))
            .build()
            .map_err(|error| {
                Error::new(format!("cannot start {} threads: {error}", staffing.threads))
            })?;
        let (reports, inbox) = crossbeam_channel::bounded(lanes * 16);
        let timeline = staffing.timeline.then(|| Timeline::new(lanes));
        let bulletin = Arc::<Mutex<Bulletin>>::default();
        let monitor =
            Monitor::new(staffing, control.clone(), inbox, bulletin.clone(), timeline.clone());
        let wiring = Arc::new(Wiring { control, halted: false.into(), reports, timeline });
        let meters =
            (0..lanes).map(|lane| Mutex::new(Meter::new(lane, wiring.clone())).into()).collect();
        let staff = Arc::new(Staff { staffing, pool, meters, wiring, bulletin, rounds: 0.into() });
        Ok((Self { staff, share: 1.0 }, monitor))
    }

    /// A crew that nobody watches.
    #[cfg(test)]
    pub fn unwatched(threads: usize, scheduler: Scheduler) -> Self {
        Self::hire(Staffing { threads, scheduler, timeline: false }, Arc::default()).unwrap().0
    }

    pub fn threads(&self) -> usize {
        self.staff.staffing.threads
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
        staff.wiring.halted.store(false, Relaxed);
        let round = Round {
            job,
            pool: &staff.pool,
            number: staff.rounds.fetch_add(1, Relaxed),
            share: self.share,
            meters: &staff.meters,
            desks: (0..self.threads()).map(|_| CachePadded::default()).collect(),
        };
        match staff.staffing.scheduler {
            Scheduler::Steal => steal::fork(&round),
            Scheduler::Static => round.deal_ranges(),
            Scheduler::Farm => farm::emit(&round, self.threads()),
            Scheduler::Queue => farm::emit(&round, 1),
        }

        let collecting = self.control().seconds();
        let mut total = J::Total::default();
        round.desks.into_iter().for_each(|desk| total.absorb(desk.into_inner().into_inner().1));
        let now = self.control().seconds();
        staff.bulletin.lock().collector += now - collecting;
        staff.meters.iter().for_each(|meter| meter.lock().report(now));
        if staff.wiring.halted.load(Relaxed) { Err(Cancelled) } else { Ok(total) }
    }

    /// Stops the clock and hands the monitor the final totals, which unlike reports are never dropped.
    pub fn dismiss(&self) {
        let totals = self.staff.meters.iter().map(|meter| meter.lock().totals.clone()).collect();
        self.staff.bulletin.lock().last = Some((self.control().seconds(), totals));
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

/// A task with what the schedulers track about it.
pub(super) struct Ticket<T> {
    task: T,
    share: f64,
    origin: f32,
}

/// A worker's scratch memory and local total.
type Desk<J> = CachePadded<Mutex<(<J as Job>::Scratch, <J as Job>::Total)>>;

/// One job under way: the steps that every scheduler is built from.
pub(super) struct Round<'a, J: Job> {
    pub job: &'a J,
    pub pool: &'a ThreadPool,
    pub meters: &'a [CachePadded<Mutex<Meter>>],
    number: u32,
    share: f64,
    desks: Vec<Desk<J>>,
}

impl<J: Job> Round<'_, J> {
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
        let (scratch, total) = &mut *self.desks[worker].lock();
        let result = meter.proceed().and_then(|()| self.job.run(ticket.task, scratch, meter)).map(
            |result| {
                total.absorb(result);
                meter.totals.progress += ticket.share;
            },
        );
        meter.end(result.is_ok().into());
        result.inspect_err(|_| meter.halt())
    }

    /// The `static` scheduler.
    fn deal_ranges(&self) {
        let edge = |worker: usize| {
            (u128::from(self.job.task_count()) * worker as u128 / self.workers() as u128) as u64
        };
        self.pool.broadcast(|context| {
            let worker = context.index();
            let meter = &mut *self.meters[worker].lock();
            let _ = (edge(worker)..edge(worker + 1)).try_for_each(|number| {
                let ticket = self.ticket(number);
                self.begin(&ticket, false, meter);
                self.finish(ticket, worker, meter)
            });
            meter.report(meter.seconds());
        });
    }
}
