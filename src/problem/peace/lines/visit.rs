//! The proof by visits, as a job: it goes through the colourings one at a time, up to symmetry, and
//! passes over those that leave an army too few squares.

use super::{Quest, image::Image, mesh::Colouring, sieve::ColouringSieve};
use crate::{
    board::{Lines, bits},
    combinatorics::Scrambler,
    problem::peace::{
        ExactSearch, Fingerprint,
        colour::{ByColour, Colour},
    },
    schedule::{Cancelled, Job, Meter},
};

/// White columns, with the squares that they and the rows leave to each side.
#[derive(Clone, Copy, Default)]
struct ColumnChoice {
    columns: u64,
    white: u32,
    black: u32,
}

/// The most squares that some column segments can give.
#[derive(Clone, Copy, Default)]
struct Hope {
    white: u32,
    black: u32,
    together: u32,
}

pub(super) struct Visits<'a> {
    quest: &'a Quest<'a>,
    lines: &'a Lines,
    rows: usize,
    columns: usize,
    /// The row segments that a task's number colours.
    fixed_rows: usize,
    tasks: Scrambler,
}

#[derive(Default)]
pub(super) struct VisitScratch {
    sieve: ColouringSieve,
    /// The white rows, and the symmetries that could still give a lesser colouring with them.
    rows: u64,
    rivals: Vec<usize>,
    /// For each column segment, its squares in white rows and in black rows.
    tallies: Vec<ByColour<u32>>,
    /// For the column segments from each one on.
    hopes: Vec<Hope>,
    visits: u32,
}

impl<'a> Visits<'a> {
    pub fn new(quest: &'a Quest<'a>) -> Self {
        let rows = quest.mesh.rows;
        let columns = quest.mesh.columns;
        // Stored checkpoints rest on this formula.
        let fixed_rows = (rows + columns).saturating_sub(22).clamp(12, 24).min(rows);
        let lines = &quest.referee.terrain.lines;
        Self { quest, lines, rows, columns, fixed_rows, tasks: Scrambler::new(1 << fixed_rows) }
    }

    /// An upper bound on the colourings to look at.
    pub fn work(&self) -> f64 {
        // One segment cannot hold both armies, and the search sees that at once.
        if self.rows.min(self.columns) <= 1 {
            return 0.0;
        }
        2f64.powi((self.rows + self.columns) as i32) / (2 * self.quest.images.len()).max(1) as f64
    }

    /// Colours the row segments below `left`; `sizes` are the squares in the rows coloured so far.
    fn colour_rows(
        &self,
        left: usize,
        given: u64,
        sizes: ByColour<usize>,
        scratch: &mut VisitScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.visit(scratch, meter)?;
        if self.lines.squares.len() < sizes.larger() + self.quest.target() {
            return Ok(());
        }
        let Some(row) = left.checked_sub(1) else { return self.take_rows(given, scratch, meter) };
        let is_open = row < self.rows - self.fixed_rows;
        let length = self.lines.members[row].len();
        if is_open || Colour::in_mask(given, row) == Colour::Black {
            let blacker = ByColour { black: sizes.black + length, ..sizes };
            self.colour_rows(row, given, blacker, scratch, meter)?;
        }
        if is_open || Colour::in_mask(given, row) == Colour::White {
            let whiter = ByColour { white: sizes.white + length, ..sizes };
            self.colour_rows(row, given | 1 << row, whiter, scratch, meter)?;
        }
        Ok(())
    }

    fn visit(&self, scratch: &mut VisitScratch, meter: &mut Meter) -> Result<(), Cancelled> {
        scratch.visits = scratch.visits.wrapping_add(1);
        if scratch.visits.is_multiple_of(1 << 14) {
            self.quest.referee.check(meter)
        } else {
            Ok(())
        }
    }

    /// All ones if swapping the colours makes this mask of white rows less, and else 0.
    #[inline]
    fn swap(&self, rows: u64) -> u64 {
        (rows >> (self.rows - 1)).wrapping_neg()
    }

    /// The lesser of a mask of white rows and its colour swap.
    #[inline]
    fn lesser(&self, rows: u64) -> u64 {
        rows ^ self.swap(rows) & bits::low(self.rows)
    }

    fn take_rows(
        &self,
        rows: u64,
        scratch: &mut VisitScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        scratch.rivals.clear();
        for (number, image) in self.quest.images.iter().enumerate() {
            let moved = self.lesser(image.rows.apply(rows));
            if !image.transposes && moved < rows {
                return Ok(());
            }
            if number > 0 && (image.transposes || moved == rows) {
                scratch.rivals.push(number);
            }
        }
        scratch.rows = rows;
        self.tally_columns(scratch);
        self.colour_columns(0, ColumnChoice::default(), scratch, meter)
    }

    /// Works out the tallies and hopes for the rows in `scratch`.
    fn tally_columns(&self, scratch: &mut VisitScratch) {
        scratch.tallies.clear();
        scratch.tallies.resize(self.columns, ByColour::default());
        for &[row, column, ..] in &self.lines.through {
            scratch.tallies[column - self.rows][Colour::in_mask(scratch.rows, row)] += 1;
        }
        scratch.hopes.clear();
        scratch.hopes.resize(self.columns + 1, Hope::default());
        for (column, tally) in scratch.tallies.iter().enumerate().rev() {
            let later = scratch.hopes[column + 1];
            scratch.hopes[column] = Hope {
                white: later.white + tally.white,
                black: later.black + tally.black,
                together: later.together + tally.larger(),
            };
        }
    }

    fn colour_columns(
        &self,
        column: usize,
        choice: ColumnChoice,
        scratch: &mut VisitScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let target = self.quest.target() as u32;
        let hope = scratch.hopes[column];
        if choice.white + hope.white < target
            || choice.black + hope.black < target
            || choice.white + choice.black + hope.together < 2 * target
        {
            return Ok(());
        }
        self.visit(scratch, meter)?;
        if let Some(&ByColour { white, black }) = scratch.tallies.get(column) {
            let blacker = ColumnChoice { black: choice.black + black, ..choice };
            self.colour_columns(column + 1, blacker, scratch, meter)?;
            let whiter = ColumnChoice {
                columns: choice.columns | 1 << column,
                white: choice.white + white,
                ..choice
            };
            return self.colour_columns(column + 1, whiter, scratch, meter);
        }
        let colouring = Colouring { rows: scratch.rows, columns: choice.columns };
        let is_beaten_by = |&rival: &usize| self.is_lesser(&self.quest.images[rival], colouring);
        if scratch.rivals.iter().any(is_beaten_by) {
            return Ok(());
        }
        let squares = ByColour { white: choice.white, black: choice.black };
        scratch.sieve.add(self.quest, colouring, squares, meter)
    }

    /// Whether `image` of a colouring, or its colour swap, comes before the colouring.
    #[inline]
    fn is_lesser(&self, image: &Image, Colouring { rows, columns }: Colouring) -> bool {
        let moved_rows =
            if image.transposes { image.columns.apply(columns) } else { image.rows.apply(rows) };
        let new_rows = self.lesser(moved_rows);
        if new_rows != rows {
            return new_rows < rows;
        }
        let moved_columns =
            if image.transposes { image.rows.apply(rows) } else { image.columns.apply(columns) };
        moved_columns ^ self.swap(moved_rows) & bits::low(self.columns) < columns
    }
}

impl Job for Visits<'_> {
    /// The colours of the last row segments.
    type Task = u64;
    type Scratch = VisitScratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        if self.rows == 0 { 0 } else { self.tasks.count }
    }

    fn task(&self, number: u64) -> u64 {
        self.tasks.apply(number) << (self.rows - self.fixed_rows)
    }

    fn run(
        &self,
        rows: u64,
        scratch: &mut VisitScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.quest.referee.check(meter)?;
        if self.quest.images.is_empty() || self.lesser(rows) == rows {
            self.colour_rows(self.rows, rows, ByColour::default(), scratch, meter)?;
        }
        scratch.sieve.flush(self.quest, meter)?;
        self.quest.referee.note_boards();
        Ok(())
    }
}

impl ExactSearch for Visits<'_> {
    fn describe_task(&self, rows: u64, fingerprint: &mut Fingerprint) {
        fingerprint.add([rows]);
    }
}
