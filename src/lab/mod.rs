//! Experiments on parallel speed-up, and their tables, charts and slides.
//!
//! | module | job |
//! |---|---|
//! | [`experiment`], [`runner`], [`report`] | time a count over threads, depths, schedulers or engines |
//! | [`race`] | run all the schedulers side by side |
//! | [`bounds`], [`work_span`] | the bounds that a run's work and span put on its speed-up |
//! | [`replay`] | predict the speed-up on more workers, by simulating a scheduler on measured tasks |
//! | [`contention`] | notice when other programs have spoilt the times |
//! | [`table`], [`chart`], [`slides`] | present the results |

mod bounds;
mod chart;
mod contention;
mod experiment;
mod pacing;
mod race;
mod replay;
mod report;
mod runner;
mod slides;
mod table;
mod work_span;

use std::sync::Arc;

pub(crate) use bounds::Bounds;
pub(crate) use chart::{Chart, Plot, PlotLine, Series, SeriesKind};
pub(crate) use contention::{Contention, MachineLoad};
pub(crate) use experiment::{Axis, Experiment, REPEATS, doubling};
use parking_lot::Mutex;
pub(crate) use race::{Race, RaceRequest};
pub(crate) use replay::Replay;
pub(crate) use report::{ChartTopic, ExperimentReport};
use runner::ExperimentRunner;
pub(crate) use slides::{Caption, RunLanes, Slide, SlideFormat};
pub(crate) use table::Table;
pub(crate) use work_span::WorkSpan;

use crate::{
    Error,
    problem::Problem,
    schedule::{Method, WorkerPool},
    store::Ledger,
};

/// Runs an experiment's configurations one after another, adding to `report` as they finish.
pub(crate) struct LabRequest {
    pub experiment: Experiment,
    pub report: Arc<Mutex<ExperimentReport>>,
}

impl Problem for LabRequest {
    type Outcome = ();

    fn validate(&self) -> Result<(), Error> {
        self.experiment.validate()
    }

    fn solve(self, host: &WorkerPool, _: &Ledger) -> Result<(), Error> {
        host.announce(Method { detail: "a trial run".to_owned(), ..Method::default() });
        let asked = self.experiment.count.question.clone();
        let experiment = pacing::choose_pace(self.experiment, host)?;
        *self.report.lock() = ExperimentReport::of(&experiment, &asked);
        ExperimentRunner::new(&experiment, host).run(&self.report)
    }
}
