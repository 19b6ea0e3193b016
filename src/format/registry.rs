//! The formats that are read and written.

use std::path::Path;

use super::{
    Document, Picture, assignment, collector::Collector, columns, error::ReadError, facts, fen,
    grid, json, lists, parameters, pgn, squares, text::Line, titles, unsupported,
};

/// Adds the boards in the lines to the reading, or gives `None` if they are in another format.
type Reader = fn(&[Line], &mut Collector) -> Option<Result<(), ReadError>>;

/// The first that knows the lines reads them. What none of them knows is a grid.
const READERS: [Reader; 11] = [
    json::read,
    pgn::read,
    assignment::read,
    unsupported::read,
    parameters::read,
    facts::read,
    fen::read,
    squares::read,
    lists::read,
    columns::read_size_alone,
    columns::read,
];

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    if let Some(result) = READERS.iter().find_map(|read| read(lines, collector)) {
        return result;
    }
    let before = collector.entries().len();
    grid::read(lines, collector)?;
    titles::compare(lines, before, collector)
}

/// The formats that boards are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub(crate) enum Format {
    #[default]
    Grid,
    Fen,
    Json,
    Svg,
}

impl Format {
    /// The format that a file's extension names, or else a grid.
    pub fn of_path(path: &Path) -> Self {
        path.extension().and_then(|extension| extension.to_str()?.parse().ok()).unwrap_or_default()
    }
}

impl Document {
    /// The text of a file, ending in a newline.
    pub fn write(&self, format: Format) -> String {
        let note = || self.place.map(super::text::place_note).unwrap_or_default();
        match format {
            Format::Grid => note() + &grid::write(&self.board),
            Format::Fen => note() + &fen::write(&self.board),
            Format::Json => json::write(self),
            Format::Svg => Picture::of(&self.board).svg(),
        }
    }
}
