//! The problems. Each has one home with its request, its start and its outcome, and every front
//! end goes through it.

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
pub(crate) mod prospects;
mod question;
pub(crate) mod separate;
#[cfg(feature = "program")]
pub(crate) mod shutdown;

use std::sync::Arc;

pub(crate) use handle::{Handle, Pending, Release, RunOptions};
pub(crate) use memory::share_of_free_memory;
pub(crate) use question::Question;

use crate::{
    Error,
    schedule::{Control, Crew},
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

    /// Works the outcome out on this thread, with the crew's help.
    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<Self::Outcome, Error>;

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
