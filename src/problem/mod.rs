//! The problems that the program solves, a module each.
//!
//! A module has a *request*, which implements [`Problem`], and the type of its outcome. The
//! commands, the screen and the library all start a request in the same way, and get a [`Handle`]
//! with which to watch, pause or cancel it.
//!
//! | module | computes |
//! |---|---|
//! | [`count`] | the number of solutions |
//! | [`list`] | the solutions in order |
//! | [`find`] | one solution, or the most queens that fit |
//! | [`estimate`] | the number of solutions, from a sample |
//! | [`heat`], [`pawns`] | a [`map`] with a count for each square |
//! | [`analysis`] | what can still come of a position that is being solved by hand |
//! | [`peace`] | the largest peaceable armies |
//! | [`separate`] | the arrangements of N+k queens and k pawns |
//! | [`merge`] | a whole count or proof from its shards |
//! | [`deepen`] | more levels of the map of a finished run |

pub(crate) mod analysis;
pub(crate) mod count;
pub(crate) mod deepen;
pub(crate) mod estimate;
pub(crate) mod find;
mod handle;
pub(crate) mod heat;
pub(crate) mod list;
pub(crate) mod map;
mod memory;
pub(crate) mod merge;
pub(crate) mod pawns;
pub(crate) mod peace;
mod question;
pub(crate) mod separate;
#[cfg(feature = "program")]
pub(crate) mod shutdown;

use std::sync::Arc;

pub(crate) use handle::{CheckpointRelease, Handle, Pending, RunOptions};
pub(crate) use memory::share_of_free_memory;
pub(crate) use question::Question;

use crate::{
    Error,
    schedule::{Control, WorkerPool},
    store::Ledger,
};

/// A request that workers can answer.
pub(crate) trait Problem: Sized + Send + 'static {
    type Outcome: Send + 'static;

    /// Refuses a bad request before any thread or checkpoint is made for it.
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The request in words, for problems that keep checkpoints: see [`Ledger::open`].
    fn identity(&self) -> String {
        String::new()
    }

    /// Works the outcome out on this thread, with the help of the workers.
    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<Self::Outcome, Error>;

    /// Solves on threads of its own.
    fn start(self, options: &RunOptions) -> Result<Handle<Self::Outcome>, Error> {
        self.start_under(Arc::default(), options)
    }

    /// Like `start`, for runs that pause and stop together.
    fn start_under(
        self,
        control: Arc<Control>,
        options: &RunOptions,
    ) -> Result<Handle<Self::Outcome>, Error> {
        self.validate()?;
        Handle::start(self, options, control)
    }
}
