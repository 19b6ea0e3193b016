//! A block: all cases with the same rows. They form a grid, by their even and their odd columns.

use super::{
    grid::{Extent, Grid},
    lists::{Queries, Slices},
    orbit::{Orbits, Rivals},
    quarter::QuarterSquare,
    segments::ByFamily,
};

/// A block, by the numbers of its two sets of rows.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub even: usize,
    pub odd: usize,
}

impl Block {
    /// Whether any of its cases may stand for a symmetric family.
    pub fn counts(self, orbits: &Orbits) -> bool {
        orbits.rivals(&ByFamily([Some(self.even), Some(self.odd), None, None])).is_some()
    }
}

/// The two quarters of one colour in one block.
pub(super) struct Matching<'a> {
    /// The free squares of the queries' rows.
    pub rows: Vec<&'a [QuarterSquare]>,
    /// The columns of the queries' quarter.
    pub columns: usize,
    pub queries: &'a Queries,
    pub slices: &'a Slices,
}

/// The cases of a block that symmetry leaves to be counted.
pub(super) struct Scope {
    block: Block,
    /// Its rows are the sets of even columns, and no set of odd columns past its width is in scope.
    pub extent: Extent,
    /// For each row of `extent`.
    row_rivals: Vec<Rivals>,
    /// For each set of even columns, whether it is in scope.
    pub has_row: Vec<bool>,
    /// For each set of odd columns; `None` if it is out of scope.
    columns: Vec<Option<Rivals>>,
}

/// The weights of a row of cases.
struct RowWeights {
    rivals: Rivals,
    /// 1 where the weight has to be worked out.
    factors: Vec<u32>,
    /// Where that is.
    tied: Vec<usize>,
}

impl Scope {
    pub fn new(block: Block, orbits: &Orbits, even_sets: usize, odd_sets: usize) -> Self {
        let rivals =
            |even, odd| orbits.rivals(&ByFamily([Some(block.even), Some(block.odd), even, odd]));
        let (rows, row_rivals): (Vec<_>, Vec<_>) =
            (0..even_sets).filter_map(|set| Some((set, rivals(Some(set), None)?))).unzip();
        let mut has_row = vec![false; even_sets];
        rows.iter().for_each(|&row| has_row[row] = true);
        let columns: Vec<_> = (0..odd_sets).map(|set| rivals(None, Some(set))).collect();
        let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        Self { block, extent: Extent { rows, width }, row_rivals, has_row, columns }
    }

    pub fn cases(&self) -> u64 {
        (self.extent.rows.len() * self.extent.width) as u64
    }

    fn weights(&self, rivals: Rivals, orbits: &Orbits) -> RowWeights {
        let is_tied = |column: &Option<Rivals>| column.is_some_and(|column| column.survive(rivals));
        let factor = |column: &Option<Rivals>| match column {
            None => 0,
            Some(_) if is_tied(column) => 1,
            Some(_) => orbits.full_weight(),
        };
        let tied = (0..self.extent.width).filter(|&set| is_tied(&self.columns[set])).collect();
        RowWeights { rivals, factors: self.columns.iter().map(factor).collect(), tied }
    }

    /// Multiplies each entry of the rows in scope by the weight of its case.
    #[inline(always)]
    pub fn weigh(&self, grid: &mut Grid, orbits: &Orbits) {
        if orbits.full_weight() == 1 {
            return;
        }
        // Nearly all rows have the same rivals.
        let mut known: Vec<RowWeights> = Vec::new();
        for (&row, &rivals) in self.extent.rows.iter().zip(&self.row_rivals) {
            let place =
                known.iter().position(|weights| weights.rivals == rivals).unwrap_or_else(|| {
                    known.push(self.weights(rivals, orbits));
                    known.len() - 1
                });
            let entries = grid.row_mut(row);
            for (entry, factor) in entries.iter_mut().zip(&known[place].factors) {
                *entry *= factor;
            }
            for &column in &known[place].tied {
                if entries[column] != 0 {
                    entries[column] *=
                        orbits.weight(ByFamily([self.block.even, self.block.odd, row, column]));
                }
            }
        }
    }

    /// The sum of the products of two grids. The sums of a row fit 64 bits: see [`super::grid`].
    #[inline(always)]
    pub fn dot(&self, left: &Grid, right: &Grid) -> u128 {
        let mut total = 0;
        for &row in &self.extent.rows {
            let mut sum = 0;
            for (&left, &right) in left.row(row)[..self.extent.width].iter().zip(right.row(row)) {
                sum += u64::from(left) * u64::from(right);
            }
            total += u128::from(sum);
        }
        total
    }
}
