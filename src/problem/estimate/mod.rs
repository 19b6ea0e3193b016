//! Counts from a sample, with their standard errors, and the sampler that the maps use as well.

mod count;
mod figure;
mod graph;
mod population;
mod survey;
#[cfg(test)]
mod tests;

use count::CountSurvey;
pub(crate) use count::SolutionEstimate;
pub(super) use figure::ln_sum;
pub(crate) use figure::{Sampled, error_percent, ln_count};
pub(super) use graph::ConflictGraph;
pub(super) use population::{Generation, PopulationOptions, grow};
pub(crate) use survey::{Effort, Updates};
pub(super) use survey::{Survey, sample};

use super::{Problem, Question, count::CountRequest};
use crate::{
    Error,
    board::Place,
    schedule::{Crew, Method},
    store::Ledger,
};

/// A sample can miss the most queens that fit, so they are counted if that is expected to take one
/// core less than this many seconds.
const INSTANT_COUNT: f64 = 0.15;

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

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<SolutionEstimate, Error> {
        let survey = CountSurvey::new(&self.question)?;
        Ok(sample(&survey, self.effort, crew, &self.updates)?)
    }
}

/// Plans a count, to tell its method and its expected time.
pub(crate) struct MethodRequest(pub CountRequest);

impl Problem for MethodRequest {
    type Outcome = Method;

    fn validate(&self) -> Result<(), Error> {
        self.0.validate()
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<Method, Error> {
        self.0.method(crew)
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

    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<CountEstimate, Error> {
        let method = self.0.method(crew)?;
        if let Some(sample) = most_if_instant(&self.0, &method, crew)? {
            return Ok(CountEstimate { sample, method });
        }
        let request = SampleRequest {
            question: self.0.question,
            effort: Effort::Quick,
            updates: Updates::UNWATCHED,
        };
        Ok(CountEstimate { sample: request.solve(crew, ledger)?, method })
    }
}

/// The exact answer to a question about the most queens, if `method` gives it at once.
fn most_if_instant(
    count: &CountRequest,
    method: &Method,
    crew: &Crew,
) -> Result<Option<SolutionEstimate>, Error> {
    let is_instant = method.estimate.is_some_and(|estimate| estimate.seconds < INSTANT_COUNT);
    // The time of the plans leaves out the search for symmetric solutions.
    let is_plain = !count.question.unique || count.question.board.symmetries().len() == 1;
    if count.question.place != Place::Max || !is_instant || !is_plain {
        return Ok(None);
    }
    let sums = count.clone().solve(&crew.portion(0.0), &Ledger::default())?;
    Ok(sums.answer(Place::Max).pop().map(|most| SolutionEstimate {
        solutions: Sampled::exactly(&most.solutions),
        queens: most.queens,
        may_fit_more: false,
    }))
}
