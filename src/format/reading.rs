//! Collects a file's boards as a reader finds them, and keeps them within the limits.

use super::{Collection, Document, Entry, error::ReadError, symbols::Symbols, text::PlaceNote};
use crate::figures::grouped;

/// All 73,712 solutions for 13 queens fit, as `list` prints them.
pub(crate) const MAX_BOARDS: usize = 100_000;
/// A few bytes can ask for a million squares, so the size of a file does not bound its boards.
const MAX_SQUARES: usize = 64_000_000;

/// The lines that a board takes up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub first: usize,
    pub last: usize,
}

impl Extent {
    pub fn line(number: usize) -> Self {
        Self { first: number, last: number }
    }
}

pub(super) struct Reading<'a> {
    pub symbols: &'a Symbols,
    /// The comments that no board has taken yet.
    places: &'a [PlaceNote],
    entries: Vec<Entry>,
    notices: Vec<String>,
    squares: usize,
    is_several: bool,
    /// The last board says how many queens to place, which no comment overrules.
    has_own_place: bool,
}

impl<'a> Reading<'a> {
    pub fn new(symbols: &'a Symbols, places: &'a [PlaceNote]) -> Self {
        let entries = Vec::new();
        Self {
            symbols,
            places,
            entries,
            notices: Vec::new(),
            squares: 0,
            is_several: false,
            has_own_place: false,
        }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Says that at least `boards` more will come, so that too many are refused before they are
    /// read, and a fault in the first is named by its number too.
    pub fn expect(&mut self, boards: usize) -> Result<(), ReadError> {
        let total = self.entries.len() + boards;
        self.is_several |= total > 1;
        Self::refuse_too_many(total)
    }

    pub fn refuse_too_many(boards: usize) -> Result<(), ReadError> {
        if boards > MAX_BOARDS {
            let limit = grouped(MAX_BOARDS);
            return Err(ReadError::whole(format!("too many boards: the limit is {limit} a file")));
        }
        Ok(())
    }

    /// Takes the next board, or its fault.
    pub fn add(
        &mut self,
        extent: Extent,
        board: Result<impl Into<Document>, ReadError>,
    ) -> Result<(), ReadError> {
        self.expect(1)?;
        let mut document = match board {
            Ok(board) => board.into(),
            Err(error) if self.is_several => return Err(error.near(extent.first)),
            Err(error) => return Err(error),
        };
        self.squares += document.board.rows() * document.board.columns();
        if self.squares > MAX_SQUARES {
            let limit = grouped(MAX_SQUARES);
            let cause = format!("the boards are too large: the limit is {limit} squares a file");
            return Err(ReadError::whole(cause));
        }
        let own = self.places.partition_point(|note| note.line <= extent.last);
        let (own, later) = self.places.split_at(own);
        self.places = later;
        self.has_own_place = document.place.is_some();
        document.place = document.place.or(own.last().map(|note| note.place));
        self.entries.push(Entry { document, line: extent.first });
        Ok(())
    }

    /// Tells the user how something was read. The same words are told once.
    pub fn notice(&mut self, notice: impl Into<String>) {
        const MOST: usize = 8;
        let notice = notice.into();
        if self.notices.len() < MOST && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// In a file of several, adds the number of the board that was being read.
    pub fn name_board(&self, mut error: ReadError) -> ReadError {
        if !error.is_whole && (self.is_several || !self.entries.is_empty()) {
            error.board = Some(self.entries.len() + 1);
        }
        error
    }

    pub fn finish(mut self) -> Collection {
        if let Some(note) = self.places.last()
            && let Some(last) = self.entries.last_mut()
            && !self.has_own_place
        {
            last.document.place = Some(note.place);
        }
        if let [first, others @ ..] = &self.entries[..]
            && first.document.place.is_some()
            && !others.is_empty()
            && others.iter().all(|other| other.document.place.is_none())
        {
            self.notice("only board 1 says how many queens to place; --place says it for all");
        }
        Collection { entries: self.entries, notices: self.notices }
    }
}
