//! What `heat` and `pawns` share: their options, and a map as text and as JSON.

use std::io::Write;

use clap::Args;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{
    Failure,
    args::{BoardArgs, MethodArgs, OutputArgs},
    forecast::Forecast,
    output::{in_ascii, note},
    report::extend,
    waiter::Waiter,
};
use crate::{
    Error,
    problem::{
        Problem, Question,
        estimate::{Effort, Sampled, Updates},
        map::{MapFigure, MapSampling, SquareMap},
    },
    schedule::Monitor,
};

#[derive(Args, Debug)]
pub(super) struct MapArgs {
    /// Sample the map, which takes a moment on any board, and do not count
    #[arg(long)]
    pub estimate: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub board: BoardArgs,
    #[command(flatten)]
    pub method: MethodArgs,
}

/// A map with the figures of the run that made it.
pub(super) struct MapRun {
    pub map: SquareMap,
    pub run: Monitor,
}

impl MapArgs {
    pub fn sampling(&self, question: Question) -> MapSampling {
        let options = self.method.options();
        MapSampling { question, options, effort: Effort::Quick, updates: Updates::UNWATCHED }
    }

    pub fn solve(
        &self,
        request: impl Problem<Outcome = SquareMap>,
        forecast: Forecast,
        waiter: &Waiter,
    ) -> Result<MapRun, Error> {
        let mut handle = request.start(&self.method.workers.options(None))?;
        let trace = self.method.workers.trace.as_deref();
        let map = waiter.watch_with(forecast, &mut handle, trace, String::new)?;
        Ok(MapRun { map, run: handle.monitor })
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
pub(super) fn map_json(map: &SquareMap, columns: usize) -> Value {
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
pub(super) fn print_map(
    map: &SquareMap,
    columns: usize,
    out: &mut impl Write,
) -> Result<(), Failure> {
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
