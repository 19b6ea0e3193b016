//! What an experiment has measured and predicted.

mod charts;
mod tables;

pub(crate) use charts::ChartTopic;
use strum::VariantArray;

use super::{
    Axis, Bounds, Caption, Experiment, Replay, contention::Contention, experiment::Configuration,
    replay::PredictedSpeedUps,
};
use crate::{
    board::Place,
    figures::{counted, rate},
    problem::Question,
    rule::Rule,
    schedule::Snapshot,
};

/// A sequential run of fewer seconds is mostly noise.
const SHORTEST_STEADY: f64 = 0.03;

/// The farm's cost model: seconds for each task, measured on a farm with one worker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FarmModel {
    pub emitter: f64,
    pub worker: f64,
    pub collector: f64,
    pub tasks: u64,
}

impl FarmModel {
    pub(super) fn measured(run: &Snapshot) -> Self {
        let tasks = run.sum(|totals| totals.tasks);
        let each = |seconds: f64| seconds / tasks.max(1) as f64;
        let emitter = run.emitter.as_ref().map_or(0.0, |emitter| emitter.totals.busy);
        Self {
            emitter: each(emitter),
            worker: each(run.sum(|totals| totals.busy)),
            collector: each(run.collector),
            tasks,
        }
    }

    pub fn service_time(&self, workers: usize) -> f64 {
        self.emitter.max(self.worker / workers as f64).max(self.collector)
    }

    pub fn best_workers(&self) -> u64 {
        ((self.worker / self.emitter.max(1e-12)).ceil() as u64).max(1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Measurement {
    pub config: Configuration,
    /// The run with the median time.
    pub run: Snapshot,
    /// The time with one worker that takes the first queen's choices in turn.
    pub sequential: f64,
    /// The time of the same configuration with one worker.
    pub alone: f64,
    /// What replaying its tasks predicts.
    pub predicted_speed_up: f64,
    pub model: FarmModel,
    pub bounds: Bounds,
}

impl Measurement {
    pub fn speed_up(&self) -> f64 {
        self.sequential / self.run.seconds
    }

    pub fn scalability(&self) -> f64 {
        self.alone / self.run.seconds
    }

    pub fn efficiency(&self) -> f64 {
        self.speed_up() / self.config.threads as f64
    }

    pub fn tasks(&self) -> u64 {
        self.run.sum(|totals| totals.tasks)
    }

    /// The part of the workers' time spent waiting on a channel.
    pub fn waiting(&self) -> f64 {
        self.run.sum(|totals| totals.waiting) / (self.run.seconds * self.config.threads as f64)
    }

    /// This configuration's value along `axis`.
    fn setting(&self, axis: Axis) -> String {
        match axis {
            Axis::Threads => self.config.threads.to_string(),
            Axis::Depth => self.config.depth.map_or("auto".to_owned(), |depth| depth.to_string()),
            Axis::Scheduler => self.config.scheduler.to_string(),
            Axis::Engine => self.run.method.engine.to_owned(),
        }
    }
}

/// What replaying the recorded tasks says about one scheduler.
#[derive(Clone, Debug)]
pub(crate) struct Prediction {
    pub speed_ups: PredictedSpeedUps,
    /// For the worker counts that can be measured here.
    pub checks: Vec<PredictionCheck>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PredictionCheck {
    pub workers: usize,
    /// Predicted over measured time, less 1.
    pub error: f64,
}

/// The order in which settings are shown.
const SETTINGS: [Axis; 4] = [Axis::Engine, Axis::Scheduler, Axis::Depth, Axis::Threads];

/// The results so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct ExperimentReport {
    pub axis: Axis,
    /// The rate that each worker was held to.
    pub pace: Option<f64>,
    pub repeats: usize,
    /// The count that was timed.
    question: Option<Question>,
    disabled: Vec<Rule>,
    /// The queens that were placed, if the count that was asked for was too long.
    fewer_queens: Option<usize>,
    pub measurements: Vec<Measurement>,
    pub predictions: Vec<Prediction>,
    pub(super) contention: Contention,
}

impl ExperimentReport {
    pub(super) fn of(experiment: &Experiment, asked: &Question) -> Self {
        let fewer_queens = match experiment.count.question.place {
            Place::Exactly(queens) if asked.place != Place::Exactly(queens) => Some(queens),
            Place::Exactly(_) | Place::Max | Place::All => None,
        };
        let pace = experiment.pace.rate();
        let rules = experiment.count.options.rules;
        Self {
            question: Some(experiment.count.question.clone()),
            disabled: Rule::VARIANTS.iter().copied().filter(|&rule| !rules.has(rule)).collect(),
            axis: experiment.axis,
            pace,
            repeats: experiment.repeats(),
            fewer_queens,
            ..Self::default()
        }
    }

    /// The settings that differ between the measurements, and the swept one in any case.
    fn varied(&self) -> Vec<Axis> {
        let differs = |axis| {
            self.measurements.windows(2).any(|pair| pair[0].setting(axis) != pair[1].setting(axis))
        };
        SETTINGS.into_iter().filter(|&axis| axis == self.axis || differs(axis)).collect()
    }

    fn shared_settings(&self) -> Vec<String> {
        let Some(first) = self.measurements.first() else { return Vec::new() };
        let varied = self.varied();
        let shared = SETTINGS.into_iter().filter(|axis| !varied.contains(axis));
        let mut parts: Vec<String> =
            shared.map(|axis| format!("{axis} {}", first.setting(axis))).collect();
        parts.extend(self.disabled.iter().map(|rule| format!("{rule} off")));
        parts.extend(self.fewer_queens.map(|queens| format!("only {}", counted(queens, "queen"))));
        parts
    }

    /// The settings that all measurements share.
    pub fn constants(&self) -> String {
        self.shared_settings().join(", ")
    }

    /// The shared settings, and how the times were taken.
    pub fn method(&self) -> String {
        let mut parts = self.shared_settings();
        parts.push(format!("median of {}", counted(self.repeats, "run")));
        parts.extend(self.caveat());
        parts.join(", ")
    }

    /// The board, the method and any warning, for a slide.
    pub fn caption(&self) -> Caption {
        let caption = self.question.as_ref().map(|question| Caption::of(question, self.method()));
        Caption { warning: self.warning(), ..caption.unwrap_or_default() }
    }

    /// Says so if the workers did not get the cores that they needed.
    pub fn warning(&self) -> Option<String> {
        self.contention.warning()
    }

    /// The predictions so far.
    fn replay(&self) -> Replay {
        Replay { schedulers: self.predictions.iter().map(|one| one.speed_ups).collect() }
    }

    /// What the reader must know about the times.
    pub fn caveat(&self) -> Option<String> {
        let first = self.measurements.first()?;
        if let Some(pace) = self.pace {
            return Some(format!(
                "in slow motion at {} a worker",
                rate(pace, first.run.method.unit)
            ));
        }
        let is_short = self.measurements.iter().any(|one| one.sequential < SHORTEST_STEADY);
        is_short.then(|| "too short for steady figures".to_owned())
    }
}
