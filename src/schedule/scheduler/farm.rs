//! `farm`: an emitter deals tasks round-robin into one channel a worker.

use super::{Assignment, Policy, emitter};
use crate::schedule::round::Round;

pub(super) const POLICY: Policy = Policy {
    idea: "dealt out in turn, like cards",
    assignment: Assignment::InTurn,
    has_emitter: true,
    steals: false,
};

pub(super) fn run<T: Send>(round: &Round<T>) {
    emitter::emit(round, round.workers());
}
