//! What the board's symmetries do to a colouring.

use super::incidence::{Colouring, Incidence};
use crate::{
    board::bits,
    problem::peace::{PeaceBoard, peace_board::SquareImages},
    rule::Rules,
};

/// Renumbers the bits of a mask, a byte at a time.
pub(super) struct BitPermutation(Vec<[u64; 256]>);

impl BitPermutation {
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
    pub fn apply(&self, mask: u64) -> u64 {
        self.0
            .iter()
            .enumerate()
            .fold(0, |image, (byte, table)| image | table[(mask >> (8 * byte)) as usize & 0xff])
    }
}

/// One symmetry of the board, as it acts on masks of rows and columns.
pub(super) struct ColouringSymmetry {
    pub transposes: bool,
    /// Where the rows go: to columns if it transposes.
    pub rows: BitPermutation,
    pub columns: BitPermutation,
}

impl ColouringSymmetry {
    /// The symmetries that a search may use, the identity first. Each is also combined with the
    /// colour swap. Without the `symmetry` rule the list is empty, which switches the swap off too.
    pub fn all(peace_board: &PeaceBoard, incidence: &Incidence, rules: Rules) -> Vec<Self> {
        peace_board.images(rules).iter().map(|images| Self::new(incidence, images)).collect()
    }

    fn new(incidence: &Incidence, images: &SquareImages) -> Self {
        let mut rows = vec![0; incidence.rows];
        let mut columns = vec![0; incidence.columns];
        for (site, &square) in incidence.sites.iter().zip(&images.squares) {
            let image = incidence.sites[square];
            rows[site.row] = if images.transposes { image.column } else { image.row };
            columns[site.column] = if images.transposes { image.row } else { image.column };
        }
        Self {
            transposes: images.transposes,
            rows: BitPermutation::new(&rows),
            columns: BitPermutation::new(&columns),
        }
    }

    pub fn apply(&self, colouring: Colouring) -> Colouring {
        let of_rows = self.rows.apply(colouring.rows);
        let of_columns = self.columns.apply(colouring.columns);
        if self.transposes {
            Colouring { rows: of_columns, columns: of_rows }
        } else {
            Colouring { rows: of_rows, columns: of_columns }
        }
    }
}
