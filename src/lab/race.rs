//! The schedulers side by side on one count, with the same pace, workers and tasks.

use std::sync::Arc;

use strum::VariantArray;

use crate::{
    Error,
    problem::{
        Handle, Problem, RunOptions,
        count::{CountRequest, RehearsalRequest, Sums, watched_workers},
    },
    schedule::{Control, Crew, CrewOptions, Pace, Scheduler},
    store::Ledger,
};

/// The seconds that a scheduler takes if it keeps every worker busy.
const IDEAL_SECONDS: f64 = 5.0;
/// The most of the cores' speed that all the crews may need together. Beyond that they would take
/// time from each other, and the race would not be fair.
const MOST_LOAD: f64 = 0.5;

/// Settles the terms of a race. It is always paced, since its crews share the cores.
pub(crate) struct RaceRequest {
    pub count: CountRequest,
    pub crew: CrewOptions,
}

/// A race that is ready to start.
pub(crate) struct Race {
    count: CountRequest,
    crew: CrewOptions,
}

impl Problem for RaceRequest {
    type Outcome = Race;

    fn validate(&self) -> Result<(), Error> {
        self.count.validate()
    }

    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<Race, Error> {
        let workers = watched_workers(&self.crew);
        let entrants = Scheduler::VARIANTS.len() as f64;
        let longest_search = MOST_LOAD * IDEAL_SECONDS / entrants;
        let rehearsal =
            RehearsalRequest { count: self.count, workers, longest_search }.solve(crew, ledger)?;
        let mut each_crew = rehearsal.work.nodes / IDEAL_SECONDS;
        if rehearsal.seconds > longest_search {
            each_crew = each_crew.min(MOST_LOAD * rehearsal.work.speed / entrants);
        }
        let rate =
            self.crew.pace.rate().unwrap_or(Pace::rounded(each_crew.max(1.0) / workers as f64));
        let crew = CrewOptions {
            threads: Some(workers),
            pace: Pace::Rate(rate),
            lists_tasks: true,
            ..self.crew
        };
        Ok(Race { count: rehearsal.count, crew })
    }
}

impl Race {
    /// One run for each scheduler. They share one control, so they pause and change pace together.
    pub fn start(self) -> Result<Vec<Handle<Sums>>, Error> {
        let control = Arc::<Control>::default();
        // The clock stands still until all the crews are there.
        control.set_paused(true);
        let enter = |&scheduler: &Scheduler| {
            let options = RunOptions {
                crew: CrewOptions { scheduler, ..self.crew },
                ..RunOptions::default()
            };
            self.count.clone().start_under(control.clone(), &options)
        };
        let handles = Scheduler::VARIANTS.iter().map(enter).collect();
        control.set_paused(false);
        handles
    }
}
