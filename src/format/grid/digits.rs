//! Grids of digits, in which a line of numbers may be a row, a size or labels.

use itertools::Itertools;

use crate::format::{
    classify::{self, Size, as_digit, marks, words},
    symbols::Symbols,
    text::Line,
};

/// The digits of a row such as `0100`, `0 1`, `0.0 1.0` or `False True`.
pub(super) fn of(text: &str) -> Option<String> {
    if marks(text).all(|mark| mark.is_ascii_digit()) {
        return Some(marks(text).collect());
    }
    words(text).nth(1).and_then(|_| words(text).map(as_digit).collect())
}

/// The rows, if they are digits and nothing else. One line of digits is rather a size, unless a size
/// line announces it.
pub(super) fn rows(lines: &[Line], symbols: &Symbols) -> Option<Vec<String>> {
    let texts = || lines.iter().map(|line| line.text);
    let is_free_row = |text| {
        classify::is_dashes(text)
            || (classify::is_labelled_empty_row(text) && !classify::is_words(text))
            || classify::is_empty_row(text)
    };
    if texts().any(|text| {
        classify::is_row(text, symbols)
            && of(text).is_none()
            && !classify::is_dashes(text)
            && !classify::is_closing(text)
    }) {
        return None;
    }
    // Rows of dashes or of empty cells may have `0 1 2` above and below them.
    let most_labels = if texts().any(is_free_row) { 1 } else { Symbols::DIGITS.len() };
    let is_row = |text: &&str| {
        let low = marks(text).filter(|mark| !('3'..='9').contains(mark)).count();
        low > 1
            && 2 * low >= marks(text).count()
            && !classify::is_labelled_empty_row(text)
            && classify::column_labels(text).is_none_or(|count| count <= most_labels)
    };
    let rows =
        texts().zip(find_sizes(lines)).filter(|&(_, is_size)| !is_size).map(|(text, _)| text);
    let rows = rows.filter(is_row).filter_map(of).collect_vec();
    let is_one_row =
        |size: Size| size.rows == 1 && size.columns > if most_labels > 1 { 1 } else { 2 };
    let fewest = if texts().filter_map(classify::size).any(is_one_row) { 1 } else { 2 };
    (rows.len() >= fewest).then_some(rows)
}

/// For each line, whether it gives a size or a count and is no row: whether it fits the rows below
/// as a size, or does not fit its neighbours as a row.
pub(super) fn find_sizes(lines: &[Line]) -> Vec<bool> {
    let width = |text: &str| of(text).map_or_else(|| marks(text).count(), |digits| digits.len());
    let is_numbers = |text: &str| {
        let is_words =
            of(text).is_none() && classify::size(text).is_none() && classify::is_words(text);
        width(text) > 0 && !is_words && !classify::is_border(text, true)
    };
    let numbers = lines
        .iter()
        .map(|line| line.text)
        .enumerate()
        .filter(|(_, text)| is_numbers(text))
        .collect_vec();
    let mut is_size = vec![false; lines.len()];
    // The rows that follow the line in hand without a break.
    let mut below = Size::square(0);
    for (position, &(index, text)) in numbers.iter().enumerate().rev() {
        let own = width(text);
        let above = numbers[..position].last().map_or("", |&(_, above)| above);
        let fits_above =
            width(above) == own || classify::size(above).is_some_and(|size| size.columns == own);
        let is_padded = words(text).any(|word| word.len() > 1 && word.starts_with('0'));
        is_size[index] = match classify::size(text).filter(|_| !is_padded) {
            None => classify::is_closing(text) && text.contains('-'),
            Some(_) if of(text).is_none() => true,
            // In a file that begins with a row, a closing 0 is rather a row cut short.
            Some(size)
                if size.rows == 0
                    && of(numbers[0].1).is_some_and(|first| first.len() == width(above)) =>
            {
                false
            }
            Some(_) if own == 1 => true,
            Some(size) if own == below.columns => size == below && !fits_above,
            Some(size) => !fits_above || (size.columns == below.columns && below.rows > 0),
        };
        let rows = if own == below.columns { below.rows + 1 } else { 1 };
        below = if is_size[index] { Size::square(0) } else { Size { rows, columns: own } };
    }
    is_size
}
