//! `count` and `merge`.

use std::io::Write;

use serde_json::{Value, json};

use super::{
    Outcome,
    args::{CountArgs, MergeArgs},
    note,
    report::{extend, print_json},
    watch::Watcher,
};
use crate::{
    Error,
    board::Place,
    figures,
    solve::{self, Question, Setup, ShardResult, Sums, Tuning},
};

pub(super) fn count(args: CountArgs, out: &mut impl Write) -> Outcome {
    let (question, tuning) = (args.board.question(args.counting.unique)?, args.method.tuning());
    let setup = Setup { shard: args.shard, ..args.method.workers.setup(args.counting.checkpoint)? };
    if args.estimate {
        return estimate(&question, tuning, &setup, args.json, out);
    }
    // Only plain counts of shards can be added by hand.
    let adds_up = matches!(question.place, Place::Exactly(_)) && !question.unique;
    if args.shard.is_some() && !adds_up && !args.json {
        return Err(Error::new("with --unique, --place max or --place all a shard has no count of its own: add --json, and use merge").into());
    }
    let watcher = Watcher::new();
    let mut handle = question.start(tuning, &setup)?;
    let outcome = watcher.watch(&mut handle, args.method.workers.trace.as_deref(), String::new);
    let run = handle.monitor.snapshot();
    if let (Some(shard), true) = (args.shard, args.json) {
        let mut result = json!(ShardResult::new(&question, shard, outcome.as_ref().ok().cloned()));
        if let (Ok(sums), true) = (&outcome, adds_up) {
            extend(&mut result, answer_json(question.place, sums));
        }
        print_json(result, run, out)?;
        return Ok(outcome.map(drop)?);
    }
    let sums = outcome?;
    if args.json {
        let mut result = answer_json(question.place, &sums);
        extend(
            &mut result,
            json!(sums.index_seconds.map(
                |index| json!({"index_seconds": index, "search_seconds": run.seconds - index})
            )),
        );
        return print_json(result, run, out);
    }
    if watcher.is_chatty() {
        sums.index_seconds.inspect(|&seconds| {
            note(&format!("of that, building the index took {}", figures::duration(seconds)))
        });
        if question.place == Place::Max {
            note(&format!(
                "at most {} fit",
                figures::counted(sums.answer(Place::Max)[0].0, "queen")
            ));
        }
    }
    print_answer(question.place, &sums, out)
}

fn estimate(
    question: &Question,
    tuning: Tuning,
    setup: &Setup,
    json: bool,
    out: &mut impl Write,
) -> Outcome {
    let method = question.start_estimate(tuning, setup)?.wait()?;
    let estimate = method.estimate.unwrap_or_default();
    match json {
        true => writeln!(
            out,
            "{}",
            json!({"engine": method.engine, "estimated_count": estimate.0, "estimated_core_seconds": estimate.1})
        )?,
        false => writeln!(
            out,
            "estimate from a sample: {} with {}",
            figures::estimate(estimate, setup.staffing.threads),
            method.engine
        )?,
    }
    Ok(())
}

pub(super) fn merge(args: MergeArgs, out: &mut impl Write) -> Outcome {
    let (place, sums) = solve::merge(&args.files)?;
    if args.json {
        Ok(writeln!(out, "{}", answer_json(place, &sums))?)
    } else {
        print_answer(place, &sums, out)
    }
}

fn print_answer(place: Place, sums: &Sums, out: &mut impl Write) -> Outcome {
    for (queens, count) in sums.answer(place) {
        if place == Place::All {
            writeln!(out, "{queens} {count}")?
        } else {
            writeln!(out, "{count}")?
        }
    }
    Ok(())
}

/// With `all`, `count` is the sum and `counts` has one entry for each number of queens from 0.
fn answer_json(place: Place, sums: &Sums) -> Value {
    let (sizes, counts): (Vec<_>, Vec<_>) = sums.answer(place).into_iter().unzip();
    let mut result = json!({"queens": sizes.last(), "count": counts.iter().sum::<crate::Count>()});
    if place == Place::All {
        result["counts"] = json!(counts);
    }
    result
}
