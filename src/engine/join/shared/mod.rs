//! Counts many puzzles that differ from one board only above a cut, as those of a pawn map do.
//!
//! These puzzles, the *members*, share the bottom half. For each case it is turned into a table
//! that gives, for any set of crossing lines, how many bottom placements avoid them all. A
//! placement of any top half then costs one lookup, however long the bottom's list is.

mod job;
mod plan;
mod table;
#[cfg(test)]
mod timing;

use job::SharedJob;

use super::cut::{Cut, CutHalf};
use crate::{Count, Error, engine::Resources, schedule::Method};

/// The memory of a worker for each placement that it holds.
const BYTES_PER_HELD: usize = 16;
/// The most top placements that a worker holds at a time. If a task has more, it makes its tables again.
const MOST_HELD: usize = 24 << 20;
const FEWEST_HELD: usize = 1 << 12;

pub(crate) struct SharedJoin {
    /// The numbers of the puzzles that it counts.
    pub members: Vec<usize>,
    /// The price of the whole join.
    pub seconds: f64,
    /// The cut of the board that the members differ from.
    cut: Cut,
    /// One for each member.
    tops: Vec<CutHalf>,
    /// The crossing columns that tasks are told apart by.
    indexed: u64,
}

impl SharedJoin {
    pub fn method(&self) -> Method {
        let detail = format!("{} boards that share a half", self.members.len());
        Method { engine: "join", unit: super::PROFILE.unit, detail, ..Method::default() }
    }

    /// The count of each member.
    pub fn run(&self, resources: &Resources) -> Result<Vec<Count>, Error> {
        let held = resources.memory / resources.pool.threads() / BYTES_PER_HELD;
        let job = SharedJob::new(self, held.clamp(FEWEST_HELD, MOST_HELD), resources.isa);
        let mut counts = resources.pool.run(&job)?;
        counts.resize(self.members.len(), Count::default());
        Ok(counts)
    }
}
