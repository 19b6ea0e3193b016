//! How many queens a question is about.

use std::{fmt, str::FromStr};

/// The queens on the finished board, fixed ones included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Exactly(usize),
    /// The most that fit.
    Max,
    /// Every number from 0 to the most that fit.
    All,
}

impl Place {
    /// Whether the answer depends on the most queens that fit.
    pub fn wants_the_most(self) -> bool {
        match self {
            Self::Exactly(_) => false,
            Self::Max | Self::All => true,
        }
    }
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim() {
            "max" => Ok(Self::Max),
            "all" => Ok(Self::All),
            number => number
                .parse()
                .map(Self::Exactly)
                .map_err(|_| "write a number of queens, max or all"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(queens) => queens.fmt(f),
            Self::Max => f.write_str("max"),
            Self::All => f.write_str("all"),
        }
    }
}
