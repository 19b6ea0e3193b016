//! The laboratory: timed runs over threads, depths, schedulers and engines, beside two models.

mod charts;
mod replay;
mod tables;

use itertools::{Itertools, iproduct};
use parking_lot::Mutex;
use replay::Recording;
use std::sync::Arc;
use strum::VariantArray;

pub(crate) use charts::Chart;
pub(crate) use tables::Table;

use crate::{
    Error,
    engine::Engine,
    problem::{
        Handle, Problem, Question, RunOptions,
        count::{CountOptions, CountRequest, SizeCount},
    },
    schedule::{Crew, CrewOptions, Method, Monitor, Scheduler, Snapshot, cores},
    store::Ledger,
};

/// The worker counts that the replay predicts.
const PREDICTED_WORKERS: [usize; 9] = [1, 2, 4, 8, 16, 32, 64, 128, 256];

/// What an experiment varies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Axis {
    #[default]
    Threads,
    Depth,
    Scheduler,
    Engine,
}

/// One way to run the count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trial {
    pub engine: Engine,
    pub scheduler: Scheduler,
    /// `None` lets the engine choose.
    pub depth: Option<usize>,
    pub threads: usize,
}

/// Every combination of the lists is timed `repeats` times.
#[derive(Clone, Debug)]
pub(crate) struct Experiment {
    pub question: Question,
    pub options: CountOptions,
    pub axis: Axis,
    pub engines: Vec<Engine>,
    pub schedulers: Vec<Scheduler>,
    pub depths: Vec<Option<usize>>,
    pub threads: Vec<usize>,
    pub repeats: usize,
}

/// The farm's cost model: seconds for each task, measured on a farm with one worker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FarmModel {
    pub emitter: f64,
    pub worker: f64,
    pub collector: f64,
    pub tasks: u64,
}

impl FarmModel {
    fn measured(run: &Snapshot) -> Self {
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
    pub trial: Trial,
    /// The run with the median time.
    pub run: Snapshot,
    /// The time with one worker that takes the first queen's choices in turn.
    pub sequential: f64,
    /// The time of the same trial with one worker.
    pub alone: f64,
    pub model: FarmModel,
}

impl Measurement {
    pub fn speed_up(&self) -> f64 {
        self.sequential / self.run.seconds
    }

    pub fn scalability(&self) -> f64 {
        self.alone / self.run.seconds
    }

    pub fn efficiency(&self) -> f64 {
        self.speed_up() / self.trial.threads as f64
    }

    /// The part of the workers' time spent waiting on a channel.
    pub fn waiting(&self) -> f64 {
        self.run.sum(|totals| totals.waiting) / (self.run.seconds * self.trial.threads as f64)
    }
}

/// What replaying the recorded tasks says about one scheduler.
#[derive(Clone, Debug)]
pub(crate) struct Prediction {
    pub scheduler: Scheduler,
    /// For each of [`PREDICTED_WORKERS`].
    pub speed_ups: Vec<f64>,
    /// For the worker counts that this machine has cores for: predicted over measured time, less 1.
    pub errors: Vec<(usize, f64)>,
}

/// The results so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub axis: Axis,
    pub measurements: Vec<Measurement>,
    pub predictions: Vec<Prediction>,
}

/// 1, 2, 4 and so on, ending with `most`.
fn doubling(most: usize) -> Vec<usize> {
    std::iter::successors(Some(1), |threads| Some(threads * 2))
        .take_while(|&threads| threads < most)
        .chain([most])
        .collect()
}

impl Experiment {
    /// Sweeps `axis` over its usual values, and keeps the rest as given.
    pub fn along(
        axis: Axis,
        question: Question,
        options: CountOptions,
        crew: CrewOptions,
        repeats: usize,
    ) -> Self {
        let queens = question.usual_queens();
        let searches = Engine::VARIANTS.iter().copied().filter(|engine| engine.is_search());
        Self {
            engines: match axis {
                Axis::Engine => searches
                    .filter(|&engine| {
                        CountOptions { engine, ..options }.validate(&question).is_ok()
                    })
                    .collect(),
                _ => vec![options.engine],
            },
            schedulers: if axis == Axis::Scheduler {
                Scheduler::VARIANTS.to_vec()
            } else {
                vec![crew.scheduler]
            },
            depths: if axis == Axis::Depth {
                (1..=queens.clamp(1, 6)).map(Some).collect()
            } else {
                vec![options.depth]
            },
            threads: if axis == Axis::Threads {
                doubling(crew.workers().max(2))
            } else {
                vec![crew.workers()]
            },
            question,
            options,
            axis,
            repeats,
        }
    }

    /// Runs the trials one after another, adding to `report` as they finish.
    pub fn start(self, report: Arc<Mutex<Report>>) -> Result<Handle<()>, Error> {
        *report.lock() = Report { axis: self.axis, ..Report::default() };
        let crew = CrewOptions { threads: Some(1), ..CrewOptions::default() };
        LabRequest { experiment: self, report }.start(&RunOptions { crew, ..RunOptions::default() })
    }
}

struct LabRequest {
    experiment: Experiment,
    report: Arc<Mutex<Report>>,
}

impl Problem for LabRequest {
    type Outcome = ();

    fn validate(&self) -> Result<(), Error> {
        let Experiment { question, options, engines, .. } = &self.experiment;
        engines
            .iter()
            .try_for_each(|&engine| CountOptions { engine, ..*options }.validate(question))
    }

    fn solve(self, host: &Crew, _: &Ledger) -> Result<(), Error> {
        Stopwatch { experiment: &self.experiment, host, timed: Vec::new(), answer: None }
            .run(&self.report)
    }
}

struct Stopwatch<'a> {
    experiment: &'a Experiment,
    /// Carries the progress and the switches; each run hires a crew of its own.
    host: &'a Crew,
    timed: Vec<(Trial, Snapshot)>,
    answer: Option<Vec<SizeCount>>,
}

impl Stopwatch<'_> {
    fn run(mut self, report: &Mutex<Report>) -> Result<(), Error> {
        let Experiment { engines, schedulers, depths, threads, .. } = self.experiment;
        let trials = iproduct!(engines, depths, schedulers, threads)
            .map(|(&engine, &depth, &scheduler, &threads)| Trial {
                engine,
                scheduler,
                depth,
                threads,
            })
            .collect_vec();
        let checks = doubling(cores().min(256));
        let step = 1.0 / (trials.len() + Scheduler::VARIANTS.len()) as f64;
        let mut profiles: Vec<(Trial, FarmModel)> = Vec::new();
        let mut first = None;
        for &trial in &trials {
            let farm = Trial { scheduler: Scheduler::Farm, threads: 1, ..trial };
            let sequential = self.time(Trial { scheduler: Scheduler::Static, ..farm })?.seconds;
            if profiles.last().is_none_or(|(profiled, _)| *profiled != farm) {
                let monitor = self.once(farm, true)?;
                let model = FarmModel::measured(monitor.snapshot());
                first.get_or_insert_with(|| {
                    (trial, sequential, Recording::new(&monitor, model.emitter))
                });
                profiles.push((farm, model));
            }
            let (alone, model) =
                (self.time(Trial { threads: 1, ..trial })?.seconds, profiles[profiles.len() - 1].1);
            let measurement =
                Measurement { trial, run: self.time(trial)?, sequential, alone, model };
            report.lock().measurements.push(measurement);
            self.host.credit(step, 0);
        }
        let Some((trial, sequential, recording)) = first else { return Ok(()) };
        for &scheduler in Scheduler::VARIANTS {
            let mut error = |threads| {
                Ok((
                    threads,
                    recording.replay(scheduler, threads)
                        / self.time(Trial { scheduler, threads, ..trial })?.seconds
                        - 1.0,
                ))
            };
            let errors =
                checks.iter().map(|&threads| error(threads)).collect::<Result<_, Error>>()?;
            let speed_ups = PREDICTED_WORKERS
                .map(|workers| sequential / recording.replay(scheduler, workers))
                .to_vec();
            report.lock().predictions.push(Prediction { scheduler, speed_ups, errors });
            self.host.credit(step, 0);
        }
        Ok(())
    }

    /// The median run of `trial`, which is timed only the first time that it is asked for.
    fn time(&mut self, trial: Trial) -> Result<Snapshot, Error> {
        if let Some((_, run)) = self.timed.iter().find(|(timed, _)| *timed == trial) {
            return Ok(run.clone());
        }
        let mut runs: Vec<Snapshot> = (0..self.experiment.repeats)
            .map(|_| self.once(trial, false).map(|monitor| monitor.snapshot().clone()))
            .try_collect()?;
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let median = runs.swap_remove((runs.len() - 1) / 2);
        self.timed.push((trial, median.clone()));
        Ok(median)
    }

    fn once(&mut self, trial: Trial, timeline: bool) -> Result<Monitor, Error> {
        let Trial { engine, scheduler, depth, threads } = trial;
        let detail = format!("{scheduler} on {}", crate::figures::counted(threads, "thread"));
        self.host.announce(Method { engine: engine.into(), unit: "", detail, estimate: None });
        let Experiment { question, options, .. } = self.experiment;
        let request = CountRequest {
            question: question.clone(),
            options: CountOptions { engine, depth, ..*options },
        };
        let crew = CrewOptions { threads: Some(threads), scheduler, timeline };
        let mut handle = request.start_under(
            self.host.control().clone(),
            &RunOptions { crew, ..RunOptions::default() },
        )?;
        let answer = handle.wait()?.answer(question.place);
        if *self.answer.get_or_insert_with(|| answer.clone()) != answer {
            return Err(Error::new(format!(
                "internal error: {engine} under {scheduler} gave another count"
            )));
        }
        Ok(handle.monitor)
    }
}
