//! Makes square boards of pieces that are listed by their coordinates.

use itertools::Itertools;

use super::{collector::Collector, error::ReadError};
use crate::board::{Board, Piece, Square, TypedSquare};

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub first: usize,
    pub second: usize,
    pub line: usize,
}

/// How a pair gives a square.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// A row and a column from the top left, which count from this number.
    From(usize),
    /// A rank and a file from the bottom left, which count from 1.
    Chess,
}

#[derive(Clone, Copy)]
pub(super) struct Listed {
    pub piece: Piece,
    pub at: Pair,
    pub notation: Notation,
}

impl Listed {
    pub fn put(&self, board: &mut Board) -> Result<(), ReadError> {
        let Pair { first, second, line } = self.at;
        let side = board.rows();
        let square = match self.notation {
            Notation::Chess => {
                TypedSquare::Chess { column: second - 1, rank: first }.on(side, side)
            }
            Notation::From(origin) => {
                let last = side + origin - 1;
                if first.min(second) < origin || first.max(second) > last {
                    return Err(ReadError::at(
                        line,
                        format!(
                            "square {first},{second} is off the board, whose rows and columns run \
                         from {origin} to {last}"
                        ),
                    ));
                }
                Ok(Square::new(first - origin, second - origin))
            }
        };
        let added = square.and_then(|square| board.add(square, self.piece));
        added.map_err(|error| ReadError::from(error).near(line))
    }
}

/// The side of the least board that holds the `pieces`.
pub(super) fn least_side(pieces: &[Listed]) -> usize {
    let reach = |Listed { at, notation, .. }: &Listed| {
        at.first.max(at.second).saturating_add(usize::from(*notation == Notation::From(0)))
    };
    pieces.iter().map(reach).max().unwrap_or(0).max(1)
}

/// Adds the board of the `pieces`, or a board for each of the solutions that they are. Without a
/// `side` a board ends at its farthest piece, and a notice gives the `cure` if that is in doubt.
pub(super) fn add_boards(
    pieces: &[Listed],
    side: Option<usize>,
    cure: &str,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let side_of = |pieces: &[Listed]| side.unwrap_or_else(|| least_side(pieces));
    let is_solution = |queens: &&[Listed]| {
        queens.len() == side_of(queens) && queens.iter().all(|queen| queen.piece == Piece::Queen)
    };
    let fills_rows = |queens: &&[Listed]| queens.iter().map(|queen| queen.at.first).all_unique();
    let apart = |lines: usize| {
        pieces.chunk_by(|one, next| next.at.line - one.at.line < lines).collect_vec()
    };
    // Solutions take a line each, or a paragraph each, or just follow each other.
    let in_turn = pieces.chunks(side_of(pieces).max(1)).collect_vec();
    let mut ways = [apart(1), apart(2)]
        .into_iter()
        .chain(in_turn.iter().all(fills_rows).then(|| in_turn.clone()));
    let solutions =
        ways.find(|boards| boards.len() < pieces.len() && boards.iter().all(is_solution));
    if side.is_none() && solutions.is_none() && !is_solution(&pieces) {
        collector.notice(format!(
            "no size is given, so the board ends at the farthest piece; for another side {cure}"
        ));
    }
    let boards = solutions.unwrap_or_else(|| vec![pieces]);
    collector.expect(boards.len())?;
    boards.into_iter().try_for_each(|pieces| {
        let line = |piece: Option<&Listed>| piece.map_or(1, |piece| piece.at.line);
        collector.add(line(pieces.first())..=line(pieces.last()), board(side_of(pieces), pieces))
    })
}

fn board(side: usize, pieces: &[Listed]) -> Result<Board, ReadError> {
    let mut board = Board::empty(side, side)?;
    pieces.iter().try_for_each(|piece| piece.put(&mut board))?;
    Ok(board)
}
