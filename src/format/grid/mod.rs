//! Grids as people type, paste and export them.
//!
//! Titles, labels and borders are peeled off first, and what is left must be a clean rectangle.
//! Where a line could be either decoration or a row, the reader says so instead of guessing.

mod rows;

use itertools::Itertools;
use rows::Row;

use super::{
    ReadError, several_boards,
    text::{self, Line},
};
use crate::board::{Board, Piece, Square, file_name};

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
    draw(board, |square| text::symbol(board.get(square)))
}

/// The runs of characters between separators.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| rows::is_padding(c) || rows::DELIMITERS.contains(&c))
        .filter(|word| !word.is_empty())
}

/// Whether `text` reads as a title rather than as a row with a slip in it.
pub(super) fn is_words(text: &str) -> bool {
    let marks: Vec<char> = words(text).flat_map(str::chars).collect();
    let foreign = marks.iter().filter(|&&c| text::cell(c).is_none() && !c.is_ascii_digit()).count();
    let mention = words(text).any(|word| {
        word.chars().filter(char::is_ascii_alphanumeric).count() >= 3 && size(word).is_some()
    });
    (foreign >= 2 && 3 * foreign >= marks.len())
        || (mention && !text.contains('.'))
        || (text.contains('=') && foreign >= 2)
}

/// The rows and columns that a line such as `8`, `3 4` or `3x4` gives.
pub(super) fn size(text: &str) -> Option<(usize, usize)> {
    let joined = words(text).join(" ");
    let numbers: Vec<&str> =
        joined.split([' ', 'x', 'X', '×']).filter(|part| !part.is_empty()).collect();
    match numbers[..] {
        [side] if side == joined => side.parse().ok().map(|side| (side, side)),
        [rows, columns] if joined.starts_with(rows) && joined.ends_with(columns) => {
            rows.parse().ok().zip(columns.parse().ok())
        }
        _ => None,
    }
}

/// How many columns `text` names, if it is a line of file letters or column numbers.
fn column_labels(text: &str) -> Option<usize> {
    let mut labels: Vec<String> = words(text).map(str::to_lowercase).collect();
    if let [run] = &labels[..] {
        labels = run.chars().map(String::from).collect();
    }
    let follows = |name: &dyn Fn(usize) -> String| {
        labels.iter().enumerate().all(|(column, label)| *label == name(column))
    };
    let count = labels.len();
    let named = follows(&file_name)
        || follows(&|column| file_name(count - 1 - column))
        || [0, 1].into_iter().any(|first| {
            follows(&|column| (first + column).to_string())
                || follows(&|column| ((first + column) % 10).to_string())
        });
    (named && count > 0).then_some(count)
}

/// Whether `text` can only be a drawn line. Unless the grid is `barred` with upright lines, one odd
/// mark among dashes is a slip in a row.
fn is_border(text: &str, barred: bool) -> bool {
    let drawn = |c: char| matches!(c, '+' | '=' | ':' | '~' | '\u{2500}'..='\u{257f}');
    let rule = |c: char| matches!(c, '-' | '_' | '|') || c.is_whitespace();
    // As under the header of a Markdown table.
    let table_rule = text.split('|').filter(|cell| cell.contains("--")).count() >= 2;
    text.chars().all(|c| drawn(c) || rule(c))
        && (text.matches(drawn).count() >= if barred { 1 } else { 2 } || table_rule)
}

/// What stands above and below the rows.
#[derive(Default)]
struct Margins<'a> {
    titles: Vec<Line<'a>>,
    /// Lines that give the size or name the columns.
    measures: Vec<Line<'a>>,
}

pub(super) fn read(lines: &[Line]) -> Result<Board, ReadError> {
    let mut margins = Margins::default();
    let mut body: Vec<Line> = Vec::new();
    let barred = lines.iter().any(|line| line.text.contains('|'));
    let filled = |line: &Line| words(line.text).next().is_some();
    let last =
        lines.iter().rposition(|line| filled(line) && !is_border(line.text, barred)).unwrap_or(0);
    let mut begun = false;
    for (index, &line) in lines.iter().enumerate().filter(|(_, line)| !is_border(line.text, barred))
    {
        // In a spreadsheet a lone number with empty cells after it may label an empty row.
        let labels_a_row =
            |line: &Line| words(line.text).next().is_some_and(|word| word.parse::<usize>().is_ok());
        let is_size = size(line.text).is_some()
            && !(line.text.contains(rows::DELIMITERS)
                && lines[index + 1..].iter().any(labels_a_row));
        let is_labels = column_labels(line.text)
            .is_some_and(|count| count > 1 || !line.text.contains(rows::DELIMITERS));
        if (!begun && is_size) || ((!begun || index == last) && is_labels) {
            margins.measures.push(line);
        } else if !begun && is_words(line.text) && size(line.text).is_none() {
            margins.titles.push(line);
        } else {
            begun |= filled(&line);
            body.push(line);
        }
    }
    let mut rows = rows::split(&body)?;
    drop_rules(&mut rows)?;
    if rows.is_empty() {
        let cause = "there is no board here: expected a grid, FEN, JSON, a CSPLib parameter file or ASP facts";
        return Err(margins
            .titles
            .first()
            .or(margins.measures.first())
            .map_or(ReadError::Whole(cause.to_owned()), |line| line.error(cause)));
    }
    let cells: Vec<Vec<Option<Piece>>> = rows.iter().map(Row::pieces).try_collect()?;
    let width = rows
        .iter()
        .map(|row| row.cells.len())
        .counts()
        .into_iter()
        .max_by_key(|&(width, rows_with_it)| (rows_with_it, width == cells[0].len(), width))
        .map_or(0, |(width, _)| width);
    if let Some(odd) = rows.iter().find(|row| row.cells.len() != width) {
        return Err(odd.line.error(format!(
            "this row has {} squares, but other rows have {width}; all rows must be equally long",
            odd.cells.len()
        )));
    }
    refuse_several(&rows, &cells)?;
    margins.check(&rows)?;
    Ok(Board::from_rows(&cells)?)
}

/// Removes lines of dashes or underscores that are borders; the same line can also be a free row.
fn drop_rules(rows: &mut Vec<Row>) -> Result<(), ReadError> {
    let is_rule = |row: &Row| {
        row.label.is_none()
            && row.cells.iter().all(|cell| {
                cell == "-" || cell == "_" || cell.starts_with("--") || cell.starts_with("__")
            })
    };
    let Some(model) = rows.iter().find(|row| !is_rule(row)).cloned() else { return Ok(()) };
    let (width, drawn_width) = (model.cells.len(), model.line.text.trim().chars().count());
    let dashed = rows
        .iter()
        .any(|row| !is_rule(row) && row.cells.iter().any(|cell| cell == "-" || cell == "_"));
    // Among compact rows of dashes, a line of another length is a slip and not a border.
    rows.retain(|row| {
        !is_rule(row)
            || (model.label.is_none() && row.cells.len() == width)
            || (dashed && drawn_width == width)
    });
    let rules = rows.iter().filter(|row| is_rule(row)).count();
    if dashed
        || rules == 0
        || rows.len() == width
        || !rows.iter().any(|row| row.cells.iter().any(|cell| cell == "."))
    {
        return Ok(());
    }
    let doubtful = rows.iter().find(|row| is_rule(row)).map_or(model.line, |row| row.line);
    rows.retain(|row| !is_rule(row));
    if rows.len() == width {
        Ok(())
    } else {
        Err(doubtful.error("this line could be a border or a row of free squares; write a free row with dots, or remove it"))
    }
}

/// Fails if blank lines part the rows into several boards, as `list` prints them.
fn refuse_several(rows: &[Row], cells: &[Vec<Option<Piece>>]) -> Result<(), ReadError> {
    let Some(height) = rows.iter().skip(1).position(|row| row.after_blank).map(|index| index + 1)
    else {
        return Ok(());
    };
    let regular = rows.len().is_multiple_of(height)
        && (1..rows.len()).all(|index| rows[index].after_blank == index.is_multiple_of(height));
    let queens = |block: &[Vec<Option<Piece>>]| {
        block.iter().flatten().filter(|&&cell| cell == Some(Piece::Queen)).count()
    };
    let solutions = queens(&cells[..height]) > 0
        && cells.chunks(height).map(queens).all_equal()
        && (height > 1 || Board::from_rows(cells).is_ok_and(|board| board.validate().is_err()));
    let width = cells[0].len();
    if regular && rows.len() != width && ((height == width && height > 1) || solutions) {
        Err(several_boards(rows[height].line.number))
    } else {
        Ok(())
    }
}

const CLARIFY: &str = "add a size line such as 6x9, or mark free squares with dots";

/// Fails if empty cells at the end are all that keeps a table of pieces from being square.
fn refuse_padding(rows: &[Row]) -> Result<(), ReadError> {
    let (height, width, last) = (rows.len(), rows[0].cells.len(), &rows[rows.len() - 1]);
    let empty = rows.iter().filter(|row| row.is_empty()).count();
    match () {
        () if empty == height => Ok(()),
        () if width == height + 1 && rows.iter().all(|row| row.cells[height].is_empty()) => {
            Err(rows[0].line.error(format!("the empty last cell of each row could be a trailing separator or a free square; {CLARIFY}")))
        }
        () if height > width && empty >= height - width && last.is_empty() => {
            Err(last.line.error(format!("this empty row could be padding or a row of free squares; {CLARIFY}")))
        }
        () => Ok(()),
    }
}

impl Margins<'_> {
    fn check(&self, rows: &[Row]) -> Result<(), ReadError> {
        let (height, width) = (rows.len(), rows[0].cells.len());
        for line in &self.measures {
            match (size(line.text), column_labels(line.text)) {
                (size, labels) if size == Some((height, width)) || labels == Some(width) => {}
                (Some((rows, columns)), None) => {
                    return Err(line.error(format!(
                        "the size line says {rows}x{columns}, but the grid is {height}x{width}"
                    )));
                }
                _ => {
                    return Err(line.error(format!(
                        "this line does not match the grid, which is {height}x{width}"
                    )));
                }
            }
        }
        let sized = self.measures.iter().any(|line| size(line.text) == Some((height, width)));
        let marks = |line: &Line| words(line.text).flat_map(str::chars).collect_vec();
        if let Some(title) =
            self.titles.last().filter(|title| !sized && marks(title).len() == width)
        {
            // A title as wide as the rows may be a bad row: if it looks like one, or would make the board square.
            let chess = marks(title)
                .iter()
                .all(|&c| text::other_piece(c).is_some() || text::cell(c).is_some());
            let spaced_alike = words(title.text).count() == words(rows[0].line.text).count();
            if chess
                || marks(title).iter().filter(|&&c| c == '.').count() >= 2
                || (spaced_alike && height < width)
            {
                let cause = marks(title)
                    .into_iter()
                    .enumerate()
                    .find_map(|(column, c)| text::read_cell(c, column).err());
                return Err(title.error(format!(
                    "{} (if this line is a title, begin it with //)",
                    cause.unwrap_or_default()
                )));
            }
        }
        if sized || height == width {
            return Ok(());
        }
        if !self.titles.is_empty() && rows[0].is_empty() {
            return Err(rows[0].line.error(format!(
                "this empty row could be a gap under the title or a row of free squares; {CLARIFY}"
            )));
        }
        refuse_padding(rows)
    }
}
