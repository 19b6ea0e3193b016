//! Grids as people type, paste and export them.
//!
//! `legend` puts the rows into the usual symbols, with `digits` for matrices; `roles` gives each line its role, `several` finds
//! where one board ends and the next begins, and `single` reads each. There `rows` cuts the rows
//! into cells, and `remarks` makes sure that no row is passed over as words.

mod digits;
mod legend;
mod remarks;
mod roles;
mod rows;
mod several;
mod single;

use std::collections::HashSet;

use legend::Legend;

use super::{
    collector::Collector,
    error::ReadError,
    symbols::symbol,
    text::{Line, Rewritten},
    unsupported,
};
use crate::board::{Armies, Board, Square};

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    read_boards(lines, collector).map_err(|error| unsupported::regions(lines).unwrap_or(error))
}

fn read_boards(lines: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    let lines = remarks::detach_from_rows(lines, collector.symbols);
    let legend = Legend::of(&lines, collector)?;
    let translated = legend.translate(&lines);
    let lines = translated.as_deref().map_or(lines, Rewritten::lines);
    several::read(&roles::assign(&lines), &legend, collector)
}

/// How many runs of two or more plain rows there are. It takes a small part of the time of reading
/// them, so a file of far too many boards can be refused at once.
pub(super) fn plain_boards(lines: &[Line]) -> usize {
    let is_plain =
        |line: &Line| !line.is_blank() && line.text.bytes().all(|byte| b".PQxX*# ".contains(&byte));
    lines.split(|line| !is_plain(line)).filter(|rows| rows.len() > 1).count()
}

/// One character for each square, one row a line.
fn draw(board: &Board, symbol: impl Fn(Square) -> char) -> String {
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

impl Armies {
    /// The armies on `board` as a grid, with `W` and `B` for the queens.
    pub fn grid(&self, board: &Board) -> String {
        let [white, black] = [&self.white, &self.black].map(HashSet::<&Square>::from_iter);
        draw(board, |square| match square {
            _ if white.contains(&square) => 'W',
            _ if black.contains(&square) => 'B',
            _ => symbol(board.get(square)),
        })
    }
}
