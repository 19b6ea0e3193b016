//! Opens the screen, which is what the program does when no command is given.

use std::io::{self, IsTerminal, Write};

use clap::Args;

use crate::{
    Error,
    cli::{
        Failure,
        args::{BoardArgs, CountingArgs, MethodArgs},
    },
    format::{Collection, Document},
    schedule::Pace,
    tui::{self, BoardSource, Origin},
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
    args.board
        .check_outputs(&[args.counting.checkpoint_file(), args.method.workers.trace_file()])?;
    let is_terminal = io::stdout().is_terminal();
    let source = source(&args.board, is_terminal)?;
    let mut run = args.method.workers.options(args.counting.checkpoint);
    run.pool.pace = args.method.workers.pace.unwrap_or(Pace::Auto);
    let options = tui::ScreenOptions {
        ascii: args.ascii,
        mouse: !args.no_mouse,
        unique: args.counting.unique,
        count: args.method.options(),
        run,
        trace: args.method.workers.trace,
        ..Default::default()
    };
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if !is_terminal || is_dumb {
        let advice = "use a command, such as `nq-tui count -n 8`; --help lists them";
        let needs = if is_terminal {
            "a terminal that can move its cursor, and TERM is dumb"
        } else {
            "a terminal"
        };
        return Err(Error::new(format!("the screen needs {needs}; {advice}")).into());
    }
    let exit = tui::run(source, options)?;
    // After a hang-up there is no terminal left to write to.
    let written = write!(out, "{}", exit.summary);
    if exit.interrupted { Err(Error::CANCELLED.into()) } else { Ok(written?) }
}

/// The boards that the options give, or else those that are piped in, or else an empty chessboard.
fn source(args: &BoardArgs, may_read_input: bool) -> Result<BoardSource, Error> {
    let symbols = args.symbols()?;
    let is_piped = may_read_input && !args.has_source() && !io::stdin().is_terminal();
    let piped = if is_piped { Collection::piped(&symbols)? } else { None };
    let collection = args.collection(Some(piped.unwrap_or_else(|| Document::default().into())))?;
    if let [only] = &collection.entries[..] {
        only.document.board.require_countable()?;
    }
    let origin = args.path().map(Origin::File);
    Ok(BoardSource { symbols, origin, collection: Some(collection.into()), chosen: 0 })
}
