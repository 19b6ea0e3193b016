//! Grids of coloured regions, as in the puzzle with one queen to a colour. They are only refused.

use itertools::Itertools;

use super::{
    error::ReadError,
    reading::Reading,
    shapes::{self, marks, words},
    symbols::{self, Symbols},
    text::Line,
};

/// More rows and columns than any such puzzle has.
const LONGEST: usize = 128;

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let filled = lines.iter().filter(|line| marks(line.text).next().is_some()).take(LONGEST);
    let filled = filled.copied().collect_vec();
    let grid = filled
        .chunk_by(|above, below| colours(above.text).len() == colours(below.text).len())
        .max_by_key(|grid| grid.len())?;
    let board_rows = grid.iter().filter(|line| shapes::is_row(line.text, reading.symbols)).count();
    if 2 * board_rows >= grid.len() || shapes::column_labels(grid[0].text).is_some() {
        return None;
    }
    let rows = grid.iter().map(|line| colours(line.text)).collect_vec();
    let is_nearly_square = rows.len() >= 3 && rows.len().abs_diff(rows[0].len()) <= 1;
    let cause = "this looks like a grid of coloured regions, which is a different puzzle: boards here \
                 have only free squares, pawns, holes and queens. If these characters stand for \
                 those, say so with --symbols";
    (is_nearly_square && has_a_colour_a_row(&rows, reading.symbols) && is_in_patches(&rows))
        .then(|| Err(grid[0].error(cause)))
}

/// The words of a row, or the characters of one that is a single word.
fn colours(text: &str) -> Vec<&str> {
    match words(text).exactly_one() {
        Ok(word) => word.matches(|_| true).take(LONGEST).collect(),
        Err(words) => words.take(LONGEST).collect(),
    }
}

/// Whether there are about as many colours as rows, and they are not just the squares of a board.
fn has_a_colour_a_row(rows: &[Vec<&str>], symbols: &Symbols) -> bool {
    let colours = rows.iter().flatten().copied().unique().collect_vec();
    let is_square = |colour: &&str| {
        let mark = shapes::as_digit(colour).or(colour.parse().ok());
        mark.is_some_and(|mark| matches!(mark, '0'..='2') || symbols.cell(mark).is_some())
    };
    let zeros = rows.iter().flatten().filter(|&&colour| colour == "0").count();
    // A matrix of queens with labels or a slip has other digits too, but most of it is zeros.
    let is_matrix = 2 * zeros >= rows.len().pow(2);
    colours.len() >= (rows.len() - 1).max(3)
        && !colours.iter().all(is_square)
        && !colours
            .iter()
            .any(|colour| colour.chars().any(|mark| symbols::usual(mark) == Some(None)))
        && !is_matrix
}

/// Whether squares often have the colour of the square to their left, or of the one above.
fn is_in_patches(rows: &[Vec<&str>]) -> bool {
    let beside = rows.iter().flat_map(|row| row.iter().tuple_windows());
    let above = rows.iter().tuple_windows().flat_map(|(upper, lower)| upper.iter().zip(lower));
    let alike_beside = beside.filter(|(left, right)| left == right).count();
    let alike_above = above.filter(|(upper, lower)| upper == lower).count();
    alike_beside >= rows.len() - 1 && 2 * (alike_beside + alike_above) >= rows.len() * rows[0].len()
}
