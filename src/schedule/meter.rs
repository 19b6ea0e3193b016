//! One worker's counters, which also hold it to its pace and report to the monitor.

use std::{sync::Arc, time::Duration};

use crossbeam_channel::Sender;

use super::{
    Cancelled, CellId, CellLabel, CellShare, Control, Span, Totals, Work, cpu,
    map::MapWriter,
    pace::Pacer,
    shared::{SharedState, WorkerReport},
};
use crate::board::Square;

/// Units of work between two checks of the time, the pause and the cancel, at full speed.
const CHECK_EVERY: u64 = 1 << 14;
/// Seconds between two reports of one worker. No sleep is longer, so switches act within it.
pub(super) const REPORT_EVERY: f64 = 0.02;
/// Seconds between two examples of one worker's placements: a little over a frame of the screen.
const EXAMPLE_EVERY: f64 = 0.1;
/// In slow motion a worker checks after this many seconds' worth of work.
const PACED_CHECK: f64 = 0.002;
/// A paced worker sleeps only once it is this many seconds ahead, since each waking costs processor
/// time.
const LEAST_SLEEP: f64 = 0.008;
/// The same at the end of a task. It is smaller, since the order in which workers finish decides
/// who takes the next task.
const LEAST_LAST_SLEEP: f64 = 0.001;
/// Within a task, a subtree gets cells of its own only if it is expected to have this many nodes.
const LEAST_MAPPED_NODES: f64 = 4e6;

/// Counts a worker's work. Tasks call it often; it decides when to report, sleep, pause or stop.
pub(crate) struct Meter {
    pub(super) totals: Totals,
    pub(super) lane: usize,
    shared: Arc<SharedState>,
    reports: Sender<WorkerReport>,
    pacer: Pacer,
    map_writer: Option<MapWriter>,
    next_check: u64,
    reported_at: f64,
    example_due: f64,
    /// The processor time of other threads that have worked in this one's place.
    borrowed_cpu: f64,
    open: Option<OpenSpan>,
}

/// The stretch of work under way, from its start or from the last report.
#[derive(Clone, Copy)]
struct OpenSpan {
    span: Span,
    /// The worker's totals at its start.
    before: Work,
}

impl Meter {
    pub(super) fn new(
        lane: usize,
        shared: Arc<SharedState>,
        reports: Sender<WorkerReport>,
        map_writer: Option<MapWriter>,
    ) -> Self {
        Self {
            totals: Totals::default(),
            lane,
            shared,
            reports,
            pacer: Pacer::default(),
            map_writer,
            next_check: 0,
            reported_at: 0.0,
            example_due: 0.0,
            borrowed_cpu: 0.0,
            open: None,
        }
    }

    /// A meter that reports to nobody, for work done outside a pool.
    pub fn alone(control: Arc<Control>) -> Self {
        let (reports, _) = crossbeam_channel::bounded(0);
        Self::new(0, Arc::new(SharedState::new(control, 1)), reports, None)
    }

    /// Counts `nodes` units of work. Units slower than a microsecond should call `check` as well.
    #[inline]
    pub fn work(&mut self, nodes: u64) -> Result<(), Cancelled> {
        self.count(nodes);
        if self.is_due() { self.check() } else { Ok(()) }
    }

    /// Counts `nodes` units of work without a `check`.
    #[inline]
    pub fn count(&mut self, nodes: u64) {
        self.totals.nodes += nodes;
    }

    pub fn nodes(&self) -> u64 {
        self.totals.nodes
    }

    pub fn work_so_far(&self) -> Work {
        Work { nodes: self.totals.nodes, found: self.totals.found }
    }

    /// Whether enough work has been counted that it is time to `check`.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.totals.nodes >= self.next_check
    }

    /// Adds to the solutions shown while the run lasts. The answer comes from the tasks' results.
    #[inline]
    pub fn found(&mut self, solutions: u128) {
        self.totals.found = self.totals.found.saturating_add(solutions);
    }

    /// Says where in the search this worker is.
    pub fn show(&mut self, position: impl IntoIterator<Item = Square>) {
        self.totals.position.clear();
        self.totals.position.extend(position);
    }

    /// Shows one of the placements that the task under way counts, if somebody watches and it is
    /// time.
    pub fn show_example(&mut self, example: impl FnOnce() -> Option<Vec<Square>>) {
        if self.map_writer.is_some() && self.seconds() >= self.example_due {
            self.example_due = self.seconds() + EXAMPLE_EVERY;
            example().into_iter().for_each(|queens| self.show(queens));
        }
    }

    /// Seconds since the run began, pauses left out.
    pub fn seconds(&self) -> f64 {
        self.shared.seconds()
    }

    /// The rate that this worker is held to.
    #[inline]
    pub fn pace(&self) -> Option<f64> {
        self.pacer.rate()
    }

    /// Reports if it is time to, keeps the pace, waits out a pause, and fails if the run is cancelled.
    #[cold]
    pub fn check(&mut self) -> Result<(), Cancelled> {
        self.check_and_sleep(LEAST_SLEEP)
    }

    /// Sleeps until the work so far has taken its time at this pace, so that others do not see its
    /// results early.
    pub(super) fn keep_pace(&mut self) -> Result<(), Cancelled> {
        if self.pace().is_some() { self.check_and_sleep(LEAST_LAST_SLEEP) } else { Ok(()) }
    }

    fn check_and_sleep(&mut self, mut least_sleep: f64) -> Result<(), Cancelled> {
        loop {
            let now = self.seconds();
            if now - self.reported_at >= REPORT_EVERY || self.shared.control.is_paused() {
                self.report_midway(now);
            }
            let ahead = self.charge(now);
            self.proceed()?;
            if ahead <= least_sleep {
                return Ok(());
            }
            std::thread::sleep(Duration::from_secs_f64(ahead.min(REPORT_EVERY)));
            least_sleep = LEAST_LAST_SLEEP;
        }
    }

    /// Takes on the run's pace, and returns the seconds that this worker is ahead of it.
    fn charge(&mut self, now: f64) -> f64 {
        let rate = self.shared.control.pace();
        let stride = rate.map_or(CHECK_EVERY, |rate| (rate * PACED_CHECK) as u64);
        self.next_check = self.totals.nodes + stride.clamp(1, CHECK_EVERY);
        self.pacer.charge(self.totals.nodes, now, rate)
    }

    /// Waits out a pause and fails after a cancel, without reporting or sleeping.
    pub(super) fn proceed(&self) -> Result<(), Cancelled> {
        self.shared.control.check()
    }

    /// Starts the clock on a stretch of work; `template` says which job and task it belongs to.
    pub(super) fn begin(&mut self, template: Span, cell_share: CellShare) {
        let now = self.seconds();
        self.pacer.resume(now);
        if self.shared.control.pace() != self.pace() {
            self.charge(now);
        }
        self.enter(cell_share);
        let mut span = Span { start: now, ..template };
        if let Some(map_writer) = &self.map_writer {
            span.cell = Some(cell_share.cell);
            template.stolen_from.inspect(|&victim| map_writer.mark_stolen(victim));
        }
        self.open = Some(OpenSpan { span, before: self.work_so_far() });
    }

    /// Stops the clock on a stretch of work that finished `tasks` tasks.
    pub(super) fn end(&mut self, tasks: u64) {
        let now = self.seconds();
        self.close(now, tasks);
        self.pacer.stop(now);
        self.shared.set_place(self.lane, None);
        self.report_if_due(now);
    }

    /// Records the time since `start` as spent waiting on a channel.
    pub(super) fn waited(&mut self, start: f64) {
        let end = self.seconds().max(start);
        self.totals.waiting += end - start;
        self.record(Span { start, end, waiting: end - start, ..Span::default() });
        self.report_if_due(end);
    }

    /// Adds `nodes` that the emitter visited in `cell`. The emitter has slept for them already.
    pub(super) fn adopt(&mut self, cell: CellId, nodes: u64) {
        if nodes > 0 {
            self.move_on_map(CellShare::within(cell));
            self.count(nodes);
            self.pacer.skip(nodes);
        }
    }

    /// Adds what another thread did between two of its totals. That thread has slept for it
    /// already.
    pub(super) fn add_outside_work(&mut self, before: &Totals, after: &Totals) {
        let nodes = after.nodes.saturating_sub(before.nodes);
        self.count(nodes);
        self.pacer.skip(nodes);
        self.totals.busy += after.busy - before.busy;
        self.totals.cpu += after.cpu - before.cpu;
        self.borrowed_cpu += after.cpu - before.cpu;
        self.report(self.seconds());
    }

    fn close(&mut self, now: f64, tasks: u64) {
        let Some(OpenSpan { span, before }) = self.open.take() else { return };
        let busy = (now - span.start).max(0.0);
        self.totals.busy += busy;
        self.totals.tasks += tasks;
        let nodes = self.totals.nodes - before.nodes;
        let found = u64::try_from(self.totals.found - before.found).unwrap_or(u64::MAX);
        self.record(Span { end: span.start + busy, busy, tasks, nodes, found, ..span });
    }

    fn record(&self, span: Span) {
        if let Some(timeline) = &self.shared.timeline {
            timeline.record(self.lane, span);
        }
    }

    /// Reports from inside a task, with the time that it has taken so far.
    fn report_midway(&mut self, now: f64) {
        if let Some(OpenSpan { span, .. }) = self.open {
            self.close(now, 0);
            let span = Span { start: now, steals: 0, continues: true, ..span };
            self.open = Some(OpenSpan { span, before: self.work_so_far() });
        }
        self.read_cpu_clock();
        self.report(now);
    }

    fn report_if_due(&mut self, now: f64) {
        if now - self.reported_at >= REPORT_EVERY {
            self.read_cpu_clock();
            self.report(now);
        }
    }

    /// Must be called on the worker's own thread.
    pub(super) fn read_cpu_clock(&mut self) {
        self.totals.cpu = cpu::thread_seconds() + self.borrowed_cpu;
    }

    pub(super) fn report(&mut self, now: f64) {
        self.reported_at = now;
        let work = self.work_so_far();
        if let Some(map_writer) = &mut self.map_writer {
            map_writer.flush(work);
        }
        // A full channel means a slow reader; the next report carries everything again.
        let _ = self.reports.try_send(WorkerReport {
            lane: self.lane,
            at: now,
            totals: self.totals.clone(),
        });
    }
}

/// Recording work on the run's map. All of this does nothing when there is none.
impl Meter {
    /// Whether the task under way, of a job with about `job_nodes` nodes, is large enough at this
    /// pace to be worth dividing on the map.
    pub fn is_worth_mapping(&self, job_nodes: f64) -> bool {
        let least =
            self.pace().map_or(f64::INFINITY, |rate| rate * PACED_CHECK).min(LEAST_MAPPED_NODES);
        self.map_writer
            .as_ref()
            .and_then(MapWriter::own_share)
            .is_some_and(|share| share * job_nodes >= least)
    }

    /// Whether the task under way has a cell to itself.
    pub fn has_own_cell(&self) -> bool {
        self.map_writer.as_ref().and_then(MapWriter::own_share).is_some()
    }

    /// Divides the task under way into `count` pieces, each to be `enter`ed and `complete`d.
    pub fn divide(
        &mut self,
        count: usize,
        label: &dyn Fn(usize) -> CellLabel,
    ) -> impl Iterator<Item = CellShare> + use<> {
        let cell_shares = match &mut self.map_writer {
            Some(map_writer) if count > 0 => map_writer.divide(count, label),
            _ => Vec::new(),
        };
        cell_shares.into_iter().chain(std::iter::repeat(CellShare::NOWHERE))
    }

    pub fn enter(&mut self, cell_share: CellShare) {
        self.move_on_map(cell_share);
        self.shared.set_place(self.lane, Some(cell_share.cell));
    }

    fn move_on_map(&mut self, cell_share: CellShare) {
        let work = self.work_so_far();
        if let Some(map_writer) = &mut self.map_writer {
            map_writer.move_to(cell_share, work);
        }
    }

    /// The piece that was entered last is done.
    pub fn complete(&mut self) {
        let work = self.work_so_far();
        if let Some(map_writer) = &mut self.map_writer {
            map_writer.complete(work);
        }
    }
}
