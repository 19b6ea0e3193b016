//! Lists as programs print them: of row strings, of rows of cells, of columns, and lists of those.
//!
//! They are unfolded to one row or answer a line, and then read as any other such text.

mod scanner;

use itertools::Itertools;
use scanner::{List, Position, ScanError, Scanner};

use super::{
    error::ReadError,
    grid, parameters, permutation,
    reading::Reading,
    regions, shapes,
    text::{Line, Rewritten, after_in_any_case},
};

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    lines.iter().find(|line| opening(line.text).is_some())?;
    let unfolded = match Unfolded::of(lines) {
        Ok(unfolded) => unfolded,
        Err(ScanError::NotRows) => return None,
        Err(ScanError::Broken(error)) => return Some(Err(error)),
    };
    let is_title = shapes::has_grid(unfolded.outside.iter().copied(), reading.symbols);
    (unfolded.has_lists && !is_title).then(|| read_parts(&unfolded.into_parts(), reading))
}

fn read_parts(parts: &[Vec<Rewritten>], reading: &mut Reading) -> Result<(), ReadError> {
    reading.expect(parts.len())?;
    parts.iter().try_for_each(|part| {
        let lines = Rewritten::lines(part);
        regions::read(&lines, reading)
            .or_else(|| permutation::read(&lines, reading))
            .unwrap_or_else(|| grid::read(&lines, reading))
    })
}

/// Where a list begins in `text`, if what stands before it is at most a name or a label.
fn opening(text: &str) -> Option<usize> {
    if text.trim_start().starts_with(['%', '#']) {
        return None;
    }
    let first = text.find(['[', '(', '{'])?;
    let (before, rest) = text.split_at(first);
    let follows_name = before.ends_with(char::is_alphanumeric);
    let start = if rest.starts_with('[') {
        // In C the name has brackets of its own: `board[4][4] = {`.
        let sizes = rest.chars().take(24).take_while(|&c| c.is_ascii_digit() || "[]N ".contains(c));
        match rest[sizes.count()..].strip_prefix('=').map(str::trim_start) {
            Some(value) if follows_name && value.starts_with('{') => text.len() - value.len(),
            _ => first,
        }
    } else {
        let next = rest[1..].trim_start().chars().next();
        let holds_values = next.is_none_or(|c| c.is_ascii_digit() || "\"'({[".contains(c));
        if holds_values && !follows_name { first } else { first + rest.find('[')? }
    };
    let label = text[..start].trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    let is_label = label.is_empty()
        || label.ends_with(['=', ':'])
        || shapes::foreign_marks(label).any(char::is_alphabetic);
    is_label.then_some(start)
}

/// The length of the rows, if `label` is MiniZinc's `array2d(1..4, 1..4,`.
fn row_length(label: &str) -> Option<usize> {
    let ranges = after_in_any_case(label, "array2d(")?;
    let (first, last) = ranges.split(',').nth(1)?.split_once("..")?;
    let span = last.trim().parse::<usize>().ok()?.checked_sub(first.trim().parse().ok()?)?;
    span.checked_add(1)
}

#[derive(Default)]
struct Unfolded<'a> {
    /// The lines of each board that came as one list, under whatever stood above it.
    parts: Vec<Vec<Rewritten<'a>>>,
    /// The lines since the last such board.
    pending: Vec<Rewritten<'a>>,
    /// The numbers of those that hold a flat list after a name.
    named_lines: Vec<usize>,
    /// The lines that hold no list.
    outside: Vec<Line<'a>>,
    has_lists: bool,
}

impl<'a> Unfolded<'a> {
    fn of(lines: &'a [Line<'a>]) -> Result<Self, ScanError> {
        let mut unfolded = Self::default();
        let mut at = Position { line: 0, byte: 0 };
        while let Some(&line) = lines.get(at.line) {
            let rest = Line { text: &line.text[at.byte..], ..line };
            if let Some(start) = opening(rest.text) {
                let label = &rest.text[..start];
                let start = Position { byte: at.byte + start, ..at };
                let mut scanner = Scanner::new(lines, start, row_length(label));
                if let Some(list) = scanner.outermost()? {
                    unfolded.take_side(Line { text: label, ..line });
                    unfolded.take(list, !label.trim().is_empty());
                    at = scanner.position;
                    continue;
                }
            }
            let has_side = unfolded.take_side(rest);
            let is_remark = rest.text.trim_start().starts_with('%');
            // What follows a list on its line is kept only if it could be more of the board.
            let is_kept = at.byte == 0 || rest.text.contains(['[', '"']);
            if !has_side && !is_remark && is_kept {
                unfolded.outside.push(rest);
                if !shapes::is_ending(rest.text) {
                    unfolded.pending.push(rest.into());
                }
            }
            at = Position { line: at.line + 1, byte: 0 };
        }
        Ok(unfolded)
    }

    /// Turns `n = 8;` into a size line, and says whether there was one.
    fn take_side(&mut self, line: Line<'a>) -> bool {
        let side =
            parameters::assigned_side(line.text).filter(|side| side.parse::<usize>().is_ok());
        self.pending.extend(side.map(|text| Line { text, ..line }.into()));
        side.is_some()
    }

    fn take(&mut self, list: List, is_named: bool) {
        self.has_lists = true;
        match list {
            List::Row(row) => {
                self.named_lines.extend(is_named.then_some(row.number));
                self.pending.push(row);
            }
            List::Boards(boards) => {
                // Above a whole board, a list of columns only says the same again.
                let named = std::mem::take(&mut self.named_lines);
                self.pending.retain(|line| {
                    !line.text.starts_with('[') || named.binary_search(&line.number).is_err()
                });
                for rows in boards {
                    self.parts.push(self.pending.drain(..).chain(rows).collect_vec());
                }
            }
        }
    }

    fn into_parts(mut self) -> Vec<Vec<Rewritten<'a>>> {
        match self.parts.last_mut() {
            Some(last) => last.append(&mut self.pending),
            None => self.parts.push(self.pending),
        }
        self.parts
    }
}
