//! One machine's share of a job, and what the results of all shards have in common.

use std::{collections::BTreeMap, fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// The version of the results that shards print.
pub(crate) const SHARD_FORMAT: u64 = 1;

/// A checksum of each plan, since shards add up only if they cut the work alike.
pub(crate) type PlanChecksums = BTreeMap<String, u32>;

/// What `merge` must know of any shard's result, to tell whether it fits with the others.
pub(crate) struct ShardHeader<'a> {
    pub shard: Shard,
    /// The question in full, with a summary as its first line.
    pub problem: &'a str,
    /// `None` if the shard is unfinished.
    pub plans: Option<&'a PlanChecksums>,
}

/// The CRC-32 of `value` as JSON.
pub(crate) fn checksum(value: &impl Serialize) -> u32 {
    crc32fast::hash(&serde_json::to_vec(value).expect("plans and results are plain data"))
}

/// Part `index` (from 1) of `of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: u64,
    pub of: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, of: 1 };
    const MOST: u64 = 1_000_000;

    /// The number, within the whole job, of this shard's `nth` task.
    ///
    /// Each block of `of` consecutive tasks gives one to each shard. Every block is rotated by a
    /// pseudo-random amount, so that no pattern in the tasks' sizes can favour one shard. Stored
    /// results depend on this formula.
    pub fn task(self, nth: u64) -> u64 {
        let mixed = (nth ^ nth >> 7).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        nth * self.of + (self.index - 1 + mixed) % self.of
    }

    /// How many of `tasks` tasks fall to this shard.
    pub(super) fn task_count(self, tasks: u64) -> u64 {
        let blocks = tasks / self.of;
        blocks + u64::from(self.task(blocks) < tasks)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split_once('/')
            .and_then(|(index, of)| Some(Self { index: index.parse().ok()?, of: of.parse().ok()? }))
            .filter(|shard| (1..=shard.of).contains(&shard.index) && shard.of <= Self::MOST)
            .ok_or_else(|| {
                format!("write I/N with I from 1 to N and N at most {}, such as 3/16", Self::MOST)
            })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shards_cover_every_task_once() {
        for (tasks, of) in [(0, 3), (1, 16), (100, 7), (1000, 16), (5, 1)] {
            let shards = (1..=of).map(|index| Shard { index, of });
            let mut numbers: Vec<u64> = shards
                .flat_map(|shard| (0..shard.task_count(tasks)).map(move |nth| shard.task(nth)))
                .collect();
            numbers.sort_unstable();
            assert_eq!(numbers, (0..tasks).collect::<Vec<_>>());
        }
    }
}
