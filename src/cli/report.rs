//! The JSON that every command prints about its run.

use std::io::Write;

use serde_json::{Value, json};

use super::Outcome;
use crate::schedule::{Scheduler, Snapshot, Totals};

fn lane(totals: &Totals) -> Value {
    json!({
        "nodes": totals.nodes,
        "tasks": totals.tasks,
        "busy_seconds": totals.busy,
        "waiting_seconds": totals.waiting,
        "stolen": totals.stolen,
    })
}

/// Adds the fields of `more` to the object `result`.
pub(super) fn extend(result: &mut Value, more: Value) {
    if let (Some(fields), Value::Object(more)) = (result.as_object_mut(), more) {
        fields.extend(more);
    }
}

/// Prints `result` with the figures of its run.
pub(super) fn print_json(mut result: Value, run: &Snapshot, out: &mut impl Write) -> Outcome {
    let figures = json!({
        "engine": run.method.engine,
        "method": run.method.detail,
        "unit": run.method.unit,
        "nodes": run.nodes(),
        "scheduler": run.scheduler.to_string(),
        "threads": run.workers.len(),
        "seconds": run.seconds,
        "imbalance": run.imbalance(),
        "workers": run.workers.iter().map(|worker| lane(&worker.totals)).collect::<Value>(),
    });
    extend(&mut result, figures);
    if let Some(emitter) = &run.emitter {
        result["emitter"] = json!({"tasks": emitter.totals.tasks, "busy_seconds": emitter.totals.busy, "waiting_seconds": emitter.totals.waiting});
    }
    if run.scheduler == Scheduler::Steal {
        let (made, stolen) = run.steals();
        result["steal"] = json!({"made": made, "local": made - stolen, "stolen": stolen});
    }
    Ok(writeln!(out, "{result}")?)
}
