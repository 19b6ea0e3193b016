//! Uses a board's symmetries by cutting it into *parts*: smaller puzzles whose solutions each count
//! several times. On the empty 4×4 board, for example, a queen in one corner stands for a queen in
//! any of the four.

use serde::{Deserialize, Serialize};

use crate::board::{Puzzle, Square, Symmetry, bits};

/// A puzzle whose solutions each stand for `weight` solutions of a larger one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub puzzle: Puzzle,
    pub weight: u64,
    /// How `puzzle` is turned from the board that the user sees.
    pub turn: Symmetry,
    /// The queens that were fixed to make this part, as the user sees them.
    pub fixed: Vec<Square>,
}

impl Part {
    pub fn whole(puzzle: &Puzzle) -> Self {
        Self { puzzle: puzzle.clone(), weight: 1, turn: Symmetry::IDENTITY, fixed: Vec::new() }
    }

    /// This part, which must not be turned yet, to be walked in another direction.
    pub fn turned(&self, turn: Symmetry) -> Self {
        Self { puzzle: self.puzzle.transformed(turn), turn, ..self.clone() }
    }

    /// The direction in which the rows of `puzzle` follow each other on the user's board.
    pub fn direction_name(&self) -> &'static str {
        match (self.turn.transpose, self.turn.flip_rows) {
            (false, false) => "top down",
            (false, true) => "bottom up",
            (true, false) => "left to right",
            (true, true) => "right to left",
        }
    }

    /// Where a square of the user's board is in `puzzle`.
    pub fn turned_square(&self, square: Square) -> Square {
        let (rows, columns) = self.turn.inverse().shape(self.puzzle.height(), self.puzzle.width);
        self.turn.apply(square, rows, columns)
    }

    /// Where a square of `puzzle` is on the user's board.
    pub fn unturned(&self, square: Square) -> Square {
        self.turn.inverse().apply(square, self.puzzle.height(), self.puzzle.width)
    }

    /// Its fixed queens and `queens` of `puzzle`, on the user's board.
    pub fn position(&self, queens: &[Square]) -> impl Iterator<Item = Square> {
        self.fixed.iter().copied().chain(queens.iter().map(|&queen| self.unturned(queen)))
    }

    /// Cuts this part into parts whose weighted counts add up to its own. `group` is symmetries of
    /// its puzzle that form a group.
    ///
    /// It takes the orbits of `squares` in turn. Each solution has a first orbit with a queen in
    /// it, and of the symmetric ways to fill that orbit only one is kept. Once there are `enough`
    /// parts, the rest stays in one piece.
    pub fn reduce(mut self, group: &[Symmetry], squares: &[Square], enough: usize) -> Vec<Self> {
        let mut parts = Vec::new();

        for &square in squares {
            if group.len() == 1 || self.puzzle.queens == 0 || parts.len() >= enough {
                break;
            }
            if !self.puzzle.is_free(square) {
                continue;
            }
            let orbit = self.orbit(square, group);
            for subset in 1..1u64 << orbit.len() {
                let queens: Vec<Square> = bits::ones(subset).map(|index| orbit[index]).collect();
                let Some(mut part) = self.with_queens(&queens) else { continue };
                let Some(keeping) = self.stabiliser_if_least(&queens, group) else { continue };
                part.weight *= (group.len() / keeping.len()) as u64;
                orbit.iter().for_each(|&square| part.puzzle.close(square));
                // Parts with more queens fixed are too small to be worth cutting again.
                if part.fixed.len() == 1 {
                    parts.extend(part.reduce(
                        &keeping,
                        squares,
                        enough.saturating_sub(parts.len()) / 4,
                    ));
                } else {
                    parts.push(part);
                }
            }
            orbit.iter().for_each(|&square| self.puzzle.close(square));
            if self.puzzle.capacity() < self.puzzle.queens {
                return parts;
            }
        }
        parts.push(self);
        parts
    }

    fn orbit(&self, square: Square, group: &[Symmetry]) -> Vec<Square> {
        let image =
            |symmetry: &Symmetry| symmetry.apply(square, self.puzzle.height(), self.puzzle.width);
        let mut orbit: Vec<Square> = group.iter().map(image).collect();
        orbit.sort_unstable();
        orbit.dedup();
        orbit
    }

    /// The symmetries that leave `queens` in place, unless one maps them to an earlier set.
    fn stabiliser_if_least(&self, queens: &[Square], group: &[Symmetry]) -> Option<Vec<Symmetry>> {
        let image =
            |symmetry: &Symmetry| symmetry.image(queens, self.puzzle.height(), self.puzzle.width);
        let is_least = group.iter().all(|symmetry| &image(symmetry)[..] >= queens);
        is_least
            .then(|| group.iter().copied().filter(|symmetry| image(symmetry) == queens).collect())
    }

    /// This part with `queens` fixed, if they fit.
    fn with_queens(&self, queens: &[Square]) -> Option<Self> {
        let mut part = self.clone();
        for &queen in queens {
            if part.puzzle.queens == 0 || !part.puzzle.is_free(queen) {
                return None;
            }
            part.puzzle.fix(queen);
            part.fixed.push(queen);
        }
        Some(part)
    }
}
