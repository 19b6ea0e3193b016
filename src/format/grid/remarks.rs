//! Words next to the rows. They are passed over only if they are plainly no row: a line that has a
//! row's cells with words before, among or after them is read as a row, or refused.

use itertools::Itertools;

use super::{legend::Legend, rows::GridRow};
use crate::format::{
    classify::{self, as_digit, marks, words},
    error::{ReadError, quoted},
    symbols::{self, DELIMITERS, Symbols, is_separator},
    text::Line,
};

/// Stands for an empty cell. No text has it.
const EMPTY: char = '\0';

/// The title that stands for a label that was taken off a row.
const DETACHED: &str = "(label)";

/// Parts a label such as `Board:` from the first row of each board, and leaves a title in its place.
pub(super) fn detach_from_rows<'a>(lines: &[Line<'a>], symbols: &Symbols) -> Vec<Line<'a>> {
    let is_cells = |text: &str| {
        marks(text).nth(1).is_some()
            && (marks(text).all(|mark| symbols.cell(mark).is_some())
                || marks(text).all(|mark| matches!(mark, '0'..='2')))
    };
    let outline =
        |text: &str| (marks(text).count(), words(text).count(), text.contains(char::is_numeric));
    let mut detached = Vec::with_capacity(lines.len());
    for (index, &line) in lines.iter().enumerate() {
        let (label, text) = line.text.rsplit_once([':', '=']).unwrap_or_default();
        let is_alike = |row: &&Line| is_cells(row.text) && outline(row.text) == outline(text);
        let below = || lines[index + 1..].iter().take_while(is_alike).count();
        // Above a square board, the line is rather a title.
        if classify::is_words(label)
            && is_cells(text)
            && !is_key(text)
            && ![0, marks(text).count()].contains(&below())
        {
            detached.extend([Line { text: DETACHED, ..line }, Line { text, ..line }]);
        } else if detached.len() == index
            && is_cells(line.text)
            && classify::size(line.text).is_none_or(|_| marks(line.text).count() > 3)
        {
            // The first row has no label, so a later one begins no board.
            return lines.to_vec();
        } else {
            detached.push(line);
        }
    }
    detached
}

/// Fails if the remark `above` or `below` the rows may be one of them. The notices are for those
/// that are more likely words, unless a size line shows that no row is missing.
pub(super) fn check(
    above: Option<Line>,
    below: Option<Line>,
    is_sized: bool,
    rows: &[GridRow],
    legend: &Legend,
) -> Result<Vec<String>, ReadError> {
    let mut notices = Vec::new();
    let above = above.filter(|title| title.text != DETACHED);
    let is_square = rows.len() == rows[0].cells.len();
    for remark in above.into_iter().chain(below) {
        let is_heading = is_heading(remark.text, rows);
        match likeness(remark.text, rows, legend) {
            Likeness::Words => {}
            Likeness::Either if is_sized || (is_square && is_heading) => {}
            Likeness::Either if is_square || is_heading => notices.push(format!(
                "line {} is passed over as words, though it could be a mistyped row; to be clear, \
                 begin it with //",
                remark.number
            )),
            Likeness::Either | Likeness::Row => return Err(bad_row(remark, legend)),
        }
    }
    if let Some(remark) = below.filter(|remark| !is_sized && is_mistyped_last_row(remark.text)) {
        return Err(bad_row(remark, legend));
    }
    if let ([only], Some(_)) = (rows, above)
        && !is_sized
        && (classify::is_dashes(only.line.text) || classify::is_ending(only.line.text))
    {
        notices.push(format!(
            "line {} is read as a board of one row, though it could just end the text above it",
            only.line.number
        ));
    }
    Ok(notices)
}

/// Whether `text` is written as a heading is: with a capital, or in several words. Where one more row
/// would make the board square, a word in capitals or one that begins with a piece is not enough.
fn is_heading(text: &str, rows: &[GridRow]) -> bool {
    let is_word = |word: &&str| word.chars().nth(1).is_some() || word.contains(char::is_numeric);
    let is_phrase = text.contains('=') || words(text).filter(is_word).nth(1).is_some();
    let has_capital =
        !text.chars().find(|mark| mark.is_alphabetic()).is_some_and(char::is_lowercase);
    let is_spaced = rows[0].is_delimited || words(rows[0].line.text).count() > 1;
    let is_unlike_rows = (is_spaced && text.contains("..."))
        || (rows[0].label.is_some() && !text.contains(char::is_numeric));
    let is_doubtful = rows.len() + 1 == rows[0].cells.len()
        && (!text.contains(char::is_lowercase)
            || (text.contains(['P', 'Q']) && text.contains("...")));
    is_phrase || is_unlike_rows || (has_capital && !is_doubtful)
}

/// What a remark looks like beside a board's rows.
enum Likeness {
    Words,
    /// As `solving...` or `name,,,` does above rows of four squares.
    Either,
    Row,
}

/// A word in a row leaves the other squares at the two ends of the line, so those are counted.
fn likeness(text: &str, rows: &[GridRow], legend: &Legend) -> Likeness {
    let width = rows[0].cells.len();
    let (text, has_label) = without_label(text, rows);
    let has_empty_cells = rows.iter().any(GridRow::has_empty_cell);
    let cells = text.split(DELIMITERS).flat_map(|cell| {
        let word = |word| as_digit(word).map_or_else(|| String::from(word), String::from);
        words(cell).map(word).pad_using(usize::from(has_empty_cells), |_| EMPTY.into())
    });
    let cells: String = cells.take(classify::TOO_MANY_CELLS).collect();
    let is_square = |mark: char| mark == EMPTY || legend.is_square(mark);
    let from_word = cells.trim_start_matches(is_square);
    let ends = [
        &cells[..cells.len() - from_word.len()],
        &from_word[from_word.trim_end_matches(is_square).len()..],
    ]
    .concat();
    let squares = ends.chars().count();

    let is_as_wide = marks(text).count() == width;
    let has_letters = text.contains(char::is_alphabetic);
    let is_chess =
        |mark: char| symbols::other_piece(mark).is_some() || symbols::usual(mark).is_some();
    let is_in_other_symbols = marks(text).all(is_chess)
        || text.matches('.').count() >= 2
        || (width >= 3 && classify::foreign_marks(text).all_equal() && (has_letters || has_label));
    let is_spaced_alike = words(text).count() == words(rows[0].line.text).count();
    let is_short = rows.len() < width;
    if (squares + 1 >= width.clamp(3, 6) && (has_label || !is_decoration(&ends, text, rows)))
        || (is_as_wide && is_in_other_symbols)
    {
        Likeness::Row
    } else if ((width - 1..=width + 2 * usize::from(has_empty_cells)).contains(&squares)
        && (squares > 1 || is_short))
        || (is_as_wide && is_spaced_alike && (is_short || !has_letters))
    {
        Likeness::Either
    } else {
        Likeness::Words
    }
}

/// `text` without the label that a row next to `rows` would have, and whether it had one.
fn without_label<'a>(text: &'a str, rows: &[GridRow]) -> (&'a str, bool) {
    let model = rows[0].line.text.trim_matches(is_separator);
    let is_label = |label: &&str| {
        let is_next = |own: usize| {
            rows.iter().any(|row| row.label.is_some_and(|other| other.abs_diff(own) == 1))
        };
        label.trim_end_matches([':', ')']).parse().is_ok_and(is_next)
    };
    let left = words(text).next().filter(is_label).filter(|_| model.starts_with(char::is_numeric));
    let right = words(text).last().filter(is_label).filter(|_| model.ends_with(char::is_numeric));
    let text = left.and_then(|label| text.split_once(label)).map_or(text, |(_, rest)| rest);
    let text = right.and_then(|label| text.rsplit_once(label)).map_or(text, |(rest, _)| rest);
    (text, left.or(right).is_some())
}

/// Whether the squares at the `ends` of `text` are what titles have: letters of their words, stops,
/// a number or a size, empty cells, a key to the symbols, or marks as in `### Board ---`.
fn is_decoration(ends: &str, text: &str, rows: &[GridRow]) -> bool {
    let text = text.trim_matches(is_separator);
    let ends = ends.replace(EMPTY, "");
    let stops = text.len() - text.trim_end_matches('.').len();
    let stops = match stops {
        1 if text.ends_with(". . .") && words(text).count() > 5 => 3,
        1 if text.trim_end_matches('.').ends_with(char::is_alphanumeric) => 1,
        _ if text.ends_with("Q...") || text.ends_with("P...") => 0,
        _ if stops == 3 || stops > rows[0].cells.len() => stops,
        _ => 0,
    };
    let ends = ends.strip_suffix(&".".repeat(stops)).unwrap_or(&ends);
    let is_apart = |mark: char| words(text).any(|word| word.len() == 1 && word.starts_with(mark));
    let number = ends.trim_matches(['#', '*', '-', '_']);
    let is_number = text.contains(' ')
        && number.len() <= 4
        && !(text.starts_with(number) && number.len() == rows[0].cells.len())
        && !number.starts_with("00")
        && number.contains(char::is_numeric)
        && words(text).filter_map(as_digit).count() < 2;
    let is_ornament = |mark: char| match mark {
        '-' | '_' if rows.iter().any(|row| row.cells.contains(&&*mark.to_string())) => {
            text.contains(' ') && text.starts_with(mark) && text.ends_with(mark) && !is_apart(mark)
        }
        '-' | '_' | '#' | '*' => true,
        '0'..='9' | '.' => is_number,
        letter => {
            letter.is_alphabetic()
                && ends.matches(char::is_alphabetic).count() <= 2
                && !is_apart(letter)
        }
    };
    ends.chars().all(is_ornament)
        || (ends.len() == 1 && text.contains('='))
        || (is_key(ends) && text.contains(':'))
        || (ends.contains('x') && classify::size(ends).is_some())
}

/// Whether `squares` shows each of the four symbols once, as a key to them does.
fn is_key(squares: &str) -> bool {
    marks(squares).count() == 4 && marks(squares).map(symbols::usual).all_unique()
}

/// Under a board, a line with squares or empty cells before it must be clear words.
fn is_mistyped_last_row(text: &str) -> bool {
    let has_squares = marks(text).any(|mark| symbols::usual(mark).is_some());
    text.trim_start().starts_with(['.', ',', ';'])
        || (has_squares && !classify::is_prose(text) && !classify::is_named_list(text))
}

fn bad_row(line: Line, legend: &Legend) -> ReadError {
    let is_foreign = |mark: char| !legend.is_square(mark) && !mark.is_ascii_digit();
    let cause =
        match words(line.text).find(|word| word.chars().filter(|&c| is_foreign(c)).count() > 2) {
            Some(word) if word.contains(char::is_lowercase) => {
                format!("this line looks like a row, but {} is no square", quoted(word))
            }
            _ => (marks(line.text).find_position(|&mark| is_foreign(mark))).map_or_else(
                || "this line looks like a row".to_owned(),
                |(column, mark)| symbols::refusal(mark, column),
            ),
        };
    line.error(format!("{cause}; mend the row, or begin the line with // if it is a remark"))
}
