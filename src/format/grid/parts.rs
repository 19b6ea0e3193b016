//! Blank lines and borders are allowed inside a board, so they part boards only where the shapes or
//! the queens show that they do.

use itertools::Itertools;

use super::layout::Gap;
use crate::{
    board::{Board, MAX_BOARD_SIDE, Piece},
    format::{error::ReadError, reading::Reading, shapes::Size},
};

/// The rows between two gaps, read as a board of their own.
pub(super) struct Stretch {
    pub board: Result<Board, ReadError>,
    size: Size,
}

impl Stretch {
    pub fn new(board: Result<Board, ReadError>, guessed_size: Size) -> Self {
        let size = match &board {
            Ok(board) => Size { rows: board.rows(), columns: board.columns() },
            Err(_) => guessed_size,
        };
        Self { board, size }
    }
}

pub(super) enum Judgement {
    One(Result<Board, ReadError>),
    Several,
}

/// `join` reads all the parts as one board. A verdict that could be wrong comes with a notice.
pub(super) fn judge(
    parts: &[Stretch],
    gap: Gap,
    join: impl FnOnce() -> Result<Board, ReadError>,
    reading: &mut Reading,
) -> Judgement {
    let sizes = || parts.iter().map(|part| part.size);
    let rows: usize = sizes().map(|size| size.rows).sum();
    let is_double_spaced = rows == parts.len();
    let would_be_square = sizes().any(|size| size.columns == rows);
    // Nobody would put gaps there to make one board easier to read.
    let has_odd_gaps = !is_double_spaced && !would_be_square;
    let squares = sizes().filter(|size| size.is_square() && size.rows > 1).count();
    if squares >= 2 || (has_odd_gaps && are_alike(parts)) {
        return Judgement::Several;
    }
    let is_listing = gap == Gap::Blank && is_listing(parts);
    match join() {
        Ok(board) if is_listing && board.validate().is_err() => {
            if would_be_square {
                reading.notice(
                    "blank lines are read as parting solutions; for one board, remove them",
                );
            }
            Judgement::Several
        }
        Ok(board) => {
            if is_listing || (gap == Gap::Blank && has_odd_gaps) {
                reading.notice(
                    "rows with blank lines between them are read as one board; for several, put a \
                     size line such as 3x4 above each",
                );
            }
            Judgement::One(Ok(board))
        }
        Err(_) if is_listing && rows > MAX_BOARD_SIDE => Judgement::Several,
        Err(error) => {
            let widths_differ = !sizes().map(|size| size.columns).all_equal();
            if widths_differ && !would_be_square && sizes().all(|size| size.rows > 1) {
                Judgement::Several
            } else {
                Judgement::One(Err(error))
            }
        }
    }
}

/// Whether the parts that could be read have one size and equally many queens, as solutions do.
fn are_alike(parts: &[Stretch]) -> bool {
    let queens =
        |part: &Stretch| Some((part.size, part.board.as_ref().ok()?.pieces(Piece::Queen).count()));
    let outlines = parts.iter().filter_map(queens).collect_vec();
    outlines.len() > 1
        && outlines.iter().all(|&(size, queens)| queens > 0 && (size, queens) == outlines[0])
}

/// Whether they are just as `list` prints them: sound, sorted, and with the same pawns and holes.
fn is_listing(parts: &[Stretch]) -> bool {
    let follows = |(earlier, later): (&Board, &Board)| {
        earlier.pieces(Piece::Queen).lt(later.pieces(Piece::Queen))
            && earlier.without(Piece::Queen) == later.without(Piece::Queen)
            && later.validate().is_ok()
    };
    are_alike(parts) && parts.iter().flat_map(|part| &part.board).tuple_windows().all(follows)
}
