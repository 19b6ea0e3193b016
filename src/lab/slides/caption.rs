//! What a slide says about where its figures come from.

use itertools::Itertools;

use crate::{
    board::{Board, Piece, Place},
    figures::counted,
    problem::Question,
};

/// Up to this many pieces of a kind are named by their squares.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    /// The board in words, or whatever else was run.
    pub subject: String,
    pub settings: String,
    /// Drawn small if it has pieces. A tree needs it to name its squares.
    pub board: Option<Board>,
    /// Why the figures cannot be trusted, if so.
    pub warning: Option<String>,
}

impl Caption {
    /// The subject reads like `8 queens on the 8×8 board with a pawn on d7`.
    pub fn of(question: &Question, settings: String) -> Self {
        let board = &question.board;
        let queens = match question.place {
            Place::Exactly(queens) => counted(queens, "queen"),
            Place::Max => "The most queens".to_owned(),
            Place::All => "Any number of queens".to_owned(),
        };
        let kinds = [(Piece::Pawn, "pawn"), (Piece::Hole, "hole"), (Piece::Queen, "fixed queen")];
        let pieces = kinds.into_iter().filter_map(|(piece, noun)| describe(board, piece, noun));
        let size = format!("{}×{}", board.rows(), board.columns());
        let subject = match pieces.format(" and ").to_string() {
            pieces if pieces.is_empty() => format!("{queens} on the empty {size} board"),
            pieces => format!("{queens} on the {size} board with {pieces}"),
        };
        Self { subject, settings, board: Some(board.clone()), warning: None }
    }

    /// With the name of the board's file or preset, or of the program, in front.
    pub fn named(self, name: &str) -> Self {
        let subject = [name, &self.subject].iter().filter(|part| !part.is_empty()).join(": ");
        Self { subject, ..self }
    }
}

fn describe(board: &Board, piece: Piece, noun: &str) -> Option<String> {
    let squares = || board.pieces(piece).map(|square| square.name(board.rows())).join(", ");
    match board.pieces(piece).count() {
        0 => None,
        1 => Some(format!("a {noun} on {}", squares())),
        2..=MOST_NAMED => Some(format!("{noun}s on {}", squares())),
        many => Some(counted(many, noun)),
    }
}
