//! What an experiment varies, and the configurations that follow from that.

use itertools::iproduct;
use strum::VariantArray;

use crate::{
    Error,
    engine::Engine,
    problem::count::{CountOptions, CountRequest},
    schedule::{Pace, PoolOptions, Scheduler, cores},
};

/// Sleeping workers need no cores, so a paced experiment has at least this many.
const PACED_WORKERS: usize = 16;
/// The deepest split that a sweep over depths tries.
const DEEPEST: usize = 6;
/// Runs of each setting at full speed. Paced times hardly vary, so one run does for those.
pub(crate) const REPEATS: usize = 3;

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
pub(crate) struct Configuration {
    pub engine: Engine,
    pub scheduler: Scheduler,
    /// `None` lets the engine choose.
    pub depth: Option<usize>,
    pub threads: usize,
}

/// Every combination of the lists is timed.
#[derive(Clone, Debug)]
pub(crate) struct Experiment {
    pub count: CountRequest,
    pub axis: Axis,
    pub engines: Vec<Engine>,
    pub schedulers: Vec<Scheduler>,
    pub depths: Vec<Option<usize>>,
    pub threads: Vec<usize>,
    pub pace: Pace,
    pub repeats: Option<usize>,
}

/// 1, 2, 4 and so on, ending with `most`.
pub(crate) fn doubling(most: usize) -> Vec<usize> {
    std::iter::successors(Some(1), |threads| Some(threads * 2))
        .take_while(|&threads| threads < most)
        .chain([most])
        .collect()
}

impl Experiment {
    /// Sweeps `axis` over its usual values, and keeps the rest as given.
    pub fn along(axis: Axis, count: CountRequest, pool: PoolOptions) -> Self {
        // Engines differ in the cost of a node, which a pace would hide.
        let pace =
            if axis == Axis::Engine && pool.pace == Pace::Auto { Pace::Off } else { pool.pace };
        let usual_workers = if pace == Pace::Off { cores() } else { PACED_WORKERS };
        let workers = pool.threads.unwrap_or(usual_workers);
        let mut experiment = Self {
            axis,
            engines: vec![count.options.engine],
            schedulers: vec![pool.scheduler],
            depths: vec![count.options.depth],
            threads: vec![workers],
            count,
            pace,
            repeats: None,
        };
        match axis {
            Axis::Threads if pace == Pace::Off => experiment.threads = doubling(workers.max(2)),
            Axis::Threads => experiment.threads = doubling(workers.max(PACED_WORKERS)),
            Axis::Depth => {
                let queens = experiment.count.question.usual_queens();
                experiment.depths = (1..=queens.clamp(1, DEEPEST)).map(Some).collect();
            }
            Axis::Scheduler => experiment.schedulers = Scheduler::VARIANTS.to_vec(),
            Axis::Engine => {
                let is_usable =
                    |&engine: &Engine| engine.is_search() && experiment.admit(engine).is_ok();
                experiment.engines = Engine::VARIANTS.iter().copied().filter(is_usable).collect();
            }
        }
        experiment
    }

    fn admit(&self, engine: Engine) -> Result<(), Error> {
        CountOptions { engine, ..self.count.options }.validate(&self.count.question)
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        self.engines.iter().try_for_each(|&engine| self.admit(engine))
    }

    pub(super) fn repeats(&self) -> usize {
        self.repeats.unwrap_or(if self.pace == Pace::Off { REPEATS } else { 1 })
    }

    pub(super) fn most_threads(&self) -> usize {
        self.threads.iter().copied().max().unwrap_or(1)
    }

    pub(super) fn configurations(&self) -> Vec<Configuration> {
        iproduct!(&self.engines, &self.depths, &self.schedulers, &self.threads)
            .map(|(&engine, &depth, &scheduler, &threads)| Configuration {
                engine,
                scheduler,
                depth,
                threads,
            })
            .collect()
    }
}
