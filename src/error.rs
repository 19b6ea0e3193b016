//! The library's one error type.

use std::error::Error as StdError;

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
    pub(crate) const CANCELLED: Self = Self(Cause::Cancelled);

    /// An error from a message or from one of the crate's own error types.
    pub(crate) fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self(Cause::Refused(cause.into()))
    }

    /// Whether the work was cancelled, rather than refused.
    pub fn is_cancelled(&self) -> bool {
        matches!(self.0, Cause::Cancelled)
    }
}
