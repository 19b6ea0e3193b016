//! `heat`.

use std::io::Write;

use itertools::Itertools;
use serde_json::json;

use crate::{
    Board, Square,
    cli::{
        Failure,
        forecast::Forecast,
        maps::{MapArgs, MapRun, map_json, print_map},
        output::{export, note},
        report::{extend, print_json},
        waiter::Waiter,
    },
    problem::heat::{HeatEstimateRequest, HeatRequest, HeatScale},
};

pub(super) fn run(args: MapArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board.check_outputs(&[args.method.workers.trace_file(), args.output.svg_file()])?;
    let question = args.board.question(false)?;
    let board = question.board.clone();
    let forecast = Forecast::of(&question, None);
    let waiter = Waiter::new();
    let MapRun { map, run } = if args.estimate {
        args.solve(HeatEstimateRequest(args.sampling(question)), forecast, &waiter)?
    } else {
        args.solve(HeatRequest { question, options: args.method.options() }, forecast, &waiter)?
    };
    let scale = HeatScale::new(&map, &board);
    if args.output.json {
        let mut result = map_json(&map, board.columns());
        if !args.estimate {
            extend(&mut result, json!({"never": scale.never(), "always": scale.always()}));
        }
        print_json(result, &run, out)?;
    } else {
        print_map(&map, board.columns(), out)?;
        if waiter.is_chatty() && !args.estimate {
            note_squares("never", &scale.never(), &board);
            note_squares("always", &scale.always(), &board);
        }
    }
    Ok(export(args.output.svg.as_deref(), || scale.svg())?)
}

fn note_squares(how_often: &str, squares: &[Square], board: &Board) {
    if !squares.is_empty() {
        let names = squares.iter().map(|square| square.name(board.rows())).join(" ");
        note(&format!("{how_often} a queen: {names}"));
    }
}
