//! `show`.

use std::io::Write;

use clap::Args;

use crate::{
    cli::{
        Failure,
        args::{BoardArgs, one_of},
    },
    format::Format,
};

#[derive(Args, Debug)]
pub(super) struct ShowArgs {
    /// The format to print
    #[arg(long, default_value_t, value_parser = one_of::<Format>())]
    format: Format,
    #[command(flatten)]
    board: BoardArgs,
}

pub(super) fn run(args: ShowArgs, out: &mut impl Write) -> Result<(), Failure> {
    Ok(write!(out, "{}", args.board.any_size(None)?.write(args.format))?)
}
