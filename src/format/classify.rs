//! What a line looks like: words, a size, labels, a border or a row.

use itertools::Itertools;

use super::{
    symbols::{self, DELIMITERS, Symbols, is_separator},
    text::Line,
};
use crate::board::{Board, file_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub rows: usize,
    pub columns: usize,
}

impl Size {
    pub fn square(side: usize) -> Self {
        Self { rows: side, columns: side }
    }

    pub fn of(board: &Board) -> Self {
        Self { rows: board.rows(), columns: board.columns() }
    }

    pub fn is_square(self) -> bool {
        self.rows == self.columns
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}

/// The runs of characters between separators.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// The characters that are no separators.
pub(super) fn marks(text: &str) -> impl Iterator<Item = char> + Clone {
    text.chars().filter(|&character| !is_separator(character))
}

/// The words of `text`, or the characters of a single word.
pub(super) fn cells(text: &str) -> Vec<&str> {
    match words(text).exactly_one() {
        Ok(word) => word.matches(|_| true).take(TOO_MANY_CELLS).collect(),
        Err(words) => words.take(TOO_MANY_CELLS).collect(),
    }
}

/// The marks that are neither squares nor digits.
pub(super) fn foreign_marks(text: &str) -> impl Iterator<Item = char> {
    marks(text).filter(|&mark| symbols::usual(mark).is_none() && !mark.is_ascii_digit())
}

/// Whether `text` reads as a title rather than as a row with a slip in it.
pub(super) fn is_words(text: &str) -> bool {
    let foreign = foreign_marks(text).count();
    let mentions_size = || {
        text.contains(|c: char| c.is_ascii_digit())
            && words(text).any(|word| {
                word.chars().filter(char::is_ascii_alphanumeric).count() >= 3
                    && size(word).is_some()
            })
    };
    let is_wordy =
        || 3 * foreign >= marks(text).count() || text.contains('=') || text.contains("://");
    (foreign >= 2 && is_wordy()) || (!text.contains('.') && mentions_size()) || is_named_list(text)
}

/// Whether `text` is like `q = [2, 4, 1, 3]`.
pub(super) fn is_named_list(text: &str) -> bool {
    text.split_once('=').is_some_and(|(name, value)| {
        name.trim().starts_with(char::is_alphabetic) && value.trim_start().starts_with('[')
    })
}

/// Whether `text` is surely words, and not a row in symbols that are not known.
pub(super) fn is_prose(text: &str) -> bool {
    foreign_marks(text).filter(|mark| mark.is_alphabetic()).unique().nth(2).is_some()
        && is_words(text)
}

/// Whether `text` says nothing of a board: it is blank, words, or what ends a game or an answer.
pub(super) fn is_filler(text: &str) -> bool {
    marks(text).next().is_none()
        || is_ending(text)
        || is_prose(text)
        || text.trim().eq_ignore_ascii_case("OK")
}

/// Whether `text` is PGN's star, a stop, a dash, or one of the lines that MiniZinc ends answers with.
pub(super) fn is_ending(text: &str) -> bool {
    matches!(text.trim(), "*" | "." | "..." | "-" | "---" | "----------" | "==========")
}

/// What a line such as `8`, `3 4` or `3x4` gives.
pub(super) fn size(text: &str) -> Option<Size> {
    if !marks(text).next()?.is_ascii_digit() || words(text).nth(4).is_some() {
        return None;
    }
    let joined = words(text).join(" ");
    let numbers = joined.split([' ', 'x', 'X', '×']).filter(|part| !part.is_empty());
    match numbers.take(3).collect_vec()[..] {
        [side] if side == joined => side.parse().ok().map(Size::square),
        [rows, columns] if joined.ends_with(columns) => {
            Some(Size { rows: rows.parse().ok()?, columns: columns.parse().ok()? })
        }
        _ => None,
    }
}

/// The number that is all of `text`.
pub(super) fn lone_number(text: &str) -> Option<usize> {
    words(text).exactly_one().ok()?.parse().ok()
}

/// Whether `text` is what closes a contest's list of boards.
pub(super) fn is_closing(text: &str) -> bool {
    let is_only = |number: &str| {
        words(text).all(|word| word == number) && (1..=3).contains(&words(text).count())
    };
    is_only("0") || is_only("-1")
}

/// How many columns `text` names, if it is a line of file letters or column numbers.
pub(super) fn column_labels(text: &str) -> Option<usize> {
    let first = marks(text).next()?;
    let last = text.chars().rfind(|&character| !is_separator(character))?;
    if !matches!(first, '0' | '1' | 'a' | 'A') && !matches!(last, 'a' | 'A') {
        return None;
    }
    let labels = cells(text);
    let follows = |name: &dyn Fn(usize) -> String| {
        labels.iter().enumerate().all(|(column, label)| label.eq_ignore_ascii_case(&name(column)))
    };
    let count = labels.len();
    let is_numbered = |first: usize| {
        follows(&|column| (first + column).to_string())
            || follows(&|column| ((first + column) % 10).to_string())
    };
    let is_lettered = follows(&file_name) || follows(&|column| file_name(count - 1 - column));
    (is_lettered || is_numbered(0) || is_numbered(1)).then_some(count)
}

/// More cells than a line of any board has, even a rule drawn under the widest.
pub(super) const TOO_MANY_CELLS: usize = 8 * crate::board::MAX_BOARD_SIDE;

/// Whether `text` can only be a drawn line. Unless the grid is `barred` with upright lines, one odd
/// mark among dashes is a slip in a row.
pub(super) fn is_border(text: &str, barred: bool) -> bool {
    let drawn = |c: char| matches!(c, '+' | '=' | ':' | '~' | '\u{2500}'..='\u{257f}');
    let rule = |c: char| matches!(c, '-' | '_' | '|') || c.is_whitespace();
    let has_cells = text.contains('|') && !text.contains("--");
    // As under the header of a Markdown table.
    let is_table_rule = || text.split('|').filter(|cell| cell.contains("--")).count() >= 2;
    text.chars().all(|c| drawn(c) || rule(c))
        && (text.matches(drawn).count() >= if barred && !has_cells { 1 } else { 2 }
            || is_table_rule())
}

/// Whether `text` is dashes or underscores, which may be a border or a free row.
pub(super) fn is_dashes(text: &str) -> bool {
    marks(text).next().is_some() && marks(text).all(|mark| matches!(mark, '-' | '_'))
}

/// Whether `text` has a symbol for a free square, and is more than a line of dashes.
pub(super) fn marks_free(text: &str) -> bool {
    text.contains(symbols::is_free)
        && text.contains(|c: char| !matches!(c, '-' | '_' | ' '))
        && !(text.contains("--") && has_empty_cell(text))
}

/// Whether `text` is squares and nothing else, labels aside.
pub(super) fn is_row(text: &str, symbols: &Symbols) -> bool {
    let is_square = |mark: char| !mark.is_ascii_digit() && symbols.cell(mark).is_some();
    marks(text).all(|mark| is_square(mark) || mark.is_ascii_digit() || matches!(mark, ':' | ')'))
        && marks(text).any(is_square)
        && size(text).is_none()
        && (!is_words(text) || foreign_marks(text).any(is_square))
}

/// Whether `text` has cells, and all of them are empty.
pub(super) fn is_empty_row(text: &str) -> bool {
    text.contains(DELIMITERS) && marks(text).next().is_none()
}

/// Whether `text` has empty cells, and at most a label at each end.
pub(super) fn is_labelled_empty_row(text: &str) -> bool {
    words(text).nth(2).is_none() && has_empty_cell(text)
}

/// Whether two delimiters in `text` have no mark between them.
pub(super) fn has_empty_cell(text: &str) -> bool {
    text.split(DELIMITERS).skip(1).tuple_windows().any(|(cell, _)| marks(cell).next().is_none())
}

/// Whether `text` begins with the ranks of a FEN position.
fn is_ranks(text: &str) -> bool {
    let mut fields = words(text);
    let is_rank_mark = |c: char| {
        c.is_ascii_digit() || c == '/' || symbols::usual(c).is_some_and(|cell| cell.is_some())
    };
    fields.next().is_some_and(|ranks| {
        ranks.chars().all(is_rank_mark)
            && (ranks.contains('/') || matches!(fields.next(), Some("w" | "b")))
    })
}

/// Whether the lines hold a grid or a position. If so, a line in another notation among them is only its title.
pub(super) fn has_grid<'a>(lines: impl IntoIterator<Item = Line<'a>>, symbols: &Symbols) -> bool {
    let is_digits = |text: &str| {
        !text.contains(['[', ']'])
            && marks(text).all(|mark| matches!(mark, '0'..='2'))
            && marks(text).nth(2).is_some()
            && (words(text).nth(1).is_none() || words(text).all(|word| word.len() == 1))
    };
    let mut doubtful_rows = 0;
    for Line { text, .. } in lines {
        if text.trim() == "----------" {
            continue;
        }
        if is_ending(text)
            || is_dashes(text)
            || is_digits(text)
            || is_empty_row(text)
            || (is_labelled_empty_row(text) && !is_row(text, symbols))
        {
            doubtful_rows += usize::from(!is_border(text, false));
        } else if is_row(text, symbols) || is_ranks(text) {
            return true;
        }
    }
    doubtful_rows >= 2
}

/// The digit that a program means by `0`, `1.0`, `2.`, `true` or `False`.
pub(super) fn as_digit(word: &str) -> Option<char> {
    if let Ok(digit @ '0'..='9') = word.parse() {
        return Some(digit);
    }
    if word.eq_ignore_ascii_case("false") {
        return Some('0');
    }
    if word.eq_ignore_ascii_case("true") {
        return Some('1');
    }
    let is_decimal = word.as_bytes().get(1) == Some(&b'.');
    let number: f64 = word.parse().ok().filter(|_| is_decimal)?;
    char::from_digit(number as u32, 10).filter(|_| number.fract() == 0.0 && number >= 0.0)
}
