//! `merge`: the whole count or proof, from the results of its shards.

use std::{io::Write, path::PathBuf};

use clap::Args;
use serde_json::json;

use crate::{
    cli::{
        Failure,
        report::{ArmiesReport, answer_json, print_answer},
    },
    format::BoardRecord,
    problem::{
        count::WholeCount,
        merge::{Merged, merge},
        peace::WholeProof,
    },
    store::check_outputs,
};

#[derive(Args, Debug)]
pub(super) struct MergeArgs {
    /// What each count or peace printed with --shard and --json; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: MergeArgs, out: &mut impl Write) -> Result<(), Failure> {
    let inputs: Vec<_> =
        args.files.iter().map(|file| ("the shard", Some(file.as_path()))).collect();
    check_outputs(&inputs, &[])?;
    match merge(&args.files)? {
        Merged::Count(WholeCount { place, sums }) => {
            if args.json {
                return Ok(writeln!(out, "{}", answer_json(place, &sums))?);
            }
            print_answer(place, &sums, out)
        }
        Merged::Peace(WholeProof { board, outcome }) => {
            let report = ArmiesReport::of(&outcome, outcome.boards.is_some());
            if args.json {
                let mut result = report.json();
                result["board"] = json!(BoardRecord::from(&board.into()));
                return Ok(writeln!(out, "{result}")?);
            }
            report.print(&board, out)
        }
    }
}
