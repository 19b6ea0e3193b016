//! The report of `watch` for people.

use itertools::Itertools;

use crate::{
    figures::{counted, duration, grouped, percent},
    format,
    lab::Table,
    schedule::Monitor,
    watch::{WatchReport, shown_name},
};

const OUTPUT_LINES: usize = 8;
/// The faults that are listed, and those of them that get a board.
const FAULTS: usize = 20;
const FAULTS_WITH_BOARDS: usize = 3;
const WORKER_ROWS: usize = 32;
/// A longer table leaves out the rows with less than this part of the busiest one's time.
const FEW_ROWS: usize = 10;
const LEAST_PART: f64 = 0.02;
const LANE_COLUMNS: usize = 60;
/// For a slice of a lane, by the part of it that was busy.
const SHADES: [char; 4] = [' ', '.', '+', '#'];

pub(super) fn of(report: &WatchReport) -> String {
    let sections =
        [verdict(report), faults(report), output(report), workers(report), parallelism(report)];
    sections
        .iter()
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join("\n") + "\n")
        .join("\n")
}

fn verdict(report: &WatchReport) -> Vec<String> {
    let mut lines = vec![report.headline()];
    lines.extend(
        report
            .run
            .printed
            .as_ref()
            .map(|printed| format!("The count was read from this line: {}", printed.line)),
    );
    lines.push(report.ending());
    lines.extend(report.check.remarks.iter().cloned());
    lines
}

fn faults(report: &WatchReport) -> Vec<String> {
    let Some(question) = &report.run.question else { return Vec::new() };
    let mut lines = Vec::new();
    for (index, fault) in report.check.faults.iter().take(FAULTS).enumerate() {
        lines.push(fault.describe(question.board.rows()));
        if index < FAULTS_WITH_BOARDS && !fault.queens.is_empty() {
            let board = format::grid(&question.board.with_queens(&fault.queens));
            lines.extend(board.lines().map(|row| format!("    {}", row.chars().join(" "))));
        }
    }
    if report.check.fault_count > FAULTS {
        lines.push(format!("And {}.", counted(report.check.fault_count - FAULTS, "more fault")));
    }
    lines
}

fn output(report: &WatchReport) -> Vec<String> {
    let output = report.run.output.lock();
    let total = output.len() as u64 + output.dropped();
    let heading = match output.len() {
        0 => return Vec::new(),
        1..=OUTPUT_LINES => "Output".to_owned(),
        _ => format!("Output, the last {OUTPUT_LINES} of {}", counted(total, "line")),
    };
    [heading]
        .into_iter()
        .chain(
            output.last_lines(OUTPUT_LINES).map(|line| format!("    {line}").trim_end().to_owned()),
        )
        .collect()
}

fn workers(report: &WatchReport) -> Vec<String> {
    let part_of_run = |seconds: f64| percent(seconds / report.run.seconds().max(1e-9));
    let threads = report.run.threads().iter().map(|thread| {
        let row =
            [thread.name.clone(), duration(thread.cpu_seconds), part_of_run(thread.cpu_seconds)];
        (thread.cpu_seconds, row.to_vec())
    });
    let with_tasks = report.workers.iter().filter_map(|worker| {
        let busy = worker.busy_seconds?;
        Some((
            busy,
            vec![
                shown_name(&worker.name),
                grouped(worker.tasks?),
                duration(busy),
                part_of_run(busy),
            ],
        ))
    });
    let mut lines = table(&["thread", "CPU time", "load"], threads.collect());
    lines.extend(table(&["worker", "tasks", "busy", "load"], with_tasks.collect()));
    if let Some(imbalance) = report.imbalance() {
        lines.push(format!(
            "Imbalance: the busiest worked {} longer than the average.",
            percent(imbalance)
        ));
    }
    lines.extend(report.findings.iter().cloned());
    lines
}

/// Each row comes with its seconds, by which the busiest are kept if there are too many.
fn table(header: &[&str], mut rows: Vec<(f64, Vec<String>)>) -> Vec<String> {
    if rows.is_empty() {
        return Vec::new();
    }
    let all = rows.len();
    if all > FEW_ROWS {
        let most = rows.iter().map(|row| row.0).fold(0.0, f64::max);
        rows.retain(|row| row.0 >= LEAST_PART * most);
    }
    if rows.len() > WORKER_ROWS {
        rows.sort_by(|one, other| other.0.total_cmp(&one.0));
    }
    let hidden = all - rows.len().min(WORKER_ROWS);
    let header = header.iter().map(ToString::to_string).collect();
    let rows = [header].into_iter().chain(rows.into_iter().take(WORKER_ROWS).map(|(_, row)| row));
    let mut lines = Table { title: String::new(), rows: rows.collect() }.lines(usize::MAX);
    lines.extend((hidden > 0).then(|| format!("and {} that did less", grouped(hidden))));
    lines.push(String::new());
    lines
}

fn parallelism(report: &WatchReport) -> Vec<String> {
    let summary = report.work_span.iter().map(|work_span| work_span.summary());
    summary
        .chain(
            report
                .replay
                .iter()
                .map(|replay| format!("\n{}", replay.table().to_string().trim_end())),
        )
        .collect()
}

/// The workers of two runs, as lanes on one time axis.
pub(super) fn comparison(runs: [(&WatchReport, &Monitor); 2]) -> String {
    let longest = runs.iter().map(|(_, monitor)| monitor.snapshot().seconds).fold(1e-9, f64::max);
    let names = runs.iter().flat_map(|(_, monitor)| &monitor.snapshot().names);
    let width = names.map(|name| name.chars().count()).max().unwrap_or(0);
    let mut lines =
        vec!["Both runs on one time axis: # is busy, + and . are partly busy".to_owned()];
    for (number, (report, monitor)) in (1..).zip(runs) {
        let run = monitor.snapshot();
        lines.push(format!("Run {number}, {}: {}", report.run.name, duration(run.seconds)));
        for (lane, name) in run.names.iter().enumerate().take(WORKER_ROWS) {
            let slices = monitor
                .timeline()
                .map(|timeline| timeline.slices(lane, 0.0, longest, LANE_COLUMNS));
            let shade = |busy: f64| {
                SHADES[((3.0 * busy * LANE_COLUMNS as f64 / longest + 0.9) as usize).min(3)]
            };
            let shades: String = slices.iter().flatten().map(|slice| shade(slice.busy)).collect();
            lines.push(format!("  {name:<width$} |{shades}|"));
        }
        if run.names.len() > WORKER_ROWS {
            lines.push(format!("  and {} more", grouped(run.names.len() - WORKER_ROWS)));
        }
    }
    lines.push(format!("  {:<width$} 0 {:>LANE_COLUMNS$}\n", "", duration(longest)));
    lines.join("\n")
}
