//! `pawns`: for each square, the solutions with a pawn put there or its pawn taken away.

use std::io::Write;

use serde_json::json;

use crate::{
    cli::{
        Failure,
        maps::{MapArgs, MapExtras},
        output::in_ascii,
    },
    problem::{
        estimate::Updates,
        pawns::{PawnRequest, PawnSampler, PawnScale},
    },
};

pub(super) fn run(args: MapArgs, out: &mut impl Write) -> Result<(), Failure> {
    let exact = |question, options| PawnRequest { question, options, updates: Updates::UNWATCHED };
    let run = args.solve::<PawnSampler, _>(exact)?;
    let scale = PawnScale::new(&run.map, &run.board);
    let mut notes = Vec::new();
    if !args.estimate {
        notes.push(format!("as it is: {}", run.map.describe()));
    }
    notes.push(in_ascii(&scale.describe_best()));
    let json = json!({"best": scale.best()});
    args.print(&run, MapExtras { json, notes, svg: || scale.svg() }, out)
}
