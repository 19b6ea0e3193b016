//! The library's one error type.

use std::error::Error as StdError;

use crate::schedule::Cancelled;

/// Why a board could not be made or read, or a question could not be answered.
///
/// Its message names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("interrupted")]
    Cancelled,
    #[error(transparent)]
    Refused(Box<dyn StdError + Send + Sync>),
}

impl Error {
    /// An error from a message or from one of the crate's own error types.
    pub(crate) fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self(Cause::Refused(cause.into()))
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        matches!(self.0, Cause::Cancelled)
    }
}

impl From<Cancelled> for Error {
    fn from(Cancelled: Cancelled) -> Self {
        Self(Cause::Cancelled)
    }
}

impl From<crate::board::BoardError> for Error {
    fn from(error: crate::board::BoardError) -> Self {
        Self::new(error)
    }
}
