//! Reads one list in brackets, over any number of lines.

use itertools::Itertools;

use crate::{
    board::MAX_BOARD_SIDE,
    format::{
        error::ReadError,
        shapes::{self, as_digit},
        text::{Line, MAX_LINES, Rewritten},
    },
};

/// Boards in a list, rows in a board, cells in a row, and one more pair round them all.
const MAX_DEPTH: usize = 4;

type Rows = Vec<Rewritten<'static>>;

pub(super) enum List {
    /// One row of cells, or one answer's columns.
    Row(Rewritten<'static>),
    Boards(Vec<Rows>),
}

pub(super) enum ScanError {
    /// The brackets are decoration, which the reader of grids passes over.
    NotRows,
    Broken(ReadError),
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// An index into the lines.
    pub line: usize,
    pub byte: usize,
}

/// A value that is no list.
#[derive(Clone, Copy)]
struct Item<'a> {
    line: Line<'a>,
    is_quoted: bool,
}

impl Item<'_> {
    fn is_number(&self) -> bool {
        let text = self.line.text;
        as_digit(text).is_some()
            || (!self.is_quoted && text.parse::<i32>().is_ok() && !text.starts_with('0'))
    }

    fn is_cell(&self) -> bool {
        self.line.text.chars().nth(1).is_none()
    }

    fn is_row(&self) -> bool {
        !self.is_cell()
            && (self.is_quoted || shapes::foreign_marks(self.line.text).next().is_none())
    }
}

/// What stands between one pair of brackets.
#[derive(Default)]
struct Inside<'a> {
    items: Vec<Item<'a>>,
    rows: Rows,
    boards: Vec<Rows>,
    has_commas: bool,
}

impl Inside<'_> {
    /// Some grids have brackets round each square.
    fn is_one_cell(&self) -> bool {
        self.rows.is_empty()
            && self.boards.is_empty()
            && self.items.len() <= 1
            && self.items.iter().all(Item::is_cell)
    }
}

pub(super) struct Scanner<'a> {
    lines: &'a [Line<'a>],
    pub position: Position,
    /// Where a flat list is to be cut into rows.
    row_length: Option<usize>,
    rows_seen: usize,
    last_row_line: Option<usize>,
    /// Two rows were on one line, so the reader of grids would join them.
    shares_lines: bool,
}

impl<'a> Scanner<'a> {
    /// `position` is at an opening bracket.
    pub fn new(lines: &'a [Line<'a>], position: Position, row_length: Option<usize>) -> Self {
        Self { lines, position, row_length, rows_seen: 0, last_row_line: None, shares_lines: false }
    }

    /// The list, or `None` if it needs no unfolding.
    pub fn outermost(&mut self) -> Result<Option<List>, ScanError> {
        let first_line = self.position.line;
        let Some(inside) = self.inside(1)? else { return self.give_up(first_line) };
        let items = &inside.items;
        let is_flat = inside.rows.is_empty() && inside.boards.is_empty();
        let is_numbers = items.iter().all(Item::is_number);
        let is_square =
            items.len() > 2 && items.iter().all(|item| item.line.text.len() == items.len());
        let is_listed = inside.has_commas || is_square || items.iter().all(|item| item.is_quoted);
        let is_rows = is_listed && items.iter().any(Item::is_row);
        if is_flat && (items.len() < 2 || !(is_numbers || is_rows)) {
            return if self.position.line == first_line {
                Ok(None)
            } else {
                Err(ScanError::NotRows)
            };
        }
        self.close(inside).map_or_else(|| self.give_up(first_line), |list| Ok(Some(list)))
    }

    fn give_up(&self, first_line: usize) -> Result<Option<List>, ScanError> {
        if self.shares_lines {
            let line = self.lines[self.position.line.min(self.lines.len() - 1)];
            let cause = "this list is not closed, or holds something that is not a row";
            Err(ScanError::Broken(line.error(cause)))
        } else if self.position.line == first_line && self.rows_seen == 0 {
            Ok(None)
        } else {
            Err(ScanError::NotRows)
        }
    }

    /// The rest of the line at the next character that is no space.
    fn rest(&mut self) -> Option<Line<'a>> {
        loop {
            let line = *self.lines.get(self.position.line)?;
            let text = line.text[self.position.byte..].trim_start();
            if !text.is_empty() {
                self.position.byte = line.text.len() - text.len();
                return Some(Line { text, ..line });
            }
            self.position = Position { line: self.position.line + 1, byte: 0 };
        }
    }

    /// Reads from an opening bracket to its closing one. `None` if that is no list of values.
    fn inside(&mut self, depth: usize) -> Result<Option<Inside<'a>>, ScanError> {
        self.position.byte += 1;
        let mut inside = Inside::default();
        // MiniZinc ends each row of a table with a bar.
        let is_table = self.lines[self.position.line].text[self.position.byte..].starts_with('|');
        let mut after_value = false;
        while let Some(rest) = self.rest() {
            let first = rest.text.as_bytes()[0];
            match first {
                b'[' | b'(' | b'{' if depth < MAX_DEPTH => {
                    let nested = self.inside(depth + 1)?;
                    if nested.as_ref().is_some_and(Inside::is_one_cell) {
                        return Err(ScanError::NotRows);
                    }
                    match nested.and_then(|nested| self.close(nested)) {
                        Some(List::Row(row)) => inside.rows.push(row),
                        Some(List::Boards(boards)) => inside.boards.extend(boards),
                        None => return Ok(None),
                    }
                }
                b']' | b')' | b'}' => {
                    self.position.byte += 1;
                    return Ok(Some(inside));
                }
                b',' if after_value => {
                    inside.has_commas = true;
                    self.position.byte += 1;
                }
                b'|' if is_table => {
                    let items = std::mem::take(&mut inside.items);
                    inside.rows.extend(self.row(&items));
                    self.position.byte += 1;
                }
                _ => match self.item(rest) {
                    Some(item) => inside.items.push(item),
                    None => return Ok(None),
                },
            }
            after_value = first != b',';
            if inside.items.len() > MAX_BOARD_SIDE * MAX_BOARD_SIDE || self.rows_seen > MAX_LINES {
                return Err(ScanError::Broken(rest.error("this list is too large for any board")));
            }
        }
        Ok(None)
    }

    fn item(&mut self, rest: Line<'a>) -> Option<Item<'a>> {
        let quote = rest.text.chars().next().filter(|c| matches!(c, '"' | '\''));
        let text = match quote {
            Some(quote) => {
                let (text, after) = rest.text[1..].split_once(quote)?;
                let ends = |c: char| c.is_whitespace() || ",|])}".contains(c);
                after.chars().next().is_none_or(ends).then_some(text)?
            }
            None => {
                let ends = |c: char| c.is_whitespace() || ",|\"'[](){}".contains(c);
                rest.text
                    .split(ends)
                    .next()
                    .filter(|text| !text.is_empty() && !text.contains(';'))?
            }
        };
        self.position.byte += text.len() + if quote.is_some() { 2 } else { 0 };
        Some(Item { line: Line { text, ..rest }, is_quoted: quote.is_some() })
    }

    fn close(&mut self, inside: Inside) -> Option<List> {
        let Inside { items, rows, boards, .. } = inside;
        match (&items[..], rows.is_empty(), boards.is_empty()) {
            ([], false, true) => Some(List::Boards(vec![rows])),
            ([], true, false) => Some(List::Boards(boards)),
            ([_, ..], true, true) => self.close_flat(&items),
            _ => None,
        }
    }

    fn close_flat(&mut self, items: &[Item]) -> Option<List> {
        if let Some(length) = self.row_length {
            let rows = items.chunks(length).map(|row| self.row(row)).collect::<Option<_>>()?;
            return Some(List::Boards(vec![rows]));
        }
        let is_cells = items.iter().all(|item| item.is_cell() || item.is_number());
        if is_cells || items.len() == 1 {
            return self.row(items).map(List::Row);
        }
        if !items.iter().all(|item| item.is_row() || item.is_cell()) {
            return None;
        }
        let rows = items.chunks(1).map(|row| self.row(row)).collect::<Option<_>>()?;
        Some(List::Boards(vec![rows]))
    }

    fn row(&mut self, items: &[Item]) -> Option<Rewritten<'static>> {
        let number = items.first()?.line.number;
        self.rows_seen += 1;
        self.shares_lines |= self.last_row_line.replace(number) == Some(number);
        let cell = |item: &Item<'_>| {
            if item.line.is_blank() { ".".to_owned() } else { item.line.text.to_owned() }
        };
        Some(Rewritten { number, text: format!("[{}]", items.iter().map(cell).join(",")).into() })
    }
}
