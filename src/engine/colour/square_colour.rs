//! One colour of a split. Its two quarters share only diagonals, so its placements are the pairs of
//! their placements with no diagonal in common.

use super::{
    block::Matching,
    dense::CountAll,
    grid::{CaseGrid, GridExtent, MOST_PLACEMENTS, most_placements},
    lists::{Queries, Signature, SliceShape, Slices},
    quarter::{Diagonals, Quarter, QuarterSide},
    segments::{ByFamily, LineFamily, Segments},
    sparse,
};
use crate::{
    schedule::{Cancelled, Meter},
    vector::{Isa, Kernel, Lanes},
};

const MOST_SIGNATURE_BITS: usize = 11;

/// The placements of one quarter on one set of rows.
pub(super) enum QuarterList {
    Queried { row_set: usize, queries: Queries },
    Sliced(Slices),
}

impl QuarterList {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Queried { queries, .. } => queries.bytes(),
            Self::Sliced(slices) => slices.bytes(),
        }
    }
}

/// The lists of one colour's two quarters, in either order.
pub(super) type ListPair<'a> = [&'a QuarterList; 2];

pub(super) struct SquareColour {
    /// The quarter in the even columns.
    pub queried: Quarter,
    /// The quarter in the odd columns.
    pub sliced: Quarter,
    /// The family of the rows of `queried`.
    queried_rows: LineFamily,
    diagonals: usize,
    /// Set for sparse matching, and `None` for dense.
    pub signature: Option<Signature>,
}

impl SquareColour {
    /// `sets` are the sets of segments that this colour's queens may stand on.
    pub fn new(segments: &Segments, sets: ByFamily<&[u64]>, is_light: bool) -> Self {
        let diagonals = Diagonals::new(&segments.lines, is_light);
        let side = |family| QuarterSide { family, sets: sets[family] };
        let quarter = |columns: LineFamily| {
            Quarter::new(segments, side(columns.crossing(is_light)), side(columns), &diagonals)
        };
        Self {
            queried: quarter(LineFamily::EvenColumns),
            sliced: quarter(LineFamily::OddColumns),
            queried_rows: LineFamily::EvenColumns.crossing(is_light),
            diagonals: diagonals.count,
            signature: None,
        }
    }

    /// Chooses sparse matching, unless dense matching is quicker and cannot overflow.
    pub fn sparse_if_crowded(self, has_spares: bool) -> Self {
        let [queried, sliced] = [self.queried.queens, self.sliced.queens];
        // The two ways took equally long where about one pair in 3,000 fitted, which this threshold
        // approximates. Short segments fill the vectors less well, so with spare segments dense
        // matching stops paying sooner.
        let tenths = if has_spares { 8 } else { 9 };
        let is_crowded = 10 * queried * sliced > tenths * self.diagonals;
        let bits = ((queried + sliced) / 2 + 2).min(MOST_SIGNATURE_BITS).min(self.diagonals);
        let signature = (is_crowded || most_placements([queried, sliced]) > MOST_PLACEMENTS)
            .then_some(Signature { bits, diagonals: self.diagonals });
        Self { signature, ..self }
    }

    /// Lists the placements on set `row_set` of the family `rows`.
    pub fn list(
        &self,
        rows: LineFamily,
        row_set: usize,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<QuarterList, Cancelled> {
        if rows == self.queried_rows {
            let placements = self.queried.placements(row_set, meter)?;
            let queries = match self.signature {
                Some(signature) => Queries::by_signature(&placements, signature),
                None => Queries::by_set(&placements, self.queried.column_sets),
            };
            return Ok(QuarterList::Queried { row_set, queries });
        }
        let placements = self.sliced.placements(row_set, meter)?;
        let shape = SliceShape { words: isa.run(VectorWords), diagonals: self.diagonals };
        Ok(QuarterList::Sliced(match self.signature {
            Some(signature) => {
                Slices::by_signature(&placements, signature, shape, sparse::SLICES_PER_TEST)
            }
            None => Slices::by_set(&placements, self.sliced.column_sets, shape),
        }))
    }

    /// Overwrites `extent` of `grid` with this colour's placements in each case, summed over
    /// `pairs`.
    pub fn count_all<'a>(
        &self,
        pairs: impl IntoIterator<Item = ListPair<'a>>,
        extent: &GridExtent,
        grid: &mut CaseGrid,
        isa: Isa,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        grid.reshape(self.queried.column_sets, self.sliced.column_sets);
        grid.clear(extent);
        for lists in pairs {
            isa.run(CountAll { matching: &self.matching(lists), extent, grid, meter })?;
        }
        Ok(())
    }

    pub fn matching<'a>(&'a self, lists: ListPair<'a>) -> Matching<'a> {
        let ([QuarterList::Queried { row_set, queries }, QuarterList::Sliced(slices)]
        | [QuarterList::Sliced(slices), QuarterList::Queried { row_set, queries }]) = lists
        else {
            unreachable!("rows of one parity ask, and the others are sliced")
        };
        Matching {
            rows: self.queried.rows(*row_set),
            columns: self.queried.columns,
            queries,
            slices,
        }
    }
}

/// Gives the number of 32-bit words in a vector of the instruction set that runs it.
struct VectorWords;

impl Kernel for VectorWords {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> usize {
        L::NARROW
    }
}
