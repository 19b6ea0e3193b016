//! The ways to count: each engine splits a count into tasks and does one task.

mod batch;
mod choice;
mod colour;
mod cursor;
mod directions;
mod estimate;
mod example;
mod heat;
mod join;
#[cfg(test)]
mod map_tests;
pub(crate) mod matcher;
mod options;
mod parts;
mod plan;
mod resources;
mod route;
mod search;
mod speeds;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use cursor::{Cursor, Direction};
pub(crate) use heat::Heat;
pub(crate) use join::SharedJoin;
pub(crate) use options::PlanOptions;
pub(crate) use plan::EstimatedPlan;
pub(crate) use resources::Resources;
use search::SearchEngine;
pub(crate) use search::{Invariant, Move, Tracer};
use serde::{Deserialize, Serialize};

use crate::{
    Error,
    board::{MAX_SIDE, Puzzle},
    rule::Rule,
};

/// How solutions are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub(crate) enum Engine {
    /// Whichever is estimated to be fastest.
    #[default]
    Auto,
    Simd,
    Bitmask,
    Lookahead,
    Visibility,
    Join,
    Sweep,
    Colour,
}

/// What an engine's own file says about it.
struct Profile {
    /// What its workers count, in the plural.
    unit: &'static str,
    wording: Wording,
    /// The rules that can be switched off in it.
    rules: &'static [Rule],
    /// One side of the board must be no longer than this.
    widest: usize,
    family: Family,
}

/// How the screen explains an engine's work to somebody who has never met it.
#[derive(Clone, Copy)]
pub(crate) struct Wording {
    /// What one of its units is.
    pub unit_meaning: &'static str,
    /// The heading over the parts into which it divides a count.
    pub parts: &'static str,
    /// What a worker's board shows.
    pub picture: &'static str,
}

/// How an engine is planned.
#[derive(Clone, Copy)]
enum Family {
    Auto,
    /// It places queens one at a time, so its work is nodes and its tasks have a depth.
    Search(&'static dyn SearchEngine),
    Join,
    Sweep,
    Colour,
}

const AUTO: Profile = Profile {
    unit: "",
    wording: Wording { unit_meaning: "", parts: "Tasks", picture: "" },
    rules: &[Rule::Symmetry],
    widest: MAX_SIDE,
    family: Family::Auto,
};

impl Engine {
    /// The registration.
    fn profile(self) -> Profile {
        match self {
            Self::Auto => AUTO,
            Self::Simd => search::simd::PROFILE,
            Self::Bitmask => search::bitmask::PROFILE,
            Self::Lookahead => search::lookahead::PROFILE,
            Self::Visibility => search::visibility::PROFILE,
            Self::Join => join::PROFILE,
            Self::Sweep => sweep::PROFILE,
            Self::Colour => colour::PROFILE,
        }
    }

    fn search(self) -> Option<&'static dyn SearchEngine> {
        match self.profile().family {
            Family::Search(search) => Some(search),
            Family::Auto | Family::Join | Family::Sweep | Family::Colour => None,
        }
    }

    pub fn is_search(self) -> bool {
        self.search().is_some()
    }

    pub fn wording(self) -> Wording {
        self.profile().wording
    }

    pub fn rules(self) -> &'static [Rule] {
        self.profile().rules
    }

    /// Fails if this engine cannot count `puzzle`.
    pub fn admit_puzzle(self, puzzle: &Puzzle) -> Result<(), Error> {
        if self == Self::Colour {
            colour::admit(puzzle)?;
        }
        self.admit(puzzle.height(), puzzle.width)
    }

    /// Fails if this engine cannot take a board of this size.
    pub fn admit(self, rows: usize, columns: usize) -> Result<(), Error> {
        let widest = self.profile().widest;
        if rows.min(columns) > widest {
            return Err(Error::new(format!(
                "the {self} engine needs a board with a side of at most {widest}; use auto"
            )));
        }
        Ok(())
    }
}
