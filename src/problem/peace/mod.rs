//! Peaceable queens: the two largest equal armies in which no queen attacks one of the other colour.

mod armies;
mod backtrack;
mod camps;
mod colour;
mod fingerprint;
mod lines;
mod local;
mod original_order;
mod shard;
mod standing;
mod terrain;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use armies::Armies;
use fingerprint::{ExactSearch, Fingerprint};
pub(crate) use shard::{PeaceShard, WholeProof};
pub(crate) use standing::{Gain, Standing};
use standing::{PeaceGoal, Referee};
use terrain::Terrain;

use super::Problem;
use crate::{
    Error,
    board::{Board, Piece},
    format,
    rule::{Rule, Rules},
    schedule::{Crew, Method},
    store::{Ledger, Plans, checksum},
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
    /// Where improvements show as they come.
    pub standing: Arc<Standing>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PeaceOutcome {
    pub best: Armies,
    /// How the proof was cut into tasks, if it ran to its end.
    plans: Option<Plans>,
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
    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<PeaceOutcome, Error> {
        let terrain = Terrain::new(&self.board)?;
        let referee =
            Referee::new(&terrain, self.standing.clone(), crew.control(), ledger, self.time_limit)?;
        let crew = crew.portion(if self.all { 0.5 } else { 1.0 });
        let mut plans = unless_cancelled(self.search(&referee, PeaceGoal::Larger, &crew, ledger))?;
        let best = referee.best();
        let mut boards = None;
        if let Some(plans) = plans.as_mut().filter(|_| self.all) {
            let listing = match best.size() {
                0 => Some(Plans::new()),
                size => {
                    unless_cancelled(self.search(&referee, PeaceGoal::Every(size), &crew, ledger))?
                }
            };
            if let Some(listing) = listing {
                plans.extend(
                    listing.into_iter().map(|(name, sum)| (format!("listing {name}"), sum)),
                );
                boards = Some(referee.boards()?);
            }
        }
        Ok(PeaceOutcome { best, plans, boards })
    }
}

impl PeaceRequest {
    fn search(
        &self,
        referee: &Referee,
        goal: PeaceGoal,
        crew: &Crew,
        ledger: &Ledger,
    ) -> Result<Plans, Error> {
        match self.engine {
            PeaceEngine::Auto | PeaceEngine::Lines => {
                lines::search(referee, goal, self.rules, crew, ledger)
            }
            PeaceEngine::Backtrack => {
                announce(crew, "backtrack", "nodes", goal.activity());
                let job = backtrack::Backtrack::new(referee, goal, self.rules);
                run_stage(goal.stage(), &job, referee.terrain, crew, ledger)
            }
        }
    }
}

/// Does an exact search. In a recorded run, says how it was cut into tasks.
fn run_stage(
    stage: &str,
    search: &impl ExactSearch,
    terrain: &Terrain,
    crew: &Crew,
    ledger: &Ledger,
) -> Result<Plans, Error> {
    let mut plans = Plans::new();
    if ledger.is_durable() {
        let fingerprint = Fingerprint::of(search, terrain, ledger.shards());
        let is_original = original_order::is_kept();
        ledger.match_tasks(stage, fingerprint, is_original)?;
        plans = plans_of(stage, search.task_count(), fingerprint, is_original);
    }
    ledger.run(crew, stage, search)?;
    Ok(plans)
}

/// `merge` compares the entries that two shards both have. Shards of the first releases have only
/// `search`, so that entry takes their value only while the tasks are in the original order.
fn plans_of(stage: &str, tasks: u64, fingerprint: u32, is_original: bool) -> Plans {
    let search = if is_original {
        checksum(&(stage, tasks))
    } else {
        checksum(&(stage, tasks, fingerprint))
    };
    Plans::from([("search".to_owned(), search), ("tasks".to_owned(), fingerprint)])
}

fn announce(crew: &Crew, engine: &'static str, unit: &'static str, detail: &str) {
    crew.announce(Method { engine, unit, detail: detail.to_owned(), ..Method::default() });
}

/// A cancelled search is no failure, since its best board stands.
fn unless_cancelled<T>(search: Result<T, Error>) -> Result<Option<T>, Error> {
    match search {
        Ok(result) => Ok(Some(result)),
        Err(error) if error.is_cancelled() => Ok(None),
        Err(error) => Err(error),
    }
}
