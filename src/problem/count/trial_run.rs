//! A short run of a count at full speed, before it is run in slow motion. It chooses an engine that
//! is good to watch, and measures the work so that a pace can be set.

use std::time::Duration;

use super::{CountOptions, CountRequest};
use crate::{
    Error,
    engine::Engine,
    problem::{Problem, RunOptions},
    schedule::{PoolOptions, Snapshot, WorkEstimate, WorkerPool},
    store::Ledger,
};

/// Each worker gets about this many tasks: few enough to follow, and enough to share out.
const TASKS_PER_WORKER: usize = 8;
/// A sampled time can be too long by this factor, so a method is tried unless it is further off.
const ESTIMATE_SLACK: f64 = 3.0;
/// A trial that has not ended stops after this many seconds, once it has made enough progress to
/// extrapolate from.
const TRIAL_SECONDS: f64 = 0.15;
const ENOUGH_PROGRESS: f64 = 0.02;
/// A trial without that progress stops after this many seconds.
const LONGEST_TRIAL: f64 = 0.5;
/// A count that is expected to take less than `TINY_SECONDS` gets longer, since on a busy machine
/// even that can stall.
const TINY_SECONDS: f64 = 0.05;
const LONGEST_TINY_TRIAL: f64 = 3.0;

/// What a trial found: the count, with the engine to watch it by, and its work.
#[derive(Clone, Debug)]
pub(crate) struct TrialRun {
    pub count: CountRequest,
    pub work: WorkEstimate,
    /// Its time at full speed: measured, or extrapolated.
    pub seconds: f64,
}

pub(crate) struct TrialRunRequest {
    pub count: CountRequest,
    /// The workers that the tasks should suffice for.
    pub workers: usize,
    /// The most seconds that a search may take at full speed, to be chosen in place of `auto`.
    pub longest_search: f64,
}

impl Problem for TrialRunRequest {
    /// A trial of a search if the engine is `auto` and one is quick enough, and else of the engine
    /// asked for.
    type Outcome = TrialRun;

    fn validate(&self) -> Result<(), Error> {
        self.count.validate()
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<TrialRun, Error> {
        if let Some(search) = self.quick_search(pool)? {
            return Ok(search);
        }
        self.as_asked(pool)
    }
}

impl TrialRunRequest {
    /// A trial of the first search engine that is quick enough, if the engine is `auto`. `bitmask`
    /// is tried first, since its workers have one position each, which is easier to follow.
    pub(super) fn quick_search(&self, pool: &WorkerPool) -> Result<Option<TrialRun>, Error> {
        if self.count.options.engine != Engine::Auto {
            return Ok(None);
        }
        for engine in [Engine::Bitmask, Engine::Simd] {
            let count = self.with_engine(engine);
            if count.validate().is_ok()
                && let Some(trial_run) = run_trial_within(count, self.longest_search, pool)?
            {
                return Ok(Some(trial_run));
            }
        }
        Ok(None)
    }

    fn as_asked(&self, pool: &WorkerPool) -> Result<TrialRun, Error> {
        let count = self.with_engine(self.count.options.engine);
        let expected = expected_seconds(&count, pool)?;
        run_trial(count, expected, pool)
    }

    /// The count by the engine asked for, if that takes at most `seconds`.
    pub fn as_asked_within(
        &self,
        seconds: f64,
        pool: &WorkerPool,
    ) -> Result<Option<TrialRun>, Error> {
        run_trial_within(self.with_engine(self.count.options.engine), seconds, pool)
    }

    fn with_engine(&self, engine: Engine) -> CountRequest {
        let tasks = Some(TASKS_PER_WORKER * self.workers);
        CountRequest {
            options: CountOptions { engine, tasks, ..self.count.options },
            ..self.count.clone()
        }
    }
}

/// The time that a sample predicts for `count` on `pool`.
pub(crate) fn expected_seconds(count: &CountRequest, pool: &WorkerPool) -> Result<f64, Error> {
    Ok(count.method(pool)?.estimate.unwrap_or_default().seconds_on(pool.threads()))
}

fn run_trial_within(
    count: CountRequest,
    seconds: f64,
    pool: &WorkerPool,
) -> Result<Option<TrialRun>, Error> {
    let expected = expected_seconds(&count, pool)?;
    if expected > ESTIMATE_SLACK * seconds {
        return Ok(None);
    }
    let trial_run = run_trial(count, expected, pool)?;
    // A count that ended and was expected to be this quick took longer only on a busy machine.
    let is_quick = trial_run.seconds <= seconds || (trial_run.work.is_exact && expected <= seconds);
    Ok(is_quick.then_some(trial_run))
}

fn run_trial(count: CountRequest, expected: f64, pool: &WorkerPool) -> Result<TrialRun, Error> {
    // The nodes are the same at any depth, and the planner's own gives the steadiest progress.
    let mut trial = count.clone();
    trial.options.tasks = None;
    let options = RunOptions {
        pool: PoolOptions { threads: Some(pool.threads()), ..PoolOptions::default() },
        ..RunOptions::default()
    };
    let mut handle = trial.start(&options)?;
    let longest = if expected < TINY_SECONDS { LONGEST_TINY_TRIAL } else { LONGEST_TRIAL };
    let is_exact = loop {
        pool.control().check()?;
        if let Some(outcome) = handle.poll(Duration::from_millis(10)) {
            outcome?;
            break true;
        }
        let run = handle.monitor.snapshot();
        let has_seen_enough = run.seconds >= TRIAL_SECONDS && run.progress >= ENOUGH_PROGRESS;
        if run.seconds >= longest || (has_seen_enough && expected >= TINY_SECONDS) {
            break false;
        }
    };
    Ok(extrapolate(count, handle.monitor.snapshot(), is_exact, expected))
}

fn extrapolate(count: CountRequest, run: &Snapshot, is_exact: bool, expected: f64) -> TrialRun {
    let nodes = run.nodes() as f64;
    let working = run.mean(|worker| worker.totals.busy).max(1e-6);
    let scale = if is_exact {
        1.0
    } else if run.progress > 0.0 {
        1.0 / run.progress
    } else {
        (expected / working).max(1.0 / ENOUGH_PROGRESS)
    };
    let work = WorkEstimate { nodes: nodes * scale, is_exact, speed: nodes / working };
    TrialRun { count, work, seconds: run.seconds + working * (scale - 1.0) }
}
