//! No command: the screen.

use std::io::{self, IsTerminal, Write};

use clap::Args;

use crate::{
    Board, Error,
    cli::{
        Failure,
        args::{BoardArgs, CountingArgs, MethodArgs},
    },
    tui,
};

#[derive(Args, Debug)]
pub(super) struct ScreenArgs {
    /// Draw with ASCII only
    #[arg(long)]
    ascii: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
    #[command(flatten)]
    counting: CountingArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

pub(super) fn run(args: ScreenArgs, out: &mut impl Write) -> Result<(), Failure> {
    let document = args.board.document(Some(Board::default()))?;
    let options = tui::ScreenOptions {
        ascii: args.ascii,
        mouse: !args.no_mouse,
        unique: args.counting.unique,
        count: args.method.options(),
        run: args.method.workers.options(args.counting.checkpoint)?,
        trace: args.method.workers.trace,
        ..Default::default()
    };
    if !io::stdout().is_terminal() {
        let advice = "in scripts and pipes use a command, such as `nq-tui count -n 8`";
        return Err(Error::new(format!("the screen needs a terminal; {advice}")).into());
    }
    let parting = tui::run(document, args.board.path(), options)?;
    // After a hang-up there is no terminal left to write to.
    let written = write!(out, "{}", parting.summary);
    if parting.interrupted { Err(Error::CANCELLED.into()) } else { Ok(written?) }
}
