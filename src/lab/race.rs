//! The schedulers side by side on one count, with the same pace, workers and tasks.

use std::sync::Arc;

use strum::VariantArray;

use crate::{
    Error,
    problem::{
        Handle, Problem, RunOptions,
        count::{CountRequest, Sums, TrialRunRequest, watched_workers},
    },
    schedule::{Control, Pace, PoolOptions, Scheduler, WorkerPool},
    store::Ledger,
};

/// The seconds that a scheduler takes if it keeps every worker busy.
const IDEAL_SECONDS: f64 = 5.0;
/// The most of the cores' speed that all the runs may need together. Beyond that they would take
/// time from each other, and the race would not be fair.
const MOST_LOAD: f64 = 0.5;

/// Chooses the engine, the workers and the pace of a race. A race is always paced, since its runs
/// share the cores.
pub(crate) struct RaceRequest {
    pub count: CountRequest,
    pub pool: PoolOptions,
}

/// A race that is ready to start.
pub(crate) struct Race {
    count: CountRequest,
    pool: PoolOptions,
}

impl Problem for RaceRequest {
    type Outcome = Race;

    fn validate(&self) -> Result<(), Error> {
        self.count.validate()
    }

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<Race, Error> {
        let workers = watched_workers(&self.pool);
        let schedulers = Scheduler::VARIANTS.len() as f64;
        let longest_search = MOST_LOAD * IDEAL_SECONDS / schedulers;
        let trial_run =
            TrialRunRequest { count: self.count, workers, longest_search }.solve(pool, ledger)?;
        let mut rate_of_run = trial_run.work.nodes / IDEAL_SECONDS;
        if trial_run.seconds > longest_search {
            rate_of_run = rate_of_run.min(MOST_LOAD * trial_run.work.speed / schedulers);
        }
        let rate =
            self.pool.pace.rate().unwrap_or(Pace::rounded(rate_of_run.max(1.0) / workers as f64));
        let pool = PoolOptions {
            threads: Some(workers),
            pace: Pace::Rate(rate),
            lists_tasks: true,
            ..self.pool
        };
        Ok(Race { count: trial_run.count, pool })
    }
}

impl Race {
    /// One run for each scheduler. They share one control, so they pause and change pace together.
    pub fn start(self) -> Result<Vec<Handle<Sums>>, Error> {
        let control = Arc::<Control>::default();
        // The clock stands still until all the runs have started.
        control.set_paused(true);
        let enter = |&scheduler: &Scheduler| {
            let options = RunOptions {
                pool: PoolOptions { scheduler, ..self.pool },
                ..RunOptions::default()
            };
            self.count.clone().start_under(control.clone(), &options)
        };
        let handles = Scheduler::VARIANTS.iter().map(enter).collect();
        control.set_paused(false);
        handles
    }
}
