//! The pawn map: for each square, the solutions that the board would have with a pawn put there, or
//! with the pawn there taken away.
//!
//! For example, a single row of five squares has no solution with two queens. A pawn in the middle
//! leaves two squares for each queen, which gives 2 × 2 solutions, and the whole map is:
//!
//! ```text
//! 0 3 4 3 0
//! ```
//!
//! [`exact`] counts each changed board, and shares work between boards that have a half in common.
//! [`sample`] estimates all squares at once, by sequential Monte Carlo on the unchanged board.
//! [`scale`] reads a finished map for the front ends.

mod exact;
mod sample;
mod scale;
#[cfg(test)]
mod tests;

pub(crate) use exact::PawnRequest;
pub(crate) use sample::PawnSampler;
pub(crate) use scale::{Change, PawnScale};

use crate::board::{Board, Piece, Square};

/// `board` with a pawn on the free `square`, or without the pawn that stands there.
fn toggled(board: &Board, square: Square) -> Board {
    let mut changed = board.clone();
    changed.set(square, board.get(square).is_none().then_some(Piece::Pawn));
    changed
}
