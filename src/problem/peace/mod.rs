//! Peaceable queens: the two largest equal armies in which no queen attacks one of the other colour.

mod armies;
mod backtrack;
mod branch;
mod camps;
mod colour;
mod colouring;
mod local;
mod sieve;
mod standing;
mod terrain;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use armies::Armies;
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
    store::Ledger,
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
    /// Whether the search ran to its end.
    pub proved: bool,
    /// Every optimal board, if they were asked for and that search ended too.
    pub boards: Option<Vec<Armies>>,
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
        let proved = ran_to_its_end(self.search(&referee, PeaceGoal::Larger, &crew, ledger))?;
        let best = referee.best();
        let mut boards = None;
        if proved && self.all {
            let every = PeaceGoal::Every(best.size());
            if best.size() == 0 || ran_to_its_end(self.search(&referee, every, &crew, ledger))? {
                boards = Some(referee.boards()?);
            }
        }
        Ok(PeaceOutcome { best, proved, boards })
    }
}

impl PeaceRequest {
    fn search(
        &self,
        referee: &Referee,
        goal: PeaceGoal,
        crew: &Crew,
        ledger: &Ledger,
    ) -> Result<(), Error> {
        match self.engine {
            PeaceEngine::Auto | PeaceEngine::Lines => {
                colour_lines(referee, goal, self.rules, crew, ledger)
            }
            PeaceEngine::Backtrack => {
                announce(crew, "backtrack", "nodes", goal.activity());
                ledger.run(
                    crew,
                    goal.stage(),
                    &backtrack::Backtrack::new(referee, goal, self.rules),
                )
            }
        }
    }
}

/// The `lines` engine: a constructed start, local search, and then every colouring.
fn colour_lines(
    referee: &Referee,
    goal: PeaceGoal,
    rules: Rules,
    crew: &Crew,
    ledger: &Ledger,
) -> Result<(), Error> {
    let colourings = colouring::Colourings::new(referee, goal, rules);
    if goal == PeaceGoal::Larger {
        announce(crew, "lines", "colourings", "improving a start by local search");
        let starts = camps::build(referee.terrain);
        referee.offer(starts[0].clone());
        let choices = colourings.as_ref().map_or(f64::INFINITY, colouring::Colourings::choices);
        local::improve(referee, &starts, choices, &crew.portion(0.0))?;
    }
    announce(crew, "lines", "colourings", goal.activity());
    match colourings {
        Some(colourings) => ledger.run(crew, goal.stage(), &colourings),
        // The local search has ended, so the armies fill the board and cannot be larger.
        None if goal == PeaceGoal::Larger => Ok(()),
        None => Err(Error::new("the board has too many segments to list its optimal boards")),
    }
}

fn announce(crew: &Crew, engine: &'static str, unit: &'static str, detail: &str) {
    crew.announce(Method { engine, unit, detail: detail.to_owned(), estimate: None });
}

/// A cancelled search is no failure, since its best board stands.
fn ran_to_its_end(search: Result<(), Error>) -> Result<bool, Error> {
    match search {
        Ok(()) => Ok(true),
        Err(error) if error.is_cancelled() => Ok(false),
        Err(error) => Err(error),
    }
}
