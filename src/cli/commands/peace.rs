//! `peace`.

use std::{io::Write, path::PathBuf, sync::Arc};

use clap::Args;
use serde_json::json;

use crate::{
    Error,
    cli::{
        Failure,
        args::{BoardArgs, OutputArgs, RuleArgs, WorkerArgs, one_of},
        output::{check_writable, export},
        report::print_json,
        watch::Waiter,
    },
    figures::{counted, parse_seconds},
    format::Picture,
    problem::{
        Problem,
        peace::{PeaceEngine, PeaceRequest, Standing},
    },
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
    check_writable(args.output.svg.as_deref())?;
    let board = args.board.document()?.board;
    let standing = Arc::<Standing>::default();
    let request = PeaceRequest {
        board: board.clone(),
        engine: args.engine,
        rules: args.rules.rules(args.engine.rules()),
        all: args.all,
        time_limit: args.time_limit,
        standing: standing.clone(),
    };
    let waiter = Waiter::new();
    let mut handle = request.start(&args.workers.options(args.checkpoint)?)?;
    let outcome = waiter.watch(&mut handle, args.workers.trace.as_deref(), || {
        format!("best {}", standing.best().size())
    })?;

    let best = &outcome.best;
    let boards = outcome.boards.as_ref().map(Vec::len);
    if args.output.json {
        let mut result = json!({"army": best.size(), "proved": outcome.proved, "white": best.white, "black": best.black});
        if args.all {
            result["count"] = json!(boards.map(|boards| boards.to_string()));
        }
        print_json(result, handle.monitor.snapshot(), out)?;
    } else {
        writeln!(out, "{} {}", best.size(), if outcome.proved { "proved" } else { "unproved" })?;
        match boards {
            Some(boards) => writeln!(
                out,
                "{} up to symmetry and colour swap",
                counted(boards, "optimal board").replace(',', "")
            )?,
            None if args.all => writeln!(out, "optimal boards not counted")?,
            None => {}
        }
        write!(out, "{}", best.grid(&board))?;
    }
    export(args.output.svg.as_deref(), || {
        Picture { white: &best.white, black: &best.black, ..Picture::of(&board) }.svg()
    })?;
    let finished = outcome.proved && args.all == boards.is_some();
    if waiter.was_interrupted() && !finished { Err(Error::CANCELLED.into()) } else { Ok(()) }
}
