//! `count --estimate`: a sampled count, and the time that counting would take.

use std::io::Write;

use serde_json::json;

use crate::{
    board::Place,
    cli::{Failure, forecast::describe_sample, maps::estimate_json, report::extend},
    figures::duration,
    problem::{
        Problem, RunOptions,
        count::CountRequest,
        estimate::{CountEstimate, EstimateRequest},
    },
};

pub(super) fn run(
    count: CountRequest,
    options: &RunOptions,
    json: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let place = count.question.place;
    let CountEstimate { sample, method } = EstimateRequest(count).start(options)?.wait()?;
    let time = method.estimate.unwrap_or_default();
    if json {
        let mut result = json!({
            "engine": method.engine,
            "estimated_core_seconds": time.seconds,
        });
        if place != Place::All {
            extend(
                &mut result,
                json!({"queens": sample.queens, "may_fit_more": sample.may_fit_more}),
            );
        }
        extend(&mut result, estimate_json(sample.solutions));
        return Ok(writeln!(out, "{result}")?);
    }
    Ok(writeln!(
        out,
        "estimate from a sample: {}, about {} to count with {}",
        describe_sample(place, &sample),
        duration(time.seconds_on(options.pool.workers())),
        method.engine
    )?)
}
