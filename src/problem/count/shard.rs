//! What a shard of a count stores, and adding such results up.

use serde::{Deserialize, Serialize};

use super::Sums;
use crate::{
    Error,
    board::Place,
    problem::Question,
    store::{SHARD_FORMAT, Shard, ShardHeader, checksum},
};

/// What `count --shard` prints and `merge` reads.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct CountShard {
    format: u64,
    /// The release that wrote it, which 0.1.0 did not record. The checksum leaves it out, so that
    /// 0.1.0 can still verify the result.
    version: Option<String>,
    shard: Shard,
    problem: String,
    place: String,
    /// Absent if the run was interrupted.
    sums: Option<Sums>,
    checksum: u32,
}

impl CountShard {
    pub fn new(question: &Question, shard: Shard, sums: Option<Sums>) -> Self {
        let result = Self {
            format: SHARD_FORMAT,
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            shard,
            problem: question.identity(),
            place: question.place.to_string(),
            sums,
            checksum: 0,
        };
        Self { checksum: result.checksum(), ..result }
    }

    fn checksum(&self) -> u32 {
        checksum(&(&self.shard, &self.problem, &self.place, &self.sums))
    }

    pub fn is_sound(&self) -> bool {
        self.checksum == self.checksum()
            && self.sums.as_ref().is_none_or(|sums| sums.symmetries > 0)
    }

    pub fn header(&self) -> ShardHeader<'_> {
        let plans = self.sums.as_ref().map(|sums| &sums.plans);
        ShardHeader { shard: self.shard, problem: &self.problem, plans }
    }
}

/// The count that shards add up to.
pub(crate) struct WholeCount {
    pub place: Place,
    pub sums: Sums,
}

impl WholeCount {
    /// `shards` are all those of one count, and finished.
    pub fn of(shards: &[CountShard]) -> Result<Self, Error> {
        let mut total = Sums::default();
        for sums in shards.iter().flat_map(|shard| &shard.sums) {
            total.symmetries = sums.symmetries;
            for (&queens, sum) in &sums.by_queens {
                *total.by_queens.entry(queens).or_default() += sum;
            }
        }
        Ok(Self { place: shards[0].place.parse().map_err(Error::new)?, sums: total })
    }
}
