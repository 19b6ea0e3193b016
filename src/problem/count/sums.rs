//! What a count gives.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Count, board::Place, store::PlanChecksums};

/// The solutions with one number of queens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SizeCount {
    pub queens: usize,
    pub solutions: Count,
}

/// A count, or one shard's part of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sums {
    /// By the number of queens, the solutions that each symmetry leaves unchanged, added up.
    pub by_queens: BTreeMap<usize, Count>,
    /// The symmetries that were summed over: by Burnside's lemma, what to divide by.
    pub symmetries: usize,
    pub plans: PlanChecksums,
    #[serde(skip)]
    pub index_seconds: Option<f64>,
}

impl Sums {
    /// The most queens that some solution has.
    pub fn most_queens(&self) -> usize {
        self.by_queens.iter().rev().find(|(_, sum)| !sum.is_zero()).map_or(0, |(&queens, _)| queens)
    }

    /// The answer to a question about `place` queens, by rising queens.
    pub fn answer(&self, place: Place) -> Vec<SizeCount> {
        let most = self.most_queens();
        let sizes = match place {
            Place::Exactly(queens) => queens..=queens,
            Place::Max => most..=most,
            Place::All => 0..=most,
        };
        let solutions = |queens| {
            self.by_queens
                .get(&queens)
                .map_or_else(Count::default, |sum| Count(&sum.0 / self.symmetries))
        };
        sizes.map(|queens| SizeCount { queens, solutions: solutions(queens) }).collect()
    }
}
