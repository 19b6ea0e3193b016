//! `farm`: an emitter deals tasks round-robin into one channel a worker.

use super::{Dealing, Policy, emitter};
use crate::schedule::round::Round;

pub(super) const POLICY: Policy = Policy {
    idea: "dealt out in turn, like cards",
    dealing: Dealing::InTurn,
    has_emitter: true,
    steals: false,
};

pub(super) fn run<T: Send>(round: &Round<T>) {
    emitter::emit(round, round.workers());
}
