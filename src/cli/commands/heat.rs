//! `heat`.

use std::io::Write;

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use crate::{
    Board, Square,
    cli::{
        Failure,
        args::{BoardArgs, MethodArgs, OutputArgs},
        output::{check_writable, export, note},
        report::print_json,
        watch::Waiter,
    },
    format::Picture,
    problem::{Problem, heat::HeatRequest},
};

#[derive(Args, Debug)]
pub(super) struct HeatArgs {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

pub(super) fn run(args: HeatArgs, out: &mut impl Write) -> Result<(), Failure> {
    check_writable(args.output.svg.as_deref())?;
    let question = args.board.question(false)?;
    let board = question.board.clone();
    let waiter = Waiter::new();
    let request = HeatRequest { question, options: args.method.options() };
    let mut handle = request.start(&args.method.workers.options(None)?)?;
    let heat = waiter.watch(&mut handle, args.method.workers.trace.as_deref(), String::new)?;
    let rows = heat.squares.chunks(board.columns()).collect_vec();
    let [never, always] = heat.never_and_always(&board);
    if args.output.json {
        let result =
            json!({"count": heat.solutions, "squares": rows, "never": never, "always": always});
        print_json(result, handle.monitor.snapshot(), out)?;
    } else {
        let width = heat.squares.iter().max().map_or(1, |most| most.to_string().len());
        for row in rows {
            writeln!(out, "{}", row.iter().map(|count| format!("{count:>width$}")).join(" "))?;
        }
        if waiter.is_chatty() {
            note_squares("never", &never, &board);
            note_squares("always", &always, &board);
        }
    }
    let picture = Picture { heat: Some((&heat.solutions, &heat.squares)), ..Picture::of(&board) };
    Ok(export(args.output.svg.as_deref(), || picture.svg())?)
}

fn note_squares(how_often: &str, squares: &[Square], board: &Board) {
    if !squares.is_empty() {
        let names = squares.iter().map(|square| square.name(board.rows())).join(" ");
        note(&format!("{how_often} a queen: {names}"));
    }
}
