//! The command line.

mod args;
mod bench;
mod boards;
mod count;
mod manuals;
mod options;
mod problems;
mod report;
mod watch;

use std::{
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use args::{Cli, Command};
use clap::Parser;

use crate::{Error, format::printable, store::write_atomically};

/// The exit status after a signal.
const INTERRUPTED: u8 = 130;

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
}

type Outcome = Result<(), Failure>;

/// Runs the program on this process's arguments.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let out = &mut io::stdout();
    let outcome = match cli.command {
        None => boards::screen(cli.screen, out),
        Some(Command::Count(args)) => count::count(args, out),
        Some(Command::List(args)) => boards::list(args),
        Some(Command::Find(args)) => boards::find(args, out),
        Some(Command::Heat(args)) => boards::heat(args, out),
        Some(Command::Peace(args)) => problems::peace(args, out),
        Some(Command::Separate(args)) => problems::separate(args, out),
        Some(Command::Bench(args)) => bench::bench(args, out),
        Some(Command::Merge(args)) => count::merge(args, out),
        Some(Command::Show(args)) => boards::show(args, out),
        Some(Command::Presets) => manuals::presets(out),
        Some(Command::Completions { shell }) => manuals::completions(shell, out),
        Some(Command::Man) => manuals::man(out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(Failure::NoSolution) => ExitCode::from(1),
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

/// Writes one line to standard error. There is nowhere to report it if that fails.
fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Fails now, and not after a long run, if a file cannot be written at `path`.
fn check_writable(path: Option<&Path>) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder {
        _ if path.is_dir() => {
            Err(Error::new(format!("cannot write {}: it is a folder", path.display())))
        }
        Some(folder) if !folder.is_dir() => Err(Error::new(format!(
            "cannot write {}: there is no folder {}",
            path.display(),
            folder.display()
        ))),
        _ => Ok(()),
    }
}

/// Writes the file that an option asked for, if it did.
fn export(path: Option<&Path>, contents: impl FnOnce() -> String) -> Result<(), Error> {
    path.map_or(Ok(()), |path| write_atomically(path, contents().as_bytes()))
}
