//! The command line.

mod args;
mod commands;
mod forecast;
mod maps;
mod output;
mod report;
mod waiter;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::Parser;
use commands::Cli;
use output::note;

use crate::{Error, problem::shutdown::INTERRUPTED};

/// How a command can end other than with its result.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
    /// `find` proved that there is no solution.
    #[error("none")]
    NoSolution,
    /// `check` found a fault, and has printed it.
    #[error("the check failed")]
    CheckFailed,
    /// `find` reached its time limit without an answer, or a program gave nothing to check.
    #[error("unknown")]
    Undecided,
}

/// Runs the program on this process's arguments.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let out = &mut io::stdout();
    match cli.run(out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(Failure::NoSolution | Failure::CheckFailed) => ExitCode::from(1),
        Err(Failure::Undecided) => ExitCode::from(3),
        Err(Failure::Refused(error)) if error.is_cancelled() => {
            note("interrupted");
            ExitCode::from(INTERRUPTED)
        }
        Err(failure) => {
            note(&format!("error: {failure}"));
            ExitCode::from(2)
        }
    }
}
