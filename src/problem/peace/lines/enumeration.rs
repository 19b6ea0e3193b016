//! The proof by enumeration, as a job. It goes through the colourings one at a time, rows first,
//! and skips those that leave an army too few squares or that a symmetry maps to a lesser one.

use super::{
    LinesContext, incidence::Colouring, single::ColouringSolver, symmetry::ColouringSymmetry,
};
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

/// The most squares that some column segments can add: to white, to black, and to both together.
#[derive(Clone, Copy, Default)]
struct MostSquares {
    white: u32,
    black: u32,
    together: u32,
}

pub(super) struct Enumeration<'a> {
    context: &'a LinesContext<'a>,
    lines: &'a Lines,
    rows: usize,
    columns: usize,
    /// The row segments that a task's number colours.
    fixed_rows: usize,
    tasks: Scrambler,
}

#[derive(Default)]
pub(super) struct EnumerationScratch {
    solver: ColouringSolver,
    /// The white rows.
    rows: u64,
    /// The symmetries that may still map a colouring with these rows to a lesser one.
    open_symmetries: Vec<usize>,
    /// For each column segment, its squares in white rows and in black rows.
    tallies: Vec<ByColour<u32>>,
    /// Entry `i` is for the column segments from `i` on.
    most_from: Vec<MostSquares>,
    visits: u32,
}

impl<'a> Enumeration<'a> {
    pub fn new(context: &'a LinesContext<'a>) -> Self {
        let rows = context.incidence.rows;
        let columns = context.incidence.columns;
        // Stored checkpoints depend on this formula.
        let fixed_rows = (rows + columns).saturating_sub(22).clamp(12, 24).min(rows);
        let lines = &context.recorder.peace_board.lines;
        Self { context, lines, rows, columns, fixed_rows, tasks: Scrambler::new(1 << fixed_rows) }
    }

    /// An upper bound on the colourings to look at.
    pub fn work(&self) -> f64 {
        // One segment cannot hold both armies, and the search sees that at once.
        if self.rows.min(self.columns) <= 1 {
            return 0.0;
        }
        2f64.powi((self.rows + self.columns) as i32) / (2 * self.context.images.len()).max(1) as f64
    }

    /// Colours the first `left` row segments, the last of them first. `sizes` are the squares in
    /// the rows of each colour so far.
    fn colour_rows(
        &self,
        left: usize,
        given: u64,
        sizes: ByColour<usize>,
        scratch: &mut EnumerationScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.visit(scratch, meter)?;
        if self.lines.squares.len() < sizes.larger() + self.context.target() {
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

    /// Counts a node, and now and then checks for a pause or a cancel.
    fn visit(&self, scratch: &mut EnumerationScratch, meter: &mut Meter) -> Result<(), Cancelled> {
        scratch.visits = scratch.visits.wrapping_add(1);
        if scratch.visits.is_multiple_of(1 << 14) {
            self.context.recorder.check(meter)
        } else {
            Ok(())
        }
    }

    /// The mask that turns `rows` into the lesser of itself and its colour swap by exclusive or:
    /// all ones if the last row is white, and else 0.
    #[inline]
    fn swap(&self, rows: u64) -> u64 {
        (rows >> (self.rows - 1)).wrapping_neg()
    }

    /// The lesser of a mask of white rows and its colour swap.
    #[inline]
    fn lesser(&self, rows: u64) -> u64 {
        rows ^ self.swap(rows) & bits::low(self.rows)
    }

    /// Goes on to the columns once all rows are coloured, unless a symmetry gives lesser rows.
    fn take_rows(
        &self,
        rows: u64,
        scratch: &mut EnumerationScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        scratch.open_symmetries.clear();
        for (number, image) in self.context.images.iter().enumerate() {
            let moved = self.lesser(image.rows.apply(rows));
            if !image.transposes && moved < rows {
                return Ok(());
            }
            if number > 0 && (image.transposes || moved == rows) {
                scratch.open_symmetries.push(number);
            }
        }
        scratch.rows = rows;
        self.tally_columns(scratch);
        self.colour_columns(0, ColumnChoice::default(), scratch, meter)
    }

    /// Works out `tallies` and `most_from` for the rows in `scratch`.
    fn tally_columns(&self, scratch: &mut EnumerationScratch) {
        scratch.tallies.clear();
        scratch.tallies.resize(self.columns, ByColour::default());
        for &[row, column, ..] in &self.lines.through {
            scratch.tallies[column - self.rows][Colour::in_mask(scratch.rows, row)] += 1;
        }
        scratch.most_from.clear();
        scratch.most_from.resize(self.columns + 1, MostSquares::default());
        for (column, tally) in scratch.tallies.iter().enumerate().rev() {
            let later = scratch.most_from[column + 1];
            scratch.most_from[column] = MostSquares {
                white: later.white + tally.white,
                black: later.black + tally.black,
                together: later.together + tally.larger(),
            };
        }
    }

    /// Colours the column segments from `column` on, and hands each finished colouring to the
    /// solver.
    fn colour_columns(
        &self,
        column: usize,
        choice: ColumnChoice,
        scratch: &mut EnumerationScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let target = self.context.target() as u32;
        let most = scratch.most_from[column];
        if choice.white + most.white < target
            || choice.black + most.black < target
            || choice.white + choice.black + most.together < 2 * target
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
        let has_lesser_image =
            |&symmetry: &usize| self.is_lesser(&self.context.images[symmetry], colouring);
        if scratch.open_symmetries.iter().any(has_lesser_image) {
            return Ok(());
        }
        let squares = ByColour { white: choice.white, black: choice.black };
        scratch.solver.add(self.context, colouring, squares, meter)
    }

    /// Whether `image` of a colouring, or its colour swap, comes before the colouring.
    #[inline]
    fn is_lesser(&self, image: &ColouringSymmetry, Colouring { rows, columns }: Colouring) -> bool {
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

impl Job for Enumeration<'_> {
    /// The colours of the last row segments.
    type Task = u64;
    type Scratch = EnumerationScratch;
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
        scratch: &mut EnumerationScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.context.recorder.check(meter)?;
        if self.context.images.is_empty() || self.lesser(rows) == rows {
            self.colour_rows(self.rows, rows, ByColour::default(), scratch, meter)?;
        }
        scratch.solver.flush(self.context, meter)?;
        self.context.recorder.save_boards();
        Ok(())
    }
}

impl ExactSearch for Enumeration<'_> {
    fn describe_task(&self, rows: u64, fingerprint: &mut Fingerprint) {
        fingerprint.add([rows]);
    }
}
