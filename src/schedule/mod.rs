//! Runs any job's tasks on worker threads and reports on them. Knows no chess.

mod chrome;
mod control;
mod crew;
mod job;
mod meter;
mod method;
mod monitor;
mod options;
mod round;
mod scheduler;
mod snapshot;
mod timeline;
mod totals;

pub(crate) use control::{Cancelled, Control};
pub(crate) use crew::Crew;
pub(crate) use job::{Job, Runner, Total};
pub(crate) use meter::Meter;
pub(crate) use method::{Estimate, Method};
pub(crate) use monitor::Monitor;
pub(crate) use options::{CrewOptions, MAX_THREADS, cores};
pub(crate) use scheduler::{Dealing, QUEUE_LENGTH, Scheduler};
pub(crate) use snapshot::{Snapshot, WorkerView};
pub(crate) use timeline::{Span, Timeline};
pub(crate) use totals::Totals;
