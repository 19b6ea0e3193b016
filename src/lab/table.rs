//! A table of text, for the screen and for standard output.

use std::fmt;

use itertools::Itertools;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub title: String,
    /// The first row is the header.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: String, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        Self {
            title,
            rows: std::iter::once(header.iter().map(ToString::to_string).collect())
                .chain(rows)
                .collect(),
        }
    }

    /// The rows with their columns lined up, the first to the left and the others to the right.
    /// They stand closer together if they would be wider than `room`.
    pub fn lines(&self, room: usize) -> Vec<String> {
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let cell = |(column, text): (usize, &String)| match (column, width(column)) {
            (0, width) => format!("{text:<width$}"),
            (_, width) => format!("{text:>width$}"),
        };
        let joined = |gap| {
            self.rows.iter().map(|row| row.iter().enumerate().map(cell).join(gap)).collect_vec()
        };
        let spaced = joined("  ");
        if spaced.iter().all(|line| line.len() <= room) { spaced } else { joined(" ") }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", self.title, self.lines(usize::MAX).join("\n"))
    }
}
