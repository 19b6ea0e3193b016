//! `heat`: for each square, the solutions with a queen on it.

use std::io::Write;

use itertools::Itertools;
use serde_json::json;

use crate::{
    cli::{
        Failure,
        maps::{MapArgs, MapExtras},
    },
    problem::heat::{HeatRequest, HeatSampler, HeatScale},
};

pub(super) fn run(args: MapArgs, out: &mut impl Write) -> Result<(), Failure> {
    let run =
        args.solve::<HeatSampler, _>(|question, options| HeatRequest { question, options })?;
    let scale = HeatScale::new(&run.map, &run.board);
    let mut extras = MapExtras { json: json!({}), notes: Vec::new(), svg: || scale.svg() };
    if !args.estimate {
        for (how_often, squares) in [("never", scale.never()), ("always", scale.always())] {
            if !squares.is_empty() {
                let names = squares.iter().map(|square| square.name(run.board.rows())).join(" ");
                extras.notes.push(format!("{how_often} a queen: {names}"));
            }
            extras.json[how_often] = json!(squares);
        }
    }
    args.print(&run, extras, out)
}
