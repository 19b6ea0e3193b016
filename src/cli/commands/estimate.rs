//! `count --estimate`.

use std::io::Write;

use serde_json::json;

use crate::{
    board::Place,
    cli::{
        Failure,
        maps::{estimate_json, in_ascii},
        report::extend,
    },
    figures::{counted, duration},
    problem::{
        Problem, RunOptions,
        count::CountRequest,
        estimate::{CountEstimate, EstimateRequest, SolutionEstimate},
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
        "estimate from a sample: {}{}, about {} to count with {}",
        in_ascii(&sample.describe()),
        which_queens(place, &sample),
        duration(time.seconds_on(options.crew.workers())),
        method.engine
    )?)
}

/// The queens that the estimate is about, where the question leaves them open.
fn which_queens(place: Place, sample: &SolutionEstimate) -> String {
    let queens = counted(sample.queens, "queen");
    match place {
        Place::Exactly(_) => String::new(),
        Place::Max if sample.may_fit_more => {
            format!(" with {queens} (more may fit)")
        }
        Place::Max => format!(" with {queens}"),
        Place::All => " with any number of queens".to_owned(),
    }
}
