//! Splits the lines of a grid into cells, and takes off row labels and frames.

use itertools::Itertools;

use super::super::{
    ReadError,
    text::{self, Line},
};
use crate::board::Piece;

/// In the order that they are preferred when a grid has several.
pub(super) const DELIMITERS: [char; 4] = [',', ';', '|', '\t'];

/// What may surround a cell and means nothing.
pub(super) fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '"' | '\'' | '[' | ']')
}

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub line: Line<'a>,
    pub label: Option<usize>,
    /// An empty cell is a free square.
    pub cells: Vec<String>,
    pub after_blank: bool,
}

impl Row<'_> {
    pub fn pieces(&self) -> Result<Vec<Option<Piece>>, ReadError> {
        let piece = |(column, cell): (usize, &String)| match cell.chars().at_most_one() {
            Ok(character) => {
                character.map_or(Ok(None), |character| text::read_cell(character, column))
            }
            Err(_) => Err(format!(
                "cell {} holds {:?}; a cell holds one square",
                column + 1,
                cell.chars().take(12).collect::<String>()
            )),
        };
        self.cells
            .iter()
            .enumerate()
            .map(piece)
            .try_collect()
            .map_err(|cause| self.line.error(cause))
    }

    pub fn is_empty(&self) -> bool {
        self.label.is_none() && self.cells.iter().all(String::is_empty)
    }
}

pub(super) fn split<'a>(lines: &[Line<'a>]) -> Result<Vec<Row<'a>>, ReadError> {
    let marks_free = lines.iter().any(|line| {
        line.text.chars().any(|c| text::cell(c) == Some(None))
            && line.text.contains(|c: char| !matches!(c, '-' | '_' | ' '))
    }) || !lines.iter().any(|line| line.text.contains(DELIMITERS));
    // Where free squares are marked, a delimiter counts only between two cells.
    let parts = |line: &Line, delimiter: char| {
        line.text
            .split(delimiter)
            .filter(|cell| !marks_free || cell.chars().any(|c| text::cell(c).is_some()))
            .count()
    };
    let delimiter = DELIMITERS
        .into_iter()
        .find(|&delimiter| lines.iter().any(|line| parts(line, delimiter) > 1));

    let rows = split_by(lines, delimiter, marks_free)?;
    let Some(delimiter) = delimiter else { return refuse_spaces_as_squares(&rows).map(|()| rows) };
    if !marks_free {
        return Ok(rows);
    }
    // Empty cells round a table of marks are padding, but among the marks they are squares too.
    let Ok(literal) = split_by(lines, Some(delimiter), false) else { return Ok(rows) };
    let is_square = |rows: &[Row]| rows.iter().all(|row| row.cells.len() == rows.len());
    match literal.iter().find(|row| row.cells.iter().any(String::is_empty)) {
        _ if rows.iter().flat_map(|row| &row.cells).any(String::is_empty) => Ok(literal),
        Some(row) if is_square(&literal) && !is_square(&rows) => {
            Err(row.line.error("the empty cells here could be padding or free squares; mark every free square, or none"))
        }
        _ => Ok(rows),
    }
}

/// With `marks_free`, empty rows and edges are taken for padding.
fn split_by<'a>(
    lines: &[Line<'a>],
    delimiter: Option<char>,
    marks_free: bool,
) -> Result<Vec<Row<'a>>, ReadError> {
    let (mut rows, mut after_blank) = (Vec::new(), false);
    for &line in lines {
        let row = match delimiter.filter(|&delimiter| line.text.contains(delimiter)) {
            Some(delimiter) => delimited(line, delimiter),
            None => compact(line),
        };
        let blank = row.is_empty() && (marks_free || row.cells.is_empty());
        rows.extend((!blank).then_some(Row { after_blank, ..row }));
        after_blank = blank;
    }
    check_labels(&rows)?;
    if let Some(delimiter) = delimiter {
        trim_edges(&mut rows, delimiter, marks_free);
    }
    Ok(rows)
}

/// A row in which every character is a square.
fn compact(line: Line) -> Row {
    let marks: String =
        line.text.chars().filter(|&c| !is_padding(c) && !DELIMITERS.contains(&c)).collect();
    let after_label = marks.trim_start_matches(|c: char| c.is_ascii_digit());
    let (left, cells) =
        (&marks[..marks.len() - after_label.len()], after_label.trim_start_matches([':', ')']));
    let bare = cells.trim_end_matches(|c: char| c.is_ascii_digit());
    let right = &cells[bare.len()..];
    let (label, cells) = match (left.parse().ok(), right.parse::<usize>().ok()) {
        _ if bare.is_empty() => (None, marks.as_str()),
        (Some(left), Some(right)) if left != right => (Some(left), cells),
        (left, right) => (left.or(right), bare),
    };
    Row { line, label, cells: cells.chars().map(String::from).collect(), after_blank: false }
}

fn delimited(line: Line, delimiter: char) -> Row {
    let trim =
        |cell: &str| cell.trim_matches(|c| is_padding(c) || DELIMITERS.contains(&c)).to_owned();
    let mut cells: Vec<String> = line.text.split(delimiter).map(trim).collect();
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
    Row { line, label, cells, after_blank: false }
}

/// Labels must count up or down by one, or a row is missing or they are no labels.
fn check_labels(rows: &[Row]) -> Result<(), ReadError> {
    let labelled = || rows.iter().filter_map(|row| Some((row.line, row.label?)));
    let is_rule =
        |row: &&Row| row.cells.iter().all(|cell| cell.chars().all(|c| c == '-' || c == '_'));
    if let Some((line, label)) = labelled().next()
        && rows.iter().filter(|row| !is_rule(row)).any(|row| row.label.is_none())
    {
        return Err(line.error(format!("the number {label} is not a square, and cannot be a row label since other rows have none")));
    }
    let rising =
        labelled().next().map(|(_, first)| first) < labelled().nth(1).map(|(_, second)| second);
    match labelled().tuple_windows().find(|((_, before), (_, label))| {
        before.abs_diff(*label) != 1 || (label > before) != rising
    }) {
        Some(((_, before), (line, label))) => Err(line.error(format!(
            "row label {label} does not follow {before}; digits cannot stand for squares"
        ))),
        None => Ok(()),
    }
}

/// Removes empty cells at the edges that come from a frame or from trailing delimiters.
fn trim_edges(rows: &mut [Row], delimiter: char, marks_free: bool) {
    let even = rows.iter().map(|row| row.cells.len()).all_equal();
    let drawn: Vec<&str> = rows
        .iter()
        .map(|row| row.line.text.trim())
        .filter(|text| text.contains(delimiter))
        .collect();
    let extra = rows.first().map_or(0, |row| row.cells.len().saturating_sub(rows.len()));
    let framed = delimiter == '|'
        && (drawn.iter().any(|text| text.contains(' '))
            || (extra == 2
                && drawn.iter().all(|text| text.starts_with('|') && text.ends_with('|'))));
    for _ in ["right", "left"] {
        let edge_is_empty =
            |rows: &[Row]| rows.iter().all(|row| row.cells.last().is_some_and(String::is_empty));
        if marks_free {
            while even && !rows.is_empty() && edge_is_empty(rows) {
                rows.iter_mut().for_each(|row| _ = row.cells.pop());
            }
            for row in rows.iter_mut().filter(|_| !even) {
                while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            }
        }
        rows.iter_mut().for_each(|row| row.cells.reverse());
    }
    for row in rows.iter_mut().filter(|_| framed && !marks_free) {
        let text = row.line.text.trim();
        let label_inside = |text: &str| row.label.is_some() && text.trim().parse::<usize>().is_ok();
        if text.ends_with('|') && !text.rsplit('|').nth(1).is_some_and(label_inside) {
            row.cells.pop();
        }
        if text.starts_with('|')
            && !text.split('|').nth(1).is_some_and(label_inside)
            && !row.cells.is_empty()
        {
            row.cells.remove(0);
        }
    }
}

/// Uneven gaps in a grid that marks no free square suggest that spaces were meant as squares.
fn refuse_spaces_as_squares(rows: &[Row]) -> Result<(), ReadError> {
    if rows
        .iter()
        .flat_map(|row| &row.cells)
        .any(|cell| cell.chars().any(|c| text::cell(c).is_none_or(|piece| piece.is_none())))
    {
        return Ok(());
    }
    let layout =
        |row: &Row| row.line.text.chars().positions(|c| text::cell(c).is_some()).collect_vec();
    match rows.iter().find(|row| {
        row.label.is_none()
            && row.cells.len() == rows[0].cells.len()
            && layout(row) != layout(&rows[0])
    }) {
        Some(row) => {
            Err(row.line.error("spaces cannot stand for free squares; write them as dots"))
        }
        None => Ok(()),
    }
}
