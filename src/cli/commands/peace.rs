//! `peace`: the largest peaceable armies, or one shard of their proof.

use std::{io::Write, path::PathBuf, sync::Arc};

use clap::Args;
use serde_json::json;

use crate::{
    Error,
    cli::{
        Failure,
        args::{BoardArgs, OutputArgs, RuleArgs, WorkerArgs, one_of},
        output::{export, note},
        report::{ArmiesReport, extend, print_json},
        waiter::Waiter,
    },
    figures::parse_seconds,
    format::{BoardRecord, Picture},
    problem::{
        Problem, RunOptions,
        peace::{BestArmies, PeaceEngine, PeaceRequest, PeaceShard},
    },
    store::Shard,
};

#[derive(Args, Debug)]
#[command(mut_arg("place", |arg| arg.hide(true)), mut_arg("queen", |arg| arg.hide(true)))]
pub(super) struct PeaceArgs {
    /// Also count the optimal boards, up to symmetry and colour swap
    #[arg(long)]
    all: bool,
    /// Stop after this many seconds with the best board so far
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    time_limit: Option<f64>,
    /// Save progress to FILE every few seconds, and resume from it
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do part I, from 1, of N of the proof; merge puts the parts together
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    board: BoardArgs,
    /// How the size is proved
    #[arg(long, help_heading = "How to solve", default_value_t, value_parser = one_of::<PeaceEngine>())]
    engine: PeaceEngine,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    workers: WorkerArgs,
}

pub(super) fn run(args: PeaceArgs, out: &mut impl Write) -> Result<(), Failure> {
    if args.board.place.is_some() {
        return Err(Error::new(
            "peace finds the number of queens itself, so --place does not apply",
        )
        .into());
    }
    let checkpoint = ("--checkpoint", args.checkpoint.as_deref());
    args.board.check_outputs(&[checkpoint, args.workers.trace_file(), args.output.svg_file()])?;
    let board = args.board.document()?.board;
    let best_armies = Arc::<BestArmies>::default();
    let request = PeaceRequest {
        board: board.clone(),
        engine: args.engine,
        rules: args.rules.rules(args.engine.rules()),
        all: args.all,
        time_limit: args.time_limit,
        best_armies: best_armies.clone(),
    };
    let waiter = Waiter::new();
    let options = RunOptions { shard: args.shard, ..args.workers.options(args.checkpoint) };
    let mut handle = request.clone().start(&options)?;
    let outcome = waiter.watch(&mut handle, args.workers.trace.as_deref(), || {
        format!("best {}", best_armies.best().size())
    })?;

    let best = &outcome.best;
    let is_finished = outcome.is_finished(&request);
    let part = args.shard.filter(|shard| shard.of > 1);
    let mut report = ArmiesReport::of(&outcome, args.all);
    if part.is_some() {
        report = report.of_a_part();
    }
    if args.output.json {
        let mut result = report.json();
        result["board"] = json!(BoardRecord::from(&board.clone().into()));
        if let Some(shard) = args.shard {
            extend(&mut result, json!(PeaceShard::new(&request, shard, &outcome)));
        }
        print_json(result, &handle.monitor, out)?;
    } else {
        report.print(&board, out)?;
        if let Some(shard) = part.filter(|_| is_finished) {
            note(&format!(
                "shard {shard} is finished and has no larger armies; merge needs its output with --json"
            ));
        }
    }
    export(args.output.svg.as_deref(), || {
        Picture { white: &best.white, black: &best.black, ..Picture::of(&board) }.svg()
    })?;
    if waiter.was_interrupted() && !is_finished { Err(Error::CANCELLED.into()) } else { Ok(()) }
}
