//! Runs somebody else's program, shows its threads and tasks, and checks what it counts.
//!
//! A [`WatchRequest`] starts a program or opens a saved run. While the program runs, `process`
//! samples its threads and `tasks` reads its event lines, and both feed a `Monitor` like those of our
//! own runs. Only when it has ended does `check` count, so as to take no cores from it. The outcome
//! is a [`WatchReport`].

mod check;
mod event_file;
mod findings;
mod input;
mod integers;
mod live;
mod output;
mod printed;
mod process;
mod program;
mod report;
mod request;
mod run;
mod saved;
mod session;
mod tasks;
mod threads;
mod timing;
mod trace;
mod truth;
mod workers;

pub(crate) use check::{Check, Fault, Verdict, signed};
pub(crate) use input::{Input, TypedInput};
pub(crate) use output::ProgramOutput;
pub(crate) use printed::{CountPattern, PrintedCount};
pub(crate) use process::ProgramExit;
pub(crate) use program::Program;
pub(crate) use report::WatchReport;
pub(crate) use request::{WatchHandle, WatchRequest, WatchSubject, Watched};
pub(crate) use run::ProgramRun;
pub(crate) use tasks::shown_name;
pub(crate) use threads::Thread;
pub(crate) use timing::Timing;
pub(crate) use truth::true_count;
pub(crate) use workers::WorkerSummary;
