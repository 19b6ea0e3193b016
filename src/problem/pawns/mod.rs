//! The pawn map: for each square, the solutions with a pawn put there or its pawn taken away.

mod change;
mod exact;
mod sample;
#[cfg(test)]
mod tests;

pub(crate) use change::{Change, PawnScale};
pub(crate) use exact::PawnRequest;
pub(crate) use sample::PawnEstimateRequest;

use crate::board::{Board, Piece, Square};

/// `board` with a pawn on the free `square`, or without the pawn that stands there.
fn toggled(board: &Board, square: Square) -> Board {
    let mut changed = board.clone();
    changed.set(square, board.get(square).is_none().then_some(Piece::Pawn));
    changed
}
