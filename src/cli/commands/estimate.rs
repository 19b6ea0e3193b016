//! `count --estimate`.

use std::io::Write;

use serde_json::json;

use crate::{
    cli::Failure,
    problem::{Problem, RunOptions, count::CountRequest, estimate::EstimateRequest},
};

pub(super) fn run(
    count: CountRequest,
    options: &RunOptions,
    json: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let method = EstimateRequest(count).start(options)?.wait()?;
    let estimate = method.estimate.unwrap_or_default();
    if json {
        let result = json!({
            "engine": method.engine,
            "estimated_count": estimate.solutions,
            "estimated_core_seconds": estimate.seconds,
        });
        return Ok(writeln!(out, "{result}")?);
    }
    let words = estimate.describe(options.crew.workers());
    Ok(writeln!(out, "estimate from a sample: {words} with {}", method.engine)?)
}
