//! `--pace auto`: a count that would be over too soon to watch is slowed to last some seconds.

use super::{CountRequest, Sums, TrialRun, TrialRunRequest, expected_seconds};
use crate::{
    Error,
    problem::{Handle, Problem, RunOptions},
    schedule::{Crew, CrewOptions, Governor, Pace, cores},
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
pub(crate) fn watched_workers(crew: &CrewOptions) -> usize {
    crew.threads.unwrap_or_else(|| cores().clamp(FEWEST_WORKERS, MOST_WORKERS))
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
    governor: Option<Governor>,
}

impl PacingRequest {
    /// Whether a pace has to be chosen. A run with a checkpoint or a shard is never slowed unasked.
    pub fn is_open(&self) -> bool {
        self.run.crew.pace == Pace::Auto
            && self.run.checkpoint.is_none()
            && self.run.shard.is_none()
    }

    /// The count as it was asked for.
    pub fn unchanged(self) -> PacedCount {
        PacedCount { count: self.count, run: self.run, governor: None }
    }

    /// Chooses the pace on threads of its own, as many as the count would have cores.
    pub fn begin(self) -> Result<Handle<PacedCount>, Error> {
        let threads = Some(self.run.crew.workers().min(cores()));
        self.start(&RunOptions {
            crew: CrewOptions { threads, ..CrewOptions::default() },
            ..RunOptions::default()
        })
    }

    /// Chooses the pace if need be, which blocks for a moment, and starts the count.
    pub fn settle_and_start(self) -> Result<Handle<Sums>, Error> {
        let paced = if self.is_open() { self.begin()?.wait()? } else { self.unchanged() };
        paced.start()
    }

    fn trial_if_quick(&self, workers: usize, crew: &Crew) -> Result<Option<TrialRun>, Error> {
        let request =
            TrialRunRequest { count: self.count.clone(), workers, longest_search: LONGEST_SEARCH };
        // Trials of a count that is too long to slow down would only delay it.
        let expected = expected_seconds(&self.count, crew)?;
        if expected > TOO_QUICK {
            return Ok(None);
        }
        match request.quick_search(crew)? {
            // `auto` is no slower than a search.
            Some(search) if search.seconds <= TOO_QUICK => Ok(Some(search)),
            search => {
                Ok(request.as_asked_within(TOO_QUICK, crew)?.map(|asked| search.unwrap_or(asked)))
            }
        }
    }
}

impl Problem for PacingRequest {
    type Outcome = PacedCount;

    fn validate(&self) -> Result<(), Error> {
        self.count.validate()
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<PacedCount, Error> {
        let workers = watched_workers(&self.run.crew);
        let trial_run = self.trial_if_quick(workers, crew)?;
        let Some(TrialRun { count, work, .. }) =
            trial_run.filter(|trial_run| trial_run.work.nodes > 0.0)
        else {
            return Ok(self.unchanged());
        };
        let governor = Governor::new(work, workers);
        let mut run = self.run;
        run.crew.threads = Some(workers);
        run.crew.pace = Pace::Rate(governor.first_rate());
        Ok(PacedCount { count, run, governor: Some(governor) })
    }
}

impl PacedCount {
    /// Gives up the slow motion that was chosen, and keeps the method.
    pub fn at_full_speed(mut self) -> Self {
        self.run.crew.pace = Pace::Off;
        Self { governor: None, ..self }
    }

    pub fn start(self) -> Result<Handle<Sums>, Error> {
        let mut handle = self.count.start(&self.run)?;
        if let Some(governor) = self.governor {
            handle.monitor.govern(governor);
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
        let crew = CrewOptions { threads, pace: Pace::Auto, ..CrewOptions::default() };
        let run = RunOptions { crew, ..RunOptions::default() };
        PacingRequest { count, run }.begin().unwrap().wait().unwrap()
    }

    #[test]
    fn a_quick_count_gets_a_search_four_workers_and_a_rate() {
        let paced = settle(8, Engine::Auto, None);
        assert_eq!(paced.count.options.engine, Engine::Bitmask);
        assert!(paced.run.crew.workers() >= 4 && paced.run.crew.pace.rate().is_some());
    }

    #[test]
    fn what_the_person_chose_stays() {
        let paced = settle(8, Engine::Join, Some(2));
        assert_eq!(paced.count.options.engine, Engine::Join);
        assert!(paced.run.crew.workers() == 2 && paced.run.crew.pace.rate().is_some());
    }

    #[test]
    fn a_long_count_runs_as_asked() {
        let paced = settle(23, Engine::Auto, None);
        assert_eq!(paced.count.options, CountOptions::default());
        assert!(paced.run.crew.threads.is_none() && paced.run.crew.pace.rate().is_none());
    }
}
