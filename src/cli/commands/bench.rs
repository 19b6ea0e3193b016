//! `bench`.

use std::{io::Write, path::PathBuf, sync::Arc};

use clap::Args;
use itertools::Itertools;
use parking_lot::Mutex;
use strum::VariantArray;

use crate::{
    Error,
    cli::{
        Failure,
        args::{BoardArgs, RuleArgs, one_of},
        output::{check_writable, export},
        watch::Waiter,
    },
    engine::Engine,
    figures::{counted, parse_count},
    lab::{Axis, Experiment, LabRequest, Report},
    problem::{
        Problem, RunOptions,
        count::{CountOptions, CountRequest},
    },
    schedule::{CrewOptions, MAX_THREADS, Pace, Scheduler},
};

#[derive(Args, Debug)]
pub(super) struct BenchArgs {
    /// What to vary over its usual values [default: the option that has several values, or threads]
    #[arg(long, value_name = "WHAT", value_parser = one_of::<Axis>())]
    sweep: Option<Axis>,
    /// Runs of each setting; the median is shown [default: 3, or 1 with a pace]
    #[arg(long, value_name = "R",  value_parser = parse_count::<1000>)]
    repeats: Option<usize>,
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
    /// Slow motion: hold each worker to RATE nodes a second, so that many fit on few cores; or auto
    #[arg(
        long,
        help_heading = "How to solve",
        value_name = "RATE",
        default_value_t,
        allow_hyphen_values = true
    )]
    pace: Pace,
    #[command(flatten)]
    rules: RuleArgs,
}

impl BenchArgs {
    /// What to sweep: as asked, or else the first option that has several values.
    fn axis(&self) -> Axis {
        let values = |axis: &Axis| match axis {
            Axis::Threads => self.threads.len(),
            Axis::Depth => self.depth.len(),
            Axis::Scheduler => self.scheduler.len(),
            Axis::Engine => self.engine.len(),
        };
        let several = Axis::VARIANTS.iter().copied().find(|axis| values(axis) > 1);
        self.sweep.or(several).unwrap_or_default()
    }

    fn experiment(&self) -> Result<Experiment, Error> {
        let axis = self.axis();
        let engines = if self.engine.is_empty() && axis == Axis::Engine {
            Engine::VARIANTS
        } else {
            &self.engine
        };
        let rules = self
            .rules
            .rules(&engines.iter().flat_map(|engine| engine.rules()).copied().collect_vec());
        let options = CountOptions { rules, memory: self.rules.memory, ..CountOptions::default() };
        let count = CountRequest { question: self.board.question(false)?, options };
        let mut experiment = Experiment::along(
            axis,
            count,
            CrewOptions { pace: self.pace, ..CrewOptions::default() },
        );
        experiment.repeats = self.repeats;
        replace_if_given(&mut experiment.threads, self.threads.clone());
        replace_if_given(&mut experiment.depths, self.depth.iter().copied().map(Some).collect());
        replace_if_given(&mut experiment.schedulers, self.scheduler.clone());
        replace_if_given(&mut experiment.engines, self.engine.clone());
        Ok(experiment)
    }
}

pub(super) fn run(args: BenchArgs, out: &mut impl Write) -> Result<(), Failure> {
    check_writable(args.csv.as_deref())?;
    check_writable(args.svg.as_deref())?;
    let report = Arc::<Mutex<Report>>::default();
    let request = LabRequest { experiment: args.experiment()?, report: report.clone() };
    Waiter::new().watch(&mut request.start(&RunOptions::default())?, None, String::new)?;
    let report = report.lock();
    export(args.csv.as_deref(), || report.csv())?;
    export(args.svg.as_deref(), || report.svg())?;
    let settings = [
        report.constants(),
        format!("median of {}", counted(report.repeats, "run")),
        report.caveat().unwrap_or_default(),
    ];
    writeln!(out, "{}", settings.iter().filter(|part| !part.is_empty()).join(", "))?;
    Ok(report.tables().iter().try_for_each(|table| write!(out, "\n{table}"))?)
}

fn replace_if_given<T>(usual: &mut Vec<T>, given: Vec<T>) {
    if !given.is_empty() {
        *usual = given;
    }
}
