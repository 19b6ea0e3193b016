//! `separate`: the ways to place N+k queens and k pawns.

use std::io::Write;

use clap::Args;
use serde_json::json;

use crate::{
    cli::{
        Failure,
        args::{CountingArgs, RuleArgs, WorkerArgs},
        report::print_json,
        waiter::Waiter,
    },
    problem::{
        Problem,
        separate::{SeparateRequest, Separation},
    },
    store::check_outputs,
};

#[derive(Args, Debug)]
pub(super) struct SeparateArgs {
    /// The side of the board
    #[arg(short = 'n', value_name = "N")]
    side: usize,
    /// The pawns, which is also the extra queens
    #[arg(short = 'k', value_name = "K")]
    pawns: usize,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    counting: CountingArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    workers: WorkerArgs,
}

pub(super) fn run(args: SeparateArgs, out: &mut impl Write) -> Result<(), Failure> {
    check_outputs(&[], &[args.counting.checkpoint_file(), args.workers.trace_file()])?;
    let request = SeparateRequest {
        separation: Separation::new(args.side, args.pawns)?,
        unique: args.counting.unique,
        rules: args.rules.rules(&[]),
        memory: args.rules.memory,
    };
    let waiter = Waiter::new();
    let mut handle = request.start(&args.workers.options(args.counting.checkpoint))?;
    let count = waiter.watch(&mut handle, args.workers.trace.as_deref(), String::new)?;
    if args.json {
        return print_json(json!({"count": count}), &handle.monitor, out);
    }
    Ok(writeln!(out, "{count}")?)
}
