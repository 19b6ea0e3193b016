//! `pawns`.

use std::io::Write;

use serde_json::json;

use crate::{
    cli::{
        Failure,
        forecast::Forecast,
        maps::{MapArgs, MapRun, map_json, print_map},
        output::{export, in_ascii, note},
        report::print_json,
        waiter::Waiter,
    },
    problem::{
        estimate::Updates,
        pawns::{PawnEstimateRequest, PawnRequest, PawnScale},
    },
};

pub(super) fn run(args: MapArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board.check_outputs(&[args.method.workers.trace_file(), args.output.svg_file()])?;
    let question = args.board.question(false)?;
    let board = question.board.clone();
    let forecast = Forecast::of(&question, None);
    let waiter = Waiter::new();
    let MapRun { map, run } = if args.estimate {
        args.solve(PawnEstimateRequest(args.sampling(question)), forecast, &waiter)?
    } else {
        let options = args.method.options();
        args.solve(
            PawnRequest { question, options, updates: Updates::UNWATCHED },
            forecast,
            &waiter,
        )?
    };
    let scale = PawnScale::new(&map, &board);
    if args.output.json {
        let mut result = map_json(&map, board.columns());
        result["best"] = json!(scale.best());
        print_json(result, &run, out)?;
    } else {
        print_map(&map, board.columns(), out)?;
        if waiter.is_chatty() {
            if !args.estimate {
                note(&format!("as it is: {}", map.describe()));
            }
            note(&in_ascii(&scale.describe_best()));
        }
    }
    Ok(export(args.output.svg.as_deref(), || scale.svg())?)
}
