//! Turns the workers' reports into the figures that a front end shows.

use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::{
    BoardOverlay, Control, Frame, FrameFeed, NamedWorker, PaceController, PoolOptions, Snapshot,
    Timeline, TreeMap, WorkerKind, WorkerSnapshot,
    shared::{FinalTotals, RunStatus, SharedState, WorkerReport},
    snapshot::SAMPLE_EVERY,
};

/// Follows a run for a front end: one on our own workers, or one that a [`FrameFeed`] describes.
pub(crate) struct Monitor {
    shared: Arc<SharedState>,
    source: MonitorSource,
    timeline: Option<Timeline>,
    map: Option<TreeMap>,
    controlled_pace: Option<ControlledPace>,
    snapshot: Snapshot,
    sampled_at: f64,
}

enum MonitorSource {
    Pool(Receiver<WorkerReport>),
    Feed(FrameFeed),
}

/// A controller, with the rate that it set last. Any other rate is the person's choice, and
/// switches the controller off.
struct ControlledPace {
    controller: PaceController,
    rate: f64,
}

impl Monitor {
    pub(super) fn new(
        options: PoolOptions,
        shared: Arc<SharedState>,
        inbox: Receiver<WorkerReport>,
    ) -> Self {
        let snapshot = Snapshot {
            scheduler: options.scheduler,
            workers: vec![WorkerSnapshot::default(); options.workers()],
            emitter: options.scheduler.policy().has_emitter.then(WorkerSnapshot::default),
            pace: shared.control.pace(),
            was_paced: shared.control.pace().is_some(),
            ..Snapshot::default()
        };
        Self::with_source(MonitorSource::Pool(inbox), shared, snapshot)
    }

    /// Shows the frames that are posted to `feed`, and one idle worker until there is one.
    pub fn fed_by(feed: FrameFeed, control: Arc<Control>) -> Self {
        let shared = Arc::new(SharedState::new(control, 0));
        let mut monitor = Self::with_source(MonitorSource::Feed(feed), shared, Snapshot::default());
        monitor.show(Frame::default());
        monitor
    }

    fn with_source(source: MonitorSource, shared: Arc<SharedState>, snapshot: Snapshot) -> Self {
        let timeline = shared.timeline.clone();
        let map = shared.map.clone();
        Self { shared, source, timeline, map, controlled_pace: None, snapshot, sampled_at: 0.0 }
    }

    pub fn control(&self) -> &Arc<Control> {
        &self.shared.control
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref()
    }

    pub fn map(&self) -> Option<&TreeMap> {
        self.map.as_ref()
    }

    /// Where `worker` is: its queens, and the cut or frontier that it works on.
    pub fn worker_overlay(&self, worker: usize) -> BoardOverlay {
        let worker = &self.snapshot.workers[worker];
        let mut overlay = self
            .map()
            .zip(worker.place)
            .map(|(map, cell)| map.cells().overlay(cell))
            .unwrap_or_default();
        if !worker.totals.position.is_empty() {
            overlay.chosen.clone_from(&worker.totals.position);
        }
        overlay
    }

    /// Lets `controller` change the pace at each `refresh`, until somebody else does.
    pub fn control_pace(&mut self, controller: PaceController) {
        self.controlled_pace =
            self.control().pace().map(|rate| ControlledPace { controller, rate });
    }

    /// The figures as of the last `refresh`.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Applies the reports that have arrived.
    pub fn refresh(&mut self) -> &Snapshot {
        match &self.source {
            MonitorSource::Pool(inbox) => {
                for report in inbox.try_iter().take(inbox.len()) {
                    if let Some(lane) = self.snapshot.lanes_mut().nth(report.lane) {
                        lane.receive(report.at, report.totals);
                    }
                }
                self.follow_pool();
            }
            MonitorSource::Feed(feed) => feed.take().into_iter().for_each(|frame| self.show(frame)),
        }
        &self.snapshot
    }

    fn show(&mut self, mut frame: Frame) {
        // Whatever draws a run divides by the number of its workers.
        if frame.workers.is_empty() {
            frame
                .workers
                .push(NamedWorker { name: "program".to_owned(), ..NamedWorker::default() });
            frame.timeline = Some(Timeline::new(1));
            frame.kind = WorkerKind::Threads;
        }
        let ends_sample = (frame.seconds - self.sampled_at).abs() >= SAMPLE_EVERY;
        if ends_sample {
            self.sampled_at = frame.seconds;
        }
        let snapshot = &mut self.snapshot;
        if snapshot.kind != frame.kind {
            snapshot.workers.clear();
        }
        snapshot.workers.resize_with(frame.workers.len(), WorkerSnapshot::default);
        snapshot.names.clear();
        for (view, worker) in snapshot.workers.iter_mut().zip(frame.workers) {
            snapshot.names.push(worker.name);
            view.place = worker.place;
            if frame.is_final {
                view.conclude(&worker.totals, frame.seconds);
            } else {
                view.receive(frame.seconds, worker.totals);
                view.update(frame.seconds, ends_sample);
            }
        }
        snapshot.kind = frame.kind;
        snapshot.seconds = frame.seconds;
        snapshot.progress = f64::from(frame.is_final);
        snapshot.found = snapshot.sum(|totals| totals.found);
        self.timeline = frame.timeline;
        self.map = frame.map;
    }

    fn follow_pool(&mut self) {
        let shared = self.shared.clone();
        for (lane, view) in self.snapshot.lanes_mut().enumerate() {
            view.place = shared.place(lane);
        }
        let status = shared.status.lock();
        match &status.final_totals {
            Some(final_totals) => self.conclude(final_totals),
            None => self.measure_rates(),
        }
        self.add_up(&status);
        if status.final_totals.is_none() && self.is_sample_due() {
            self.adjust_pace();
            self.estimate_time_left();
            self.sampled_at = self.snapshot.seconds;
        }
    }

    fn is_sample_due(&self) -> bool {
        self.snapshot.seconds - self.sampled_at >= SAMPLE_EVERY
    }

    fn measure_rates(&mut self) {
        let now = self.shared.seconds();
        self.snapshot.seconds = now;
        let ends_sample = self.is_sample_due();
        self.snapshot.lanes_mut().for_each(|lane| lane.update(now, ends_sample));
    }

    fn conclude(&mut self, final_totals: &FinalTotals) {
        self.snapshot.seconds = final_totals.seconds;
        self.snapshot.time_left = None;
        for (lane, totals) in self.snapshot.lanes_mut().zip(&final_totals.totals) {
            lane.conclude(totals, final_totals.seconds);
        }
    }

    fn add_up(&mut self, status: &RunStatus) {
        let snapshot = &mut self.snapshot;
        let gained: f64 = snapshot.lanes().map(|lane| lane.totals.progress).sum();
        snapshot.found = snapshot
            .lanes()
            .map(|lane| lane.totals.found)
            .fold(status.resumed_found, u128::saturating_add);
        snapshot.progress = (status.resumed + gained).min(1.0);
        snapshot.method.clone_from(&status.method);
        snapshot.resumed = status.resumed;
        snapshot.collector = status.collector;
        snapshot.paused = self.shared.control.is_paused();
        snapshot.pace = self.shared.control.pace();
        snapshot.was_paced |= snapshot.pace.is_some();
    }

    fn adjust_pace(&mut self) {
        let control = &self.shared.control;
        let Some(ControlledPace { mut controller, rate }) = self.controlled_pace.take() else {
            return;
        };
        if control.pace() == Some(rate) {
            let rate = controller.adjust(&self.snapshot, rate);
            control.set_pace(rate);
            self.controlled_pace = rate.map(|rate| ControlledPace { controller, rate });
        }
    }

    /// Extrapolates from the progress so far, and smooths that with the estimate before.
    fn estimate_time_left(&mut self) {
        let snapshot = &mut self.snapshot;
        let now = snapshot.seconds;
        let gained = snapshot.progress - snapshot.resumed;
        let is_enough = now >= 0.5 && gained > 0.0 && (gained >= 0.02 || now >= 3.0);
        if !is_enough {
            snapshot.time_left = None;
            return;
        }
        let fresh = now * (1.0 - snapshot.progress) / gained;
        let carried =
            snapshot.time_left.map_or(fresh, |left| (left - (now - self.sampled_at)).max(0.0));
        snapshot.time_left = Some(0.85 * carried + 0.15 * fresh);
    }
}
