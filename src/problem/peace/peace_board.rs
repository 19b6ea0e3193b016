//! A board as the peace searches see it: numbered free squares, their segments and their symmetries.

use super::Armies;
use crate::{
    Error,
    board::{Board, Lines, Puzzle, Square, Symmetry},
    rule::{Rule, Rules},
};

/// Searches name a free square by its index in `lines.squares`.
pub(super) struct PeaceBoard {
    pub board: Board,
    pub lines: Lines,
    /// The board's symmetries, the identity first.
    pub group: Vec<Symmetry>,
}

/// What a symmetry does to the free squares.
pub(super) struct SquareImages {
    pub transposes: bool,
    /// For each free square, where it goes.
    pub squares: Vec<usize>,
}

impl PeaceBoard {
    pub fn new(board: &Board) -> Result<Self, Error> {
        Ok(Self {
            board: board.clone(),
            lines: Lines::of(&Puzzle::new(board, 0)?),
            group: board.symmetries(),
        })
    }

    /// One for each symmetry that a search may use, which is none without the `symmetry` rule.
    pub fn images(&self, rules: Rules) -> Vec<SquareImages> {
        if !rules.has(Rule::Symmetry) {
            return Vec::new();
        }
        self.group.iter().map(|&symmetry| self.images_under(symmetry)).collect()
    }

    fn images_under(&self, symmetry: Symmetry) -> SquareImages {
        let squares = &self.lines.squares;
        let number_of_image = |&square: &Square| {
            let image = symmetry.apply(square, self.board.rows(), self.board.columns());
            squares.partition_point(|&other| other < image)
        };
        SquareImages {
            transposes: symmetry.transpose,
            squares: squares.iter().map(number_of_image).collect(),
        }
    }

    /// The armies on these free squares.
    pub fn armies(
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
