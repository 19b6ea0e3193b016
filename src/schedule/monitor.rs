//! Turns the workers' reports into the figures that a front end shows.

use std::{collections::VecDeque, sync::Arc};

use crossbeam_channel::Receiver;
use parking_lot::Mutex;

use super::{Control, Scheduler, Staffing, Timeline, Totals, meter::Report};

/// Seconds over which one rate is measured.
const SAMPLE_EVERY: f64 = 0.12;
/// Rates kept for each worker.
const HISTORY: usize = 200;

/// What the workers are doing, in the solver's words.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Method {
    pub engine: &'static str,
    /// What the workers count, in the plural.
    pub unit: &'static str,
    /// The choices made, such as the direction and the split depth.
    pub detail: String,
    /// A sampled estimate of the answer, and of the seconds that one core needs.
    pub estimate: Option<(f64, f64)>,
}

/// What a crew posts for its monitor apart from the reports.
#[derive(Default)]
pub(super) struct Bulletin {
    pub method: Method,
    pub resumed: f64,
    pub resumed_found: u128,
    pub collector: f64,
    /// The run's length and each lane's totals, once it is over.
    pub last: Option<(f64, Vec<Totals>)>,
}

/// One worker as last heard from.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkerView {
    pub totals: Totals,
    /// Work a second: over the last sample, or over the whole run once it has ended.
    pub rate: f64,
    /// The part of the run's time spent busy, from 0 to 1.
    pub busy_share: f64,
    /// Recent rates, oldest first.
    pub history: VecDeque<f64>,
    heard_at: f64,
    /// The time and the nodes at the start of the sample under way.
    sampled: (f64, u64),
}

/// A run's figures at one moment.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    pub method: Method,
    pub scheduler: Scheduler,
    pub seconds: f64,
    pub workers: Vec<WorkerView>,
    /// Present under the schedulers that have one.
    pub emitter: Option<WorkerView>,
    /// Seconds spent adding up the workers' totals.
    pub collector: f64,
    pub found: u128,
    /// From 0 to 1.
    pub progress: f64,
    /// The part of `progress` that an earlier process made.
    pub resumed: f64,
    /// A smoothed estimate in seconds, once there is enough to go on.
    pub time_left: Option<f64>,
    pub paused: bool,
}

impl Snapshot {
    /// The sum of one of the workers' totals.
    pub fn sum<T: std::iter::Sum>(&self, figure: impl Fn(&Totals) -> T) -> T {
        self.workers.iter().map(|worker| figure(&worker.totals)).sum()
    }

    pub fn nodes(&self) -> u64 {
        self.sum(|totals| totals.nodes)
    }

    pub fn rate(&self) -> f64 {
        self.workers.iter().map(|worker| worker.rate).sum()
    }

    /// The tasks that workers ran or split, and how many of those were stolen.
    pub fn steals(&self) -> (u64, u64) {
        let made = self.sum(|totals| totals.tasks + totals.forks);
        (made, self.sum(|totals| totals.stolen).min(made))
    }

    /// How much longer the busiest worker worked than the average one: 0 is perfect balance.
    pub fn imbalance(&self) -> f64 {
        let most = self.workers.iter().map(|worker| worker.totals.busy).fold(0.0, f64::max);
        let mean = self.sum(|totals| totals.busy) / self.workers.len() as f64;
        if mean > 0.0 { most / mean - 1.0 } else { 0.0 }
    }
}

/// The reading end of a crew.
pub(crate) struct Monitor {
    control: Arc<Control>,
    inbox: Receiver<Report>,
    bulletin: Arc<Mutex<Bulletin>>,
    timeline: Option<Timeline>,
    snapshot: Snapshot,
    sampled_at: f64,
}

impl Monitor {
    pub(super) fn new(
        staffing: Staffing,
        control: Arc<Control>,
        inbox: Receiver<Report>,
        bulletin: Arc<Mutex<Bulletin>>,
        timeline: Option<Timeline>,
    ) -> Self {
        let snapshot = Snapshot {
            scheduler: staffing.scheduler,
            workers: vec![WorkerView::default(); staffing.threads],
            emitter: staffing.scheduler.has_emitter().then(WorkerView::default),
            ..Snapshot::default()
        };
        Self { control, inbox, bulletin, timeline, snapshot, sampled_at: 0.0 }
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref()
    }

    /// The figures as of the last `refresh`.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Takes in the reports that have arrived.
    pub fn refresh(&mut self) -> &Snapshot {
        let bulletin = self.bulletin.lock();
        let snapshot = &mut self.snapshot;
        let now =
            bulletin.last.as_ref().map_or_else(|| self.control.seconds(), |(seconds, _)| *seconds);
        let mut lanes: Vec<&mut WorkerView> =
            snapshot.workers.iter_mut().chain(&mut snapshot.emitter).collect();
        for report in self.inbox.try_iter().take(self.inbox.len()) {
            if let Some(lane) = lanes.get_mut(report.lane) {
                (lane.heard_at, lane.totals) = (report.at, report.totals);
            }
        }
        let sample = now - self.sampled_at >= SAMPLE_EVERY;
        for (index, lane) in lanes.iter_mut().enumerate() {
            match &bulletin.last {
                Some((_, totals)) => lane.conclude(&totals[index], now),
                None => lane.update(now, sample),
            }
        }

        let gained: f64 = lanes.iter().map(|lane| lane.totals.progress).sum();
        snapshot.found = lanes
            .iter()
            .fold(bulletin.resumed_found, |sum, lane| sum.saturating_add(lane.totals.found));
        snapshot.progress = (bulletin.resumed + gained).min(1.0);
        snapshot.method.clone_from(&bulletin.method);
        snapshot.resumed = bulletin.resumed;
        snapshot.collector = bulletin.collector;
        snapshot.seconds = now;
        snapshot.paused = self.control.is_paused();
        if bulletin.last.is_some() {
            snapshot.time_left = None;
        } else if sample {
            let fresh = (now >= 0.5 && gained > 0.0 && (gained >= 0.02 || now >= 3.0))
                .then(|| now * (1.0 - snapshot.progress) / gained);
            let carried = snapshot.time_left.map(|left| (left - (now - self.sampled_at)).max(0.0));
            snapshot.time_left =
                fresh.map(|fresh| carried.map_or(fresh, |carried| 0.85 * carried + 0.15 * fresh));
            self.sampled_at = now;
        }
        &self.snapshot
    }
}

impl WorkerView {
    fn update(&mut self, now: f64, sample: bool) {
        // A working thread reports many times a sample, so a silent one is idle.
        let measured_to = if now - self.heard_at < SAMPLE_EVERY { self.heard_at } else { now };
        self.busy_share = (self.totals.busy / measured_to.max(1e-9)).min(1.0);
        let (since, nodes) = self.sampled;
        if sample || self.history.is_empty() {
            self.rate =
                self.totals.nodes.saturating_sub(nodes) as f64 / (measured_to - since).max(1e-3);
        }
        if sample {
            self.sampled = (measured_to, self.totals.nodes);
            if self.history.len() == HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(self.rate);
        }
    }

    fn conclude(&mut self, totals: &Totals, seconds: f64) {
        self.totals.clone_from(totals);
        self.rate = totals.nodes as f64 / seconds.max(1e-9);
        self.busy_share = (totals.busy / seconds.max(1e-9)).min(1.0);
    }
}
