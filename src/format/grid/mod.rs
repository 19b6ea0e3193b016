//! Grids as people type, paste and export them.
//!
//! `legend` puts the rows into the usual symbols, `layout` tells rows from what surrounds them,
//! `several` finds where one board ends and the next begins, and `single` reads each.

mod layout;
mod legend;
mod parts;
mod rows;
mod several;
mod single;

use super::{
    error::ReadError,
    reading::Reading,
    symbols::symbol,
    text::{Line, Rewritten},
};
use crate::board::{Board, Square};

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Result<(), ReadError> {
    match legend::translate(lines, reading)? {
        Some(translated) => several::read(&Rewritten::lines(&translated), reading),
        None => several::read(lines, reading),
    }
}

/// How many runs of two or more plain rows there are. It takes a small part of the time of reading
/// them, so a file of far too many boards can be refused at once.
pub(super) fn plain_boards(lines: &[Line]) -> usize {
    let is_plain =
        |line: &Line| !line.is_blank() && line.text.bytes().all(|byte| b".PQxX*# ".contains(&byte));
    lines.split(|line| !is_plain(line)).filter(|rows| rows.len() > 1).count()
}

/// One character for each square, one row a line.
pub(crate) fn draw(board: &Board, symbol: impl Fn(Square) -> char) -> String {
    let mut text = String::with_capacity(board.rows() * (board.columns() + 1));
    for row in 0..board.rows() {
        text.extend((0..board.columns()).map(|column| symbol(Square::new(row, column))));
        text.push('\n');
    }
    text
}

pub(crate) fn write(board: &Board) -> String {
    draw(board, |square| symbol(board.get(square)))
}
