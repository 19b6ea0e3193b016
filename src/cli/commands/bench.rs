//! `bench`.

use std::{io::Write, path::PathBuf, sync::Arc};

use clap::Args;
use itertools::Itertools;
use parking_lot::Mutex;

use crate::{
    cli::{
        Failure,
        args::{BoardArgs, RuleArgs, one_of},
        output::{check_writable, export},
        watch::Waiter,
    },
    engine::Engine,
    figures::{counted, parse_count},
    lab::{Axis, Experiment, Report},
    problem::count::CountOptions,
    schedule::{CrewOptions, MAX_THREADS, Scheduler},
};

#[derive(Args, Debug)]
pub(super) struct BenchArgs {
    /// What to vary over its usual values [default: the option that has several values, or threads]
    #[arg(long, value_name = "WHAT", value_parser = one_of::<Axis>())]
    sweep: Option<Axis>,
    /// Runs of each setting; the median is shown
    #[arg(long, value_name = "R", default_value_t = 3, value_parser = parse_count::<1000>)]
    repeats: usize,
    /// Write the measurements as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the charts as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    board: BoardArgs,
    /// Worker counts, split by commas
    #[arg(long, help_heading = "How to solve", value_name = "T", value_delimiter = ',', value_parser = parse_count::<MAX_THREADS>)]
    threads: Vec<usize>,
    /// Split depths, split by commas
    #[arg(long, help_heading = "How to solve", value_name = "D", value_delimiter = ',', value_parser = parse_count::<4096>)]
    depth: Vec<usize>,
    /// Schedulers, split by commas
    #[arg(long, help_heading = "How to solve", value_delimiter = ',', value_parser = one_of::<Scheduler>())]
    scheduler: Vec<Scheduler>,
    /// Engines, split by commas
    #[arg(long, help_heading = "How to solve", value_delimiter = ',', value_parser = one_of::<Engine>())]
    engine: Vec<Engine>,
    #[command(flatten)]
    rules: RuleArgs,
}

pub(super) fn run(args: BenchArgs, out: &mut impl Write) -> Result<(), Failure> {
    [&args.csv, &args.svg].into_iter().try_for_each(|path| check_writable(path.as_deref()))?;
    let lengths = [
        (Axis::Threads, args.threads.len()),
        (Axis::Depth, args.depth.len()),
        (Axis::Scheduler, args.scheduler.len()),
        (Axis::Engine, args.engine.len()),
    ];
    let axis = args
        .sweep
        .or(lengths.into_iter().find(|&(_, length)| length > 1).map(|(axis, _)| axis))
        .unwrap_or_default();
    let engines = if args.engine.is_empty() && axis == Axis::Engine {
        <Engine as strum::VariantArray>::VARIANTS
    } else {
        &args.engine
    };
    let rules =
        args.rules.rules(&engines.iter().flat_map(|engine| engine.rules()).copied().collect_vec());
    let options = CountOptions { rules, memory: args.rules.memory, ..CountOptions::default() };
    let mut experiment = Experiment::along(
        axis,
        args.board.question(false)?,
        options,
        CrewOptions::default(),
        args.repeats,
    );
    replace_if_given(&mut experiment.threads, args.threads);
    replace_if_given(&mut experiment.depths, args.depth.into_iter().map(Some).collect());
    replace_if_given(&mut experiment.schedulers, args.scheduler);
    replace_if_given(&mut experiment.engines, args.engine);

    let report = Arc::<Mutex<Report>>::default();
    Waiter::new().watch(&mut experiment.start(report.clone())?, None, String::new)?;
    let report = report.lock();
    export(args.csv.as_deref(), || report.csv())?;
    export(args.svg.as_deref(), || report.svg())?;
    let settings = [
        report.constants(),
        format!("median of {}", counted(args.repeats, "run")),
        report.caveat().unwrap_or_default().to_owned(),
    ];
    writeln!(out, "{}", settings.iter().filter(|part| !part.is_empty()).join(", "))?;
    Ok(report.tables().iter().try_for_each(|table| write!(out, "\n{table}"))?)
}

fn replace_if_given<T>(usual: &mut Vec<T>, given: Vec<T>) {
    if !given.is_empty() {
        *usual = given;
    }
}
