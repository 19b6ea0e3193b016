//! `bench`.

use std::{io::Write, sync::Arc};

use itertools::Itertools;
use parking_lot::Mutex;

use super::{Outcome, args::BenchArgs, check_writable, export, watch::Watcher};
use crate::{
    engine::Engine,
    figures::counted,
    lab::{Axis, Experiment, Report},
    schedule::Staffing,
    solve::Tuning,
};

pub(super) fn bench(args: BenchArgs, out: &mut impl Write) -> Outcome {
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
    let tuning = Tuning { rules, memory: args.rules.memory, ..Tuning::default() };
    let mut experiment = Experiment::along(
        axis,
        args.board.question(false)?,
        tuning,
        Staffing::default(),
        args.repeats,
    );
    replace_if_given(&mut experiment.threads, args.threads);
    replace_if_given(&mut experiment.depths, args.depth.into_iter().map(Some).collect());
    replace_if_given(&mut experiment.schedulers, args.scheduler);
    replace_if_given(&mut experiment.engines, args.engine);

    let (report, watcher) = (Arc::<Mutex<Report>>::default(), Watcher::new());
    watcher.watch(&mut experiment.start(report.clone())?, None, String::new)?;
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
