//! The engines, which count the solutions of a puzzle. docs/glossary.md lists their terms.
//!
//! | engine | method | best for |
//! |---|---|---|
//! | the four in [`search`] | backtracking | small boards, and watching a search |
//! | [`join`] | meet in the middle | boards with some pawns |
//! | [`sweep`] | frontier dynamic programming | boards with many pawns |
//! | [`colour`] | light and dark squares apart | large boards with at most two pawns |
//!
//! A count goes in two steps. [`EstimatedPlan::new`] asks the engines for plans and takes the
//! cheapest ([`choice`]). The [`plan`] then runs as a job of numbered tasks, and can be stored in a
//! checkpoint. Each engine describes itself in a [`Profile`].

mod batch;
mod choice;
mod colour;
mod costs;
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
mod profile;
mod resources;
mod scan;
mod search;
mod sweep;
#[cfg(test)]
mod tests;

use colour::ColourPlan;
use costs::SpeedFactors;
pub(crate) use cursor::{Cursor, Direction};
pub(crate) use heat::Heat;
use join::JoinPlan;
pub(crate) use join::SharedJoin;
pub(crate) use options::PlanOptions;
pub(crate) use plan::EstimatedPlan;
use profile::{Planner, Profile};
pub(crate) use profile::{QueenCounts, Wording};
pub(crate) use resources::Resources;
pub(crate) use search::{Invariant, Move, Tracer};
use search::{SearchEngine, SearchPlan};
use serde::{Deserialize, Serialize};
use sweep::SweepPlan;

use crate::{Error, board::Puzzle, rule::Rule};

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

/// How an engine is planned.
#[derive(Clone, Copy)]
enum EngineKind {
    /// It stands for the choice among the others.
    Auto,
    /// It places queens one at a time, so its work is nodes and its tasks have a depth.
    Search(&'static dyn SearchEngine),
    /// It has a kind of plan of its own.
    Planned(Planner),
}

/// Everything that decides a count's tasks. Checkpoints store it, so its fields keep their meaning.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Plan {
    Search(SearchPlan),
    Join(JoinPlan),
    Sweep(SweepPlan),
    Colour(ColourPlan),
}

impl Engine {
    /// The one place where an engine is registered.
    fn profile(self) -> Profile {
        match self {
            Self::Auto => Profile::AUTO,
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
        match self.profile().kind {
            EngineKind::Search(search) => Some(search),
            EngineKind::Auto | EngineKind::Planned(_) => None,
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

    pub fn queen_counts(self) -> QueenCounts {
        self.profile().queen_counts
    }

    /// The seconds of a plan with this `price` on a processor with these `speeds`, or else the price.
    fn seconds(self, price: f64, puzzle: &Puzzle, speeds: Option<SpeedFactors>) -> f64 {
        speeds.map_or(price, |speeds| (self.profile().speed_factor)(&speeds, puzzle, price) * price)
    }

    fn no_heat_error(self) -> Error {
        Error::new(format!(
            "the {self} engine gives only the number of solutions, and no heat map; use auto"
        ))
    }

    /// Fails if this engine cannot count `puzzle`.
    pub fn admit_puzzle(self, puzzle: &Puzzle) -> Result<(), Error> {
        (self.profile().admit)(puzzle)?;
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
