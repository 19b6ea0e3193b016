//! Runs independent populations in rounds, and averages what they measure. Their spread gives the
//! standard error.
//!
//! The size of a population and the end of sampling are decided by counted steps and never by the
//! clock, so the figures are the same on every run, with any number of threads.

use crossbeam_channel::Sender;

use super::{
    population::PopulationOptions,
    sampled::{Mean, Sampled},
};
use crate::schedule::{Cancelled, Job, Meter, Method, Total, WorkerPool};

/// The steps of one population: about 8 ms, so that the first figures come soon.
const POPULATION_STEPS: u64 = 3_000_000;
/// Larger populations fall out of cache.
const LARGEST_POPULATION: usize = 8192;
const SMALLEST_POPULATION: usize = 8;
/// A population smaller than this often dies out. To come nearer this size, it may take up to
/// `MOST_OVERRUN` times the usual steps.
const ROBUST_POPULATION: usize = 256;
const MOST_OVERRUN: usize = 4;
const POPULATIONS_PER_ROUND: u64 = 8;
/// With fewer populations the error would itself be too unsure to stop on.
const TRUSTED_POPULATIONS: u64 = 32;
/// Seeds from here on are for the trial populations that measure what a member costs.
const TRIAL_SEEDS: u64 = 1 << 32;

/// How long to go on sampling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Under a second of one core, for a command.
    Quick,
    /// Up to a few seconds, for figures that are watched as they tighten.
    Thorough,
    /// One round.
    #[cfg(all(test, feature = "program"))]
    OneRound,
}

impl Effort {
    fn steps(self) -> u64 {
        POPULATION_STEPS
            * match self {
                Self::Quick => 88,
                Self::Thorough => 640,
                #[cfg(all(test, feature = "program"))]
                Self::OneRound => 1,
            }
    }

    fn good_enough_error(self) -> f64 {
        if self == Self::Thorough { 0.0005 } else { 0.004 }
    }
}

/// Measures a list of figures on each population, and turns their means into a result.
pub(crate) trait Estimator: Sync {
    type Output;

    /// The logarithm of one population's unbiased measurement of each figure.
    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled>;

    /// The result, from the mean of each figure. A figure is `None` if it was 0 in every
    /// population.
    fn output(&self, figures: Vec<Option<Sampled>>) -> Self::Output;

    /// The error that decides whether sampling has gone on long enough.
    fn error(output: &Self::Output) -> Option<f64>;
}

/// Where a run sends its results so far, if anybody watches.
pub(crate) struct Updates<T>(pub Option<Sender<T>>);

impl<T> Updates<T> {
    pub const UNWATCHED: Self = Self(None);

    pub fn send(&self, update: T) {
        if let Some(watcher) = &self.0 {
            // A watcher that has gone will cancel the run.
            let _ = watcher.send(update);
        }
    }
}

/// Samples to the end. `updates` gets the result after each round but the last.
pub(crate) fn sample<S: Estimator>(
    estimator: &S,
    effort: Effort,
    pool: &WorkerPool,
    updates: &Updates<S::Output>,
) -> Result<S::Output, Cancelled> {
    let size = population_size(estimator, pool)?;
    let detail = format!("populations of {size}");
    pool.announce(Method { engine: "sample", unit: "steps", detail, ..Method::default() });
    let share = (POPULATIONS_PER_ROUND * POPULATION_STEPS) as f64 / effort.steps() as f64;
    let mut means = Vec::new();
    let mut populations = 0;
    let mut steps = 0;
    loop {
        let round = PopulationBatch { estimator, size, first: populations };
        let PopulationResults(mut measurements) = pool.with_share(share).run(&round)?;
        measurements.sort_by_key(|measurement| measurement.seed);
        for measurement in measurements {
            means.resize(measurement.ln_figures.len(), Mean::EMPTY);
            means.iter_mut().zip(measurement.ln_figures).for_each(|(mean, ln)| mean.add(ln));
            // On a tiny board even the largest population takes few steps, and sampling must still
            // end soon.
            steps += measurement.steps.max(POPULATION_STEPS / 4);
            populations += 1;
        }

        let output = estimator.output(means.iter().map(Mean::figure).collect());
        let is_tight = S::error(&output).is_some_and(|error| error <= effort.good_enough_error());
        if (is_tight && populations >= TRUSTED_POPULATIONS) || steps >= effort.steps() {
            return Ok(output);
        }
        updates.send(output);
    }
}

/// The size of a population that takes about `POPULATION_STEPS`. On a crowded board a larger
/// population survives more levels, and so costs more for each member. A first guess is therefore
/// corrected by a trial of an eighth of its size.
fn population_size(estimator: &impl Estimator, pool: &WorkerPool) -> Result<usize, Cancelled> {
    let affordable = |size: usize| {
        let mut meter = Meter::alone(pool.control().clone());
        estimator
            .measure(PopulationOptions { size, seed: TRIAL_SEEDS + size as u64 }, &mut meter)?;
        let members = (POPULATION_STEPS * size as u64 / meter.nodes().max(1)) as usize;
        let members = members.max(ROBUST_POPULATION.min(MOST_OVERRUN * members));
        Ok(members.clamp(SMALLEST_POPULATION, LARGEST_POPULATION))
    };
    let guess = affordable(SMALLEST_POPULATION)?;
    if guess / 8 > SMALLEST_POPULATION { affordable(guess / 8) } else { Ok(guess) }
}

/// What one population measured.
struct PopulationResult {
    seed: u64,
    steps: u64,
    ln_figures: Vec<f64>,
}

#[derive(Default)]
struct PopulationResults(Vec<PopulationResult>);

impl Total for PopulationResults {
    fn absorb(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}

/// Some populations, a task each.
struct PopulationBatch<'a, S> {
    estimator: &'a S,
    size: usize,
    /// The seed of the first.
    first: u64,
}

impl<S: Estimator> Job for PopulationBatch<'_, S> {
    type Task = u64;
    type Scratch = ();
    type Total = PopulationResults;

    fn task_count(&self) -> u64 {
        POPULATIONS_PER_ROUND
    }

    fn task(&self, number: u64) -> u64 {
        self.first + number
    }

    fn run(
        &self,
        seed: u64,
        (): &mut (),
        meter: &mut Meter,
    ) -> Result<PopulationResults, Cancelled> {
        let before = meter.nodes();
        let ln_figures =
            self.estimator.measure(PopulationOptions { size: self.size, seed }, meter)?;
        Ok(PopulationResults(vec![PopulationResult {
            seed,
            steps: meter.nodes() - before,
            ln_figures,
        }]))
    }
}
