//! Counts solutions: for one number of queens, for the most that fit or for every number, and up to
//! symmetry.
//!
//! The [engines](crate::engine) count one number of queens, or with a sweep all of them. This
//! module asks them for the right numbers, from the most queens downwards, and adds up what they
//! give.
//!
//! Counts up to symmetry use Burnside's lemma: they are the mean, over the board's symmetries, of
//! the solutions that each leaves unchanged. For example, the two solutions of the 4×4 board are
//! unchanged by the four rotations and by none of the four reflections, so up to symmetry there is
//! (4 × 2 + 4 × 0) / 8 = 1.

mod options;
mod run;
mod shard;
mod slow_motion;
mod sums;
mod trial_run;

pub(crate) use options::CountOptions;
use run::CountRun;
pub(crate) use shard::{CountShard, WholeCount};
pub(crate) use slow_motion::{PacedCount, PacingRequest, watched_workers};
pub(crate) use sums::{SizeCount, Sums};
pub(crate) use trial_run::{TrialRun, TrialRunRequest, expected_seconds};

use super::{Problem, Question};
use crate::{
    Error,
    schedule::{Method, WorkerPool},
    store::Ledger,
};

#[derive(Clone, Debug)]
pub(crate) struct CountRequest {
    pub question: Question,
    pub options: CountOptions,
}

impl CountRequest {
    /// What counting would involve, without counting.
    pub(super) fn method(&self, pool: &WorkerPool) -> Result<Method, Error> {
        CountRun::new(&self.question, self.options, pool, &Ledger::default())?.method()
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

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<Sums, Error> {
        CountRun::new(&self.question, self.options, pool, ledger)?.run()
    }
}
