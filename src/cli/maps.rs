//! What `heat` and `pawns` share: their options, the run, and a map as text and as JSON.

use std::io::Write;

use clap::Args;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{
    Failure,
    args::{BoardArgs, MethodArgs, OutputArgs},
    forecast::Forecast,
    output::{export, in_ascii, note},
    report::{extend, print_json},
    waiter::Waiter,
};
use crate::{
    Board, Error,
    problem::{
        Problem, Question,
        count::CountOptions,
        estimate::{Effort, Sampled, Updates},
        map::{MapFigure, MapSampler, MapSampling, SquareMap},
    },
    schedule::Monitor,
};

#[derive(Args, Debug)]
pub(super) struct MapArgs {
    /// Sample the map, which takes a moment on any board, and do not count
    #[arg(long)]
    pub estimate: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

/// A finished map, with the run that made it.
pub(super) struct MapRun {
    pub board: Board,
    pub map: SquareMap,
    monitor: Monitor,
    waiter: Waiter,
}

/// What one kind of map adds to the output.
pub(super) struct MapExtras<F> {
    /// More fields for the JSON object.
    pub json: Value,
    /// Lines for a person at a terminal.
    pub notes: Vec<String>,
    pub svg: F,
}

impl MapArgs {
    /// Makes the map: with the sampler `S` under `--estimate`, and else by the `exact` request.
    pub fn solve<S: MapSampler, P: Problem<Outcome = SquareMap>>(
        &self,
        exact: impl FnOnce(Question, CountOptions) -> P,
    ) -> Result<MapRun, Error> {
        let workers = &self.method.workers;
        self.board.check_outputs(&[workers.trace_file(), self.output.svg_file()])?;
        let question = self.board.question(false)?;
        let board = question.board.clone();
        let forecast = Forecast::of(&question, None);
        let waiter = Waiter::new();
        let options = self.method.options();
        let mut handle = if self.estimate {
            MapSampling { question, options, effort: Effort::Quick, updates: Updates::UNWATCHED }
                .request::<S>()
                .start(&workers.options(None))?
        } else {
            exact(question, options).start(&workers.options(None))?
        };
        let map =
            waiter.watch_with(forecast, &mut handle, workers.trace.as_deref(), String::new)?;
        Ok(MapRun { board, map, monitor: handle.monitor, waiter })
    }

    /// Prints the map as text or JSON, and writes its SVG if that was asked for.
    pub fn print(
        &self,
        run: &MapRun,
        extras: MapExtras<impl FnOnce() -> String>,
        out: &mut impl Write,
    ) -> Result<(), Failure> {
        let columns = run.board.columns();
        if self.output.json {
            let mut result = map_json(&run.map, columns);
            extend(&mut result, extras.json);
            print_json(result, &run.monitor, out)?;
        } else {
            print_map(&run.map, columns, out)?;
            if run.waiter.is_interactive() {
                extras.notes.iter().for_each(|line| note(line));
            }
        }
        Ok(export(self.output.svg.as_deref(), extras.svg)?)
    }
}

/// The fields of a sampled count, which are all null if no solution was sampled.
pub(super) fn estimate_json(solutions: Option<Sampled>) -> Value {
    json!({
        "estimated_count": solutions.map(Sampled::value),
        "estimated_error": solutions.map(|solutions| solutions.error),
        "estimated_log10": solutions.map(Sampled::log10),
    })
}

/// The figures of a map: decimal strings if they are counted, and else numbers with their errors.
fn map_json(map: &SquareMap, columns: usize) -> Value {
    let is_sampled = map.is_sampled();
    let value = |figure: &MapFigure| match figure {
        MapFigure::Exact(count) if is_sampled => json!(count.to_f64()),
        MapFigure::Exact(count) => json!(count),
        MapFigure::Sampled(sampled) => json!(sampled.value()),
        MapFigure::Unsampled => Value::Null,
    };
    let rows = |field: &dyn Fn(&MapFigure) -> Value| -> Value {
        let row = |row: &[Option<MapFigure>]| -> Value {
            row.iter().map(|figure| figure.as_ref().map_or(Value::Null, field)).collect()
        };
        map.squares.chunks(columns).map(row).collect()
    };
    let mut result =
        json!({"queens": map.queens.count, "count": value(&map.whole), "squares": rows(&value)});
    if is_sampled {
        let whole = if let MapFigure::Sampled(whole) = map.whole { Some(whole) } else { None };
        extend(&mut result, estimate_json(whole));
        result["errors"] = rows(&|figure| json!(figure.error()));
        result["may_fit_more"] = json!(map.queens.may_fit_more);
    }
    result
}

/// Prints a row of figures for each row of squares, and a notice if they are sampled.
fn print_map(map: &SquareMap, columns: usize, out: &mut impl Write) -> Result<(), Failure> {
    let cell = |figure: &Option<MapFigure>| match figure {
        None => "-".to_owned(),
        Some(MapFigure::Exact(count)) => count.to_string(),
        Some(MapFigure::Sampled(sampled)) => sampled.numeral(),
        Some(MapFigure::Unsampled) => "?".to_owned(),
    };
    let cells = map.squares.iter().map(cell).collect_vec();
    let width = cells.iter().map(String::len).max().unwrap_or(1);
    for row in cells.chunks(columns) {
        writeln!(out, "{}", row.iter().map(|cell| format!("{cell:>width$}")).join(" "))?;
    }
    if map.is_sampled() {
        note(&format!("estimate from a sample: {}", in_ascii(&map.describe())));
    }
    Ok(())
}
