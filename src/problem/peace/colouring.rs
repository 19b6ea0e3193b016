//! `lines`: go through the ways to colour the row and column segments, up to symmetry.
//!
//! A colouring leaves each side some squares, and only the diagonals are then open. The
//! [sieve](super::sieve) refutes nearly all colourings, and [branching](super::branch) the rest.

use std::ops::Range;

use super::{
    PeaceGoal, Referee,
    branch::Brancher,
    colour::{ByColour, Colour},
    sieve::{ColouringSieve, ColumnChoice, LANES},
    terrain::SquareImages,
};
use crate::{
    board::{Lines, bits},
    combinatorics::Scrambler,
    rule::Rules,
    schedule::{Cancelled, Job, Meter},
    vector::Isa,
};

/// Renumbers the bits of a mask, a byte at a time.
struct Shuffle(Vec<[u64; 256]>);

impl Shuffle {
    fn new(targets: &[usize]) -> Self {
        let table = |targets: &[usize]| {
            std::array::from_fn(|byte| {
                bits::ones(byte as u64)
                    .filter_map(|bit| targets.get(bit))
                    .map(|target| 1 << target)
                    .sum()
            })
        };
        Self(targets.chunks(8).map(table).collect())
    }

    #[inline]
    fn apply(&self, mask: u64) -> u64 {
        self.0
            .iter()
            .enumerate()
            .fold(0, |image, (byte, table)| image | table[(mask >> (8 * byte)) as usize & 0xff])
    }
}

/// What a symmetry does to the masks of white rows and columns.
struct Image {
    transposes: bool,
    rows: Shuffle,
    columns: Shuffle,
}

impl Image {
    fn new(lines: &Lines, images: &SquareImages) -> Self {
        let [rows, columns, ..] = lines.per_direction;
        let shuffle = |segments: Range<usize>, become_columns: bool| {
            let target = |segment: usize| {
                let [row, column, ..] = lines.through[images.squares[lines.members[segment][0]]];
                if become_columns { column - rows } else { row }
            };
            Shuffle::new(&segments.map(target).collect::<Vec<_>>())
        };
        Self {
            transposes: images.transposes,
            rows: shuffle(0..rows, images.transposes),
            columns: shuffle(rows..rows + columns, !images.transposes),
        }
    }
}

/// The most squares that some column segments can give.
#[derive(Clone, Copy, Default)]
struct Hope {
    white: u32,
    black: u32,
    together: u32,
}

pub(super) struct Colourings<'a> {
    referee: &'a Referee<'a>,
    lines: &'a Lines,
    goal: PeaceGoal,
    rows: usize,
    columns: usize,
    /// The row segments that a task's number colours.
    fixed_rows: usize,
    tasks: Scrambler,
    /// Empty when symmetry is not used, since the identity stands for the colour swap.
    images: Vec<Image>,
    isa: Isa,
}

#[derive(Default)]
pub(super) struct ColouringScratch {
    sieve: ColouringSieve,
    brancher: Brancher,
    /// The white rows, and the symmetries that could still give a lesser colouring with them.
    rows: u64,
    rivals: Vec<usize>,
    /// For each column segment, its squares in white rows and in black rows.
    tallies: Vec<ByColour<u32>>,
    /// For the column segments from each one on.
    hopes: Vec<Hope>,
    waiting: Vec<ColumnChoice>,
    visits: u32,
}

impl<'a> Colourings<'a> {
    /// `None` if the segments do not fit in masks.
    pub fn new(referee: &'a Referee<'a>, goal: PeaceGoal, rules: Rules) -> Option<Self> {
        let lines = &referee.terrain.lines;
        let [rows, columns, ..] = lines.per_direction;
        if rows > 64 || columns > 64 {
            return None;
        }
        let images =
            referee.terrain.images(rules).iter().map(|images| Image::new(lines, images)).collect();
        // Stored checkpoints rest on this formula.
        let fixed_rows = (rows + columns).saturating_sub(22).clamp(12, 24).min(rows);
        Some(Self {
            referee,
            lines,
            goal,
            rows,
            columns,
            fixed_rows,
            tasks: Scrambler::new(1 << fixed_rows),
            images,
            isa: Isa::best(),
        })
    }

    /// An upper bound on the colourings to look at.
    pub fn choices(&self) -> f64 {
        // One segment cannot hold both armies, and the search sees that at once.
        if self.rows.min(self.columns) <= 1 {
            return 0.0;
        }
        2f64.powi((self.rows + self.columns) as i32) / (2 * self.images.len()).max(1) as f64
    }

    /// Colours the row segments below `left`; `sizes` are the squares in the rows coloured so far.
    fn colour_rows(
        &self,
        left: usize,
        given: u64,
        sizes: ByColour<usize>,
        scratch: &mut ColouringScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.visit(scratch, meter)?;
        if self.lines.squares.len() < sizes.larger() + self.referee.target(self.goal) {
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

    fn visit(&self, scratch: &mut ColouringScratch, meter: &mut Meter) -> Result<(), Cancelled> {
        scratch.visits = scratch.visits.wrapping_add(1);
        if scratch.visits.is_multiple_of(1 << 14) { self.referee.check(meter) } else { Ok(()) }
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
        scratch: &mut ColouringScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        scratch.rivals.clear();
        for (number, image) in self.images.iter().enumerate() {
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
        self.colour_columns(0, ColumnChoice::default(), scratch, meter)?;
        self.flush(scratch, meter)
    }

    /// Works out the tallies and hopes for the rows in `scratch`.
    fn tally_columns(&self, scratch: &mut ColouringScratch) {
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
        scratch: &mut ColouringScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let target = self.referee.target(self.goal) as u32;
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
        if scratch
            .rivals
            .iter()
            .all(|&rival| !self.is_lesser(&self.images[rival], scratch.rows, choice.columns))
        {
            scratch.waiting.push(choice);
        }
        if scratch.waiting.len() == LANES { self.flush(scratch, meter) } else { Ok(()) }
    }

    /// Whether `image` of a colouring, or its colour swap, comes before the colouring.
    #[inline]
    fn is_lesser(&self, image: &Image, rows: u64, columns: u64) -> bool {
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

    fn flush(&self, scratch: &mut ColouringScratch, meter: &mut Meter) -> Result<(), Cancelled> {
        let ColouringScratch { sieve, brancher, rows, waiting, .. } = scratch;
        if !waiting.is_empty() {
            let target = self.referee.target(self.goal);
            let survivors = sieve.survivors(self.isa, self.lines, *rows, waiting, target);
            for lane in bits::ones(survivors) {
                brancher.settle(self.referee, self.goal, *rows, waiting[lane].columns, meter)?;
            }
            meter.count(waiting.len() as u64);
            waiting.clear();
        }
        Ok(())
    }
}

impl Job for Colourings<'_> {
    /// The colours of the last row segments.
    type Task = u64;
    type Scratch = ColouringScratch;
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
        scratch: &mut ColouringScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.referee.check(meter)?;
        if self.images.is_empty() || self.lesser(rows) == rows {
            self.colour_rows(self.rows, rows, ByColour::default(), scratch, meter)?;
        }
        self.referee.note_boards();
        Ok(())
    }
}
