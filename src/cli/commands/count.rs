//! `count`: the number of solutions of each board, or one shard of that count.

use std::io::Write;

use clap::Args;
use serde_json::json;

use super::estimate;
use crate::{
    Error,
    board::Place,
    cli::{
        Failure,
        args::{BoardArgs, CountingArgs, MethodArgs, refuse_with_several},
        forecast::Forecast,
        output::note,
        report::{answer_json, extend, print_answer, print_json},
        waiter::Waiter,
    },
    figures::{counted, duration},
    problem::{
        Question, RunOptions,
        count::{CountRequest, CountShard, PacingRequest, Sums},
    },
    schedule::Monitor,
    store::Shard,
};

#[derive(Args, Debug)]
pub(super) struct CountArgs {
    /// Print one JSON object a board
    #[arg(long)]
    json: bool,
    /// Do part I, from 1, of N; merge adds the parts up
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Print a sampled estimate of the count and the time, and do not count
    #[arg(long, conflicts_with_all = ["shard", "checkpoint"])]
    estimate: bool,
    #[command(flatten)]
    counting: CountingArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

pub(super) fn run(args: CountArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board
        .check_outputs(&[args.counting.checkpoint_file(), args.method.workers.trace_file()])?;
    let count_options = args.method.options();
    let questions =
        args.board.questions(args.counting.unique, |question| count_options.validate(question))?;
    let single_options = [
        ("--checkpoint", args.counting.checkpoint.is_some()),
        ("--shard", args.shard.is_some()),
        ("--trace", args.method.workers.trace.is_some()),
    ];
    for (option, _) in single_options.into_iter().filter(|&(_, is_given)| is_given) {
        refuse_with_several(questions.len(), option)?;
    }
    let checkpoint = args.counting.checkpoint.clone();
    let options = RunOptions { shard: args.shard, ..args.method.workers.options(checkpoint) };
    let mut requests =
        questions.into_iter().map(|question| CountRequest { question, options: count_options });
    if args.estimate {
        return requests.try_for_each(|request| estimate::run(request, &options, args.json, out));
    }
    let waiter = Waiter::new();
    for (index, request) in requests.enumerate() {
        // A quick count ends before it looks for a signal.
        if waiter.was_interrupted() {
            return Err(Error::CANCELLED.into());
        }
        if index > 0 && request.question.place == Place::All && !args.json {
            writeln!(out)?;
        }
        count(request, &options, &args, &waiter, out)?;
    }
    Ok(())
}

fn count(
    request: CountRequest,
    options: &RunOptions,
    args: &CountArgs,
    waiter: &Waiter,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let question = request.question.clone();
    if args.shard.is_some() && !shards_add_up(&question) && !args.json {
        let cause = "with --unique, --place max or --place all a shard has no count of its own";
        return Err(Error::new(format!("{cause}: add --json, and use merge")).into());
    }
    let mut handle = PacingRequest { count: request, run: options.clone() }.settle_and_start()?;
    let trace = args.method.workers.trace.as_deref();
    let outcome =
        waiter.watch_with(Forecast::of(&question, args.shard), &mut handle, trace, String::new);
    let run = &handle.monitor;
    if let Some(shard) = args.shard
        && args.json
    {
        print_shard(&question, shard, outcome.as_ref().ok(), run, out)?;
        return Ok(outcome.map(drop)?);
    }
    let sums = outcome?;
    if args.json {
        let mut result = answer_json(question.place, &sums);
        if let Some(index) = sums.index_seconds {
            extend(
                &mut result,
                json!({"index_seconds": index, "search_seconds": run.snapshot().seconds - index}),
            );
        }
        return print_json(result, run, out);
    }
    if waiter.is_interactive() {
        if let Some(seconds) = sums.index_seconds {
            note(&format!("of that, building the index took {}", duration(seconds)));
        }
        if question.place == Place::Max {
            note(&format!("at most {} fit", counted(sums.most_queens(), "queen")));
        }
    }
    print_answer(question.place, &sums, out)
}

/// Only plain counts of shards can be added by hand.
fn shards_add_up(question: &Question) -> bool {
    matches!(question.place, Place::Exactly(_)) && !question.unique
}

/// Without `sums` the shard was interrupted, and its result says so.
fn print_shard(
    question: &Question,
    shard: Shard,
    sums: Option<&Sums>,
    run: &Monitor,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let mut result = json!(CountShard::new(question, shard, sums.cloned()));
    if let Some(sums) = sums
        && shards_add_up(question)
    {
        extend(&mut result, answer_json(question.place, sums));
    }
    print_json(result, run, out)
}
