//! Times the configurations of an experiment.

use itertools::Itertools;
use parking_lot::Mutex;
use strum::VariantArray;

use super::{
    Experiment, ExperimentReport,
    contention::{Contention, MachineLoad},
    experiment::{Configuration, doubling},
    replay::Recording,
    report::{FarmModel, Measurement, Prediction, PredictionCheck},
};
use crate::{
    Error,
    figures::counted,
    problem::{Problem, RunOptions, count::SizeCount},
    schedule::{Method, Monitor, PoolOptions, Scheduler, Snapshot, WorkerPool, cores},
};

/// What one run of a farm with one worker says about the tasks of an engine and a depth.
struct TaskProfile {
    farm: Configuration,
    model: FarmModel,
    recording: Recording,
}

struct MedianRun {
    config: Configuration,
    median: Snapshot,
}

pub(super) struct ExperimentRunner<'a> {
    experiment: &'a Experiment,
    /// The experiment's own workers, which only carry its progress, pause and cancel. Each timed
    /// run starts others.
    host: &'a WorkerPool,
    timings: Vec<MedianRun>,
    profiles: Vec<TaskProfile>,
    answer: Option<Vec<SizeCount>>,
    contention: Contention,
    /// Present if the workers are paced.
    machine: Option<MachineLoad>,
}

impl<'a> ExperimentRunner<'a> {
    pub fn new(experiment: &'a Experiment, host: &'a WorkerPool) -> Self {
        Self {
            experiment,
            host,
            timings: Vec::new(),
            profiles: Vec::new(),
            answer: None,
            contention: Contention::default(),
            machine: experiment.pace.rate().map(|_| MachineLoad::start()),
        }
    }

    pub fn run(mut self, report: &Mutex<ExperimentReport>) -> Result<(), Error> {
        let configurations = self.experiment.configurations();
        let step = 1.0 / (configurations.len() + Scheduler::VARIANTS.len()) as f64;
        for &config in &configurations {
            let measurement = self.measure(config)?;
            let mut report = report.lock();
            report.measurements.push(measurement);
            report.contention = self.contention;
            self.host.credit(step, 0);
        }
        let Some(&first) = configurations.first() else { return Ok(()) };
        for &scheduler in Scheduler::VARIANTS {
            let prediction = self.predict(Configuration { scheduler, ..first })?;
            let mut report = report.lock();
            report.predictions.push(prediction);
            report.contention = self.contention;
            self.host.credit(step, 0);
        }
        Ok(())
    }

    fn measure(&mut self, config: Configuration) -> Result<Measurement, Error> {
        let sequential = self.sequential_seconds(config)?;
        let profile = self.profile(config)?;
        let model = profile.model;
        let bounds = profile.recording.bounds();
        let predicted_speed_up =
            profile.recording.speed_up(sequential, config.scheduler, config.threads);
        let alone = self.time(Configuration { threads: 1, ..config })?.seconds;
        let run = self.time(config)?;
        Ok(Measurement { config, run, sequential, alone, predicted_speed_up, model, bounds })
    }

    fn predict(&mut self, config: Configuration) -> Result<Prediction, Error> {
        let scheduler = config.scheduler;
        let checked = match self.experiment.pace.rate() {
            Some(_) => vec![self.experiment.most_threads()],
            None => doubling(cores().min(256)),
        };
        let mut checks = Vec::new();
        for workers in checked {
            let measured = self.time(Configuration { threads: workers, ..config })?.seconds;
            let predicted = self.profile(config)?.recording.replay(scheduler, workers);
            checks.push(PredictionCheck { workers, error: predicted / measured - 1.0 });
        }
        let sequential = self.sequential_seconds(config)?;
        let speed_ups = self.profile(config)?.recording.predict(sequential, scheduler);
        Ok(Prediction { speed_ups, checks })
    }

    /// The time of the sequential program: one worker under `static`, which splits no task, so that
    /// the depth makes no difference to a search.
    fn sequential_seconds(&mut self, config: Configuration) -> Result<f64, Error> {
        let depth = if config.engine.is_search() { None } else { config.depth };
        Ok(self
            .time(Configuration { scheduler: Scheduler::Static, threads: 1, depth, ..config })?
            .seconds)
    }

    fn profile(&mut self, config: Configuration) -> Result<&TaskProfile, Error> {
        let farm = Configuration { scheduler: Scheduler::Farm, threads: 1, ..config };
        if let Some(known) = self.profiles.iter().position(|profile| profile.farm == farm) {
            return Ok(&self.profiles[known]);
        }
        let monitor = self.once(farm, PoolOptions { timeline: true, ..PoolOptions::default() })?;
        let model = FarmModel::measured(monitor.snapshot());
        let recording = Recording::of_run(&monitor, self.experiment.pace.rate());
        self.profiles.push(TaskProfile { farm, model, recording });
        Ok(&self.profiles[self.profiles.len() - 1])
    }

    /// The median run of `config`, which is timed only the first time that it is asked for.
    fn time(&mut self, config: Configuration) -> Result<Snapshot, Error> {
        if let Some(timing) = self.timings.iter().find(|timing| timing.config == config) {
            return Ok(timing.median.clone());
        }
        let mut runs: Vec<Snapshot> = (0..self.experiment.repeats())
            .map(|_| {
                self.once(config, PoolOptions::default()).map(|monitor| monitor.snapshot().clone())
            })
            .try_collect()?;
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let median = runs.swap_remove((runs.len() - 1) / 2);
        self.timings.push(MedianRun { config, median: median.clone() });
        Ok(median)
    }

    /// One run, with what `recording` asks to keep of it.
    fn once(&mut self, config: Configuration, recording: PoolOptions) -> Result<Monitor, Error> {
        let Configuration { engine, scheduler, depth, threads } = config;
        let detail = format!("{scheduler} on {}", counted(threads, "thread"));
        self.host.announce(Method { engine: engine.into(), detail, ..Method::default() });
        let mut count = self.experiment.count.clone();
        count.options.engine = engine;
        count.options.depth = depth;
        let place = count.question.place;
        let pool = PoolOptions {
            threads: Some(threads),
            scheduler,
            pace: self.experiment.pace,
            ..recording
        };
        let options = RunOptions { pool, ..RunOptions::default() };
        let mut handle = count.start_under(self.host.control().clone(), &options)?;
        let answer = handle.wait()?.answer(place);
        if *self.answer.get_or_insert_with(|| answer.clone()) != answer {
            return Err(Error::new(format!(
                "internal error: {engine} under {scheduler} gave another count"
            )));
        }
        self.contention.add_run(handle.monitor.snapshot());
        if let Some(machine) = &mut self.machine {
            // Paced workers wake on time as long as one core is free for them.
            machine.sample(&mut self.contention, 1, 0.0);
        }
        Ok(handle.monitor)
    }
}
