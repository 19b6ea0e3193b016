//! A number of solutions for each square, counted or sampled. The heat map and the pawn map both
//! have this form.

mod sample;

pub(crate) use sample::{MapSampler, MapSampling, SampledBoard};

use super::{
    Problem, Question,
    count::CountOptions,
    estimate::{Effort, SampleRequest, Sampled, Updates, brief_search, error_percent, ln_count},
    find::resolve_puzzle,
};
use crate::{
    Count, Error,
    board::{Board, Piece, Place, Puzzle},
    figures::{counted, grouped},
    schedule::WorkerPool,
    store::Ledger,
};

/// What is known of a number of solutions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum MapFigure {
    Exact(Count),
    Sampled(Sampled),
    /// A sample met none, which does not show that there is none.
    Unsampled,
}

impl MapFigure {
    pub fn zero() -> Self {
        Self::Exact(Count::default())
    }

    pub fn of_sample(sampled: Option<Sampled>) -> Self {
        sampled.map_or(Self::Unsampled, Self::Sampled)
    }

    /// The logarithm, if there are known to be solutions.
    pub fn ln(&self) -> Option<f64> {
        match self {
            Self::Exact(count) => (!count.is_zero()).then(|| ln_count(count)),
            Self::Sampled(sampled) => Some(sampled.ln),
            Self::Unsampled => None,
        }
    }

    /// One standard error as a share, if it is sampled.
    pub fn error(&self) -> Option<f64> {
        match self {
            Self::Sampled(sampled) => Some(sampled.error),
            Self::Exact(_) | Self::Unsampled => None,
        }
    }

    /// For running text.
    pub fn describe(&self) -> String {
        match self {
            Self::Exact(count) => grouped(count),
            Self::Sampled(sampled) => sampled.describe(),
            Self::Unsampled => "none sampled".to_owned(),
        }
    }
}

/// The number of queens that a map is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MapQueens {
    /// Fixed ones included.
    pub count: usize,
    /// Whether the most that fit were asked for, and these are only the most that were sampled.
    pub may_fit_more: bool,
}

impl MapQueens {
    /// Under `max` and `all`, the most queens that fit.
    pub(super) fn exact(
        question: &Question,
        options: CountOptions,
        pool: &WorkerPool,
    ) -> Result<Self, Error> {
        let added = resolve_puzzle(question, options, pool)?.queens;
        Ok(Self { count: added + question.board.pieces(Piece::Queen).count(), may_fit_more: false })
    }

    /// The puzzle of finishing `board` with these queens. Fails if its fixed queens attack each other.
    pub(super) fn puzzle(self, board: &Board) -> Result<Puzzle, Error> {
        Question { board: board.clone(), place: Place::Exactly(self.count), unique: false }
            .largest_puzzle()
    }

    /// Under `max` and `all`, the most queens that an estimate meets.
    pub(super) fn sampled(
        question: &Question,
        options: CountOptions,
        pool: &WorkerPool,
    ) -> Result<Self, Error> {
        if let Place::Exactly(queens) = question.place {
            return Ok(Self { count: queens, may_fit_more: false });
        }
        let question = Question { board: question.board.clone(), place: Place::Max, unique: false };
        let request = SampleRequest {
            question: question.clone(),
            effort: Effort::Quick,
            updates: Updates::UNWATCHED,
        };
        let most = request.solve(&pool.with_share(0.0), &Ledger::default())?;
        let may_fit_more = most.may_fit_more
            && brief_search(&question, options, pool)?.is_none_or(|best| best.bound > most.queens);
        Ok(Self { count: most.queens, may_fit_more })
    }
}

/// A heat map or a pawn map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SquareMap {
    pub queens: MapQueens,
    /// The solutions of the board as it is.
    pub whole: MapFigure,
    /// In reading order; `None` where the question does not arise, or has no answer yet.
    pub squares: Vec<Option<MapFigure>>,
}

impl SquareMap {
    /// Whether any figure comes from a sample.
    pub fn is_sampled(&self) -> bool {
        let mut figures = self.squares.iter().flatten().chain([&self.whole]);
        figures.any(|figure| !matches!(figure, MapFigure::Exact(_)))
    }

    /// The board's own solutions and how far the squares can be trusted.
    pub fn describe(&self) -> String {
        let solutions = match &self.whole {
            MapFigure::Exact(count) => counted(count, "solution"),
            MapFigure::Sampled(whole) => format!("{} solutions", whole.describe()),
            MapFigure::Unsampled => "no solution was sampled".to_owned(),
        };
        let mut words = format!("{solutions} with {}", counted(self.queens.count, "queen"));
        if self.queens.may_fit_more {
            words += " (the most sampled; more may fit)";
        }
        if let Some(error) = self.typical_error() {
            words += &format!(", a typical square ± {}", error_percent(error));
        }
        words
    }

    /// The median error of the sampled squares.
    pub fn typical_error(&self) -> Option<f64> {
        let mut errors: Vec<f64> =
            self.squares.iter().flatten().filter_map(MapFigure::error).collect();
        errors.sort_by(f64::total_cmp);
        errors.get(errors.len() / 2).copied()
    }
}

#[cfg(test)]
impl SquareMap {
    /// Asserts that this sampled map is close to the `exact` one, and as close as its errors say.
    pub(super) fn assert_estimates(&self, exact: &Self) {
        let mut deviations = Vec::new();
        let figures = self.squares.iter().zip(&exact.squares);
        for (sampled, exact) in
            figures.chain([(&Some(self.whole.clone()), &Some(exact.whole.clone()))])
        {
            match (sampled, exact.as_ref().and_then(MapFigure::ln)) {
                (Some(MapFigure::Sampled(sampled)), Some(ln)) => {
                    deviations.push((libm::exp(ln - sampled.ln) - 1.0).abs() / sampled.error);
                }
                (Some(MapFigure::Unsampled), ln) => assert_eq!(ln, None),
                _ => assert_eq!(sampled, exact),
            }
        }
        deviations.sort_by(f64::total_cmp);
        assert!(
            self.typical_error().is_some_and(|error| error < 0.03),
            "{:?}",
            self.typical_error()
        );
        assert!(deviations[deviations.len() / 2] < 2.5, "{deviations:?}");
        assert!(deviations[deviations.len() - 1] < 5.0, "{deviations:?}");
    }
}
