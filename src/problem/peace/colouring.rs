//! `lines`: go through the ways to colour the row and column segments, up to symmetry.
//!
//! A colouring leaves each side some squares, and only the diagonals are then open. The
//! [sieve](super::sieve) refutes nearly all colourings, and [branching](super::branch) the rest.

use super::{
    Goal, Referee,
    branch::Brancher,
    sieve::{Choice, LANES, Sieve},
};
use crate::{
    board::{Lines, bits},
    combinatorics::Scrambler,
    rule::{Rule, Rules},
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

pub(super) struct Colourings<'a> {
    referee: &'a Referee<'a>,
    lines: &'a Lines,
    goal: Goal,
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
pub(super) struct Scratch {
    sieve: Sieve,
    brancher: Brancher,
    /// The white rows, and the symmetries that could still give a lesser colouring with them.
    rows: u64,
    rivals: Vec<usize>,
    /// For each column segment, its squares in white rows and in black rows.
    tallies: Vec<[u32; 2]>,
    /// From each column segment on, the most that white, black and both together can gain.
    hopes: Vec<[u32; 3]>,
    waiting: Vec<Choice>,
    visits: u32,
}

impl<'a> Colourings<'a> {
    /// `None` if the segments do not fit in masks.
    pub fn new(referee: &'a Referee<'a>, goal: Goal, rules: Rules) -> Option<Self> {
        let lines = &referee.terrain.lines;
        let [rows, columns, ..] = lines.per_direction;
        if rows > 64 || columns > 64 {
            return None;
        }
        let image = |(symmetry, squares): (crate::board::Symmetry, Vec<usize>)| {
            let shuffle = |segments: std::ops::Range<usize>, direction: usize| {
                let direction = direction ^ usize::from(symmetry.transpose);
                let target = |segment: usize| {
                    lines.through[squares[lines.members[segment][0]]][direction] - direction * rows
                };
                Shuffle::new(&segments.map(target).collect::<Vec<_>>())
            };
            Image {
                transposes: symmetry.transpose,
                rows: shuffle(0..rows, 0),
                columns: shuffle(rows..rows + columns, 1),
            }
        };
        let images = referee
            .terrain
            .images(rules)
            .into_iter()
            .filter(|_| rules.has(Rule::Symmetry))
            .map(image)
            .collect();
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
        sizes: [usize; 2],
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.visit(scratch, meter)?;
        if self.lines.squares.len() < sizes[0].max(sizes[1]) + self.referee.target(self.goal) {
            return Ok(());
        }
        let Some(row) = left.checked_sub(1) else { return self.take_rows(given, scratch, meter) };
        for white in [false, true] {
            if row < self.rows - self.fixed_rows || (given >> row & 1 == 1) == white {
                let mut sizes = sizes;
                sizes[usize::from(white)] += self.lines.members[row].len();
                self.colour_rows(row, given | u64::from(white) << row, sizes, scratch, meter)?;
            }
        }
        Ok(())
    }

    fn visit(&self, scratch: &mut Scratch, meter: &mut Meter) -> Result<(), Cancelled> {
        scratch.visits = scratch.visits.wrapping_add(1);
        if scratch.visits.is_multiple_of(1 << 14) { self.referee.check(meter) } else { Ok(()) }
    }

    /// The lesser of a mask of white rows and its colour swap, and the bits that the swap flips.
    #[inline]
    fn lesser(&self, rows: u64) -> (u64, u64) {
        let swap = (rows >> (self.rows - 1)).wrapping_neg();
        (rows ^ swap & bits::low(self.rows), swap)
    }

    fn take_rows(
        &self,
        rows: u64,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        scratch.rivals.clear();
        for (number, image) in self.images.iter().enumerate() {
            let moved = self.lesser(image.rows.apply(rows)).0;
            if !image.transposes && moved < rows {
                return Ok(());
            }
            scratch
                .rivals
                .extend((number > 0 && (image.transposes || moved == rows)).then_some(number));
        }
        scratch.rows = rows;
        scratch.tallies.clear();
        scratch.tallies.resize(self.columns, [0; 2]);
        for &[row, column, ..] in &self.lines.through {
            scratch.tallies[column - self.rows][usize::from(rows >> row & 1 == 0)] += 1;
        }
        scratch.hopes.clear();
        scratch.hopes.resize(self.columns + 1, [0; 3]);
        for (column, &[white, black]) in scratch.tallies.iter().enumerate().rev() {
            let later = scratch.hopes[column + 1];
            scratch.hopes[column] =
                [later[0] + white, later[1] + black, later[2] + white.max(black)];
        }
        self.colour_columns(0, Choice::default(), scratch, meter)?;
        self.flush(scratch, meter)
    }

    fn colour_columns(
        &self,
        column: usize,
        choice: Choice,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let (target, [white, black, both]) =
            (self.referee.target(self.goal) as u32, scratch.hopes[column]);
        if choice.white + white < target
            || choice.black + black < target
            || choice.white + choice.black + both < 2 * target
        {
            return Ok(());
        }
        self.visit(scratch, meter)?;
        if let Some(&[white, black]) = scratch.tallies.get(column) {
            self.colour_columns(
                column + 1,
                Choice { black: choice.black + black, ..choice },
                scratch,
                meter,
            )?;
            let whiter = Choice {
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
        let (moved_rows, moved_columns) =
            (|| image.rows.apply(rows), || image.columns.apply(columns));
        let (new_rows, swap) =
            self.lesser(if image.transposes { moved_columns() } else { moved_rows() });
        let new_columns = || {
            (if image.transposes { moved_rows() } else { moved_columns() })
                ^ swap & bits::low(self.columns)
        };
        new_rows < rows || (new_rows == rows && new_columns() < columns)
    }

    fn flush(&self, scratch: &mut Scratch, meter: &mut Meter) -> Result<(), Cancelled> {
        let Scratch { sieve, brancher, rows, waiting, .. } = scratch;
        if !waiting.is_empty() {
            for lane in bits::ones(sieve.survivors(
                self.isa,
                self.lines,
                *rows,
                waiting,
                self.referee.target(self.goal),
            )) {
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
    type Scratch = Scratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        if self.rows == 0 { 0 } else { self.tasks.count }
    }

    fn task(&self, number: u64) -> u64 {
        self.tasks.apply(number) << (self.rows - self.fixed_rows)
    }

    fn run(&self, rows: u64, scratch: &mut Scratch, meter: &mut Meter) -> Result<(), Cancelled> {
        self.referee.check(meter)?;
        if self.images.is_empty() || self.lesser(rows).0 == rows {
            self.colour_rows(self.rows, rows, [0, 0], scratch, meter)?;
        }
        self.referee.note_boards();
        Ok(())
    }
}
