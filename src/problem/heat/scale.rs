//! Reads a heat map: how warm each square is, and which always or never hold a queen.

use crate::{
    board::{Board, Square},
    format::{Picture, Shade},
    problem::map::{MapFigure, SquareMap},
};

const HOTTEST: [u8; 3] = [235, 95, 50];

/// A heat map with its hottest free square.
pub(crate) struct HeatScale<'a> {
    map: &'a SquareMap,
    board: &'a Board,
    hottest: f64,
}

impl<'a> HeatScale<'a> {
    pub fn new(map: &'a SquareMap, board: &'a Board) -> Self {
        let mut scale = Self { map, board, hottest: 0.0 };
        scale.hottest =
            scale.free_squares().map(|(_, figure)| scale.share(figure)).fold(0.0, f64::max);
        scale
    }

    /// The squares without a piece, with their figures.
    pub fn free_squares(&self) -> impl Iterator<Item = (Square, &'a MapFigure)> {
        let free = self.board.squares().filter(|&square| self.board.get(square).is_none());
        free.filter_map(|square| {
            Some((square, self.map.squares[self.board.index(square)].as_ref()?))
        })
    }

    /// The part of all solutions that `figure` is.
    pub fn share(&self, figure: &MapFigure) -> f64 {
        figure.ln().zip(self.map.whole.ln()).map_or(0.0, |(part, whole)| libm::exp(part - whole))
    }

    /// From 0 to 1, which is the hottest free square.
    pub fn warmth(&self, figure: &MapFigure) -> f64 {
        if self.hottest > 0.0 { self.share(figure) / self.hottest } else { 0.0 }
    }

    /// Whether no solution has a queen on the square. A sample cannot show that.
    pub fn is_never(&self, figure: &MapFigure) -> bool {
        *figure == MapFigure::zero()
    }

    pub fn is_always(&self, figure: &MapFigure) -> bool {
        matches!(figure, MapFigure::Exact(count) if !count.is_zero()) && *figure == self.map.whole
    }

    pub fn never(&self) -> Vec<Square> {
        self.free_squares()
            .filter(|(_, figure)| self.is_never(figure))
            .map(|(square, _)| square)
            .collect()
    }

    pub fn always(&self) -> Vec<Square> {
        self.free_squares()
            .filter(|(_, figure)| self.is_always(figure))
            .map(|(square, _)| square)
            .collect()
    }

    pub fn svg(&self) -> String {
        let mut shades = vec![None; self.map.squares.len()];
        for (square, figure) in self.free_squares() {
            shades[self.board.index(square)] = Some(self.shade(figure));
        }
        let caption = ["Solutions with a queen on each square".to_owned(), self.map.describe()];
        Picture { shades: &shades, caption: &caption, ..Picture::of(self.board) }.svg()
    }

    fn shade(&self, figure: &MapFigure) -> Shade {
        let label = match figure {
            _ if self.is_never(figure) => "never".to_owned(),
            _ if self.is_always(figure) => "always".to_owned(),
            MapFigure::Exact(_) => format!("{:.1}%", 100.0 * self.share(figure)),
            MapFigure::Sampled(_) => format!("~{:.0}%", 100.0 * self.share(figure)),
            MapFigure::Unsampled => "?".to_owned(),
        };
        let title = match (figure, &self.map.whole) {
            (MapFigure::Exact(count), MapFigure::Exact(all)) => {
                format!("{count} of {all} solutions")
            }
            _ => format!("solutions: {}", figure.describe()),
        };
        let fill = if figure.ln().is_some() {
            Shade::tint(HOTTEST, self.warmth(figure))
        } else {
            Shade::BLANK
        };
        Shade { fill, label, title, is_marked: false }
    }
}
