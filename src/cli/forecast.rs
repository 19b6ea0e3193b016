//! The notice before a long run: a sampled estimate of the count, and the time that is left to do.

use std::time::Duration;

use super::output::in_ascii;
use crate::{
    board::Place,
    figures::{counted, duration},
    problem::{
        Handle, Problem, Question, RunOptions,
        estimate::{Effort, SampleRequest, SolutionEstimate, Updates},
    },
    schedule::{PoolOptions, Snapshot},
    store::Shard,
};

/// A whole run that is expected to take one core longer than this many seconds gets the notice.
const LONG: f64 = 120.0;

#[derive(Default)]
pub(super) struct Forecast {
    /// The question to sample. Without one, the notice gives the time alone.
    question: Option<Question>,
    shard: Option<Shard>,
    /// The sample, which runs beside the count. The plan's own figure for the solutions is too
    /// rough to quote.
    sampling: Option<Handle<SolutionEstimate>>,
    is_given: bool,
}

impl Forecast {
    pub fn of(question: &Question, shard: Option<Shard>) -> Self {
        Self { question: Some(question.clone()), shard, ..Self::default() }
    }

    /// The notice, once, as soon as `run` is known to be long and the sample is in.
    pub fn poll(&mut self, run: &Snapshot) -> Option<String> {
        let estimate = run.method.estimate.filter(|it| it.seconds > LONG && !self.is_given)?;
        let solutions = self.poll_sample()?;
        self.is_given = true;
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let whole = estimate.seconds_on(run.workers.len());
        let time = duration(whole * (1.0 - run.resumed).max(0.0) / shard.of as f64);
        let task = if run.resumed > 0.0 { "finish" } else { "count" };
        let part = if shard.of > 1 { format!(" shard {shard}") } else { String::new() };
        Some(format!("estimate from a sample: {solutions}about {time} to {task}{part}"))
    }

    /// The notice's words on the solutions, which may be none; `None` while the sample is under way.
    fn poll_sample(&mut self) -> Option<String> {
        let Some(question) = &self.question else { return Some(String::new()) };
        if self.sampling.is_none() {
            let request = SampleRequest {
                question: question.clone(),
                effort: Effort::Quick,
                updates: Updates::UNWATCHED,
            };
            let pool = PoolOptions { threads: Some(1), ..PoolOptions::default() };
            self.sampling = request.start(&RunOptions { pool, ..RunOptions::default() }).ok();
        }
        let sample = match &mut self.sampling {
            Some(sampling) => sampling.poll(Duration::ZERO)?.ok(),
            None => None,
        };
        // A sample that met no solution says nothing about how many there are.
        let sample = sample.filter(|sample| sample.solutions.is_some());
        Some(sample.map(|it| describe_sample(question.place, &it) + ", ").unwrap_or_default())
    }
}

/// The estimate, with the queens that it is about where the question leaves them open.
pub(super) fn describe_sample(place: Place, sample: &SolutionEstimate) -> String {
    let solutions = in_ascii(&sample.describe());
    let queens = counted(sample.queens, "queen");
    match place {
        Place::Exactly(_) => solutions,
        Place::Max if sample.may_fit_more => format!("{solutions} with {queens} (more may fit)"),
        Place::Max => format!("{solutions} with {queens}"),
        Place::All => format!("{solutions} with any number of queens"),
    }
}
