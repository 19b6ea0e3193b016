//! `bench`: times our own count over several settings, or another program over thread counts.

mod program;
mod program_sweep;

use std::{ffi::OsString, io::Write, path::PathBuf, sync::Arc};

use clap::Args;
use itertools::Itertools;
use parking_lot::Mutex;
use strum::VariantArray;

use crate::{
    Error,
    cli::{
        Failure,
        args::{BoardArgs, RuleArgs, one_of},
        output::{export, note},
        waiter::Waiter,
    },
    engine::Engine,
    figures::parse_count,
    lab::{Axis, ChartTopic, Experiment, ExperimentReport, LabRequest, Slide, SlideFormat},
    problem::{
        Problem, RunOptions,
        count::{CountOptions, CountRequest},
    },
    schedule::{MAX_THREADS, Pace, PoolOptions, Scheduler},
    watch::CountPattern,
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
    /// Write the charts as one SVG slide
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Put only this chart on the slide
    #[arg(long, value_name = "NAME", requires = "svg", value_parser = one_of::<ChartTopic>())]
    chart: Option<ChartTopic>,
    /// Print one JSON object in place of the tables
    #[arg(long)]
    json: bool,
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
    /// Where the count stands in the program's output, if the usual rule misses it
    #[arg(long, help_heading = "Your own program", value_name = "REGEX", requires = "command")]
    count_pattern: Option<CountPattern>,
    /// A program to time on each of --threads. {threads} in an argument is replaced, and
    /// OMP_NUM_THREADS, RAYON_NUM_THREADS, GOMAXPROCS and CILK_NWORKERS are set. With a board, a
    /// wrong count in any run gives exit status 1
    #[arg(
        last = true,
        help_heading = "Your own program",
        value_name = "COMMAND",
        conflicts_with_all = ["sweep", "chart", "depth", "scheduler", "engine", "pace", "disable", "memory"]
    )]
    command: Vec<OsString>,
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
            PoolOptions { pace: self.pace, ..PoolOptions::default() },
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
    args.board.check_outputs(&[("--csv", args.csv.as_deref()), ("--svg", args.svg.as_deref())])?;
    if !args.command.is_empty() {
        return program::run(&args, out);
    }
    let report = Arc::<Mutex<ExperimentReport>>::default();
    let request = LabRequest { experiment: args.experiment()?, report: report.clone() };
    Waiter::new().watch(&mut request.start(&RunOptions::default())?, None, String::new)?;
    let report = report.lock();
    export(args.csv.as_deref(), || report.csv())?;
    export(args.svg.as_deref(), || match args.chart {
        Some(topic) => {
            Slide::Chart(&report.chart(topic)).export(SlideFormat::Svg, &report.caption())
        }
        None => report.svg(),
    })?;
    if args.json {
        writeln!(out, "{}", report.json())?;
    } else {
        writeln!(out, "{}", report.method())?;
        for table in report.tables().into_iter().chain([report.bounds_table()]) {
            write!(out, "\n{table}")?;
        }
    }
    warn(report.warning());
    Ok(())
}

fn warn(warning: Option<String>) {
    if let Some(warning) = warning {
        note(&format!("warning: {warning}"));
    }
}

fn replace_if_given<T>(usual: &mut Vec<T>, given: Vec<T>) {
    if !given.is_empty() {
        *usual = given;
    }
}
