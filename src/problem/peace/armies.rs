//! A white and a black army.

use serde::{Deserialize, Serialize};

use crate::{
    board::{Board, Square},
    format,
};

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
