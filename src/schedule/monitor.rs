//! Turns the workers' reports into the figures that a front end shows.

use std::sync::Arc;

use crossbeam_channel::Receiver;
use parking_lot::Mutex;

use super::{
    Control, CrewOptions, Method, Snapshot, Timeline, Totals, WorkerView, meter::Update,
    snapshot::SAMPLE_EVERY,
};

/// What a crew posts for its monitor apart from the reports.
#[derive(Default)]
pub(super) struct Bulletin {
    pub method: Method,
    pub resumed: f64,
    pub resumed_found: u128,
    pub collector: f64,
    pub ending: Option<Ending>,
}

/// How a run stood when it was over.
pub(super) struct Ending {
    pub seconds: f64,
    /// For each lane.
    pub totals: Vec<Totals>,
}

/// The reading end of a crew.
pub(crate) struct Monitor {
    control: Arc<Control>,
    /// When the crew began, on the control's clock.
    began: f64,
    inbox: Receiver<Update>,
    bulletin: Arc<Mutex<Bulletin>>,
    timeline: Option<Timeline>,
    snapshot: Snapshot,
    sampled_at: f64,
}

impl Monitor {
    pub(super) fn new(
        options: CrewOptions,
        control: Arc<Control>,
        began: f64,
        inbox: Receiver<Update>,
        bulletin: Arc<Mutex<Bulletin>>,
        timeline: Option<Timeline>,
    ) -> Self {
        let snapshot = Snapshot {
            scheduler: options.scheduler,
            workers: vec![WorkerView::default(); options.workers()],
            emitter: options.scheduler.policy().has_emitter.then(WorkerView::default),
            ..Snapshot::default()
        };
        Self { control, began, inbox, bulletin, timeline, snapshot, sampled_at: 0.0 }
    }

    pub fn control(&self) -> &Arc<Control> {
        &self.control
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
        for report in self.inbox.try_iter().take(self.inbox.len()) {
            if let Some(lane) = self.snapshot.lanes_mut().nth(report.lane) {
                lane.hear(report.at, report.totals);
            }
        }
        let bulletin = self.bulletin.clone();
        let bulletin = bulletin.lock();
        match &bulletin.ending {
            Some(ending) => self.conclude(ending),
            None => self.measure_rates(),
        }
        self.add_up(&bulletin);
        if bulletin.ending.is_none() && self.is_sample_due() {
            self.estimate_time_left();
            self.sampled_at = self.snapshot.seconds;
        }
        &self.snapshot
    }

    fn is_sample_due(&self) -> bool {
        self.snapshot.seconds - self.sampled_at >= SAMPLE_EVERY
    }

    fn measure_rates(&mut self) {
        let now = (self.control.seconds() - self.began).max(0.0);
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
        snapshot.paused = self.control.is_paused();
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
