//! Runs any job's tasks on worker threads and reports on them. Knows no rule of chess.
//!
//! | type | role |
//! |---|---|
//! | [`Job`] | work that is cut into numbered tasks, which may split further |
//! | [`WorkerPool`] | the worker threads of one run, which do one job after another |
//! | [`Scheduler`] | how a job's tasks reach the workers |
//! | [`Meter`] | one worker's counters. A task counts its work there, and is paced, paused and cancelled through it |
//! | [`Control`] | the switches for pause, cancel and pace |
//! | [`Monitor`] | collects the meters' reports into a [`Snapshot`] for a front end |
//! | [`Timeline`], [`TreeMap`] | optional records of who worked when, and on which subtree |
//!
//! A *lane* is one thread's place in these records. Each worker has one, and so has the *emitter*,
//! the thread that makes the tasks under `farm` and `queue`.

mod chrome;
mod control;
mod cores;
mod cpu;
mod feed;
mod job;
mod map;
mod meter;
mod method;
mod monitor;
mod options;
mod pace;
mod pace_controller;
mod pool;
mod round;
mod scheduler;
mod shared;
mod snapshot;
mod summing;
mod timeline;
mod totals;

pub(crate) use control::{Cancelled, Control};
pub(crate) use cores::{MAX_THREADS, cores};
pub(crate) use cpu::thread_seconds;
pub(crate) use feed::{Frame, FrameFeed, NamedWorker};
pub(crate) use job::{Job, Runner, Total};
pub(crate) use map::{
    BoardOverlay, CellId, CellLabel, CellShare, ChoiceWork, Contribution, MapCells, MeasuredCell,
    Region, TreeMap, Work,
};
pub(crate) use meter::Meter;
pub(crate) use method::{Estimate, Method};
pub(crate) use monitor::Monitor;
pub(crate) use options::PoolOptions;
pub(crate) use pace::Pace;
pub(crate) use pace_controller::{PaceController, WorkEstimate};
pub(crate) use pool::WorkerPool;
pub(crate) use scheduler::{Assignment, QUEUE_LENGTH, Scheduler};
pub(crate) use snapshot::{Snapshot, WorkerKind, WorkerSnapshot};
pub(crate) use timeline::{Span, Timeline};
pub(crate) use totals::Totals;
