//! Everything that the blocks of one split share, and the count of one block.

use super::{
    block::{Block, Matching, Scope},
    dense::CountAll,
    grid::{Grid, fits_grid},
    lists::{Queries, Signature, SliceShape, Slices},
    orbit::Orbits,
    quarter::{Diagonals, Quarter},
    sparse::{self, SparseScratch, SumHits},
    split::{ByFamily, LineFamily, Split},
};
use crate::{
    board::{Puzzle, Symmetry},
    schedule::{Cancelled, Meter},
    vector::{Isa, Kernel, Lanes},
};

const MOST_SIGNATURE_BITS: usize = 11;

/// One colour: two quarters that share only diagonals.
pub(super) struct SquareColour {
    /// The quarter in the even columns.
    pub asking: Quarter,
    /// The quarter in the odd columns.
    pub sliced: Quarter,
    /// The family of `asking`'s rows.
    asking_rows: LineFamily,
    diagonals: usize,
    /// Set if its pairs so rarely fit that they are found one by one.
    pub signature: Option<Signature>,
}

impl SquareColour {
    fn new(puzzle: &Puzzle, split: &Split, sets: &ByFamily<Vec<u64>>, is_light: bool) -> Self {
        let diagonals = Diagonals::new(puzzle, is_light);
        let quarter = |rows, columns| Quarter::new(puzzle, split, sets, rows, columns, &diagonals);
        let asking_rows = LineFamily::of(true, !is_light);
        Self {
            asking: quarter(asking_rows, LineFamily::EvenColumns),
            sliced: quarter(LineFamily::of(true, is_light), LineFamily::OddColumns),
            asking_rows,
            diagonals: diagonals.count,
            signature: None,
        }
    }

    /// `None` if testing every pair is quicker, and cannot overflow.
    fn sparse_signature(&self) -> Option<Signature> {
        // Where the two ways took equally long, about one pair in 3,000 fitted.
        let is_crowded = 10 * self.asking.queens * self.sliced.queens > 9 * self.diagonals;
        let bits = (self.queens() / 2 + 2).min(MOST_SIGNATURE_BITS).min(self.diagonals);
        (is_crowded || !fits_grid(self.asking.queens, self.sliced.queens))
            .then_some(Signature { bits, diagonals: self.diagonals })
    }

    pub fn queens(&self) -> usize {
        self.asking.queens + self.sliced.queens
    }
}

/// What one set of rows gives: queries of one colour, and slices of the other.
pub(super) struct RowLists {
    queries: Queries,
    slices: Slices,
}

impl RowLists {
    pub fn bytes(&self) -> usize {
        self.queries.bytes() + self.slices.bytes()
    }
}

#[derive(Default)]
pub(super) struct BlockScratch {
    fewer: Grid,
    more: Grid,
    sparse: SparseScratch,
}

pub(super) struct Layout {
    pub sets: ByFamily<Vec<u64>>,
    pub orbits: Orbits,
    /// The colour with fewer queens, and the other.
    pub fewer: SquareColour,
    pub more: SquareColour,
}

impl Layout {
    pub fn new(puzzle: &Puzzle, group: &[Symmetry], split: &Split) -> Self {
        let sets = ByFamily::new(|family| split.sets(family));
        let mut shades =
            [true, false].map(|is_light| SquareColour::new(puzzle, split, &sets, is_light));
        shades.sort_by_key(SquareColour::queens);
        let [fewer, mut more] = shades;
        more.signature = more.sparse_signature();
        Self { orbits: Orbits::new(puzzle, group, split, &sets), sets, fewer, more }
    }

    /// Lists the placements on set `number` of the family `rows`.
    pub fn lists(
        &self,
        rows: LineFamily,
        number: usize,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<RowLists, Cancelled> {
        let (asker, other) = match self.fewer.asking_rows == rows {
            true => (&self.fewer, &self.more),
            false => (&self.more, &self.fewer),
        };
        let placements = asker.asking.placements(number, meter)?;
        let queries = match asker.signature {
            Some(signature) => Queries::by_signature(&placements, signature),
            None => Queries::by_set(&placements, asker.asking.column_sets),
        };
        let placements = other.sliced.placements(number, meter)?;
        let shape = SliceShape { words: isa.run(Words), diagonals: other.diagonals };
        let slices = match other.signature {
            Some(signature) => {
                Slices::by_signature(&placements, signature, shape, sparse::TOGETHER)
            }
            None => Slices::by_set(&placements, other.sliced.column_sets, shape),
        };
        Ok(RowLists { queries, slices })
    }

    /// The solutions in `block` and in the cases that it stands for. `lists` are those of its even
    /// and of its odd rows.
    pub fn count(
        &self,
        block: Block,
        lists: [&RowLists; 2],
        scratch: &mut BlockScratch,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let even_sets = self.sets[LineFamily::EvenColumns].len();
        let odd_sets = self.sets[LineFamily::OddColumns].len();
        let scope = &Scope::new(block, &self.orbits, even_sets, odd_sets);
        let asking = |shade: &SquareColour| usize::from(shade.asking_rows.is_odd());
        let rows = |shade: &'_ SquareColour| [block.even, block.odd][asking(shade)];
        let matching = |shade: &SquareColour, rows| Matching {
            rows,
            columns: shade.asking.columns,
            queries: &lists[asking(shade)].queries,
            slices: &lists[1 - asking(shade)].slices,
        };
        let fewer_rows = self.fewer.asking.rows(rows(&self.fewer));
        let more_rows = self.more.asking.rows(rows(&self.more));
        let BlockScratch { fewer, more, sparse } = scratch;

        fewer.reshape(even_sets, odd_sets);
        isa.run(CountAll {
            matching: matching(&self.fewer, &fewer_rows),
            scope,
            grid: fewer,
            meter,
        })?;
        isa.compile(
            #[inline(always)]
            || scope.weigh(fewer, &self.orbits),
        );
        let matching = matching(&self.more, &more_rows);
        let solutions = match self.more.signature {
            Some(signature) => isa.run(SumHits {
                matching,
                signature,
                scope,
                grid: fewer,
                scratch: sparse,
                meter,
            })?,
            None => {
                more.reshape(even_sets, odd_sets);
                isa.run(CountAll { matching, scope, grid: more, meter })?;
                isa.compile(
                    #[inline(always)]
                    || scope.dot(fewer, more),
                )
            }
        };
        meter.found(solutions);
        meter.work(scope.cases())?;
        Ok(solutions)
    }
}

/// Gives the 32-bit words of a vector.
struct Words;

impl Kernel for Words {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> usize {
        L::NARROW
    }
}
