//! What several commands print: a count, and the JSON about a run.

use std::io::Write;

use serde_json::{Value, json};

use super::Failure;
use crate::{
    Count,
    board::Place,
    problem::count::{SizeCount, Sums},
    schedule::{Snapshot, Totals},
};

fn lane(totals: &Totals) -> Value {
    json!({
        "nodes": totals.nodes,
        "tasks": totals.tasks,
        "busy_seconds": totals.busy,
        "waiting_seconds": totals.waiting,
        "cpu_seconds": totals.cpu,
        "stolen": totals.stolen,
    })
}

/// A whole number is written as one, as it was typed.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { json!(value as u64) } else { json!(value) }
}

/// Adds the fields of `more` to the object `result`.
pub(super) fn extend(result: &mut Value, more: Value) {
    if let Some(fields) = result.as_object_mut()
        && let Value::Object(more) = more
    {
        fields.extend(more);
    }
}

/// Prints `result` with the figures of its run.
pub(super) fn print_json(
    mut result: Value,
    run: &Snapshot,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let figures = json!({
        "engine": run.method.engine,
        "method": run.method.detail,
        "unit": run.method.unit,
        "nodes": run.nodes(),
        "scheduler": run.scheduler.to_string(),
        "threads": run.workers.len(),
        "pace": run.pace.map(number),
        "seconds": run.seconds,
        "imbalance": run.imbalance(),
        "workers": run.workers.iter().map(|worker| lane(&worker.totals)).collect::<Value>(),
    });
    extend(&mut result, figures);
    if let Some(emitter) = &run.emitter {
        let totals = &emitter.totals;
        result["emitter"] = json!({
            "tasks": totals.tasks,
            "busy_seconds": totals.busy,
            "waiting_seconds": totals.waiting,
            "cpu_seconds": totals.cpu,
        });
    }
    if run.scheduler.policy().steals {
        let made = run.tasks_made();
        let stolen = run.tasks_stolen();
        result["steal"] = json!({"made": made, "local": made - stolen, "stolen": stolen});
    }
    Ok(writeln!(out, "{result}")?)
}

pub(super) fn print_answer(place: Place, sums: &Sums, out: &mut impl Write) -> Result<(), Failure> {
    for SizeCount { queens, solutions } in sums.answer(place) {
        if place == Place::All {
            writeln!(out, "{queens} {solutions}")?;
        } else {
            writeln!(out, "{solutions}")?;
        }
    }
    Ok(())
}

/// With `all`, `count` is the sum and `counts` has one entry for each number of queens from 0.
pub(super) fn answer_json(place: Place, sums: &Sums) -> Value {
    let answer = sums.answer(place);
    let counts: Vec<&Count> = answer.iter().map(|size| &size.solutions).collect();
    let queens = answer.last().map(|size| size.queens);
    let mut result = json!({"queens": queens, "count": counts.iter().copied().sum::<Count>()});
    if place == Place::All {
        result["counts"] = json!(counts);
    }
    result
}
