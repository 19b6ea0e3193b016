//! Peaceable queens: the two largest equal armies in which no queen attacks one of the other colour.

mod backtrack;
mod branch;
mod camps;
mod colouring;
mod local;
mod sieve;
mod standing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
pub(crate) use standing::Standing;
use standing::{Goal, Referee};

use super::Problem;
use crate::{
    Error,
    board::{Board, Lines, Piece, Puzzle, Square, Symmetry},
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

/// The queens of both colours, each in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Armies {
    pub white: Vec<Square>,
    pub black: Vec<Square>,
}

impl Armies {
    /// The size of the smaller army.
    pub fn size(&self) -> usize {
        self.white.len().min(self.black.len())
    }

    /// The armies on `board` as a grid, with `W` and `B` for the queens.
    pub fn grid(&self, board: &Board) -> String {
        format::draw(board, |square| match square {
            _ if self.white.contains(&square) => 'W',
            _ if self.black.contains(&square) => 'B',
            _ => format::symbol(board.get(square)),
        })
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

/// A board as the peace searches see it.
struct Terrain {
    board: Board,
    lines: Lines,
    /// The board's symmetries, the identity first.
    group: Vec<Symmetry>,
}

impl Terrain {
    fn new(board: &Board) -> Result<Self, Error> {
        Ok(Self {
            board: board.clone(),
            lines: Lines::of(&Puzzle::new(board, 0)?),
            group: board.symmetries(),
        })
    }

    /// For each symmetry that a search may use, where each free square goes.
    fn images(&self, rules: Rules) -> Vec<(Symmetry, Vec<usize>)> {
        let (squares, board) = (&self.lines.squares, &self.board);
        let usable = &self.group[..if rules.has(Rule::Symmetry) { self.group.len() } else { 1 }];
        let image = |symmetry: Symmetry, square: Square| {
            squares.partition_point(|&other| {
                other < symmetry.apply(square, board.rows(), board.columns())
            })
        };
        usable
            .iter()
            .map(|&symmetry| {
                (symmetry, squares.iter().map(|&square| image(symmetry, square)).collect())
            })
            .collect()
    }

    /// The armies on these free squares.
    fn armies(
        &self,
        white: impl IntoIterator<Item = usize>,
        black: impl IntoIterator<Item = usize>,
    ) -> Armies {
        let square = |index: usize| self.lines.squares[index];
        Armies {
            white: white.into_iter().map(square).collect(),
            black: black.into_iter().map(square).collect(),
        }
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
        let finished = |result: Result<(), Error>| match result {
            Err(error) if !error.is_cancelled() => Err(error),
            result => Ok(result.is_ok()),
        };
        let proving = crew.portion(if self.all { 0.5 } else { 1.0 });
        let proved = finished(self.search(&referee, Goal::Larger, &proving, ledger))?;
        let best = referee.best();
        let listed = proved
            && self.all
            && (best.size() == 0
                || finished(self.search(&referee, Goal::Every(best.size()), &proving, ledger))?);
        Ok(PeaceOutcome { best, proved, boards: listed.then(|| referee.boards()).transpose()? })
    }
}

impl PeaceRequest {
    fn search(
        &self,
        referee: &Referee,
        goal: Goal,
        crew: &Crew,
        ledger: &Ledger,
    ) -> Result<(), Error> {
        let (stage, doing) = match goal {
            Goal::Larger => ("proof", "proving that no army is larger"),
            Goal::Every(_) => ("boards", "listing the optimal boards"),
        };
        let announce = |engine, unit, detail: &str| {
            crew.announce(Method { engine, unit, detail: detail.to_owned(), estimate: None })
        };
        if self.engine == PeaceEngine::Backtrack {
            announce("backtrack", "nodes", doing);
            return ledger.run(crew, stage, &backtrack::Backtrack::new(referee, goal, self.rules));
        }
        let colourings = colouring::Colourings::new(referee, goal, self.rules);
        if goal == Goal::Larger {
            announce("lines", "colourings", "improving a start by local search");
            let starts = camps::build(referee.terrain);
            referee.offer(starts[0].clone());
            let choices = colourings.as_ref().map_or(f64::INFINITY, colouring::Colourings::choices);
            local::improve(referee, &starts, choices, &crew.portion(0.0))?;
        }
        announce("lines", "colourings", doing);
        match colourings {
            Some(colourings) => ledger.run(crew, stage, &colourings),
            // The local search has ended, so the armies fill the board and cannot be larger.
            None if goal == Goal::Larger => Ok(()),
            None => Err(Error::new("the board has too many segments to list its optimal boards")),
        }
    }
}
