//! Estimates a count, with its standard error, by sequential Monte Carlo. The maps use the same
//! sampler.
//!
//! A *population* is a set of random placements, its *members* (or particles). They all start empty
//! and grow by one queen at each *level*. A placement of k queens can be made from k smaller ones,
//! so
//!
//! ```text
//! placements(k) = placements(k - 1) × (mean safe squares of those placements) / k
//! ```
//!
//! The members supply that mean. [`population`] grows them, [`estimator`] averages independent
//! populations, and [`count`] turns the levels into the answer to a question.
//!
//! # Example
//!
//! A 3×3 board has 9 placements of one queen. Eight of them leave 2 safe squares, and the centre
//! leaves none, so a population finds a mean near 16/9. Its estimate for two queens is then near 9
//! × 16/9 / 2 = 8, the true count.

mod count;
mod estimator;
mod graph;
mod population;
mod sampled;
#[cfg(test)]
mod tests;

use count::CountEstimator;
pub(crate) use count::SolutionEstimate;
pub(crate) use estimator::{Effort, Updates};
pub(super) use estimator::{Estimator, sample};
pub(super) use graph::ConflictGraph;
pub(super) use population::{Generation, Growth, PopulationOptions, grow};
pub(super) use sampled::ln_sum;
pub(crate) use sampled::{Sampled, error_percent, ln_count};

use super::{
    Problem, Question,
    count::{CountOptions, CountRequest},
    find::{BestBoard, FindOutcome, FindRequest},
};
use crate::{
    Error,
    board::Place,
    schedule::{Method, WorkerPool},
    store::Ledger,
};

/// A sample can miss the most queens that fit, so they are counted if that is expected to take one
/// core less than this many seconds.
const INSTANT_COUNT: f64 = 0.4;
/// Otherwise `find` looks for more than were sampled, for this many seconds.
const BRIEF_SEARCH: f64 = 0.1;

/// Samples the solutions of a question.
pub(crate) struct SampleRequest {
    pub question: Question,
    pub effort: Effort,
    /// Gets ever tighter estimates.
    pub updates: Updates<SolutionEstimate>,
}

impl Problem for SampleRequest {
    type Outcome = SolutionEstimate;

    fn validate(&self) -> Result<(), Error> {
        self.question.validate()
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<SolutionEstimate, Error> {
        let estimator = CountEstimator::new(&self.question)?;
        Ok(sample(&estimator, self.effort, pool, &self.updates)?)
    }
}

/// Plans a count, to tell its method and its expected time.
pub(crate) struct MethodRequest(pub CountRequest);

impl Problem for MethodRequest {
    type Outcome = Method;

    fn validate(&self) -> Result<(), Error> {
        self.0.validate()
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<Method, Error> {
        self.0.method(pool)
    }
}

/// What a count would give and take.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CountEstimate {
    pub sample: SolutionEstimate,
    pub method: Method,
}

/// Both plans a count and samples it.
pub(crate) struct EstimateRequest(pub CountRequest);

impl Problem for EstimateRequest {
    type Outcome = CountEstimate;

    fn validate(&self) -> Result<(), Error> {
        self.0.validate()
    }

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<CountEstimate, Error> {
        let method = self.0.method(pool)?;
        if let Some(sample) = most_if_instant(&self.0, &method, pool)? {
            return Ok(CountEstimate { sample, method });
        }
        let CountRequest { question, options } = self.0;
        let request = SampleRequest {
            question: question.clone(),
            effort: Effort::Quick,
            updates: Updates::UNWATCHED,
        };
        let mut sample = request.solve(pool, ledger)?;
        if question.place == Place::Max
            && sample.may_fit_more
            && let Some(best) = brief_search(&question, options, pool)?
            && best.queens.len() >= sample.queens
        {
            sample = SolutionEstimate {
                solutions: sample.solutions.filter(|_| best.queens.len() == sample.queens),
                queens: best.queens.len(),
                may_fit_more: !best.is_proved(),
            };
        }
        Ok(CountEstimate { sample, method })
    }
}

/// The most queens that `find` places in a moment, with its bound. `question` must ask for the most.
pub(super) fn brief_search(
    question: &Question,
    options: CountOptions,
    pool: &WorkerPool,
) -> Result<Option<BestBoard>, Error> {
    let request = FindRequest {
        time_limit: Some(BRIEF_SEARCH),
        ..FindRequest::new(question.clone(), options)
    };
    let outcome = request.solve(&pool.with_share(0.0), &Ledger::default())?;
    pool.control().check()?;
    Ok(if let FindOutcome::Most(best) = outcome { Some(best) } else { None })
}

/// The exact answer to a question about the most queens, if `method` gives it at once.
fn most_if_instant(
    count: &CountRequest,
    method: &Method,
    pool: &WorkerPool,
) -> Result<Option<SolutionEstimate>, Error> {
    let is_instant = method.estimate.is_some_and(|estimate| estimate.seconds < INSTANT_COUNT);
    // The time of the plans leaves out the search for symmetric solutions.
    let is_plain = !count.question.unique || count.question.board.symmetries().len() == 1;
    if count.question.place != Place::Max || !is_instant || !is_plain {
        return Ok(None);
    }
    let sums = count.clone().solve(&pool.with_share(0.0), &Ledger::default())?;
    Ok(sums.answer(Place::Max).pop().map(|most| SolutionEstimate {
        solutions: Sampled::exactly(&most.solutions),
        queens: most.queens,
        may_fit_more: false,
    }))
}
