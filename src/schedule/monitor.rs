//! Turns the workers' reports into the figures that a front end shows.

use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::{
    Control, CrewOptions, Frame, FrameFeed, Governor, NamedWorker, Sketch, Snapshot, Timeline,
    TreeMap, WorkerKind, WorkerView,
    snapshot::SAMPLE_EVERY,
    wiring::{Bulletin, Ending, Update, Wiring},
};

/// The reading end of a crew, or of a [`FrameFeed`].
pub(crate) struct Monitor {
    wiring: Arc<Wiring>,
    source: Source,
    timeline: Option<Timeline>,
    map: Option<TreeMap>,
    governing: Option<Governing>,
    snapshot: Snapshot,
    sampled_at: f64,
}

enum Source {
    Crew(Receiver<Update>),
    Feed(FrameFeed),
}

/// A governor, with the rate that it set last. Any other rate is the person's choice, and ends its term.
struct Governing {
    governor: Governor,
    rate: f64,
}

impl Monitor {
    pub(super) fn new(options: CrewOptions, wiring: Arc<Wiring>, inbox: Receiver<Update>) -> Self {
        let snapshot = Snapshot {
            scheduler: options.scheduler,
            workers: vec![WorkerView::default(); options.workers()],
            emitter: options.scheduler.policy().has_emitter.then(WorkerView::default),
            pace: wiring.control.pace(),
            was_paced: wiring.control.pace().is_some(),
            ..Snapshot::default()
        };
        Self::reading(Source::Crew(inbox), wiring, snapshot)
    }

    /// Shows the frames that are posted to `feed`, and one idle worker until there is one.
    pub fn fed_by(feed: FrameFeed, control: Arc<Control>) -> Self {
        let wiring = Arc::new(Wiring::new(control, 0));
        let mut monitor = Self::reading(Source::Feed(feed), wiring, Snapshot::default());
        monitor.show(Frame::default());
        monitor
    }

    fn reading(source: Source, wiring: Arc<Wiring>, snapshot: Snapshot) -> Self {
        let timeline = wiring.timeline.clone();
        let map = wiring.map.clone();
        Self { wiring, source, timeline, map, governing: None, snapshot, sampled_at: 0.0 }
    }

    pub fn control(&self) -> &Arc<Control> {
        &self.wiring.control
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref()
    }

    pub fn map(&self) -> Option<&TreeMap> {
        self.map.as_ref()
    }

    /// Where `worker` is: its queens, and the cut or frontier that it works on.
    pub fn whereabouts(&self, worker: usize) -> Sketch {
        let worker = &self.snapshot.workers[worker];
        let mut sketch = self
            .map()
            .zip(worker.place)
            .map(|(map, cell)| map.cells().sketch(cell))
            .unwrap_or_default();
        if !worker.totals.position.is_empty() {
            sketch.chosen.clone_from(&worker.totals.position);
        }
        sketch
    }

    /// Lets `governor` change the pace at each `refresh`, until somebody else does.
    pub fn govern(&mut self, governor: Governor) {
        self.governing = self.control().pace().map(|rate| Governing { governor, rate });
    }

    /// The figures as of the last `refresh`.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Takes in the reports that have arrived.
    pub fn refresh(&mut self) -> &Snapshot {
        match &self.source {
            Source::Crew(inbox) => {
                for report in inbox.try_iter().take(inbox.len()) {
                    if let Some(lane) = self.snapshot.lanes_mut().nth(report.lane) {
                        lane.hear(report.at, report.totals);
                    }
                }
                self.follow_crew();
            }
            Source::Feed(feed) => feed.take().into_iter().for_each(|frame| self.show(frame)),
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
        snapshot.workers.resize_with(frame.workers.len(), WorkerView::default);
        snapshot.names.clear();
        for (view, worker) in snapshot.workers.iter_mut().zip(frame.workers) {
            snapshot.names.push(worker.name);
            view.place = worker.place;
            if frame.is_final {
                view.conclude(&worker.totals, frame.seconds);
            } else {
                view.hear(frame.seconds, worker.totals);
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

    fn follow_crew(&mut self) {
        let wiring = self.wiring.clone();
        for (lane, view) in self.snapshot.lanes_mut().enumerate() {
            view.place = wiring.place(lane);
        }
        let bulletin = wiring.bulletin.lock();
        match &bulletin.ending {
            Some(ending) => self.conclude(ending),
            None => self.measure_rates(),
        }
        self.add_up(&bulletin);
        if bulletin.ending.is_none() && self.is_sample_due() {
            self.steer();
            self.estimate_time_left();
            self.sampled_at = self.snapshot.seconds;
        }
    }

    fn is_sample_due(&self) -> bool {
        self.snapshot.seconds - self.sampled_at >= SAMPLE_EVERY
    }

    fn measure_rates(&mut self) {
        let now = self.wiring.seconds();
        self.snapshot.seconds = now;
        let ends_sample = self.is_sample_due();
        self.snapshot.lanes_mut().for_each(|lane| lane.update(now, ends_sample));
    }

    fn conclude(&mut self, ending: &Ending) {
        self.snapshot.seconds = ending.seconds;
        self.snapshot.time_left = None;
        for (lane, totals) in self.snapshot.lanes_mut().zip(&ending.totals) {
            lane.conclude(totals, ending.seconds);
        }
    }

    fn add_up(&mut self, bulletin: &Bulletin) {
        let snapshot = &mut self.snapshot;
        let gained: f64 = snapshot.lanes().map(|lane| lane.totals.progress).sum();
        snapshot.found = snapshot
            .lanes()
            .map(|lane| lane.totals.found)
            .fold(bulletin.resumed_found, u128::saturating_add);
        snapshot.progress = (bulletin.resumed + gained).min(1.0);
        snapshot.method.clone_from(&bulletin.method);
        snapshot.resumed = bulletin.resumed;
        snapshot.collector = bulletin.collector;
        snapshot.paused = self.wiring.control.is_paused();
        snapshot.pace = self.wiring.control.pace();
        snapshot.was_paced |= snapshot.pace.is_some();
    }

    fn steer(&mut self) {
        let control = &self.wiring.control;
        let Some(Governing { mut governor, rate }) = self.governing.take() else { return };
        if control.pace() == Some(rate) {
            let rate = governor.steer(&self.snapshot, rate);
            control.set_pace(rate);
            self.governing = rate.map(|rate| Governing { governor, rate });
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
