//! Settles what the characters of a grid mean, and rewrites its rows in the usual ones.

use itertools::Itertools;

use crate::{
    board::Piece,
    format::{
        error::ReadError,
        reading::Reading,
        shapes::{self, Size, as_digit, marks, words},
        symbols::{Cell, Symbols, is_separator, symbol},
        text::{Line, Rewritten},
    },
};

/// In a map of a house, walls and the person block the view between the agents.
const HOUSE: [(char, Cell); 5] = [
    ('@', Some(Piece::Pawn)),
    ('X', Some(Piece::Pawn)),
    ('x', Some(Piece::Pawn)),
    ('p', Some(Piece::Queen)),
    ('P', Some(Piece::Queen)),
];

/// `None` if the lines are in the usual symbols already.
pub(super) fn translate<'a>(
    lines: &[Line<'a>],
    reading: &mut Reading,
) -> Result<Option<Vec<Rewritten<'a>>>, ReadError> {
    let mut symbols = reading.symbols.clone();
    if is_house_map(lines, &symbols)? {
        symbols = symbols.or(HOUSE);
    } else if is_digit_grid(lines, &symbols) {
        notice_digits(lines, reading);
        symbols = symbols.or(Symbols::DIGITS);
    }
    for line in lines.iter().filter(|line| line.text.contains(['X', '*'])) {
        if shapes::is_row(line.text, &symbols) {
            symbols.doubts(line.text).for_each(|doubt| reading.notice(doubt));
        }
    }
    if symbols.is_empty() {
        return Ok(None);
    }
    let is_measure = if symbols.has_digits() {
        measures_among_digits(lines)
    } else {
        lines.iter().map(|line| shapes::size(line.text).is_some()).collect()
    };
    let labelled_width = lines.iter().find_map(|line| column_labels(line.text, &symbols));
    let legend = Translation { symbols, labelled_width };
    let rewrite = |(&line, is_measure): (&Line<'a>, bool)| match legend.row(line.text) {
        Some(row) if !is_measure => Rewritten { number: line.number, text: row.into() },
        _ => line.into(),
    };
    Ok(Some(lines.iter().zip(is_measure).map(rewrite).collect()))
}

struct Translation {
    symbols: Symbols,
    /// How many columns have labels. A row with one word more has a label too.
    labelled_width: Option<usize>,
}

impl Translation {
    /// `text` in the usual symbols, if it is a row.
    fn row(&self, text: &str) -> Option<String> {
        let is_all_given = marks(text).all(|mark| self.symbols.given(mark).is_some());
        if column_labels(text, &self.symbols).is_some()
            || (shapes::is_border(text, true) && !is_all_given)
        {
            return None;
        }
        let usual = |character: char| self.symbols.given(character).map_or(character, symbol);
        let (label, cells) = text.split_at(self.label_length(text));
        let row: String = match spelled_digits(cells).filter(|_| self.symbols.has_digits()) {
            Some(digits) => label.chars().chain(digits.into_iter().map(usual)).collect(),
            None => label.chars().chain(cells.chars().map(usual)).collect(),
        };
        // Digits that have no meaning are a slip in a row, whatever number they spell.
        (!shapes::is_words(&row) || shapes::foreign_marks(&row).next().is_none()).then_some(row)
    }

    fn label_length(&self, text: &str) -> usize {
        let has_label = self.symbols.has_digits()
            && self.labelled_width.is_some_and(|width| words(text).count() == width + 1);
        let from_label = text.trim_start_matches(is_separator);
        let after_label = from_label.trim_start_matches(|c: char| c.is_ascii_digit());
        if has_label { text.len() - after_label.len() } else { 0 }
    }
}

/// How many columns `text` names, unless it could as well be a row.
fn column_labels(text: &str, symbols: &Symbols) -> Option<usize> {
    shapes::column_labels(text)
        .filter(|&count| count > 1 && marks(text).any(|mark| symbols.given(mark).is_none()))
}

/// The digits of a row that is written as `0.0 1.0` or `False True`.
fn spelled_digits(text: &str) -> Option<Vec<char>> {
    let is_spelled = words(text).any(|word| word.len() > 1) && words(text).nth(1).is_some();
    words(text).map(as_digit).collect::<Option<_>>().filter(|_| is_spelled)
}

/// Fails if the map also has this program's own symbols, so that it could be read in two ways.
fn is_house_map(lines: &[Line], given: &Symbols) -> Result<bool, ReadError> {
    let symbols = given.or(HOUSE);
    let rows = || lines.iter().filter(|line| shapes::is_row(line.text, &symbols));
    let has_person = |line: &&Line| line.text.contains('@') && shapes::is_row(line.text, &symbols);
    let Some(person) = lines.iter().find(has_person) else { return Ok(false) };
    let is_open =
        |mark: char| given.given(mark).is_none() && rows().any(|row| row.text.contains(mark));
    let is_mixed = is_open('Q')
        || is_open('q')
        || (is_open('p') && is_open('P'))
        || (is_open('x') && is_open('X'));
    match (is_mixed, given.given('@')) {
        (false, _) => Ok(true),
        (true, Some(_)) => Ok(false),
        (true, None) => Err(person.error(
            "the @ makes this a house map, where X is a pawn and p a queen, but it also has queens, \
             pawns or holes in the usual symbols; say what each means with --symbols, such as \
             '@=pawn,X=pawn'",
        )),
    }
}

/// How many squares `text` has, if it is all digits.
fn digit_count(text: &str) -> Option<usize> {
    if marks(text).all(|mark| mark.is_ascii_digit()) {
        return Some(marks(text).count());
    }
    spelled_digits(text).map(|digits| digits.len())
}

/// Whether the rows are digits and nothing else. One line of digits is rather a size, unless a size
/// line announces it.
fn is_digit_grid(lines: &[Line], symbols: &Symbols) -> bool {
    let texts = || lines.iter().map(|line| line.text).filter(|text| marks(text).next().is_some());
    let is_other_row = |text: &str| {
        shapes::is_row(text, symbols)
            && digit_count(text).is_none()
            && !shapes::is_dashes(text)
            && !shapes::is_closing(text)
    };
    let is_digit_row = |text: &&str| {
        digit_count(text).is_some_and(|count| count > 1)
            && !shapes::is_labelled_empty_row(text)
            && shapes::column_labels(text).is_none_or(|count| count <= Symbols::DIGITS.len())
    };
    let is_announced = |(above, row): (&str, &str)| {
        shapes::size(above).is_some_and(|size| {
            size.rows == 1 && size.columns > 1 && digit_count(row) == Some(size.columns)
        })
    };
    // Rows of dashes or of empty cells may have `0 1 2` above and below them.
    let has_free_rows = lines.iter().any(|line| {
        shapes::is_dashes(line.text)
            || shapes::is_empty_row(line.text)
            || shapes::is_labelled_empty_row(line.text)
    });
    let is_labels = |text: &str| has_free_rows && shapes::column_labels(text).is_some();
    !texts().any(is_other_row)
        && (texts().filter(is_digit_row).filter(|text| !is_labels(text)).nth(1).is_some()
            || texts().tuple_windows().any(is_announced))
}

/// Other programs give digits other meanings, which shows in a 2 or in too many queens.
fn notice_digits(lines: &[Line], reading: &mut Reading) {
    let rows = (lines.iter().zip(measures_among_digits(lines)))
        .filter(|&(line, is_measure)| {
            !is_measure && digit_count(line.text).is_some_and(|count| count > 0)
        })
        .map(|(line, _)| line.text)
        .collect_vec();
    let total = |digit: char| rows.iter().map(|row| row.matches(digit).count()).sum::<usize>();
    let has_labels = total('3') > 0;
    if !reading.symbols.has_digits() && !has_labels && (total('2') > 0 || total('1') > rows.len()) {
        reading.notice(
            "0 is read as free, 1 as a queen and 2 as a pawn; to change that use --symbols, such as \
             --symbols 1=pawn",
        );
    }
}

/// For each line of a grid of digits, whether it gives a size or a count and is no row: whether it
/// fits the rows below as a size, or does not fit its neighbours as a row.
fn measures_among_digits(lines: &[Line]) -> Vec<bool> {
    let width = |text: &str| digit_count(text).unwrap_or_else(|| marks(text).count());
    let is_numbers = |text: &str| {
        width(text) > 0
            && !shapes::is_border(text, true)
            && (digit_count(text).is_some()
                || shapes::size(text).is_some()
                || !shapes::is_words(text))
    };
    let candidates = lines.iter().positions(|line| is_numbers(line.text)).collect_vec();
    let mut is_measure = vec![false; lines.len()];
    // The rows that follow the line in hand without a break.
    let mut below = Size::square(0);
    for (position, &index) in candidates.iter().enumerate().rev() {
        let text = lines[index].text;
        let own = width(text);
        let above = candidates[..position].last().map(|&above| lines[above].text);
        let is_row_of_above = above.is_some_and(|above| {
            width(above) == own || shapes::size(above).is_some_and(|size| size.columns == own)
        });
        let is_padded = words(text).any(|word| word.len() > 1 && word.starts_with('0'));
        is_measure[index] = match shapes::size(text).filter(|_| !is_padded) {
            None => shapes::is_closing(text) && text.contains('-'),
            Some(_) if digit_count(text).is_none() => true,
            Some(_) if own == 1 => true,
            Some(size) if own == below.columns => size == below && !is_row_of_above,
            Some(size) => !is_row_of_above || (size.columns == below.columns && below.rows > 0),
        };
        below = if is_measure[index] {
            Size::square(0)
        } else if own == below.columns {
            Size { rows: below.rows + 1, ..below }
        } else {
            Size { rows: 1, columns: own }
        };
    }
    is_measure
}
