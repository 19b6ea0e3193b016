//! `merge`.

use std::{io::Write, path::PathBuf};

use clap::Args;

use crate::{
    cli::{
        Failure,
        report::{answer_json, print_answer},
    },
    problem::count::merge,
};

#[derive(Args, Debug)]
pub(super) struct MergeArgs {
    /// What each count --shard --json printed; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: MergeArgs, out: &mut impl Write) -> Result<(), Failure> {
    let merged = merge(&args.files)?;
    if args.json {
        return Ok(writeln!(out, "{}", answer_json(merged.place, &merged.sums))?);
    }
    print_answer(merged.place, &merged.sums, out)
}
