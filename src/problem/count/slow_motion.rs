//! `--pace auto`: a count that would be over too soon to watch is slowed to last some seconds.

use super::{CountRequest, Sums, TrialRun, TrialRunRequest, expected_seconds};
use crate::{
    Error,
    problem::{Handle, Problem, RunOptions},
    schedule::{Pace, PaceController, PoolOptions, WorkerPool, cores},
    store::Ledger,
};

/// A count that takes longer than this many seconds runs at full speed.
const TOO_QUICK: f64 = 3.0;
/// A search that takes longer could not be held to the usual length.
const LONGEST_SEARCH: f64 = 4.5;
/// Unless the person chooses, there are enough workers to show stealing and few enough to follow.
const FEWEST_WORKERS: usize = 4;
const MOST_WORKERS: usize = 8;

/// The workers of a run in slow motion.
pub(crate) fn watched_workers(pool: &PoolOptions) -> usize {
    pool.threads.unwrap_or_else(|| cores().clamp(FEWEST_WORKERS, MOST_WORKERS))
}

/// Chooses the pace of a count, and with it the engine and the workers.
pub(crate) struct PacingRequest {
    pub count: CountRequest,
    pub run: RunOptions,
}

/// A count whose pace is chosen.
pub(crate) struct PacedCount {
    count: CountRequest,
    run: RunOptions,
    controller: Option<PaceController>,
}

impl PacingRequest {
    /// Whether a pace has to be chosen. A run with a checkpoint or a shard is never slowed unasked.
    pub fn is_open(&self) -> bool {
        self.run.pool.pace == Pace::Auto
            && self.run.checkpoint.is_none()
            && self.run.shard.is_none()
    }

    /// The count as it was asked for.
    pub fn unchanged(self) -> PacedCount {
        PacedCount { count: self.count, run: self.run, controller: None }
    }

    /// Chooses the pace on threads of its own, as many as the count would have cores.
    pub fn begin(self) -> Result<Handle<PacedCount>, Error> {
        let threads = Some(self.run.pool.workers().min(cores()));
        self.start(&RunOptions {
            pool: PoolOptions { threads, ..PoolOptions::default() },
            ..RunOptions::default()
        })
    }

    /// Chooses the pace if need be, which blocks for a moment, and starts the count.
    pub fn settle_and_start(self) -> Result<Handle<Sums>, Error> {
        let paced = if self.is_open() { self.begin()?.wait()? } else { self.unchanged() };
        paced.start()
    }

    fn trial_if_quick(&self, workers: usize, pool: &WorkerPool) -> Result<Option<TrialRun>, Error> {
        let request =
            TrialRunRequest { count: self.count.clone(), workers, longest_search: LONGEST_SEARCH };
        // Trials of a count that is too long to slow down would only delay it.
        let expected = expected_seconds(&self.count, pool)?;
        if expected > TOO_QUICK {
            return Ok(None);
        }
        match request.quick_search(pool)? {
            // `auto` is no slower than a search.
            Some(search) if search.seconds <= TOO_QUICK => Ok(Some(search)),
            search => {
                Ok(request.as_asked_within(TOO_QUICK, pool)?.map(|asked| search.unwrap_or(asked)))
            }
        }
    }
}

impl Problem for PacingRequest {
    type Outcome = PacedCount;

    fn validate(&self) -> Result<(), Error> {
        self.count.validate()
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<PacedCount, Error> {
        let workers = watched_workers(&self.run.pool);
        let trial_run = self.trial_if_quick(workers, pool)?;
        let Some(TrialRun { count, work, .. }) =
            trial_run.filter(|trial_run| trial_run.work.nodes > 0.0)
        else {
            return Ok(self.unchanged());
        };
        let controller = PaceController::new(work, workers);
        let mut run = self.run;
        run.pool.threads = Some(workers);
        run.pool.pace = Pace::Rate(controller.first_rate());
        Ok(PacedCount { count, run, controller: Some(controller) })
    }
}

impl PacedCount {
    /// Gives up the slow motion that was chosen, and keeps the method.
    pub fn at_full_speed(mut self) -> Self {
        self.run.pool.pace = Pace::Off;
        Self { controller: None, ..self }
    }

    pub fn start(self) -> Result<Handle<Sums>, Error> {
        let mut handle = self.count.start(&self.run)?;
        if let Some(controller) = self.controller {
            handle.monitor.control_pace(controller);
        }
        Ok(handle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Board,
        engine::Engine,
        problem::{Question, count::CountOptions},
    };

    fn settle(side: usize, engine: Engine, threads: Option<usize>) -> PacedCount {
        let question = Question::about(&Board::empty(side, side).unwrap().into(), false);
        let count =
            CountRequest { question, options: CountOptions { engine, ..CountOptions::default() } };
        let pool = PoolOptions { threads, pace: Pace::Auto, ..PoolOptions::default() };
        let run = RunOptions { pool, ..RunOptions::default() };
        PacingRequest { count, run }.begin().unwrap().wait().unwrap()
    }

    #[test]
    fn a_quick_count_gets_a_search_four_workers_and_a_rate() {
        let paced = settle(8, Engine::Auto, None);
        assert_eq!(paced.count.options.engine, Engine::Bitmask);
        assert!(paced.run.pool.workers() >= 4 && paced.run.pool.pace.rate().is_some());
    }

    #[test]
    fn what_the_person_chose_stays() {
        let paced = settle(8, Engine::Join, Some(2));
        assert_eq!(paced.count.options.engine, Engine::Join);
        assert!(paced.run.pool.workers() == 2 && paced.run.pool.pace.rate().is_some());
    }

    #[test]
    fn a_long_count_runs_as_asked() {
        let paced = settle(23, Engine::Auto, None);
        assert_eq!(paced.count.options, CountOptions::default());
        assert!(paced.run.pool.threads.is_none() && paced.run.pool.pace.rate().is_none());
    }
}
