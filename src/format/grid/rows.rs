//! Cuts the lines of a grid into cells, and takes off row labels, frames and rules.

use itertools::Itertools;

use crate::{
    board::{BoardError, MAX_BOARD_SIDE},
    format::{
        classify::{TOO_MANY_CELLS, marks, marks_free, words},
        error::{ReadError, quoted},
        symbols::{self, Cell, DELIMITERS, is_separator},
        text::Line,
    },
};

const DIGITS_CURE: &str = "if digits stand for squares, say which with --symbols, such as 0=free";

pub(super) struct GridRow<'a> {
    pub line: Line<'a>,
    pub label: Option<usize>,
    /// An empty cell is a free square.
    pub cells: Vec<&'a str>,
    pub is_delimited: bool,
}

impl GridRow<'_> {
    pub fn pieces(&self) -> Result<Vec<Cell>, ReadError> {
        let piece = |(column, cell): (usize, &&str)| match cell.chars().at_most_one() {
            Ok(None) => Ok(None),
            Ok(Some(mark)) => symbols::usual(mark).ok_or_else(|| symbols::refusal(mark, column)),
            Err(_) => {
                Err(format!("cell {} holds {}; a cell holds one square", column + 1, quoted(cell)))
            }
        };
        self.cells
            .iter()
            .enumerate()
            .map(piece)
            .try_collect()
            .map_err(|cause| self.line.error(cause))
    }

    pub fn is_empty(&self) -> bool {
        self.label.is_none() && self.cells.iter().all(|cell| cell.is_empty())
    }

    pub fn has_empty_cell(&self) -> bool {
        self.cells.contains(&"")
    }
}

/// What an empty cell at the edge of a table, or a row of empty cells, is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EmptyCells {
    Padding,
    Squares,
}

/// The rows among `lines`, which may also hold blank lines, padding and rules.
pub(super) fn split<'a>(lines: &[Line<'a>]) -> Result<Vec<GridRow<'a>>, ReadError> {
    let mut rows = split_with_rules(lines)?;
    drop_rules(&mut rows)?;
    Ok(rows)
}

fn split_with_rules<'a>(lines: &[Line<'a>]) -> Result<Vec<GridRow<'a>>, ReadError> {
    let has_cells = lines.iter().any(|line| line.text.contains(DELIMITERS));
    let empty = if has_cells && !lines.iter().any(|line| marks_free(line.text)) {
        EmptyCells::Squares
    } else {
        EmptyCells::Padding
    };
    let delimiter = has_cells.then(|| delimiter(lines, empty)).flatten();
    let rows = split_by(lines, delimiter, empty)?;
    if delimiter.is_none() {
        refuse_spaces_as_squares(&rows)?;
    }
    if delimiter.is_none() || empty == EmptyCells::Squares {
        return Ok(rows);
    }
    // Empty cells round a table of marks are padding, but among the marks they are squares too.
    let Ok(literal) = split_by(lines, delimiter, EmptyCells::Squares) else { return Ok(rows) };
    if rows.iter().any(GridRow::has_empty_cell) {
        return Ok(literal);
    }
    let is_square = |rows: &[GridRow]| rows.iter().all(|row| row.cells.len() == rows.len());
    match literal.iter().find(|row| row.has_empty_cell()) {
        Some(row) if is_square(&literal) && !is_square(&rows) => Err(row.line.error(
            "the empty cells here could be padding or free squares; mark every free square, or none",
        )),
        _ => Ok(rows),
    }
}

/// Where empty cells are padding, a delimiter counts only between two marks.
fn delimiter(lines: &[Line], empty: EmptyCells) -> Option<char> {
    let counts = |cell: &&str| {
        empty == EmptyCells::Squares || cell.chars().any(|c| symbols::usual(c).is_some())
    };
    DELIMITERS.into_iter().find(|&delimiter| {
        lines.iter().any(|line| line.text.split(delimiter).filter(counts).nth(1).is_some())
    })
}

fn split_by<'a>(
    lines: &[Line<'a>],
    delimiter: Option<char>,
    empty: EmptyCells,
) -> Result<Vec<GridRow<'a>>, ReadError> {
    let mut rows = Vec::new();
    for &line in lines {
        let row = match delimiter.filter(|&delimiter| line.text.contains(delimiter)) {
            Some(delimiter) => delimited(line, delimiter),
            None => compact(line),
        };
        let is_blank = row.is_empty() && (empty == EmptyCells::Padding || row.cells.is_empty());
        if !is_blank && (row.cells.len() >= TOO_MANY_CELLS || rows.len() > 2 * MAX_BOARD_SIDE + 1) {
            let columns = marks(line.text).count().max(row.cells.len());
            let rows = lines.iter().filter(|line| !line.is_blank()).count();
            return Err(BoardError::Size { rows, columns }.into());
        }
        rows.extend((!is_blank).then_some(row));
    }
    // Among labelled rows, a line of empty cells with no label is a gap.
    if rows.iter().filter(|row| row.label.is_some()).count() > 1 {
        rows.retain(|row| !row.is_empty());
    }
    match (delimiter, empty) {
        (Some(_), EmptyCells::Padding) => trim_padding(&mut rows),
        (Some('|'), EmptyCells::Squares) if is_framed(&rows) => {
            rows.iter_mut().for_each(trim_frame)
        }
        _ => {}
    }
    Ok(rows)
}

/// A row in which every character is a square.
fn compact(line: Line) -> GridRow {
    let all = line.text.matches(|c| !is_separator(c)).take(TOO_MANY_CELLS).collect_vec();
    let is_digit = |cell: &&&str| cell.as_bytes()[0].is_ascii_digit();
    let (left, after_label) = all.split_at(all.iter().take_while(is_digit).count());
    let cells =
        &after_label[after_label.iter().take_while(|&&cell| matches!(cell, ":" | ")")).count()..];
    let (bare, right) =
        cells.split_at(cells.len() - cells.iter().rev().take_while(is_digit).count());
    let number = |digits: &[&str]| digits.concat().parse::<usize>().ok();
    let (label, cells) = match (number(left), number(right)) {
        _ if bare.is_empty() => (None, &all[..]),
        (Some(left), Some(right)) if left != right => (Some(left), cells),
        (left, right) => (left.or(right), bare),
    };
    GridRow { line, label, cells: cells.to_vec(), is_delimited: false }
}

fn delimited(line: Line, delimiter: char) -> GridRow {
    let cells = line.text.split(delimiter).map(|cell| cell.trim_matches(is_separator));
    let mut cells = cells.take(TOO_MANY_CELLS + 2).collect_vec();
    let mut label = None;
    // A label on either side goes, together with the frame outside it.
    for _ in ["left", "right"] {
        if let Some(index) = cells.iter().position(|cell| !cell.is_empty())
            && let Ok(number) = cells[index].parse::<usize>()
            && label.is_none_or(|label| label == number)
        {
            label = Some(number);
            cells.drain(..=index);
        }
        cells.reverse();
    }
    GridRow { line, label, cells, is_delimited: true }
}

/// Labels must count up or down by one, or a row is missing or they are no labels.
pub(super) fn check_labels(rows: &[GridRow]) -> Result<(), ReadError> {
    let labelled = rows.iter().filter_map(|row| Some((row.line, row.label?))).collect_vec();
    let Some(&(first_line, first)) = labelled.first() else { return Ok(()) };
    let follows = |before: usize, label: usize| {
        before.abs_diff(label) == 1 && (label > before) == (labelled[1].1 > first)
    };
    let steps = || labelled.iter().tuple_windows();
    let faults =
        steps().filter(|((_, before), (_, label))| !follows(*before, *label)).collect_vec();
    if 2 * labelled.len() <= rows.len() || faults.len() > 2 {
        return Err(first_line.error(format!("the number {first} is no square; {DIGITS_CURE}")));
    }
    if let Some(bare) = rows.iter().find(|row| row.label.is_none()) {
        return Err(bare.line.error("this row has no number beside it, as the others have"));
    }
    match faults.first() {
        Some(((_, before), (line, label))) => Err(line.error(format!(
            "the number {label} beside this row does not follow {before}; {DIGITS_CURE}"
        ))),
        None => Ok(()),
    }
}

/// Removes the empty cells at both edges, which come from a frame or from trailing delimiters.
fn trim_padding(rows: &mut [GridRow]) {
    let is_even = rows.iter().map(|row| row.cells.len()).all_equal();
    let padding = |row: &GridRow| row.cells.iter().rev().take_while(|cell| cell.is_empty()).count();
    for _ in ["right", "left"] {
        let shared = rows.iter().map(padding).min().unwrap_or(0);
        for row in rows.iter_mut() {
            let length = row.cells.len() - if is_even { shared } else { padding(row) };
            row.cells.truncate(length);
            row.cells.reverse();
        }
    }
}

/// Whether the outer bars of a table with empty cells are a frame.
fn is_framed(rows: &[GridRow]) -> bool {
    let drawn = || rows.iter().map(|row| row.line.text.trim()).filter(|text| text.contains('|'));
    let is_square_inside = rows.first().is_some_and(|row| row.cells.len() == rows.len() + 2);
    drawn().any(|text| text.contains(' '))
        || (is_square_inside && drawn().all(|text| text.starts_with('|') && text.ends_with('|')))
}

/// Removes the empty cell outside each end of the frame, unless it went with a label.
fn trim_frame(row: &mut GridRow) {
    let text = row.line.text.trim();
    let is_label = |cell: &str| row.label.is_some() && cell.trim().parse::<usize>().is_ok();
    if text.ends_with('|') && !text.rsplit('|').nth(1).is_some_and(is_label) {
        row.cells.pop();
    }
    if text.starts_with('|')
        && !text.split('|').nth(1).is_some_and(is_label)
        && !row.cells.is_empty()
    {
        row.cells.remove(0);
    }
}

/// Uneven gaps in a grid that marks no free square suggest that spaces were meant as squares.
fn refuse_spaces_as_squares(rows: &[GridRow]) -> Result<(), ReadError> {
    let is_piece = |c: char| matches!(symbols::usual(c), Some(Some(_)));
    if !rows.iter().flat_map(|row| &row.cells).all(|cell| cell.chars().all(is_piece)) {
        return Ok(());
    }
    let layout = |row: &GridRow| row.line.text.chars().positions(is_piece).collect_vec();
    let Some(first) = rows.first() else { return Ok(()) };
    let first_layout = layout(first);
    let is_shifted = |row: &&GridRow| {
        row.label.is_none() && row.cells.len() == first.cells.len() && layout(row) != first_layout
    };
    match rows.iter().find(is_shifted) {
        Some(row) => {
            Err(row.line.error("spaces cannot stand for free squares; write them as dots"))
        }
        None => Ok(()),
    }
}

/// Removes lines of dashes or underscores that are borders; the same line can also be a free row.
fn drop_rules(rows: &mut Vec<GridRow>) -> Result<(), ReadError> {
    let is_dash = |cell: &&str| matches!(*cell, "-" | "_");
    let is_rule = |row: &GridRow| {
        let is_stroke =
            |cell: &&str| is_dash(cell) || cell.starts_with("--") || cell.starts_with("__");
        row.label.is_none() && row.cells.iter().all(is_stroke)
    };
    let spacing =
        |row: &GridRow| row.line.text.trim().chars().count().saturating_sub(row.cells.len());
    let others = rows.iter().filter(|row| !is_rule(row)).collect_vec();
    // A single row has two borders at most, and its number may be a fault among free rows.
    let is_sound = |row: &&&GridRow| row.label.is_none() || others.len() > 1 || rows.len() <= 3;
    let Some(model) = others.first().filter(is_sound) else { return Ok(()) };
    let (width, model_spacing) = (model.cells.len(), spacing(model));
    let is_delimited = model.is_delimited;
    let is_labelled = model.label.is_some();
    let cells = || others.iter().flat_map(|row| &row.cells);
    let is_dashed = cells().any(is_dash);
    let is_dotted = cells().any(|cell| cell.contains(symbols::is_free));
    // Among rows of dashes, a line that is spaced as they are is a row, even if its length is wrong.
    let is_spaced_alike = |row: &GridRow| {
        spacing(row) == model_spacing
            || (row.cells.len().abs_diff(width) == 1 && words(row.line.text).nth(1).is_some())
    };
    rows.retain(|row| {
        let is_as_wide = row.cells.len() == width && (row.is_delimited || !is_delimited);
        !is_rule(row) || (!is_labelled && (is_as_wide || (is_dashed && is_spaced_alike(row))))
    });
    let Some(doubtful) = rows.iter().find(|row| is_rule(row)).map(|row| row.line) else {
        return Ok(());
    };
    if is_dashed || !is_dotted || rows.len() == width {
        return Ok(());
    }
    rows.retain(|row| !is_rule(row));
    if rows.len() == width {
        return Ok(());
    }
    Err(doubtful.error(
        "this line could be a border or a row of free squares; write a free row with dots, or \
         remove it",
    ))
}
