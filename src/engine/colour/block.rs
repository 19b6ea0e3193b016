//! A block is all cases with the same light rows. This module finds which of them symmetry leaves
//! to be counted, and weights them.

use super::{
    grid::{CaseGrid, GridExtent},
    lists::{Queries, Slices},
    orbit::{Orbits, Undecided},
    quarter::QuarterSquare,
    segments::ByFamily,
};

/// A block, by the numbers of its light sets of even and of odd rows.
#[derive(Clone, Copy)]
pub(super) struct CaseBlock {
    pub even: usize,
    pub odd: usize,
}

impl CaseBlock {
    /// Whether any case of this block may be the one that is counted for its orbit.
    pub fn has_representative(self, orbits: &Orbits) -> bool {
        orbits.undecided(&ByFamily([Some(self.even), Some(self.odd), None, None])).is_some()
    }
}

/// The two lists of one colour in one block, whose pairs are to be tested.
pub(super) struct Matching<'a> {
    /// The free squares of the queries' rows.
    pub rows: Vec<&'a [QuarterSquare]>,
    /// How many columns the queries' quarter has.
    pub columns: usize,
    pub queries: &'a Queries,
    pub slices: &'a Slices,
}

/// The cases of a block that symmetry leaves to be counted.
pub(super) struct Scope {
    block: CaseBlock,
    /// The grid rows in scope, which are sets of even columns, and a width that covers every set of
    /// odd columns in scope.
    pub extent: GridExtent,
    /// For each row of `extent`, the symmetries that the block and that row leave undecided.
    row_undecided: Vec<Undecided>,
    /// For each set of even columns, whether it is in scope.
    pub has_row: Vec<bool>,
    /// For each set of odd columns, the symmetries that the block and that set leave undecided;
    /// `None` if the set is out of scope.
    columns: Vec<Option<Undecided>>,
}

/// The weights of the cases in any grid row that leaves these symmetries `undecided`.
struct RowWeights {
    undecided: Undecided,
    /// For each grid column: 0 if it is out of scope, 1 if it is `tied`, and otherwise the full
    /// weight.
    factors: Vec<u32>,
    /// The grid columns where a symmetry is still undecided, so that each case needs its own
    /// weight.
    tied: Vec<usize>,
}

impl Scope {
    pub fn new(block: CaseBlock, orbits: &Orbits, even_sets: usize, odd_sets: usize) -> Self {
        let undecided =
            |even, odd| orbits.undecided(&ByFamily([Some(block.even), Some(block.odd), even, odd]));
        let (rows, row_undecided): (Vec<_>, Vec<_>) =
            (0..even_sets).filter_map(|set| Some((set, undecided(Some(set), None)?))).unzip();
        let mut has_row = vec![false; even_sets];
        rows.iter().for_each(|&row| has_row[row] = true);
        let columns: Vec<_> = (0..odd_sets).map(|set| undecided(None, Some(set))).collect();
        let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        Self { block, extent: GridExtent { rows, width }, row_undecided, has_row, columns }
    }

    /// The cases that are visited, for the meter.
    pub fn cases(&self) -> u64 {
        (self.extent.rows.len() * self.extent.width) as u64
    }

    fn weights(&self, undecided: Undecided, orbits: &Orbits) -> RowWeights {
        let is_tied =
            |column: &Option<Undecided>| column.is_some_and(|column| column.overlaps(undecided));
        let factor = |column: &Option<Undecided>| match column {
            None => 0,
            Some(_) if is_tied(column) => 1,
            Some(_) => orbits.full_weight(),
        };
        let tied = (0..self.extent.width).filter(|&set| is_tied(&self.columns[set])).collect();
        RowWeights { undecided, factors: self.columns.iter().map(factor).collect(), tied }
    }

    /// Multiplies each entry of the rows in scope by the weight of its case.
    #[inline(always)]
    pub fn weigh(&self, grid: &mut CaseGrid, orbits: &Orbits) {
        if orbits.full_weight() == 1 {
            return;
        }
        // Nearly all grid rows leave the same symmetries undecided, so their weights are worked out
        // once.
        let mut known: Vec<RowWeights> = Vec::new();
        for (&row, &undecided) in self.extent.rows.iter().zip(&self.row_undecided) {
            let place = known
                .iter()
                .position(|weights| weights.undecided == undecided)
                .unwrap_or_else(|| {
                    known.push(self.weights(undecided, orbits));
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
    pub fn dot(&self, left: &CaseGrid, right: &CaseGrid) -> u128 {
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
