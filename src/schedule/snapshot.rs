//! A run's figures at one moment.

use std::collections::VecDeque;

use super::{CellId, Method, Scheduler, Totals};
use crate::figures::{duration, grouped};

/// Seconds over which one rate is measured.
pub(super) const SAMPLE_EVERY: f64 = 0.12;
/// Rates kept for each worker.
const HISTORY: usize = 200;

/// Whose workers a run has, which decides what is known of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum WorkerKind {
    #[default]
    Ours,
    /// Another program's threads, which have CPU times but no tasks.
    Threads,
    /// The workers that another program names in its event lines, which have tasks but no CPU times.
    Named,
}

/// One worker's figures, as of its latest report.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkerSnapshot {
    pub totals: Totals,
    /// Work a second: over the last sample, or over the whole run once it has ended.
    pub rate: f64,
    /// The part of the run's time spent busy, from 0 to 1.
    pub busy_share: f64,
    /// The part of the run's time for which it had a core.
    pub cpu_share: f64,
    /// The cell of the map that it is working in; `None` while it is idle.
    pub place: Option<CellId>,
    /// Recent rates, oldest first.
    pub history: VecDeque<f64>,
    received_at: f64,
    /// When the sample under way began, and the nodes then.
    sampled_at: f64,
    sampled_nodes: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    pub method: Method,
    pub scheduler: Scheduler,
    pub seconds: f64,
    pub workers: Vec<WorkerSnapshot>,
    /// Present under the schedulers that have one.
    pub emitter: Option<WorkerSnapshot>,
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
    /// The rate that each worker is held to now.
    pub pace: Option<f64>,
    /// Whether it has ever been held to one, so that its times say nothing of the program's speed.
    pub was_paced: bool,
    pub kind: WorkerKind,
    /// The workers' own names if they are another program's, to which `scheduler` does not apply.
    pub names: Vec<String>,
}

impl Snapshot {
    /// The workers, then the emitter if there is one.
    pub fn lanes(&self) -> impl Iterator<Item = &WorkerSnapshot> {
        self.workers.iter().chain(&self.emitter)
    }

    pub(super) fn lanes_mut(&mut self) -> impl Iterator<Item = &mut WorkerSnapshot> {
        self.workers.iter_mut().chain(&mut self.emitter)
    }

    pub fn lane_name(&self, lane: usize) -> String {
        match self.names.get(lane) {
            Some(name) => name.clone(),
            None if lane < self.workers.len() => format!("worker {lane}"),
            None => "emitter".to_owned(),
        }
    }

    /// Whether the workers are another program's. Their work is then counted in microseconds.
    pub fn is_foreign(&self) -> bool {
        self.kind != WorkerKind::Ours
    }

    /// An amount of work as people read it: the time that it took if the workers are another
    /// program's, and otherwise the number of units.
    pub fn amount(&self, nodes: u64) -> String {
        if self.is_foreign() { duration(nodes as f64 * 1e-6) } else { grouped(nodes) }
    }

    /// What to call an [`amount`](Self::amount).
    pub fn amount_label(&self) -> &'static str {
        match (self.kind, self.method.unit) {
            (WorkerKind::Named, _) => "work",
            (WorkerKind::Threads, _) => "CPU time",
            (WorkerKind::Ours, "") => "nodes",
            (WorkerKind::Ours, unit) => unit,
        }
    }

    /// Whether `found` means anything. Another program's tasks need not report their solutions.
    pub fn knows_solutions(&self) -> bool {
        !self.is_foreign() || self.found > 0
    }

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

    /// The tasks that workers ran or split.
    pub fn tasks_made(&self) -> u64 {
        self.sum(|totals| totals.tasks + totals.forks)
    }

    pub fn tasks_stolen(&self) -> u64 {
        self.sum(|totals| totals.stolen).min(self.tasks_made())
    }

    /// The mean of a figure over the workers.
    pub fn mean(&self, figure: impl Fn(&WorkerSnapshot) -> f64) -> f64 {
        self.workers.iter().map(figure).sum::<f64>() / self.workers.len() as f64
    }

    /// The part of the workers' time in which they had no task.
    pub fn idle_share(&self) -> f64 {
        1.0 - self.mean(|worker| worker.busy_share)
    }

    /// How much longer the busiest worker worked than the average one: 0 is perfect balance.
    pub fn imbalance(&self) -> f64 {
        let most = self.workers.iter().map(|worker| worker.totals.busy).fold(0.0, f64::max);
        let mean = self.sum(|totals| totals.busy) / self.workers.len() as f64;
        if mean > 0.0 { most / mean - 1.0 } else { 0.0 }
    }
}

impl WorkerSnapshot {
    pub(super) fn receive(&mut self, at: f64, totals: Totals) {
        self.received_at = at;
        self.totals = totals;
    }

    pub(super) fn update(&mut self, now: f64, ends_sample: bool) {
        // A working thread reports many times a sample, so a silent one is idle.
        let measured_to =
            if now - self.received_at < SAMPLE_EVERY { self.received_at } else { now };
        self.busy_share = (self.totals.busy / measured_to.max(1e-9)).min(1.0);
        self.cpu_share = (self.totals.cpu / measured_to.max(1e-9)).min(1.0);
        if ends_sample || self.history.is_empty() {
            let nodes = self.totals.nodes.saturating_sub(self.sampled_nodes);
            self.rate = nodes as f64 / (measured_to - self.sampled_at).max(1e-3);
        }
        if ends_sample {
            self.sampled_at = measured_to;
            self.sampled_nodes = self.totals.nodes;
            if self.history.len() == HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(self.rate);
        }
    }

    pub(super) fn conclude(&mut self, totals: &Totals, seconds: f64) {
        self.totals.clone_from(totals);
        self.rate = totals.nodes as f64 / seconds.max(1e-9);
        self.busy_share = (totals.busy / seconds.max(1e-9)).min(1.0);
        self.cpu_share = (totals.cpu / seconds.max(1e-9)).min(1.0);
    }
}
