//! Reads a pawn map: which squares give more or fewer solutions, by how much, and which is best.

use std::cmp::Ordering;

use crate::{
    board::{Board, Piece, Square},
    figures::compact,
    format::{Picture, Shade},
    problem::map::{MapFigure, SquareMap},
};

const MORE: [u8; 3] = [42, 157, 143];
const FEWER: [u8; 3] = [231, 111, 60];

/// What one square's change does. A strength is from 0 to 1, beside the strongest of its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    More {
        strength: f64,
    },
    Same,
    Fewer {
        strength: f64,
    },
    /// No solution was sampled.
    Unknown,
}

/// A pawn map with its extremes. Strengths go by the logarithm, so that doubling and halving match.
pub(crate) struct PawnScale<'a> {
    map: &'a SquareMap,
    board: &'a Board,
    /// The logarithm of the board's own solutions; without any, of half a solution.
    ln_base: f64,
    highest: Option<&'a MapFigure>,
    /// The lowest figure that is not 0.
    lowest: Option<&'a MapFigure>,
}

/// Exact figures are told apart beyond the digits of a float.
fn compare(a: &MapFigure, b: &MapFigure) -> Ordering {
    let ln = |figure: &MapFigure| figure.ln().unwrap_or(f64::NEG_INFINITY);
    match (a, b) {
        (MapFigure::Exact(a), MapFigure::Exact(b)) => a.cmp(b),
        _ => ln(a).total_cmp(&ln(b)),
    }
}

impl<'a> PawnScale<'a> {
    pub fn new(map: &'a SquareMap, board: &'a Board) -> Self {
        let solvable = || map.squares.iter().flatten().filter(|figure| figure.ln().is_some());
        Self {
            map,
            board,
            ln_base: map.whole.ln().unwrap_or(-std::f64::consts::LN_2),
            highest: solvable().max_by(|a, b| compare(a, b)),
            lowest: solvable().min_by(|a, b| compare(a, b)),
        }
    }

    /// The figure of the best squares, unless no change has a solution.
    pub fn highest(&self) -> Option<&'a MapFigure> {
        self.highest
    }

    pub fn is_best(&self, figure: &MapFigure) -> bool {
        self.highest.is_some_and(|highest| compare(figure, highest).is_eq())
    }

    /// The squares whose change leaves the most solutions.
    pub fn best(&self) -> Vec<Square> {
        let board = self.board;
        let is_best = |&square: &Square| {
            self.map.squares[board.index(square)]
                .as_ref()
                .is_some_and(|figure| self.is_best(figure))
        };
        board.squares().filter(is_best).collect()
    }

    pub fn change(&self, figure: &MapFigure) -> Change {
        let strength =
            |extreme: Option<&MapFigure>| match figure.ln().zip(extreme.and_then(MapFigure::ln)) {
                Some((ln, extreme)) if extreme != self.ln_base => {
                    ((ln - self.ln_base) / (extreme - self.ln_base)).clamp(0.0, 1.0)
                }
                _ => 1.0,
            };
        match compare(figure, &self.map.whole) {
            _ if *figure == MapFigure::Unsampled => Change::Unknown,
            Ordering::Greater => Change::More { strength: strength(self.highest) },
            Ordering::Equal => Change::Same,
            Ordering::Less => Change::Fewer { strength: strength(self.lowest) },
        }
    }

    /// `figure` as a multiple of the board's own solutions, if it has any.
    pub fn factor(&self, figure: &MapFigure) -> Option<f64> {
        let ln_whole = self.map.whole.ln()?;
        match figure {
            MapFigure::Unsampled => None,
            _ => Some(figure.ln().map_or(0.0, |ln| libm::exp(ln - ln_whole))),
        }
    }

    /// A few characters for a square: `+35%`, `-8%` or `×12`. Where the
    /// board has no solutions to compare with, the number itself.
    pub fn label(&self, figure: &MapFigure) -> String {
        match self.factor(figure) {
            _ if *figure == MapFigure::Unsampled => "?".to_owned(),
            None => compact(figure.ln().map_or(0.0, libm::exp)).replace(' ', ""),
            Some(0.0) => "none".to_owned(),
            Some(factor @ ..1.995) => format!("{:+.0}%", 100.0 * (factor - 1.0)),
            Some(factor @ ..9.95) => format!("×{factor:.1}"),
            Some(factor) => format!("×{}", compact(factor).replace(' ', "")),
        }
    }

    /// `best: a pawn on d4 gives 1,306`.
    pub fn describe_best(&self) -> String {
        let Some(highest) = self.highest else {
            let how_sure = if self.map.is_sampled() { "was sampled" } else { "exists" };
            return format!("no solution {how_sure} after any one change");
        };
        let best = self.best();
        let piece = self.board.get(best[0]);
        let what = if piece == Some(Piece::Pawn) { "no pawn" } else { "a pawn" };
        let others = match best.len() - 1 {
            0 => String::new(),
            others => format!(" (tied with {others} more)"),
        };
        let name = best[0].name(self.board.rows());
        format!("best: {what} on {name}{others} gives {}", highest.describe())
    }

    pub fn svg(&self) -> String {
        let caption = [
            "Solutions with a pawn added or taken away".to_owned(),
            format!("as it is: {}", self.map.describe()),
            self.describe_best(),
        ];
        Picture { shades: &self.shades(), caption: &caption, ..Picture::of(self.board) }.svg()
    }

    fn shades(&self) -> Vec<Option<Shade>> {
        let board = self.board;
        let shade = |(square, figure): (Square, &Option<MapFigure>)| {
            let figure = figure.as_ref()?;
            let fill = match self.change(figure) {
                Change::More { strength } => Shade::tint(MORE, strength),
                Change::Fewer { strength } => Shade::tint(FEWER, strength),
                Change::Same | Change::Unknown => Shade::BLANK,
            };
            let which =
                if board.get(square) == Some(Piece::Pawn) { "without this" } else { "with a" };
            Some(Shade {
                fill,
                label: self.label(figure),
                title: format!("solutions {which} pawn: {}", figure.describe()),
                is_marked: self.is_best(figure),
            })
        };
        board.squares().zip(&self.map.squares).map(shade).collect()
    }
}
