//! What several commands print: a count, armies, and the JSON about a run.

use std::io::Write;

use serde_json::{Value, json};

use super::Failure;
use crate::{
    Count,
    board::{Board, Place},
    figures::counted,
    lab::WorkSpan,
    problem::{
        count::{SizeCount, Sums},
        peace::{Armies, PeaceOutcome},
    },
    schedule::{Monitor, Totals},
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

/// Prints `result` with the figures of its run, and its work and span if it kept a timeline.
pub(super) fn print_json(
    mut result: Value,
    monitor: &Monitor,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let run = monitor.snapshot();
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
    if let Some(WorkSpan { work, span, .. }) = WorkSpan::of_run(monitor) {
        extend(&mut result, json!({"work_seconds": work, "span_seconds": span}));
    }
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

/// The answer of `peace`.
pub(super) struct ArmiesReport<'a> {
    best: &'a Armies,
    is_proved: bool,
    /// Whether the optimal boards were asked for, and their number if it is known.
    is_listing: bool,
    boards: Option<usize>,
}

impl<'a> ArmiesReport<'a> {
    pub fn of(outcome: &'a PeaceOutcome, is_listing: bool) -> Self {
        let boards = outcome.boards.as_ref().map(Vec::len);
        Self { best: &outcome.best, is_proved: outcome.is_proved(), is_listing, boards }
    }

    /// One shard of several proves nothing about the whole board, and counts nothing.
    pub fn of_a_part(self) -> Self {
        Self { is_proved: false, boards: None, ..self }
    }

    pub fn json(&self) -> Value {
        let Armies { white, black } = self.best;
        let mut result = json!({"army": self.best.size(), "proved": self.is_proved, "white": white, "black": black});
        if self.is_listing {
            result["count"] = json!(self.boards.map(|boards| boards.to_string()));
        }
        result
    }

    pub fn print(&self, board: &Board, out: &mut impl Write) -> Result<(), Failure> {
        writeln!(
            out,
            "{} {}",
            self.best.size(),
            if self.is_proved { "proved" } else { "unproved" }
        )?;
        match self.boards {
            Some(boards) => writeln!(
                out,
                "{} up to symmetry and colour swap",
                counted(boards, "optimal board").replace(',', "")
            )?,
            None if self.is_listing => writeln!(out, "optimal boards not counted")?,
            None => {}
        }
        Ok(write!(out, "{}", self.best.grid(board))?)
    }
}
