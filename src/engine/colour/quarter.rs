//! Lists the placements of a quarter: the squares with one parity of row and one parity of column.

use super::segments::{self, LineFamily, Segments};
use crate::{
    board::{Lines, bits},
    random::FixedRandom,
    schedule::{Cancelled, Meter},
};

/// A free square of a quarter.
#[derive(Clone, Copy)]
pub(super) struct QuarterSquare {
    /// Its column's place among the quarter's.
    pub column: u8,
    /// Its two diagonals, by their numbers within the colour.
    pub diagonals: [u8; 2],
}

/// Queens on all of some rows of a quarter, none attacking another.
#[derive(Clone, Copy, Default)]
pub(super) struct QuarterPlacement {
    /// A byte for each two rows with the columns of their queens, as `first * columns + second`. A
    /// last single row has just its column. These bytes index the pair tables.
    pub pairs: [u8; 8],
    pub diagonals: u64,
    /// The number of its set of columns.
    pub set: u16,
}

pub(super) struct Quarter {
    /// The free squares of each row segment.
    squares: Vec<Vec<QuarterSquare>>,
    pub columns: usize,
    /// The sets of row segments that may have its queens.
    row_sets: Vec<u64>,
    /// The number of each set of columns, by the mask of their places.
    set_numbers: Vec<u16>,
    pub column_sets: usize,
    /// How many queens each placement has.
    pub queens: usize,
}

/// Numbers the diagonals of one colour from 0. Those on which its two quarters clash most often
/// come last, where a signature takes them. A board of side 28 has 55, and each pawn adds up to
/// two.
pub(super) struct Diagonals {
    numbers: Vec<u8>,
    pub count: usize,
}

impl Diagonals {
    pub fn new(lines: &Lines, is_light: bool) -> Self {
        // The free squares of each diagonal, in even and in odd columns.
        let mut squares = vec![[0u32; 2]; lines.members.len()];
        for (&square, &[_, _, falling, rising]) in lines.squares.iter().zip(&lines.through) {
            if segments::is_light(square) == is_light {
                squares[falling][square.column % 2] += 1;
                squares[rising][square.column % 2] += 1;
            }
        }
        let mut used: Vec<usize> =
            (0..squares.len()).filter(|&line| squares[line] != [0; 2]).collect();
        used.sort_by_key(|&line| squares[line][0] * squares[line][1]);
        let mut numbers = vec![0; squares.len()];
        (0..).zip(&used).for_each(|(number, &line)| numbers[line] = number);
        Self { numbers, count: used.len() }
    }
}

/// The sets of one family that a quarter's queens may stand on.
#[derive(Clone, Copy)]
pub(super) struct QuarterSide<'a> {
    pub family: LineFamily,
    pub sets: &'a [u64],
}

impl Quarter {
    pub fn new(
        segments: &Segments,
        rows: QuarterSide,
        columns: QuarterSide,
        diagonals: &Diagonals,
    ) -> Self {
        let square = |&index: &usize| {
            let [_, _, falling, rising] = segments.lines.through[index];
            Some(QuarterSquare {
                column: segments.place(columns.family, index)? as u8,
                diagonals: [falling, rising].map(|line| diagonals.numbers[line]),
            })
        };
        let squares_of =
            |row| segments.members(rows.family, row).iter().filter_map(square).collect();
        let counts = segments.counts();
        Self {
            squares: (0..counts[rows.family]).map(squares_of).collect(),
            columns: counts[columns.family],
            row_sets: rows.sets.to_vec(),
            set_numbers: segments.numbers(columns.family, columns.sets),
            column_sets: columns.sets.len(),
            queens: rows.sets[0].count_ones() as usize,
        }
    }

    /// The free squares of each row of row set `number`.
    pub fn rows(&self, number: usize) -> Vec<&[QuarterSquare]> {
        bits::ones(self.row_sets[number]).map(|row| &self.squares[row][..]).collect()
    }

    /// An unbiased estimate of the placements on a random set of rows, from one random path down
    /// the tree (Knuth, 1975).
    pub fn probe(&self, random: &mut FixedRandom) -> f64 {
        let mut placement = QuarterPlacement::default();
        let mut guess = 1.0;
        for row in bits::ones(self.row_sets[random.below(self.row_sets.len())]) {
            let fitting = || {
                self.squares[row]
                    .iter()
                    .map(QuarterSquare::step)
                    .filter(|step| placement.admits(step))
            };
            let choices = fitting().count();
            let Some(step) = fitting().nth(random.below(choices.max(1))) else { return 0.0 };
            placement = placement.extended(0, &step);
            guess *= choices as f64;
        }
        guess
    }

    /// Every placement on row set `number`. They grow by two rows at a time.
    pub fn placements(
        &self,
        number: usize,
        meter: &mut Meter,
    ) -> Result<Vec<QuarterPlacement>, Cancelled> {
        /// The placements that are extended between two checks for a pause or a cancel.
        const BATCH: usize = 4096;
        // Until the end, `set` holds the mask of the columns' places.
        let mut placements = vec![QuarterPlacement::default()];
        for (pair, rows) in self.rows(number).chunks(2).enumerate() {
            let steps = self.steps(rows);
            let mut longer = Vec::new();
            for batch in placements.chunks(BATCH) {
                meter.check()?;
                for placement in batch {
                    for steps in steps.chunks(64) {
                        let fitting = steps
                            .iter()
                            .rev()
                            .fold(0, |mask, step| 2 * mask + u64::from(placement.admits(step)));
                        for place in bits::ones(fitting) {
                            longer.push(placement.extended(pair, &steps[place]));
                        }
                    }
                }
            }
            placements = longer;
        }
        placements
            .iter_mut()
            .for_each(|placement| placement.set = self.set_numbers[usize::from(placement.set)]);
        Ok(placements)
    }

    /// The ways to put queens on one or two `rows`. With at most 14 columns their codes fit a byte.
    fn steps(&self, rows: &[&[QuarterSquare]]) -> Vec<RowPair> {
        let firsts = rows[0].iter().map(QuarterSquare::step);
        let Some(second_row) = rows.get(1) else { return firsts.collect() };
        let with_seconds = |first: RowPair| {
            let seconds = second_row.iter().map(QuarterSquare::step);
            seconds
                .filter(move |second| {
                    first.diagonals & second.diagonals == 0 && first.set != second.set
                })
                .map(move |second| RowPair {
                    code: first.code * self.columns as u8 + second.code,
                    diagonals: first.diagonals | second.diagonals,
                    set: first.set | second.set,
                })
        };
        firsts.flat_map(with_seconds).collect()
    }
}

/// Queens on one or two rows.
#[derive(Clone, Copy)]
struct RowPair {
    /// Their entry in [`QuarterPlacement::pairs`].
    code: u8,
    diagonals: u64,
    /// The mask of their columns' places.
    set: u16,
}

impl QuarterSquare {
    fn step(&self) -> RowPair {
        let [rising, falling] = self.diagonals;
        RowPair { code: self.column, diagonals: 1 << rising | 1 << falling, set: 1 << self.column }
    }
}

impl QuarterPlacement {
    fn admits(&self, step: &RowPair) -> bool {
        (step.diagonals & self.diagonals) | u64::from(step.set & self.set) == 0
    }

    fn extended(&self, pair: usize, step: &RowPair) -> Self {
        let pairs = u64::from_le_bytes(self.pairs) | u64::from(step.code) << (8 * pair);
        Self {
            pairs: pairs.to_le_bytes(),
            diagonals: self.diagonals | step.diagonals,
            set: self.set | step.set,
        }
    }
}
