//! A command to run.

use std::ffi::OsString;

use super::{CountPattern, Input};
use crate::format::printable;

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

impl Program {
    /// The command as one would type it.
    pub fn name(&self) -> String {
        printable(&shell_words::join(self.command.iter().map(|word| word.to_string_lossy())))
    }
}
