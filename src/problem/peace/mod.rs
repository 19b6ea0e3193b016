//! Peaceable queens: the two largest equal armies in which no queen attacks one of the other
//! colour.
//!
//! Queens of one colour may attack each other. On an empty 5×5 board the largest armies have four
//! queens each (OEIS A250000):
//!
//! ```text
//! W . . . W
//! . . B . .
//! . B . B .
//! . . B . .
//! W . . . W
//! ```
//!
//! There are two engines, both forms of branch and bound. [`backtrack`] places one queen after
//! another, and suits small boards. [`lines`] colours whole segments instead, after a
//! [`construction`] and a [`local`] search have given it good armies to beat. Both report to a
//! [`Recorder`], which checks every board with the naive checker.

mod backtrack;
mod colour;
mod construction;
mod fingerprint;
mod lines;
mod local;
mod original_order;
mod peace_board;
mod recorder;
mod shard;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use crate::board::Armies;
use fingerprint::{ExactSearch, Fingerprint};
use peace_board::PeaceBoard;
pub(crate) use recorder::{BestArmies, Gain};
use recorder::{PeaceGoal, Recorder};
pub(crate) use shard::{PeaceShard, WholeProof};

use super::Problem;
use crate::{
    Error,
    board::{Board, Piece},
    format,
    rule::{Rule, Rules},
    schedule::{Method, WorkerPool},
    store::{Ledger, PlanChecksums, checksum},
};

/// How the largest armies are found and proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum PeaceEngine {
    #[default]
    Auto,
    Lines,
    Backtrack,
}

impl PeaceEngine {
    pub fn rules(self) -> &'static [Rule] {
        match self {
            Self::Auto | Self::Lines => &[Rule::Symmetry],
            Self::Backtrack => &[Rule::Symmetry, Rule::RowSkip, Rule::Bound],
        }
    }
}

/// A search for the largest armies on a board.
#[derive(Clone)]
pub(crate) struct PeaceRequest {
    pub board: Board,
    pub engine: PeaceEngine,
    pub rules: Rules,
    /// Also list every optimal board, up to symmetry and colour swap.
    pub all: bool,
    /// In seconds.
    pub time_limit: Option<f64>,
    /// Lets a front end watch the best armies so far.
    pub best_armies: Arc<BestArmies>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PeaceOutcome {
    pub best: Armies,
    /// How the proof was cut into tasks, if it ran to its end.
    plans: Option<PlanChecksums>,
    /// Every optimal board, if they were asked for and that search ended too.
    pub boards: Option<Vec<Armies>>,
}

impl PeaceOutcome {
    /// Whether there are no larger armies: for a shard, in its own part of the search.
    pub fn is_proved(&self) -> bool {
        self.plans.is_some()
    }

    /// Whether it has all that `request` asked for.
    pub fn is_finished(&self, request: &PeaceRequest) -> bool {
        self.is_proved() && request.all == self.boards.is_some()
    }
}

impl Problem for PeaceRequest {
    type Outcome = PeaceOutcome;

    fn validate(&self) -> Result<(), Error> {
        match self.board.pieces(Piece::Queen).next() {
            Some(queen) => Err(Error::new(format!(
                "peace takes pawns and holes, but no fixed queen such as the one on {}",
                queen.name(self.board.rows())
            ))),
            None => Ok(()),
        }
    }

    fn identity(&self) -> String {
        let board = &self.board;
        let engine = match self.engine {
            PeaceEngine::Auto | PeaceEngine::Lines => "lines",
            PeaceEngine::Backtrack => "backtrack",
        };
        format!(
            "peace {}x{}, {engine}{}\n{}",
            board.rows(),
            board.columns(),
            self.rules.symmetry_note(),
            format::grid(board)
        )
    }

    /// Searches until the size is proved, the time is up or the run is cancelled. All three give an outcome.
    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<PeaceOutcome, Error> {
        let peace_board = PeaceBoard::new(&self.board)?;
        let recorder = Recorder::new(
            &peace_board,
            self.best_armies.clone(),
            pool.control(),
            ledger,
            self.time_limit,
        )?;
        let pool = pool.with_share(if self.all { 0.5 } else { 1.0 });
        let mut plans = unless_cancelled(self.search(&recorder, PeaceGoal::Larger, &pool, ledger))?;
        let best = recorder.best();
        let mut boards = None;
        if let Some(plans) = plans.as_mut().filter(|_| self.all) {
            let listing = match best.size() {
                0 => Some(PlanChecksums::new()),
                size => {
                    unless_cancelled(self.search(&recorder, PeaceGoal::Every(size), &pool, ledger))?
                }
            };
            if let Some(listing) = listing {
                plans.extend(
                    listing.into_iter().map(|(name, sum)| (format!("listing {name}"), sum)),
                );
                boards = Some(recorder.boards()?);
            }
        }
        Ok(PeaceOutcome { best, plans, boards })
    }
}

impl PeaceRequest {
    fn search(
        &self,
        recorder: &Recorder,
        goal: PeaceGoal,
        pool: &WorkerPool,
        ledger: &Ledger,
    ) -> Result<PlanChecksums, Error> {
        match self.engine {
            PeaceEngine::Auto | PeaceEngine::Lines => {
                lines::search(recorder, goal, self.rules, pool, ledger)
            }
            PeaceEngine::Backtrack => {
                announce(pool, "backtrack", "nodes", goal.activity());
                let job = backtrack::Backtrack::new(recorder, goal, self.rules);
                run_stage(goal.stage(), &job, recorder.peace_board, pool, ledger)
            }
        }
    }
}

/// Runs an exact search as `stage` of the ledger. With a checkpoint or a shard, it returns
/// checksums of how the search was cut into tasks.
fn run_stage(
    stage: &str,
    search: &impl ExactSearch,
    peace_board: &PeaceBoard,
    pool: &WorkerPool,
    ledger: &Ledger,
) -> Result<PlanChecksums, Error> {
    let mut plans = PlanChecksums::new();
    if ledger.is_durable() {
        let fingerprint = Fingerprint::of(search, peace_board, ledger.shards());
        let is_original = original_order::is_kept();
        ledger.match_tasks(stage, fingerprint, is_original)?;
        plans = plans_of(stage, search.task_count(), fingerprint, is_original);
    }
    ledger.run(pool, stage, search)?;
    Ok(plans)
}

/// The checksums that a shard stores for one stage.
///
/// `merge` compares the entries that two shards both have, and shards of the first releases have
/// only `search`. So `search` gets the value that they have only while the tasks are in their
/// order.
fn plans_of(stage: &str, tasks: u64, fingerprint: u32, is_original: bool) -> PlanChecksums {
    let search = if is_original {
        checksum(&(stage, tasks))
    } else {
        checksum(&(stage, tasks, fingerprint))
    };
    PlanChecksums::from([("search".to_owned(), search), ("tasks".to_owned(), fingerprint)])
}

fn announce(pool: &WorkerPool, engine: &'static str, unit: &'static str, detail: &str) {
    pool.announce(Method { engine, unit, detail: detail.to_owned(), ..Method::default() });
}

/// A cancelled search is no failure, since its best board so far is still an answer.
fn unless_cancelled<T>(search: Result<T, Error>) -> Result<Option<T>, Error> {
    match search {
        Ok(result) => Ok(Some(result)),
        Err(error) if error.is_cancelled() => Ok(None),
        Err(error) => Err(error),
    }
}
