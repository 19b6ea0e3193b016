//! Runs as Chrome trace events, which Perfetto opens.
//!
//! Our own traces have the tasks as one process and the threads' load as another. Whatever else is
//! needed to judge the run again stands before the events, under `otherData`.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::read;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{ProgramExit, Thread};

/// The key of [`Summary`] within `otherData`.
const SUMMARY_KEY: &str = "nq-tui watch";
/// The category of the events that hold a thread's load and no task.
const LOAD_CATEGORY: &str = "nq-tui load";

/// All of a run but its events.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Summary {
    command: String,
    /// As `show --format json` writes it.
    board: Option<Value>,
    exit: Option<ProgramExit>,
    was_stopped: bool,
    /// The count in decimal digits, and its line.
    printed: Option<(String, String)>,
    cores: usize,
    lost_events: bool,
    notices: Vec<String>,
    threads: Vec<Thread>,
    output: Vec<String>,
}
