//! `find`.

use std::io::Write;

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use crate::{
    board::{Piece, naive},
    cli::{
        Failure,
        args::{BoardArgs, MethodArgs, OutputArgs},
        output::{check_writable, export},
        report::print_json,
        watch::Waiter,
    },
    format::{self, BoardRecord, Picture},
    problem::{Problem, find::FindRequest},
};

#[derive(Args, Debug)]
pub(super) struct FindArgs {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

pub(super) fn run(args: FindArgs, out: &mut impl Write) -> Result<(), Failure> {
    check_writable(args.output.svg.as_deref())?;
    let question = args.board.question(false)?;
    let board = question.board.clone();
    let waiter = Waiter::new();
    let request = FindRequest { question, options: args.method.options() };
    let mut handle = request.start(&args.method.workers.options(None)?)?;
    let queens = waiter.watch(&mut handle, args.method.workers.trace.as_deref(), String::new)?;
    let solution = queens.as_ref().map(|queens| board.with_queens(queens));
    if let Some(solution) = &solution {
        let all = solution.pieces(Piece::Queen).collect_vec();
        assert!(naive::is_solution(&board, &all), "find gave queens that attack");
    }
    if args.output.json {
        let record = solution.map(|solution| BoardRecord::from(&solution.into()));
        let result = json!({"found": record.is_some(), "board": record});
        print_json(result, handle.monitor.snapshot(), out)?;
    } else {
        write!(out, "{}", solution.as_ref().map_or("none\n".to_owned(), format::grid))?;
    }
    let white = &queens.ok_or(Failure::NoSolution)?;
    Ok(export(args.output.svg.as_deref(), || Picture { white, ..Picture::of(&board) }.svg())?)
}
