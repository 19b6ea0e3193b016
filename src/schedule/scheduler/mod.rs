//! The schedulers: one file each, and their registration.

mod emitter;
mod farm;
mod queue;
mod ranges;
mod steal;

pub(crate) use emitter::QUEUE_LENGTH;

use super::round::Round;

/// How tasks reach the workers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Scheduler {
    #[default]
    Steal,
    Static,
    Farm,
    Queue,
}

/// What the monitor, the lab's replay and the screen need to know about a scheduler.
pub(crate) struct Policy {
    /// How it shares the tasks out, in a few words.
    pub idea: &'static str,
    pub assignment: Assignment,
    /// Whether a thread besides the workers makes the tasks.
    pub has_emitter: bool,
    /// Whether the workers make tasks themselves, and take them from each other.
    pub steals: bool,
}

/// Which worker gets a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assignment {
    /// The one whose range of the numbered tasks it lies in.
    ByRange,
    InTurn,
    /// The first that is free.
    OnDemand,
}

impl Scheduler {
    pub fn policy(self) -> Policy {
        match self {
            Self::Steal => steal::POLICY,
            Self::Static => ranges::POLICY,
            Self::Farm => farm::POLICY,
            Self::Queue => queue::POLICY,
        }
    }

    /// Returns when every task is done, or the run is cancelled.
    pub(super) fn run<T: Send>(self, round: &Round<T>) {
        match self {
            Self::Steal => steal::run(round),
            Self::Static => ranges::run(round),
            Self::Farm => farm::run(round),
            Self::Queue => queue::run(round),
        }
    }
}
