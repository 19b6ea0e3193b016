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
