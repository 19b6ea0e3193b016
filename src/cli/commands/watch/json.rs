//! The report of `watch` for scripts.

use serde_json::{Value, json};

use crate::watch::{Fault, WatchReport, WorkerSummary};

pub(super) fn of(report: &WatchReport) -> Value {
    let WatchReport { run, check, work_span, .. } = report;
    let exit = run.exit.as_ref();
    let rows = run.question.as_ref().map_or(0, |question| question.board.rows());
    let findings: Vec<&String> = report.remarks().collect();
    json!({
        "command": run.name,
        "verdict": check.verdict.to_string(),
        "printed": run.printed.as_ref().map(|printed| printed.count.to_string()),
        "printed_line": run.printed.as_ref().map(|printed| &printed.line),
        "expected": check.expected,
        "status": exit.and_then(|exit| exit.status),
        "signal": exit.and_then(|exit| exit.signal.as_ref()),
        "faults": check.faults.iter().map(|one| fault(one, rows)).collect::<Value>(),
        "fault_count": check.fault_count,
        "seconds": run.seconds(),
        "cpu_seconds": run.cpu_seconds(),
        "workers": report.workers.iter().map(worker).collect::<Value>(),
        "threads": run.threads(),
        "imbalance": report.imbalance(),
        "tasks": run.task_count(),
        "work_seconds": report.work_seconds(),
        "span_seconds": report.work_seconds().map(|_| work_span.as_ref().map_or(0.0, |run| run.span)),
        "parallelism": work_span.as_ref().map(|run| run.parallelism()),
        "predicted": report.replay.as_ref().map(|replay| replay.json()),
        "findings": findings,
    })
}

fn fault(fault: &Fault, rows: usize) -> Value {
    json!({
        "kind": fault.kind.to_string(),
        "queens": fault.queens,
        "expected": fault.expected.to_string(),
        "got": fault.got.to_string(),
        "message": fault.describe(rows),
    })
}

/// Figures that are not known are left out.
fn worker(worker: &WorkerSummary) -> Value {
    let fields = [
        ("name", json!(worker.name)),
        ("cpu_seconds", json!(worker.cpu_seconds)),
        ("tasks", json!(worker.tasks)),
        ("busy_seconds", json!(worker.busy_seconds)),
    ];
    fields.into_iter().filter(|(_, value)| !value.is_null()).collect()
}
