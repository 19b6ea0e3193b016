//! Gives each line of a grid's text its role: a row, or one of the things that stand round rows.

use itertools::Itertools;

use crate::format::{
    classify::{self, marks, words},
    symbols::{self, DELIMITERS, is_separator},
    text::Line,
};

/// In the order of how surely a line between two rows begins another board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Row,
    ColumnLabels,
    Border,
    Blank,
    /// A title or other words.
    Remark,
    /// The 0 after a contest's last board.
    Closing,
    Size,
}

#[derive(Clone, Copy)]
pub(super) struct GridLine<'a> {
    pub line: Line<'a>,
    pub role: Role,
}

impl GridLine<'_> {
    pub fn is_row(&self) -> bool {
        self.role == Role::Row
    }

    pub fn is_filled(&self) -> bool {
        !matches!(self.role, Role::Blank | Role::Border)
    }
}

/// A line that has no other role is a row, so that it is either read or refused.
pub(super) fn assign<'a>(lines: &[Line<'a>]) -> Vec<GridLine<'a>> {
    let mut lines =
        lines.iter().map(|&line| GridLine { line, role: role_alone(line.text) }).collect_vec();
    tell_free_rows_from_gaps(&mut lines);
    find_labelled_rows(&mut lines);
    let filled = lines.iter().positions(GridLine::is_filled).collect_vec();
    for (position, &index) in filled.iter().enumerate() {
        use Role::{Blank, Closing, ColumnLabels as Labels, Remark, Row, Size};
        let near = |offset| position.checked_add_signed(offset).and_then(|near| filled.get(near));
        let text = lines[index].line.text;
        let is_labels = || classify::column_labels(text).is_some();
        let is_wedged = || near(-1).zip(near(1)).is_some_and(|(above, below)| below - above == 2);
        let is_label_alone = || classify::is_labelled_empty_row(text) && words(text).all_equal();
        // The roles of the filled lines round this one, with `Blank` past the ends of the text.
        let roles =
            [-2, -1, 0, 1, 2].map(|offset| near(offset).map_or(Blank, |&near| lines[near].role));
        lines[index].role = match roles {
            // Straight between two rows, only clear words are the title of another board.
            [_, Row, Remark, Row, _] if is_wedged() && !classify::is_prose(text) => Row,
            // Between a board and its labels there are only rows.
            [_, Row, Remark, Labels, Blank] | [_, Row, Closing, Row, _] => Row,
            [Blank | Remark | Size, Labels, Remark, Row, _]
                if marks(lines[filled[position - 1]].line.text).count() > 1 =>
            {
                Row
            }
            [Blank | Remark | Size, Labels, Closing | Size, ..] if is_label_alone() => Row,
            // `Q1` numbers a question.
            [_, Blank, Row, Labels | Size | Remark, _]
                if text
                    .trim()
                    .strip_prefix('Q')
                    .is_some_and(|number| number.parse::<u8>().is_ok()) =>
            {
                Remark
            }
            // Under a row with digits in it, `0 0 0` is one more.
            [_, Row, Closing, ..]
                if text.matches('0').count() > 1
                    && lines[filled[position - 1]].line.text.contains('0') =>
            {
                Row
            }
            // A spreadsheet may have an empty row above its labels, its size or a second title.
            [_, Blank | Remark, Row, Labels | Size, Row | Labels]
            | [Blank, Remark, Row, Remark, Row]
                if classify::is_empty_row(text) =>
            {
                Blank
            }
            // Under a board `1 2` numbers two columns, and above one `0` numbers one.
            [_, Row, Size, below, _] if below != Row && is_labels() => Labels,
            [_, _, Closing, Row, _] if is_labels() => Labels,
            [_, _, role, ..] => role,
        };
    }
    lines
}

fn role_alone(text: &str) -> Role {
    if marks(text).next().is_none() {
        Role::Blank
    } else if marks(text).all(|mark| symbols::usual(mark).is_some()) {
        Role::Row
    } else if classify::is_closing(text) {
        Role::Closing
    } else if classify::size(text).is_some() {
        Role::Size
    } else if classify::column_labels(text).is_some() {
        Role::ColumnLabels
    } else if classify::is_border(text, false) {
        Role::Border
    } else if classify::is_words(text) {
        Role::Remark
    } else {
        Role::Row
    }
}

/// Dashes are a border unless the rows use them for free squares, and a line of empty cells is a
/// row unless the rows mark their free squares.
fn tell_free_rows_from_gaps(lines: &mut [GridLine]) {
    let is_barred = lines.iter().any(|line| line.line.text.contains('|'));
    let rows = || {
        let texts = lines.iter().filter(|line| line.is_row()).map(|row| row.line.text);
        texts.filter(|text| !classify::is_border(text, is_barred) && classify::marks_free(text))
    };
    let is_dashed = rows().any(|text| text.contains(['-', '_']));
    let marks_free = rows().next().is_some();
    let is_spaced =
        lines.iter().any(|line| line.is_row() && line.line.text.trim().contains(is_separator));
    let is_rule = |text: &str| {
        let is_unlike_rows =
            is_spaced && text.trim().len() > 2 && !text.trim().contains(is_separator);
        classify::is_dashes(text) && (is_unlike_rows || (!is_dashed && (marks_free || is_barred)))
    };
    for GridLine { line, role } in lines {
        *role = match *role {
            Role::Row if classify::is_border(line.text, is_barred) => Role::Border,
            Role::Row if is_rule(line.text) => Role::Border,
            Role::Blank if !marks_free && line.text.contains(DELIMITERS) => Role::Row,
            role => role,
        };
    }
}

/// A labelled row of empty cells or holes, such as `3,,,` or `2x2`, looks like a size. It is a row
/// if it has as many cells as its neighbour, and its label follows the neighbour's.
fn find_labelled_rows(lines: &mut [GridLine]) {
    let labels = |line: Line<'_>| {
        let numbers = line.text.split(|c: char| !c.is_ascii_digit());
        numbers.filter_map(|number| number.parse::<usize>().ok()).collect_vec()
    };
    let cells = |line: Line| match line.text.matches(DELIMITERS).count() {
        0 => marks(line.text).filter(|mark| !mark.is_ascii_digit()).count(),
        delimiters => delimiters,
    };
    let filled = lines.iter().positions(GridLine::is_filled).collect_vec();
    // `1x1` above a single square is its size.
    let is_one_row =
        lines.iter().filter(|line| line.is_row() || line.role == Role::Size).count() == 2;
    let is_least_size = |text: &str| {
        classify::size(text) == Some(classify::Size::square(1))
            && text.matches('1').count() == 2
            && !classify::has_empty_cell(text)
    };
    let could_be_row = |GridLine { line, role }: GridLine| match role {
        Role::Row | Role::Remark => role == Role::Row,
        _ => {
            labels(line).iter().all_equal()
                && cells(line) > 0
                && !(is_one_row && is_least_size(line.text))
        }
    };
    for (&above, &below) in filled.iter().tuple_windows() {
        let pair = [lines[above], lines[below]];
        let [one, other] = pair.map(|line| line.line);
        if !pair.iter().all(GridLine::is_row)
            && pair.into_iter().all(could_be_row)
            && (cells(one) == cells(other)
                || [one, other].iter().all(|line| classify::has_empty_cell(line.text)))
            && labels(one)
                .first()
                .zip(labels(other).first())
                .is_some_and(|(one, other)| one.abs_diff(*other) == 1)
        {
            lines[above].role = Role::Row;
            lines[below].role = Role::Row;
        }
    }
}
