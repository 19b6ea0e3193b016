//! One grid. Titles, labels and borders are peeled off first, and what is left must be a clean
//! rectangle. Where a line could be either decoration or a row, the reader says so.

use itertools::Itertools;

use super::rows::{self, GridRow};
use crate::{
    board::{Board, BoardError, MAX_BOARD_SIDE},
    format::{
        error::ReadError,
        shapes::{self, Size, marks, words},
        symbols::{self, Cell, DELIMITERS},
        text::Line,
    },
};

const CLARIFY: &str = "add a size line such as 6x9, or mark free squares with dots";

/// `words_below` is the text that follows the lines, if any does.
pub(super) fn read(lines: &[Line], words_below: Option<Line>) -> Result<Board, ReadError> {
    let parts = Parts::of(lines);
    parts.refuse_too_tall()?;
    let mut rows = rows::split(&parts.body)?;
    drop_rules(&mut rows)?;
    if rows.is_empty() {
        return Err(parts.no_board());
    }
    let cells: Vec<Vec<Cell>> = rows.iter().map(GridRow::pieces).try_collect()?;
    let size = Size { rows: rows.len(), columns: common_width(&rows)? };
    parts.check_measures(size)?;
    if !parts.measures.iter().any(|line| shapes::size(line.text) == Some(size)) {
        for &neighbour in parts.titles.last().into_iter().chain(&words_below) {
            refuse_bad_row(neighbour, &rows)?;
        }
        words_below.map_or(Ok(()), refuse_slips)?;
        parts.refuse_doubtful_rows(&rows)?;
    }
    Ok(Board::from_rows(&cells)?)
}

#[derive(Default)]
struct Parts<'a> {
    titles: Vec<Line<'a>>,
    /// Lines that give the size or name the columns.
    measures: Vec<Line<'a>>,
    body: Vec<Line<'a>>,
}

impl<'a> Parts<'a> {
    fn of(lines: &[Line<'a>]) -> Self {
        let barred = lines.iter().any(|line| line.text.contains('|'));
        let is_filled = |line: &Line| marks(line.text).next().is_some();
        let is_border = |line: &Line| shapes::is_border(line.text, barred);
        let last = lines.iter().rposition(|line| is_filled(line) && !is_border(line));
        let last_numbered = lines.iter().rposition(|line| {
            words(line.text).next().is_some_and(|word| word.parse::<usize>().is_ok())
        });
        let mut parts = Self::default();
        let mut has_begun = false;
        for (index, &line) in lines.iter().enumerate().filter(|(_, line)| !is_border(line)) {
            let has_cells = || line.text.contains(DELIMITERS);
            // In a spreadsheet a lone number with empty cells after it may label an empty row.
            let is_size = || {
                shapes::size(line.text).is_some() && !(has_cells() && last_numbered > Some(index))
            };
            let is_labels =
                || shapes::column_labels(line.text).is_some_and(|count| count > 1 || !has_cells());
            if (!has_begun && is_size()) || ((!has_begun || Some(index) == last) && is_labels()) {
                parts.measures.push(line);
            } else if !has_begun && shapes::is_words(line.text) && shapes::size(line.text).is_none()
            {
                parts.titles.push(line);
            } else {
                has_begun |= is_filled(&line);
                parts.body.push(line);
            }
        }
        parts
    }

    /// Fails before millions of rows are split. Rules between the rows may double their number.
    fn refuse_too_tall(&self) -> Result<(), ReadError> {
        let rows = || self.body.iter().filter(|line| marks(line.text).next().is_some());
        match rows().nth(2 * MAX_BOARD_SIDE + 1) {
            Some(row) => {
                Err(BoardError::Size { rows: rows().count(), columns: marks(row.text).count() }
                    .into())
            }
            None => Ok(()),
        }
    }

    fn no_board(&self) -> ReadError {
        let error = ReadError::new(
            "there is no board here: expected a grid, FEN, PGN, JSON, a list, a parameter file or \
             ASP atoms; for a grid in other characters use --symbols",
        );
        match self.titles.first().or(self.measures.first()) {
            Some(line) => error.near(line.number),
            None => error,
        }
    }

    fn check_measures(&self, grid: Size) -> Result<(), ReadError> {
        for line in &self.measures {
            let cause = match (shapes::size(line.text), shapes::column_labels(line.text)) {
                (size, labels) if size == Some(grid) || labels == Some(grid.columns) => continue,
                (Some(size), None) => format!("the size line says {size}, but the grid is {grid}"),
                _ => format!("this line does not match the grid, which is {grid}"),
            };
            return Err(line.error(cause));
        }
        Ok(())
    }

    /// Without a size line, fails if what may be decoration decides the shape of the board.
    fn refuse_doubtful_rows(&self, rows: &[GridRow]) -> Result<(), ReadError> {
        let first = &rows[0];
        let is_titled = !self.titles.is_empty();
        if is_titled
            && rows.len() == 1
            && (first.line.text.trim() == "*" || shapes::is_dashes(first.line.text))
        {
            return Err(first.line.error(
                "this line could be a board of one row or only end the text above; if it is a \
                 board, add a size line such as 1x4",
            ));
        }
        if rows.len() == first.cells.len() {
            return Ok(());
        }
        if is_titled && first.is_empty() {
            return Err(first.line.error(format!(
                "this empty row could be a gap under the title or a row of free squares; {CLARIFY}"
            )));
        }
        refuse_padding(rows)
    }
}

/// The length of the rows. If they differ, the commonest is taken to be right.
fn common_width(rows: &[GridRow]) -> Result<usize, ReadError> {
    let first = rows[0].cells.len();
    if rows.iter().all(|row| row.cells.len() == first) {
        return Ok(first);
    }
    let width = (rows.iter().map(|row| row.cells.len()).counts().into_iter())
        .max_by_key(|&(width, rows_with_it)| (rows_with_it, width == first, width))
        .map_or(first, |(width, _)| width);
    let odd = rows.iter().find(|row| row.cells.len() != width).unwrap_or(&rows[0]);
    Err(odd.line.error(format!(
        "this row has {} squares, but other rows have {width}; all rows must be equally long",
        odd.cells.len()
    )))
}

/// Removes lines of dashes or underscores that are borders; the same line can also be a free row.
fn drop_rules(rows: &mut Vec<GridRow>) -> Result<(), ReadError> {
    let is_dash = |cell: &&str| matches!(*cell, "-" | "_");
    let is_rule = |row: &GridRow| {
        let is_stroke =
            |cell: &&str| is_dash(cell) || cell.starts_with("--") || cell.starts_with("__");
        row.label.is_none() && row.cells.iter().all(is_stroke)
    };
    let Some(model) = rows.iter().find(|row| !is_rule(row)) else { return Ok(()) };
    let width = model.cells.len();
    let is_labelled = model.label.is_some();
    let is_compact = model.line.text.trim().chars().count() == width;
    let is_dashed = rows.iter().any(|row| !is_rule(row) && row.cells.iter().any(is_dash));
    // Among compact rows of dashes, a line of another length is a slip and not a border.
    rows.retain(|row| {
        !is_rule(row) || (!is_labelled && row.cells.len() == width) || (is_dashed && is_compact)
    });
    let Some(doubtful) = rows.iter().find(|row| is_rule(row)).map(|row| row.line) else {
        return Ok(());
    };
    let is_dotted = rows.iter().any(|row| row.cells.contains(&"."));
    if is_dashed || !is_dotted || rows.len() == width {
        return Ok(());
    }
    rows.retain(|row| !is_rule(row));
    if rows.len() == width {
        return Ok(());
    }
    Err(doubtful.error(
        "this line could be a border or a row of free squares; write a free row with dots, or remove it",
    ))
}

/// Fails if `text`, next to the rows and as wide as they are, may be a bad row: if it looks like
/// one, or would make the board more square.
fn refuse_bad_row(text: Line, rows: &[GridRow]) -> Result<(), ReadError> {
    let width = rows[0].cells.len();
    let marks = marks(text.text);
    if marks.clone().count() != width {
        return Ok(());
    }
    let is_chess =
        (marks.clone()).all(|c| symbols::other_piece(c).is_some() || symbols::usual(c).is_some());
    let is_dotted = marks.clone().filter(|&c| c == '.').count() >= 2;
    let is_spaced_alike = words(text.text).count() == words(rows[0].line.text).count();
    let is_repetitive = width >= 4
        && shapes::foreign_marks(text.text).unique().count() == 1
        && shapes::foreign_marks(text.text).all(char::is_alphabetic);
    if !(is_chess || is_dotted || (is_spaced_alike && (rows.len() < width || is_repetitive))) {
        return Ok(());
    }
    Err(bad_row(text))
}

/// Fails if the text under the rows may as well be one more row, with slips in it.
fn refuse_slips(text: Line) -> Result<(), ReadError> {
    let has_squares = marks(text.text).any(|mark| symbols::usual(mark).is_some());
    let is_row =
        has_squares && (!shapes::is_prose(text.text) || marks(text.text).next() == Some('.'));
    if is_row && !shapes::is_named_list(text.text) { Err(bad_row(text)) } else { Ok(()) }
}

fn bad_row(text: Line) -> ReadError {
    let cause = (marks(text.text).enumerate().find(|&(_, mark)| symbols::usual(mark).is_none()))
        .map(|(column, mark)| symbols::refusal(mark, column))
        .unwrap_or_default();
    text.error(format!("{cause} (if this line is a title or a remark, begin it with //)"))
}

/// Fails if empty cells at the end are all that keeps a table of pieces from being square.
fn refuse_padding(rows: &[GridRow]) -> Result<(), ReadError> {
    let height = rows.len();
    let width = rows[0].cells.len();
    let last = &rows[height - 1];
    let empty = rows.iter().filter(|row| row.is_empty()).count();
    if empty == height {
        Ok(())
    } else if width == height + 1 && rows.iter().all(|row| row.cells[height].is_empty()) {
        Err(rows[0].line.error(format!(
            "the empty last cell of each row could be a trailing separator or a free square; {CLARIFY}"
        )))
    } else if height > width && empty >= height - width && last.is_empty() {
        Err(last
            .line
            .error(format!("this empty row could be padding or a row of free squares; {CLARIFY}")))
    } else {
        Ok(())
    }
}
