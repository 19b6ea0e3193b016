//! Lists as programs print them: of row strings, of rows of cells, of columns, and lists of those.
//!
//! They are unfolded to one row or answer a line, and then read as any other such text.

use itertools::Itertools;

use super::{
    classify::{self, as_digit, words},
    collector::Collector,
    columns,
    error::ReadError,
    grid, parameters,
    text::{Line, MAX_LINES, Rewritten, after_in_any_case},
};

type Rows<'a> = Vec<Rewritten<'a>>;

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    lines.iter().find(|line| opening(line.text).is_some())?;
    // Each board under the lines that stood above it, and the lines since the last board.
    let mut parts: Vec<Rows> = Vec::new();
    let mut pending = Rows::new();
    let mut outside = Vec::new();
    let mut named = Vec::new();
    let mut has_lists = false;
    let mut later = lines.iter();
    let mut tail = None;
    while let Some(line) = tail.take().or_else(|| later.next().copied()) {
        let Some(start) = opening(line.text) else {
            if !line.text.trim_start().starts_with('%') {
                outside.push(line);
                pending.extend((!classify::is_ending(line.text)).then(|| line.into()));
            }
            continue;
        };
        let (label, text) = line.text.split_at(start);
        let list = List::scan(Line { text, ..line }, &mut later);
        let is_on_one_line = list.end.is_some_and(|end| end.number == line.number);
        // What follows a list on its line is kept only if it could be more of the board.
        tail = list.end.filter(|end| end.text.contains(['[', '"']));
        // As in `n = 4; q = [2, 4, 1, 3];`.
        pending
            .extend(parameters::assigned_side(label).map(|_| Line { text: label, ..line }.into()));
        match list.unfold(row_length(label)) {
            Unfolded::Row(row) => {
                named.extend((!label.trim().is_empty()).then_some(row.number));
                pending.push(row);
            }
            Unfolded::Boards(boards) => {
                // A matrix must have the side that is assigned above it, or it is another table.
                if boards.iter().flatten().any(|row| row.text.contains(char::is_numeric)) {
                    for line in &mut pending {
                        line.text = parameters::assigned_side(&line.text)
                            .unwrap_or(&line.text)
                            .to_owned()
                            .into();
                    }
                }
                // Above a whole board, a named list of columns only says the same again.
                pending.retain(|line| {
                    !line.text.starts_with('[') || named.binary_search(&line.number).is_err()
                });
                parts
                    .extend(boards.into_iter().map(|rows| pending.drain(..).chain(rows).collect()));
            }
            Unfolded::Broken(error) => return Some(Err(error)),
            Unfolded::Text if is_on_one_line => {
                later = lines[lines.partition_point(|other| other.number <= line.number)..].iter();
                tail = None;
                outside.push(line);
                pending.push(line.into());
                continue;
            }
            Unfolded::Text => return None,
        }
        has_lists = true;
    }
    match parts.last_mut() {
        Some(last) => last.append(&mut pending),
        None => parts.push(pending),
    }
    (has_lists && !classify::has_grid(outside, collector.symbols)).then(|| {
        collector.expect(parts.len())?;
        parts.iter().map(|part| Rewritten::lines(part)).try_for_each(|lines| {
            columns::read(&lines, collector).unwrap_or_else(|| grid::read(&lines, collector))
        })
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
        || classify::foreign_marks(label).any(char::is_alphabetic);
    is_label.then_some(start)
}

/// The length of the rows, if `label` is MiniZinc's `array2d(1..4, 1..4,`.
fn row_length(label: &str) -> Option<usize> {
    let ranges = after_in_any_case(label, "array2d(")?;
    let (first, last) = ranges.split(',').nth(1)?.split_once("..")?;
    let span = last.trim().parse::<usize>().ok()?.checked_sub(first.trim().parse().ok()?)?;
    span.checked_add(1)
}

/// The text in a pair of brackets that holds no others.
struct Group {
    line: usize,
    text: String,
    /// The brackets round it and its siblings close after it.
    is_last: bool,
}

#[derive(Default)]
struct List<'a> {
    groups: Vec<Group>,
    /// The rest of the line on which it is closed.
    end: Option<Line<'a>>,
    /// The text between its groups, but for commas and spaces.
    strays: String,
}

enum Unfolded {
    /// One row of cells, or one answer's columns.
    Row(Rewritten<'static>),
    Boards(Vec<Rows<'static>>),
    /// The brackets belong to words, or decorate a grid that has a line for each row.
    Text,
    Broken(ReadError),
}

impl<'a> List<'a> {
    /// Reads from the bracket that `first` begins with to the one that closes it.
    fn scan(first: Line<'a>, later: &mut std::slice::Iter<Line<'a>>) -> Self {
        let mut list = Self::default();
        let mut depth = 0_usize;
        let mut open: Option<Group> = None;
        for line in [first].into_iter().chain(later.copied()) {
            for (index, mark) in line.text.char_indices().chain([(0, '\n')]) {
                match (mark, &mut open) {
                    ('[' | '(' | '{', _) => {
                        depth += 1;
                        let outer = open.replace(Group {
                            line: line.number,
                            text: String::new(),
                            is_last: false,
                        });
                        list.strays.extend(outer.as_ref().map(|outer| outer.text.trim()));
                    }
                    (']' | ')' | '}', _) => {
                        depth -= 1;
                        match open.take() {
                            Some(group) => list.groups.push(group),
                            None => list
                                .groups
                                .last_mut()
                                .into_iter()
                                .for_each(|last| last.is_last = true),
                        }
                    }
                    (_, Some(group)) => group.text.push(mark),
                    (_, None) if mark == ',' || mark.is_whitespace() => {}
                    (_, None) => list.strays.push(mark),
                }
                if depth == 0 || list.groups.len() > MAX_LINES {
                    list.end = (depth == 0).then(|| Line { text: &line.text[index + 1..], ..line });
                    return list;
                }
            }
        }
        list
    }

    /// A flat list is cut into rows of `row_length`, if that is given.
    fn unfold(&self, row_length: Option<usize>) -> Unfolded {
        let mut boards = Vec::new();
        let mut rows = Rows::new();
        for group in &self.groups {
            match group.rows(row_length, self.groups.len() > 1) {
                Some((own, true)) => boards.push(own),
                Some((own, false)) => rows.extend(own),
                None => return self.refusal(),
            }
            boards.extend((group.is_last && !rows.is_empty()).then(|| std::mem::take(&mut rows)));
        }
        match rows.pop() {
            _ if !self.strays.is_empty() || self.end.is_none() => self.refusal(),
            None => Unfolded::Boards(boards),
            Some(row)
                if classify::marks(&row.text).all(|mark| mark.is_ascii_digit() || mark == '-')
                    && row.text.contains(char::is_numeric) =>
            {
                Unfolded::Row(row)
            }
            Some(_) => Unfolded::Text,
        }
    }

    /// Rows that share a line would be joined if they were read as a grid.
    fn refusal(&self) -> Unfolded {
        let rows = self.groups.iter().filter(|group| classify::marks(&group.text).nth(1).is_some());
        let quotes = |text: &str| text.matches(['"', '\'']).count();
        let has_strings = quotes(&self.strays) >= 4
            || self.groups.iter().any(|group| group.has_strays() && quotes(&group.text) > 4);
        let Some(first) = self.groups.first() else { return Unfolded::Text };
        if rows.map(|group| group.line).all_unique() && !has_strings {
            return Unfolded::Text;
        }
        let cause = "this list is not closed, or holds something that is not a row";
        Unfolded::Broken(ReadError::at(first.line, cause))
    }
}

impl Group {
    fn quote(&self) -> Option<char> {
        self.text.trim_start().chars().next().filter(|mark| matches!(mark, '"' | '\''))
    }

    /// Whether it has strings, and text between them that is in none.
    fn has_strays(&self) -> bool {
        let mut between =
            self.quote().into_iter().flat_map(|quote| self.text.split(quote).step_by(2));
        between.any(|text| classify::marks(text).next().is_some())
    }

    /// Its rows, and whether they are a whole board; or `None` if it holds no rows.
    fn rows(&self, row_length: Option<usize>, is_nested: bool) -> Option<(Rows<'static>, bool)> {
        let quote = self.quote();
        let items = match quote {
            Some(quote) => self.text.split(quote).skip(1).step_by(2).collect_vec(),
            None => words(&self.text).collect_vec(),
        };
        let is_number = |item: &str| {
            as_digit(item).is_some()
                || (quote.is_none() && !item.starts_with('0') && item.parse::<i32>().is_ok())
        };
        let is_cell = |item: &&str| item.chars().nth(1).is_none() || is_number(item);
        let is_row =
            |item: &&str| quote.is_some() || classify::foreign_marks(item).next().is_none();
        // MiniZinc ends each row of a table with a bar.
        let table = self
            .text
            .strip_prefix('|')
            .filter(|table| table.contains(',') && !table.contains("||"));
        let is_listed = quote.is_some()
            || self.text.contains(',')
            || items.len() > 2 && items.iter().all(|item| item.len() == items.len());
        let length = match (table, row_length) {
            (Some(table), _) => words(table.split('|').next()?).count().max(1),
            (None, Some(length)) => length,
            _ if items.is_empty()
                || self.has_strays()
                || self.text.contains([';', '|'])
                || classify::has_empty_cell(&format!(",{}", self.text.trim())) =>
            {
                return None;
            }
            _ if items.iter().all(is_cell) => (items.len() > 1).then_some(items.len())?,
            _ if is_listed && items.iter().all(is_row) => 1,
            // The reader of grids names what is wrong with this row.
            _ => is_nested.then_some(items.len())?,
        };
        let mut line = self.line;
        let mut rest = &self.text[..];
        let mut row = |items: &[&str]| {
            let start = rest.find(items[0]).unwrap_or(0);
            line += rest[..start].matches('\n').count();
            rest = &rest[start + items[0].len()..];
            let cells =
                items.iter().map(|item| if item.trim().is_empty() { "." } else { item }).join(",");
            Rewritten { number: line, text: format!("[{cells}]").into() }
        };
        let is_board = length < items.len();
        Some((items.chunks(length).map(&mut row).collect(), is_board))
    }
}
