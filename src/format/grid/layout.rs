//! Tells the rows of a text from what stands round and between them.

use std::ops::Range;

use itertools::Itertools;

use crate::format::{
    shapes::{self, Size, marks},
    symbols::{self, DELIMITERS},
    text::Line,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Blank,
    Border,
    Labels,
    Words,
    Size(Size),
    /// The 0 after a contest's last board.
    Closing,
    Row,
}

/// What parts two runs of rows, from the least sign of a new board to the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Border,
    Blank,
    Words,
    Size,
}

/// A run of rows.
#[derive(Clone, Debug)]
pub(super) struct RowBlock {
    /// Indices of lines: its rows, with the borders, labels and headings that go with them.
    pub lines: Range<usize>,
    pub first_row: usize,
    pub last_row: usize,
    /// A first guess from counting marks, which empty cells can mislead.
    pub size: Size,
    /// What stands above it; for the first block, [`Gap::Size`].
    pub gap: Gap,
}

pub(super) struct GridLayout<'a> {
    pub lines: &'a [Line<'a>],
    pub kinds: Vec<Kind>,
}

/// What all the rows of a text have, which decides how a doubtful line is taken.
struct Style {
    is_barred: bool,
    has_labels: bool,
    /// Free squares have a mark, so a row of empty cells is only padding.
    marks_free: bool,
    /// Free squares are no dashes, so a line of dashes is a border.
    rules_with_dashes: bool,
}

impl Style {
    fn of(lines: &[Line], kinds: &[Kind]) -> Self {
        let rows = || {
            let rows = lines.iter().zip(kinds).filter(|&(_, &kind)| kind == Kind::Row);
            rows.map(|(line, _)| line.text).filter(|text| !shapes::is_dashes(text))
        };
        let is_barred = lines.iter().any(|line| line.text.contains('|'));
        let is_dashed =
            rows().any(|text| text.contains(['-', '_']) && !shapes::is_border(text, true));
        let marks_free = rows().any(|text| text.chars().any(|c| symbols::usual(c) == Some(None)));
        Self {
            is_barred,
            has_labels: rows().any(|text| text.contains(|c: char| c.is_ascii_digit())),
            marks_free,
            rules_with_dashes: !is_dashed && (marks_free || is_barred),
        }
    }
}

/// The kind of a line on its own.
fn first_guess(text: &str) -> Kind {
    if marks(text).next().is_none() {
        Kind::Blank
    } else if marks(text).all(|mark| symbols::usual(mark).is_some()) {
        Kind::Row
    } else if shapes::is_closing(text) {
        Kind::Closing
    } else if let Some(size) = shapes::size(text) {
        Kind::Size(size)
    } else if shapes::column_labels(text).is_some() {
        Kind::Labels
    } else if shapes::is_border(text, false) {
        Kind::Border
    } else if shapes::is_words(text) {
        Kind::Words
    } else {
        Kind::Row
    }
}

/// How many squares a row seems to have.
fn width(text: &str) -> usize {
    marks(text).filter(|mark| !mark.is_ascii_digit()).count()
}

impl<'a> GridLayout<'a> {
    pub fn of(lines: &'a [Line<'a>]) -> Self {
        let mut kinds: Vec<Kind> = lines.iter().map(|line| first_guess(line.text)).collect();
        let style = Style::of(lines, &kinds);
        for (line, kind) in lines.iter().zip(&mut kinds) {
            let has_cells = || line.text.contains(DELIMITERS);
            let is_rule = || style.rules_with_dashes && shapes::is_dashes(line.text);
            let is_labelled_row = || style.has_labels && has_cells();
            *kind = match *kind {
                Kind::Row if shapes::is_border(line.text, style.is_barred) || is_rule() => {
                    Kind::Border
                }
                Kind::Closing
                    if style.has_labels
                        && marks(line.text).count() > 1
                        && !line.text.contains('-') =>
                {
                    Kind::Row
                }
                Kind::Blank if !style.marks_free && has_cells() => Kind::Row,
                Kind::Size(_) | Kind::Closing | Kind::Labels
                    if is_labelled_row()
                        && shapes::column_labels(line.text).is_none_or(|count| count == 1) =>
                {
                    Kind::Row
                }
                other => other,
            };
        }
        let mut layout = Self { lines, kinds };
        layout.find_labelled_rows(style.has_labels);
        layout.find_bad_rows();
        layout.find_numbered_columns();
        layout
    }

    /// A row with a label and only holes or empty cells looks like a size, but its label follows
    /// its neighbour's.
    fn find_labelled_rows(&mut self, has_labels: bool) {
        let label = |index: usize| {
            let mut numbers = self.lines[index].text.split(|c: char| !c.is_ascii_digit());
            numbers.find_map(|number| number.parse::<usize>().ok())
        };
        let could_be_row = |index: usize| {
            let text = self.lines[index].text;
            match self.kinds[index] {
                Kind::Row => true,
                Kind::Words => false,
                _ => text.contains(DELIMITERS) || (has_labels && text.contains(['x', 'X'])),
            }
        };
        let follows = |&(above, below): &(usize, usize)| {
            (self.kinds[above] != Kind::Row || self.kinds[below] != Kind::Row)
                && could_be_row(above)
                && could_be_row(below)
                && label(above)
                    .zip(label(below))
                    .is_some_and(|(above, below)| above.abs_diff(below) == 1)
        };
        let filled =
            self.kinds.iter().positions(|kind| !matches!(kind, Kind::Blank | Kind::Border));
        for (above, below) in filled.tuple_windows().filter(follows).collect_vec() {
            for index in [above, below] {
                if shapes::column_labels(self.lines[index].text).is_none_or(|count| count == 1) {
                    self.kinds[index] = Kind::Row;
                }
            }
        }
    }

    /// Straight between two rows, only clear words are the title of another board.
    fn find_bad_rows(&mut self) {
        for index in 1..self.lines.len().saturating_sub(1) {
            if self.kinds[index - 1..=index + 1] == [Kind::Row, Kind::Words, Kind::Row]
                && !shapes::is_prose(self.lines[index].text)
            {
                self.kinds[index] = Kind::Row;
            }
        }
    }

    /// Under a board, `12` numbers two columns, unless rows follow it.
    fn find_numbered_columns(&mut self) {
        let is_filled = |&index: &usize| !matches!(self.kinds[index], Kind::Blank | Kind::Border);
        let filled = (0..self.lines.len()).filter(is_filled).map(Some).chain([None]);
        let is_foot = |above: usize, index: usize, below: Option<usize>| {
            self.kinds[above] == Kind::Row
                && matches!(self.kinds[index], Kind::Size(_))
                && below.is_none_or(|below| self.kinds[below] != Kind::Row)
                && shapes::column_labels(self.lines[index].text).is_some()
        };
        let feet = (filled.tuple_windows())
            .filter_map(|(above, index, below)| {
                index.filter(|&index| above.is_some_and(|above| is_foot(above, index, below)))
            })
            .collect_vec();
        feet.into_iter().for_each(|index| self.kinds[index] = Kind::Labels);
    }

    /// The runs of rows. What follows the last is in none of them.
    pub fn blocks(&self) -> Vec<RowBlock> {
        let mut blocks: Vec<RowBlock> = Vec::new();
        for row in self.kinds.iter().positions(|&kind| kind == Kind::Row) {
            let size = Size { rows: 1, columns: 0 };
            let mut block =
                RowBlock { lines: 0..row + 1, first_row: row, last_row: row, size, gap: Gap::Size };
            if let Some(last) = blocks.last_mut() {
                let Some(gap) = self.gap(last.last_row + 1..row) else {
                    last.last_row = row;
                    last.lines.end = row + 1;
                    last.size.rows += 1;
                    continue;
                };
                last.lines.end = self.end_of_foot(last.last_row, &[Kind::Border, Kind::Labels]);
                block.lines.start = last.lines.end;
                block.gap = gap;
            }
            block.size.columns = width(self.lines[row].text);
            blocks.push(block);
        }
        if let Some(last) = blocks.last_mut() {
            last.lines.end =
                self.end_of_foot(last.last_row, &[Kind::Border, Kind::Labels, Kind::Blank]);
        }
        blocks
    }

    fn gap(&self, between: Range<usize>) -> Option<Gap> {
        let gap = |kind: &Kind| match kind {
            Kind::Size(_) | Kind::Closing => Some(Gap::Size),
            Kind::Words => Some(Gap::Words),
            Kind::Blank => Some(Gap::Blank),
            Kind::Border => Some(Gap::Border),
            Kind::Labels | Kind::Row => None,
        };
        self.kinds[between].iter().filter_map(gap).max()
    }

    /// The index after the lines of these `kinds` that follow `row`.
    fn end_of_foot(&self, row: usize, kinds: &[Kind]) -> usize {
        row + 1 + self.kinds[row + 1..].iter().take_while(|kind| kinds.contains(kind)).count()
    }

    /// The size lines above the rows of `block`, by their indices.
    pub fn sizes_above(&self, block: &RowBlock) -> impl Iterator<Item = (usize, Size)> {
        (block.lines.start..block.first_row).filter_map(|index| match self.kinds[index] {
            Kind::Size(size) => Some((index, size)),
            _ => None,
        })
    }
}
