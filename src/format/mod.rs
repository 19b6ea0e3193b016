//! Text to board and back.

mod facts;
mod fen;
mod grid;
mod json;
pub(crate) mod presets;
mod svg;
#[cfg(test)]
mod tests;
mod text;

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

pub(crate) use grid::{draw, write as grid};
pub(crate) use json::BoardRecord;
pub(crate) use svg::Picture;
pub(crate) use text::{printable, symbol};

use crate::{
    Error,
    board::{Board, BoardError, Place},
};

/// The largest file that is read. The fullest 1000×1000 board fits in any format.
const MAX_BYTES: u64 = 64 << 20;

/// A board with what its file says about it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Document {
    pub board: Board,
    /// The queens to place, if the file says.
    pub place: Option<Place>,
}

impl From<Board> for Document {
    fn from(board: Board) -> Self {
        Self { board, place: None }
    }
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
        let note =
            self.place.map(|place| format!("// {}{place}\n", text::PLACE_NOTE)).unwrap_or_default();
        match format {
            Format::Grid => note + &grid::write(&self.board),
            Format::Fen => note + &fen::write(&self.board) + "\n",
            Format::Json => {
                serde_json::to_string(&BoardRecord::from(self)).expect("boards are plain data")
                    + "\n"
            }
            Format::Svg => Picture::of(&self.board).svg(),
        }
    }
}

/// Why a text is not a board.
#[derive(Debug, thiserror::Error)]
enum ReadError {
    #[error("line {0}: {1}")]
    At(usize, String),
    #[error("{0}")]
    Whole(String),
    #[error(transparent)]
    Board(#[from] BoardError),
}

/// The file at `path`; `-` is standard input.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Reads the board in the file that [`open`] gives.
pub(crate) fn load(path: &Path) -> Result<Document, Error> {
    let name =
        if path.as_os_str() == "-" { "standard input".into() } else { path.to_string_lossy() };
    let mut bytes = Vec::new();
    let loaded = open(path).and_then(|input| input.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    loaded.map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
    read(&bytes).map_err(|error| Error::new(format!("{name}: {error}")))
}

/// Reads a board in any format, told by its content.
pub(crate) fn read(bytes: &[u8]) -> Result<Document, Error> {
    parse(bytes).map_err(Error::new)
}

fn parse(bytes: &[u8]) -> Result<Document, ReadError> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(ReadError::Whole(format!(
            "the file is too large: the limit is {} MiB",
            MAX_BYTES >> 20
        )));
    }
    let text = text::decode(bytes)?;
    let (lines, place) = text::lines(&text)?;
    let document = if let Some(document) = json::read(&lines) {
        document?
    } else {
        let board = facts::read(&lines)
            .or_else(|| fen::read(&lines))
            .unwrap_or_else(|| grid::read(&lines))?;
        Document { board, place }
    };
    document.board.validate()?;
    Ok(document)
}

fn several_boards(line: usize) -> ReadError {
    ReadError::At(line, "a second board begins here; keep one board to a file".to_owned())
}
