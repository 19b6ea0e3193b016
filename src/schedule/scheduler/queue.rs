//! `queue`: an emitter fills one channel that the workers take from on demand.

use super::{Assignment, Policy, emitter};
use crate::schedule::round::Round;

pub(super) const POLICY: Policy = Policy {
    idea: "next task to whoever is free",
    assignment: Assignment::OnDemand,
    has_emitter: true,
    steals: false,
};

pub(super) fn run<T: Send>(round: &Round<T>) {
    emitter::emit(round, 1);
}
