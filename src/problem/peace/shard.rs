//! What a shard of a proof stores, and putting such results together.
//!
//! A finished shard shows that its part of the search has no armies larger than its own best. So none
//! anywhere are larger than the best of all shards, whichever size each began with.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Armies, PeaceOutcome, PeaceRequest, recorder};
use crate::{
    Error,
    board::{Board, naive},
    format,
    problem::Problem,
    store::{PlanChecksums, SHARD_FORMAT, Shard, ShardHeader, checksum},
};

/// What `peace --shard` prints and `merge` reads.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct PeaceShard {
    format: u64,
    /// The release that wrote it. As for a count, 0.1.0 has none and the checksum leaves it out.
    version: Option<String>,
    shard: Shard,
    problem: String,
    /// Absent if the run was stopped.
    proof: Option<PartialProof>,
    checksum: u32,
}

#[derive(Debug, Serialize, Deserialize)]
struct PartialProof {
    plans: PlanChecksums,
    best: Armies,
    /// With `--all`, the boards of that size in this part.
    boards: Option<Vec<Armies>>,
}

impl PeaceShard {
    pub fn new(request: &PeaceRequest, shard: Shard, outcome: &PeaceOutcome) -> Self {
        let plans = outcome.plans.clone().filter(|_| outcome.is_finished(request));
        let proof = plans.map(|plans| PartialProof {
            plans,
            best: outcome.best.clone(),
            boards: outcome.boards.clone(),
        });
        let result = Self {
            format: SHARD_FORMAT,
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            shard,
            problem: request.identity(),
            proof,
            checksum: 0,
        };
        Self { checksum: result.checksum(), ..result }
    }

    fn checksum(&self) -> u32 {
        checksum(&(&self.shard, &self.problem, &self.proof))
    }

    pub fn is_sound(&self) -> bool {
        self.checksum == self.checksum()
    }

    pub fn header(&self) -> ShardHeader<'_> {
        let plans = self.proof.as_ref().map(|proof| &proof.plans);
        ShardHeader { shard: self.shard, problem: &self.problem, plans }
    }
}

/// The outcome that shards add up to.
pub(crate) struct WholeProof {
    pub board: Board,
    pub outcome: PeaceOutcome,
}

impl WholeProof {
    /// `shards` are all those of one proof, finished and in order.
    pub fn of(shards: &[PeaceShard]) -> Result<Self, Error> {
        let (_summary, grid) = shards[0].problem.split_once('\n').unwrap_or_default();
        let board = format::read(grid.as_bytes())?.board;
        let parts =
            || shards.iter().filter_map(|result| Some((result.shard, result.proof.as_ref()?)));
        let is_listing = parts().any(|(_, part)| part.boards.is_some());
        let size = parts().map(|(_, part)| part.best.size()).max().unwrap_or(0);

        let mut faults = Vec::new();
        for (shard, part) in parts() {
            if !part.is_valid_on(&board) {
                faults.push(format!(
                    "shard {shard} is damaged: its armies are not equal and at peace"
                ));
            }
            if is_listing && part.boards.is_none() {
                faults.push(format!("shard {shard} was run without --all, and others with it"));
            }
        }
        if !faults.is_empty() {
            return Err(Error::new(faults.join("; ")));
        }

        // A part whose best is smaller has proved that it holds no board of this size.
        let winners = || parts().map(|(_, part)| part).filter(|part| part.best.size() == size);
        let boards: BTreeSet<&Armies> =
            winners().flat_map(|part| part.boards.iter().flatten()).collect();
        recorder::check_listing_size(boards.len(), size)?;
        let first = winners().next().expect("some part has the greatest size");
        let outcome = PeaceOutcome {
            best: first.best.clone(),
            plans: Some(first.plans.clone()),
            boards: is_listing.then(|| boards.into_iter().cloned().collect()),
        };
        Ok(Self { board, outcome })
    }
}

impl PartialProof {
    fn is_valid_on(&self, board: &Board) -> bool {
        let size = self.best.size();
        self.boards.iter().flatten().chain([&self.best]).all(|Armies { white, black }| {
            white.len() == size && black.len() == size && naive::is_peaceable(board, white, black)
        })
    }
}
