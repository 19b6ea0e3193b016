//! The laboratory: timed runs over threads, depths, schedulers and engines, beside two models, and
//! a race between the schedulers.

mod charts;
mod experiment;
mod pacing;
mod race;
mod replay;
mod report;
mod stopwatch;
mod svg;
mod tables;

use std::sync::Arc;

pub(crate) use charts::Chart;
pub(crate) use experiment::{Axis, Experiment};
use parking_lot::Mutex;
pub(crate) use race::{Race, RaceRequest};
pub(crate) use report::Report;
use stopwatch::Stopwatch;
pub(crate) use tables::Table;

use crate::{
    Error,
    problem::Problem,
    schedule::{Crew, Method},
    store::Ledger,
};

/// Runs an experiment's trials one after another, adding to `report` as they finish.
pub(crate) struct LabRequest {
    pub experiment: Experiment,
    pub report: Arc<Mutex<Report>>,
}

impl Problem for LabRequest {
    type Outcome = ();

    fn validate(&self) -> Result<(), Error> {
        self.experiment.validate()
    }

    fn solve(self, host: &Crew, _: &Ledger) -> Result<(), Error> {
        host.announce(Method { detail: "a rehearsal".to_owned(), ..Method::default() });
        let asked = self.experiment.count.question.clone();
        let experiment = pacing::settle(self.experiment, host)?;
        *self.report.lock() = Report::of(&experiment, &asked);
        Stopwatch::new(&experiment, host).run(&self.report)
    }
}
