//! Text to board and back. `registry` lists the formats, and each has a file or folder here.
//!
//! Every line is part of a board, or plainly no part of one, or the file is refused with that line.

mod assignment;
mod classify;
mod collector;
mod columns;
mod error;
mod facts;
mod fen;
mod grid;
mod json;
mod lists;
mod parameters;
mod pgn;
mod pieces;
pub(crate) mod presets;
mod registry;
mod squares;
mod statements;
mod svg;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod titles;
mod unsupported;

use std::{
    fs::File,
    io::{self, BufRead, Read},
    path::Path,
};

use collector::Collector;
pub(crate) use collector::MAX_BOARDS;
use error::ReadError;
pub(crate) use error::printable;
pub(crate) use grid::write as grid;
use itertools::Itertools;
pub(crate) use json::BoardRecord;
pub(crate) use registry::Format;
pub(crate) use svg::{Picture, Shade};
pub(crate) use symbols::Symbols;

use crate::{
    Error,
    board::{Armies, Board, Piece, Place},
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

/// One of a file's boards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub document: Document,
    /// Two armies, which the document's board does not hold. Its `place` is the size of each.
    pub armies: Option<Armies>,
    /// The line that it begins on, from 1.
    pub line: usize,
}

impl<T: Into<Document>> From<T> for Entry {
    fn from(document: T) -> Self {
        Self { document: document.into(), armies: None, line: 1 }
    }
}

/// All that a file holds. Its boards may have any size, and queens that attack each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Collection {
    /// At least one.
    pub entries: Vec<Entry>,
    /// How doubtful things were read, and how to change that.
    pub notices: Vec<String>,
}

impl From<Document> for Collection {
    fn from(document: Document) -> Self {
        Self { entries: vec![document.into()], notices: Vec::new() }
    }
}

impl Collection {
    /// Reads any format, told by its content.
    pub fn read(bytes: &[u8], symbols: &Symbols) -> Result<Self, Error> {
        parse(bytes, symbols).map(Self::noting_armies).map_err(Error::new)
    }

    /// Reads the file that [`open`] gives.
    pub fn load(path: &Path, symbols: &Symbols) -> Result<Self, Error> {
        Self::load_with(path, |bytes| parse(bytes, symbols).map(Self::noting_armies))
    }

    /// Like `load`, for boards that are to be checked. If they have no queens, then stars are
    /// queens, unless they fill most of a board.
    pub fn load_answers(path: &Path, symbols: &Symbols) -> Result<Self, Error> {
        let may_have_star_queens =
            |Entry { document: Document { board, .. }, armies, .. }: &Entry| {
                armies.is_none()
                    && board.pieces(Piece::Queen).next().is_none()
                    && 2 * board.pieces(Piece::Hole).count() <= board.rows() * board.columns()
            };
        Self::load_with(path, |bytes| {
            let plain = parse(bytes, symbols)?;
            let has_stars = plain.notices.iter().any(|notice| notice == symbols::STAR_NOTICE);
            if !has_stars || !plain.entries.iter().all(may_have_star_queens) {
                return Ok(plain);
            }
            let mut starred = parse(bytes, &symbols.or([('*', Some(Piece::Queen))]))?;
            let notice =
                "* is read as a queen, as there is no other; for holes use --symbols '*=hole'";
            starred.notices.push(notice.to_owned());
            Ok(starred)
        })
    }

    fn load_with(
        path: &Path,
        parse: impl Fn(&[u8]) -> Result<Self, ReadError>,
    ) -> Result<Self, Error> {
        let name = name_of(path);
        let named = |error: ReadError| Error::new(format!("{name}: {error}"));
        if std::fs::metadata(path).is_ok_and(|file| file.len() > MAX_BYTES) {
            return Err(named(too_large()));
        }
        let mut bytes = Vec::new();
        open(path)
            .and_then(|input| input.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
        parse(&bytes).map_err(named)
    }

    /// Says what the first armies are, for whoever looks only at the boards.
    fn noting_armies(mut self) -> Self {
        let armed = self.entries.iter().find_map(|entry| Some((entry, entry.armies.as_ref()?)));
        if let Some((entry, armies)) = armed {
            let is_peace = armies.hostile_count(&entry.document.board) == 0;
            self.notices.push(format!(
                "{} white and {} black queens are {}at peace; only check and show keep them",
                armies.white.len(),
                armies.black.len(),
                if is_peace { "" } else { "not " }
            ));
        }
        self
    }

    /// Fails if a board has armies on it.
    pub fn refuse_armies(&self) -> Result<(), Error> {
        let cause = "these are peaceable armies, which only check and show take; if W and B mean \
                     something else, say what with --symbols";
        match self.entries.iter().find(|entry| entry.armies.is_some()) {
            Some(entry) => Err(Error::new(ReadError::at(entry.line, cause))),
            None => Ok(()),
        }
    }

    /// Reads standard input, unless it is empty.
    pub fn piped(symbols: &Symbols) -> Result<Option<Self>, Error> {
        let is_empty = io::stdin().lock().fill_buf().map_or(true, <[u8]>::is_empty);
        (!is_empty).then(|| Self::load(Path::new("-"), symbols)).transpose()
    }

    /// The only board. Fails if there are more, or if its queens attack each other.
    fn into_only(mut self) -> Result<Document, Error> {
        self.refuse_armies()?;
        if let Some(second) = self.entries.get(1) {
            let cause = "a second board begins here, but only one is expected";
            return Err(Error::new(ReadError::at(second.line, cause)));
        }
        let document = self.entries.remove(0).document;
        document.board.validate()?;
        Ok(document)
    }
}

/// The file at `path`; `-` is standard input.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// What messages call the file that [`open`] gives.
pub(crate) fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

/// The first board of a file that this program wrote.
pub(crate) fn load(path: &Path) -> Result<Document, Error> {
    Ok(Collection::load(path, &Symbols::default())?.entries.remove(0).document)
}

/// Reads a text of one sound board in the usual symbols.
pub(crate) fn read(bytes: &[u8]) -> Result<Document, Error> {
    Collection::read(bytes, &Symbols::default())?.into_only()
}

/// One text that reads back as `documents`, in order.
pub(crate) fn write_all(documents: &[Document], format: Format) -> String {
    let texts = documents.iter().map(|document| document.write(format)).collect_vec();
    if format != Format::Grid || texts.len() == 1 {
        return texts.concat();
    }
    // Blank lines alone do not part every kind of grid, such as two of 2×4.
    let plain = texts.join("\n");
    let reads_back = parse(plain.as_bytes(), &Symbols::default())
        .is_ok_and(|read| read.entries.iter().map(|entry| &entry.document).eq(documents));
    if reads_back {
        return plain;
    }
    let numbered = |(number, grid)| format!("// {}{number}\n{grid}", text::BOARD_NOTE);
    (1..).zip(texts).map(numbered).join("\n")
}

fn too_large() -> ReadError {
    ReadError::whole(format!("the file is too large: the limit is {} MiB", MAX_BYTES >> 20))
}

fn parse(bytes: &[u8], symbols: &Symbols) -> Result<Collection, ReadError> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    let text = text::decode(bytes)?;
    let source = text::SourceText::of(&text)?;
    let mut collector = Collector::new(symbols, &source.places);
    let parts = source.parts();
    collector.expect(parts.len())?;
    Collector::refuse_too_many(parts.iter().map(|part| grid::plain_boards(part)).sum())?;
    for part in parts {
        registry::read(part, &mut collector).map_err(|error| collector.name_board(error))?;
    }
    Ok(collector.finish())
}
