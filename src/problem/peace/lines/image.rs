//! What the board's symmetries do to a colouring.

use super::mesh::{Colouring, Mesh};
use crate::{
    board::bits,
    problem::peace::{Terrain, terrain::SquareImages},
    rule::Rules,
};

/// Renumbers the bits of a mask, a byte at a time.
pub(super) struct Shuffle(Vec<[u64; 256]>);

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
    pub fn apply(&self, mask: u64) -> u64 {
        self.0
            .iter()
            .enumerate()
            .fold(0, |image, (byte, table)| image | table[(mask >> (8 * byte)) as usize & 0xff])
    }
}

/// One symmetry.
pub(super) struct Image {
    pub transposes: bool,
    /// Where the rows go: to columns if it transposes.
    pub rows: Shuffle,
    pub columns: Shuffle,
}

impl Image {
    /// Those that a search may use, the identity first. There are none without the `symmetry` rule,
    /// since the identity stands for the colour swap.
    pub fn all(terrain: &Terrain, mesh: &Mesh, rules: Rules) -> Vec<Self> {
        terrain.images(rules).iter().map(|images| Self::new(mesh, images)).collect()
    }

    fn new(mesh: &Mesh, images: &SquareImages) -> Self {
        let mut rows = vec![0; mesh.rows];
        let mut columns = vec![0; mesh.columns];
        for (site, &square) in mesh.sites.iter().zip(&images.squares) {
            let image = mesh.sites[square];
            rows[site.row] = if images.transposes { image.column } else { image.row };
            columns[site.column] = if images.transposes { image.row } else { image.column };
        }
        Self {
            transposes: images.transposes,
            rows: Shuffle::new(&rows),
            columns: Shuffle::new(&columns),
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
