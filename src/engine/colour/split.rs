//! The ways to share the row and column segments out between the two colours.
//!
//! A square is light if its row and column are both even or both odd. A *case* says which segments go
//! to the light queens, and leaves the others to the dark ones. It is four sets, one from each
//! [`LineFamily`]. A *spare* segment has no queen, and goes to the colour with fewer queens.

use itertools::iproduct;

use super::{
    grid::{MOST_WEIGHTED, most_placements},
    segments::{ByFamily, LineFamily},
};
use crate::combinatorics::binomial;

/// The cases that have the same number of queens in each quarter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    /// How many of each family's segments have a queen on a light square, a queen on a dark one, or none.
    light: ByFamily<usize>,
    dark: ByFamily<usize>,
    pub spare: ByFamily<usize>,
}

impl Split {
    /// All splits of `queens` queens, given how many `segments` each family has. Stored results
    /// depend on their order.
    pub fn all(segments: ByFamily<usize>, queens: usize) -> Vec<Self> {
        let [even_rows, odd_rows, even_columns, odd_columns] = segments.0;
        let split = |(rows, columns, even): (usize, usize, usize)| {
            // `rows` even rows and `columns` even columns have a queen, and `even` queens are on both.
            let dark_rows = rows.checked_sub(even)?;
            let dark_columns = columns.checked_sub(even)?;
            let odd = queens.checked_sub(rows + dark_columns)?;
            let spare_odd_rows = odd_rows.checked_sub(odd + dark_columns)?;
            let spare_odd_columns = odd_columns.checked_sub(odd + dark_rows)?;
            Some(Self {
                light: ByFamily([even, odd, even, odd]),
                dark: ByFamily([dark_rows, dark_columns, dark_columns, dark_rows]),
                spare: ByFamily([
                    even_rows - rows,
                    spare_odd_rows,
                    even_columns - columns,
                    spare_odd_columns,
                ]),
            })
        };
        iproduct!(0..=even_rows, 0..=even_columns, 0..=even_rows).filter_map(split).collect()
    }

    /// The queens of one colour on each family.
    pub fn queens(&self, is_light: bool) -> ByFamily<usize> {
        if is_light { self.light } else { self.dark }
    }

    /// The queens of one colour in its two quarters.
    pub fn quarters(&self, is_light: bool) -> [usize; 2] {
        [LineFamily::EvenRows, LineFamily::OddRows].map(|rows| self.queens(is_light)[rows])
    }

    fn total(&self, is_light: bool) -> usize {
        self.quarters(is_light).iter().sum()
    }

    /// Whether both colours have equally many queens.
    pub fn is_tied(&self) -> bool {
        self.total(true) == self.total(false)
    }

    /// Whether light is the colour with fewer queens, as it is taken to be in a tie.
    pub fn is_light_fewer(&self) -> bool {
        self.total(true) <= self.total(false)
    }

    pub fn has_spares(&self) -> bool {
        self.spare.0 != [0; 4]
    }

    /// How many segments of `family` a case gives to light.
    pub fn set_size(&self, family: LineFamily) -> usize {
        self.light[family] + if self.is_light_fewer() { self.spare[family] } else { 0 }
    }

    /// Whether a grid can hold the placements of the colour with fewer queens, when a case stands for
    /// up to `symmetries` cases.
    pub fn fits_grid(&self, symmetries: usize) -> bool {
        let queens = self.queens(self.is_light_fewer());
        let spare_choices =
            |family| binomial(queens[family] + self.spare[family], self.spare[family]);
        let factors = ByFamily::new(spare_choices).0.into_iter().chain([symmetries as u64]);
        let placements = most_placements(self.quarters(self.is_light_fewer()));
        factors.fold(placements, u64::saturating_mul) <= MOST_WEIGHTED
    }
}
