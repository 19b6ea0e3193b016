//! The files of two programming assignments, which say above a grid how many queens to place.
//!
//! One has a method word, the side and the queens above digits, and `OK` above an answer. The other
//! has a distance, `True` or `False` and the queens above the map of a house.

use itertools::Itertools;

use super::{
    Document,
    classify::{self, marks, words},
    collector::Collector,
    error::ReadError,
    grid,
    symbols::{Cell, Symbols},
    text::Line,
};
use crate::{
    board::{Board, Piece, Place},
    figures::counted,
};

const METHODS: [&str; 3] = ["BFS", "DFS", "SA"];

/// What stands above a grid.
#[derive(Clone, Copy)]
enum Header {
    Task { side: usize, queens: usize },
    Answer,
    Map { queens: usize },
}

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let filled = || lines.iter().copied().filter(|line| marks(line.text).next().is_some());
    let opening = filled().take(16).collect_vec();
    if let Some(failure) = opening.iter().find(|line| says(line, &["FAIL"]))
        && filled().all(|line| classify::is_filler(line.text))
    {
        return Some(Err(failure.error("FAIL says that there is no answer, so there is no board")));
    }
    let start = (0..opening.len()).find(|&start| header(&opening[start..]).is_some())?;
    (opening[..start].iter().all(|line| classify::is_words(line.text)))
        .then(|| read_tasks(&filled().skip(start).collect_vec(), collector))
}

/// Whether `line` is one of the `known` words.
fn says(line: &Line, known: &[&str]) -> bool {
    words(line.text)
        .exactly_one()
        .is_ok_and(|word| known.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

/// Whether `line` is digits, and neither labels nor a labelled row of empty cells.
fn is_digit_row(line: &Line) -> bool {
    marks(line.text).all(|mark| mark.is_ascii_digit())
        && !classify::is_labelled_empty_row(line.text)
        && classify::column_labels(line.text).is_none_or(|count| count <= Symbols::DIGITS.len())
}

/// The header that `lines` begin with and how many lines it takes, if a row follows it.
fn header(lines: &[Line]) -> Option<(Header, usize)> {
    match lines {
        [distance, is_solvable, queens, _, ..] if says(is_solvable, &["true", "false"]) => {
            distance.text.trim().parse::<i64>().ok()?;
            Some((Header::Map { queens: classify::lone_number(queens.text)? }, 3))
        }
        [verdict, row, later @ ..] if says(verdict, &["OK"]) => {
            // The digits could also be the size of another grid.
            let is_as_wide = |next: &Line| {
                is_digit_row(next) && marks(next.text).count() == marks(row.text).count()
            };
            let is_alone = later.iter().take(3).all(|line| classify::is_prose(line.text));
            (is_digit_row(row) && (is_alone || is_as_wide(&later[0])))
                .then_some((Header::Answer, 1))
        }
        _ => task_header(lines),
    }
}

/// A word and two numbers, on up to three lines.
fn task_header(lines: &[Line]) -> Option<(Header, usize)> {
    let fields = |length: usize| lines.iter().take(length).flat_map(|line| words(line.text));
    let method = fields(1).next().filter(|word| word.starts_with(char::is_alphabetic))?;
    let length = (1..=3).find(|&length| fields(length).nth(2).is_some())?;
    let (_, side, digits) = fields(length).collect_tuple()?;
    let side: usize = side.parse().ok()?;
    let queens: usize =
        digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with('0'))?;
    let row = lines.get(length).filter(|row| is_digit_row(row))?;
    let is_known = METHODS.iter().any(|known| method.eq_ignore_ascii_case(known));
    // Under another word, the two numbers could be a size line, or a size line and the first row.
    let fits = length == 3 && marks(row.text).count() == side && digits.len() != side;
    (is_known || fits).then_some((Header::Task { side, queens }, length))
}

fn read_tasks(lines: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    let symbols = collector.symbols.or(Symbols::DIGITS);
    let starts =
        (0..lines.len()).filter_map(|start| Some((start, header(&lines[start..])?))).collect_vec();
    collector.expect(starts.len())?;
    let ends = starts.iter().skip(1).map(|&(start, _)| start).chain([lines.len()]);
    for (&(start, (header, length)), end) in starts.iter().zip(ends) {
        let body = lines.get(start + length..end).unwrap_or_default();
        let first = lines[start];
        // The side is known, so words under the grid cannot hide a row.
        let is_row = |line: &Line| {
            is_digit_row(line) || !(classify::is_words(line.text) || classify::is_filler(line.text))
        };
        let rows = &body[..body.iter().rposition(is_row).map_or(0, |last| last + 1)];
        let (side, queens) = match header {
            Header::Map { queens } => {
                let before = collector.entries().len();
                grid::read(body, collector).map_err(|error| error.near(first.number))?;
                collector.place_from(before, Place::Exactly(queens));
                continue;
            }
            Header::Task { side, queens } => (side, Some(queens)),
            Header::Answer => (rows.first().map_or(0, |row| marks(row.text).count()), None),
        };
        let board = board(side, rows, &symbols).map_err(|error| error.near(first.number))?;
        let queens = queens.unwrap_or_else(|| board.pieces(Piece::Queen).count());
        let extent = first.number..=rows.last().unwrap_or(&first).number;
        collector.add(extent, Ok(Document { board, place: Some(Place::Exactly(queens)) }))?;
    }
    Ok(())
}

fn board(side: usize, rows: &[Line], symbols: &Symbols) -> Result<Board, ReadError> {
    Board::empty(side, side)?;
    let cells = |row: &Line| -> Result<Vec<Cell>, ReadError> {
        let width = marks(row.text).count();
        if width != side {
            return Err(row.error(format!("this row has {width} squares, but the side is {side}")));
        }
        let cell = |(column, mark)| symbols.read(mark, column).map_err(|cause| row.error(cause));
        marks(row.text).enumerate().map(cell).collect()
    };
    let cells: Vec<Vec<Cell>> = rows.iter().take(side).map(cells).try_collect()?;
    if rows.len() != side {
        return Err(ReadError::new(format!(
            "the side is {side}, but the grid has {}",
            counted(rows.len(), "row")
        )));
    }
    Ok(Board::from_rows(&cells)?)
}
