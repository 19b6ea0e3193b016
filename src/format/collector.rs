//! Collects a file's boards as a reader finds them, and keeps them within the limits.

use super::{Collection, Entry, error::ReadError, symbols::Symbols, text::PlaceNote};
use crate::{board::Place, figures::grouped};

/// All 73,712 solutions for 13 queens fit, as `list` prints them.
pub(crate) const MAX_BOARDS: usize = 100_000;
/// A few bytes can ask for a million squares, so the size of a file does not bound its boards.
const MAX_SQUARES: usize = 64_000_000;

/// The lines that a board takes up.
pub(super) type Extent = std::ops::RangeInclusive<usize>;

pub(super) struct Collector<'a> {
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

impl<'a> Collector<'a> {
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
        board: Result<impl Into<Entry>, ReadError>,
    ) -> Result<(), ReadError> {
        self.expect(1)?;
        let Entry { mut document, armies, .. } =
            board.map_err(|error| self.locate(error, &extent))?.into();
        self.squares += document.board.rows() * document.board.columns();
        if self.squares > MAX_SQUARES {
            let limit = grouped(MAX_SQUARES);
            let cause = format!("the boards are too large: the limit is {limit} squares a file");
            return Err(ReadError::whole(cause));
        }
        let own = self.places.partition_point(|note| note.line <= *extent.end());
        let (own, later) = self.places.split_at(own);
        self.places = later;
        self.has_own_place = document.place.is_some();
        document.place = document.place.or(own.last().map(|note| note.place));
        self.entries.push(Entry { document, armies, line: *extent.start() });
        Ok(())
    }

    /// Names the first line of a faulty board, if the fault names none and the file has several.
    pub fn locate(&self, error: ReadError, extent: &Extent) -> ReadError {
        if self.is_several { error.near(*extent.start()) } else { error }
    }

    /// Gives the boards from number `first` on, counted from 0, their queens to place.
    pub fn place_from(&mut self, first: usize, place: Place) {
        self.entries[first..].iter_mut().for_each(|entry| entry.document.place = Some(place));
        self.has_own_place = true;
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
