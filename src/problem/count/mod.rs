//! Counting solutions: for one number of queens, the most that fit or all, and up to symmetry.

mod options;
mod rehearsal;
mod shard;
mod slow_motion;
mod sums;
mod tally;

pub(crate) use options::CountOptions;
pub(crate) use rehearsal::{Rehearsal, RehearsalRequest, expected_seconds};
pub(crate) use shard::{CountShard, WholeCount};
pub(crate) use slow_motion::{PacedCount, PacingRequest, watched_workers};
pub(crate) use sums::{SizeCount, Sums};
use tally::Tally;

use super::{Problem, Question};
use crate::{
    Error,
    schedule::{Crew, Method},
    store::Ledger,
};

#[derive(Clone, Debug)]
pub(crate) struct CountRequest {
    pub question: Question,
    pub options: CountOptions,
}

impl CountRequest {
    /// What counting would involve, without counting.
    pub(super) fn method(&self, crew: &Crew) -> Result<Method, Error> {
        Tally::new(&self.question, self.options, crew, &Ledger::default())?.method()
    }
}

impl Problem for CountRequest {
    type Outcome = Sums;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    fn identity(&self) -> String {
        self.question.identity()
    }

    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<Sums, Error> {
        Tally::new(&self.question, self.options, crew, ledger)?.run()
    }
}
