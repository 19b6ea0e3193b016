//! A command to run, and a timed run of it.

use std::{ffi::OsString, sync::Arc, time::Duration};

use parking_lot::Mutex;

use super::{CountPattern, Exit, Input, Output, Printed, printed::CountFinder, process::Process};
use crate::{Error, format::printable, problem::Question, schedule::Control};

/// The variable that names the file for event lines.
pub(super) const EVENTS_VARIABLE: &str = "NQ_TUI_EVENTS";
const NULL_DEVICE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };
/// The longest that a cancel goes unnoticed.
pub(super) const TICK: Duration = Duration::from_millis(25);
/// The lines of output that explain a failure.
const LAST_LINES: usize = 5;

/// Somebody's program, run with no shell.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// The program and its arguments.
    pub command: Vec<OsString>,
    /// Variables to set besides those that it inherits.
    pub environment: Vec<(String, OsString)>,
    pub input: Input,
    pub pattern: Option<CountPattern>,
}

/// How one run of a program went.
#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub exit: Exit,
    pub printed: Option<Printed>,
    pub last_lines: Vec<String>,
}

impl Program {
    /// The command as one would type it.
    pub fn name(&self) -> String {
        printable(&shell_words::join(self.command.iter().map(|word| word.to_string_lossy())))
    }

    /// Runs the program to its end without sampling it, and throws its event lines away. A cancel
    /// ends it with all its descendants.
    pub fn time(&self, question: Option<&Question>, control: &Control) -> Result<Timing, Error> {
        let output = Arc::new(Mutex::new(self.empty_output(question)));
        let mut process = Process::start(self, NULL_DEVICE.as_ref(), output.clone())?;
        while !process.has_exited(TICK) && !control.is_cancelled() {}
        let exit = process.finish();
        control.check()?;
        let output = output.lock();
        let last_lines = output.last_lines(LAST_LINES).collect();
        Ok(Timing { exit, printed: output.printed().cloned(), last_lines })
    }

    pub(super) fn empty_output(&self, question: Option<&Question>) -> Output {
        let side = question.map(|question| question.board.rows());
        Output::new(CountFinder::new(self.pattern.clone(), side))
    }
}
