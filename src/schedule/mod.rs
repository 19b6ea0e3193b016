//! Runs any job's tasks on worker threads and reports on them. Knows no chess.

mod chrome;
mod control;
mod crew;
mod farm;
mod job;
mod meter;
mod monitor;
mod steal;
mod timeline;

pub(crate) use control::{Cancelled, Control};
pub(crate) use crew::{Crew, MAX_THREADS, Staffing};
pub(crate) use farm::QUEUE_LENGTH;
pub(crate) use job::{Job, Runner, Total};
pub(crate) use meter::{Meter, Totals};
pub(crate) use monitor::{Method, Monitor, Snapshot, WorkerView};
pub(crate) use timeline::{Span, Timeline};

/// How tasks reach the workers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Scheduler {
    /// Fork at every split; an idle worker steals.
    #[default]
    Steal,
    /// One equal range of the first tasks a worker, dealt once.
    Static,
    /// An emitter deals tasks round-robin into one channel a worker.
    Farm,
    /// An emitter fills one channel that the workers take from on demand.
    Queue,
}

impl Scheduler {
    pub fn has_emitter(self) -> bool {
        matches!(self, Self::Farm | Self::Queue)
    }
}
