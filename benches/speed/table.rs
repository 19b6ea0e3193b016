//! Prints measurements as Markdown tables, a row as soon as it is measured.

use std::fmt::Display;

use itertools::Itertools;

/// The width of the first column, which names the row.
const NAME_WIDTH: usize = 24;
/// The least width of a column of figures.
const FIGURE_WIDTH: usize = 9;

pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    /// Prints the headings of the first column and of the columns of figures.
    pub fn begin(name: &str, headings: &[impl Display]) -> Self {
        let widths = headings.iter().map(|heading| heading.to_string().len().max(FIGURE_WIDTH));
        let table = Self { widths: widths.collect() };
        table.row(name, headings);
        let rules = table.widths.iter().map(|width| "-".repeat(width - 1) + ":");
        table.row("-".repeat(NAME_WIDTH), rules);
        table
    }

    pub fn row(&self, name: impl Display, figures: impl IntoIterator<Item = impl Display>) {
        let mut cells =
            self.widths.iter().zip_eq(figures).map(|(width, figure)| format!("{figure:>width$}"));
        println!("| {name:<NAME_WIDTH$} | {} |", cells.join(" | "));
    }
}

/// Two significant digits, which is as far as runs agree, or a whole number from 10 on.
pub fn rounded(value: f64) -> String {
    let decimals = (1.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

/// A figure that this system cannot measure is shown as a dash.
pub fn or_dash(figure: Option<impl Display>) -> String {
    figure.map_or("-".to_owned(), |figure| figure.to_string())
}
