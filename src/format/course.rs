//! Course files: a method word, the side and the number of queens above a grid of digits; and
//! their answers, which have `OK` above the grid.

use itertools::Itertools;

use super::{
    Document,
    error::ReadError,
    reading::{Extent, Reading},
    shapes::{self, marks, words},
    symbols::{Cell, Symbols},
    text::Line,
};
use crate::{
    board::{Board, BoardError, MAX_BOARD_SIDE, Piece, Place},
    figures::counted,
};

const METHODS: [&str; 3] = ["BFS", "DFS", "SA"];

#[derive(Clone, Copy)]
enum Task {
    Solve { side: usize, queens: usize },
    Answer,
    Failure,
}

/// What stands above a grid.
#[derive(Clone, Copy)]
struct Header {
    task: Task,
    /// How many lines it takes.
    length: usize,
}

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let filled = || lines.iter().copied().filter(|line| marks(line.text).next().is_some());
    let opening = filled().take(16).collect_vec();
    let start = (0..opening.len()).find(|&start| header(&opening[start..]).is_some())?;
    let has_only_titles_above = opening[..start].iter().all(|line| shapes::is_words(line.text));
    let is_title = matches!(header(&opening[start..])?.task, Task::Failure)
        && !filled().all(|line| shapes::is_filler(line.text));
    (has_only_titles_above && !is_title)
        .then(|| read_tasks(&filled().skip(start).collect_vec(), reading))
}

fn is_digits(text: &str) -> bool {
    marks(text).all(|mark| mark.is_ascii_digit()) && !shapes::is_labelled_empty_row(text)
}

/// Whether `text` numbers more columns than there are digits for squares.
fn is_labels(text: &str) -> bool {
    shapes::column_labels(text).is_some_and(|count| count > Symbols::DIGITS.len())
}

/// The header that `lines` begin with, if a row of digits follows it.
fn header(lines: &[Line]) -> Option<Header> {
    let first = lines.first()?.text;
    words(first).next().filter(|word| word.starts_with(char::is_alphabetic))?;
    let says =
        |word: &str| words(first).exactly_one().is_ok_and(|only| only.eq_ignore_ascii_case(word));
    if says("FAIL") {
        Some(Header { task: Task::Failure, length: 1 })
    } else if says("OK") {
        begins_with_digit_row(&lines[1..]).then_some(Header { task: Task::Answer, length: 1 })
    } else {
        task_header(lines)
    }
}

/// Whether the first line is a row of digits, and not the size or the labels of another grid.
fn begins_with_digit_row(lines: &[Line]) -> bool {
    let Some(row) = lines.first().filter(|row| is_digits(row.text) && !is_labels(row.text)) else {
        return false;
    };
    lines.get(1).is_none_or(|next| {
        let is_size =
            shapes::size(row.text).is_some_and(|size| size.columns == marks(next.text).count());
        let is_as_wide = marks(next.text).count() == marks(row.text).count();
        (is_as_wide || !is_size) && !shapes::is_row(next.text, &Symbols::default())
    })
}

/// A word and two numbers, on up to three lines.
fn task_header(lines: &[Line]) -> Option<Header> {
    let fields = |length: usize| lines.iter().take(length).flat_map(|line| words(line.text));
    let length = (1..=3).find(|&length| fields(length).nth(2).is_some())?;
    let (method, side, queens) = fields(length).collect_tuple()?;
    let digits = queens.len();
    let is_padded = digits > 1 && queens.starts_with('0');
    let side: usize = side.parse().ok()?;
    let queens: usize = queens.parse().ok().filter(|_| !is_padded)?;
    let row = lines.get(length).filter(|row| is_digits(row.text) && !is_labels(row.text))?;
    let is_known = METHODS.iter().any(|known| method.eq_ignore_ascii_case(known));
    // Under another word, the two numbers could be a size line, or a size line and the first row.
    let fits = length == 3 && marks(row.text).count() == side && digits != side;
    (is_known || fits).then_some(Header { task: Task::Solve { side, queens }, length })
}

fn read_tasks(lines: &[Line], reading: &mut Reading) -> Result<(), ReadError> {
    let symbols = reading.symbols.or(Symbols::DIGITS);
    let starts =
        (0..lines.len()).filter_map(|start| Some((start, header(&lines[start..])?))).collect_vec();
    reading.expect(starts.len())?;
    let ends = starts.iter().skip(1).map(|&(start, _)| start).chain([lines.len()]);
    for (&(start, header), end) in starts.iter().zip(ends) {
        let mut rows = lines.get(start + header.length..end).unwrap_or_default();
        while let [before @ .., last] = rows
            && !is_digits(last.text)
            && (shapes::is_words(last.text) || shapes::is_filler(last.text))
        {
            rows = before;
        }
        let first = lines[start].number;
        let extent = Extent { first, last: rows.last().map_or(first, |row| row.number) };
        let document = document(header.task, rows, &symbols).map_err(|error| error.near(first));
        reading.add(extent, document)?;
    }
    Ok(())
}

fn document(task: Task, rows: &[Line], symbols: &Symbols) -> Result<Document, ReadError> {
    match task {
        Task::Failure => {
            Err(ReadError::new("FAIL says that there is no answer, so there is no board"))
        }
        Task::Solve { side, queens } => {
            Ok(Document { board: board(side, rows, symbols)?, place: Some(Place::Exactly(queens)) })
        }
        Task::Answer => {
            let side = rows.first().map_or(0, |row| marks(row.text).count());
            let board = board(side, rows, symbols)?;
            let place = Some(Place::Exactly(board.pieces(Piece::Queen).count()));
            Ok(Document { board, place })
        }
    }
}

fn board(side: usize, rows: &[Line], symbols: &Symbols) -> Result<Board, ReadError> {
    if !(1..=MAX_BOARD_SIDE).contains(&side) {
        return Err(BoardError::Size { rows: side, columns: side }.into());
    }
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
