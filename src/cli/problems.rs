//! `peace` and `separate`.

use std::{io::Write, sync::Arc};

use serde_json::json;

use super::{
    Outcome,
    args::{PeaceArgs, SeparateArgs},
    check_writable, export,
    report::print_json,
    watch::Watcher,
};
use crate::{
    Error,
    figures::counted,
    format::Picture,
    peace::{Campaign, Standing},
    separate::Separation,
};

pub(super) fn peace(args: PeaceArgs, out: &mut impl Write) -> Outcome {
    if args.board.place.is_some() {
        return Err(Error::new(
            "peace finds the number of queens itself, so --place does not apply",
        )
        .into());
    }
    check_writable(args.output.svg.as_deref())?;
    let (board, rules) = (args.board.document(None)?.board, args.rules.rules(args.engine.rules()));
    let campaign =
        Campaign { board, engine: args.engine, rules, all: args.all, time_limit: args.time_limit };
    let (standing, watcher) = (Arc::<Standing>::default(), Watcher::new());
    let mut handle = campaign.start(standing.clone(), &args.workers.setup(args.checkpoint)?)?;
    let outcome = watcher.watch(&mut handle, args.workers.trace.as_deref(), || {
        format!("best {}", standing.best().size())
    })?;

    let (best, boards) = (&outcome.best, outcome.boards.as_ref().map(Vec::len));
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
        write!(out, "{}", best.grid(&campaign.board))?;
    }
    export(args.output.svg.as_deref(), || {
        Picture { white: &best.white, black: &best.black, ..Picture::of(&campaign.board) }.svg()
    })?;
    let finished = outcome.proved && args.all == boards.is_some();
    if watcher.was_interrupted() && !finished { Err(Error::CANCELLED.into()) } else { Ok(()) }
}

pub(super) fn separate(args: SeparateArgs, out: &mut impl Write) -> Outcome {
    let (problem, watcher) = (Separation::new(args.side, args.pawns)?, Watcher::new());
    let mut handle = problem.start(
        args.counting.unique,
        args.rules.rules(&[]),
        args.rules.memory,
        &args.workers.setup(args.counting.checkpoint)?,
    )?;
    let count = watcher.watch(&mut handle, args.workers.trace.as_deref(), String::new)?;
    if args.json {
        print_json(json!({"count": count}), handle.monitor.snapshot(), out)
    } else {
        Ok(writeln!(out, "{count}")?)
    }
}
