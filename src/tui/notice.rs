//! The line for the person at the foot of the screen, which stays until the next key.

use crate::{Error, format::printable};

#[derive(Default)]
pub(super) enum Notice {
    #[default]
    None,
    Remark(String),
    Complaint(String),
}

impl Notice {
    pub fn say(&mut self, text: impl AsRef<str>) {
        *self = Self::Remark(printable(text.as_ref()));
    }

    /// Says `text` before whatever remark is there.
    pub fn add(&mut self, text: String) {
        match std::mem::take(self) {
            Self::Remark(earlier) => self.say(format!("{text}. {earlier}")),
            Self::None | Self::Complaint(_) => self.say(text),
        }
    }

    pub fn complain(&mut self, error: &Error) {
        *self = Self::Complaint(printable(&error.to_string()));
    }

    /// The value of `result`, or nothing after complaining of its error.
    pub fn accept<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.inspect_err(|error| self.complain(error)).ok()
    }

    pub fn is_complaint(&self) -> bool {
        matches!(self, Self::Complaint(_))
    }
}
