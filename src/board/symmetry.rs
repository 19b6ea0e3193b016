//! The eight symmetries of a square.

use serde::{Deserialize, Serialize};

use super::Square;

/// A rotation or reflection: transpose first, then flip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Symmetry {
    pub transpose: bool,
    pub flip_rows: bool,
    pub flip_columns: bool,
}

impl Symmetry {
    pub const IDENTITY: Self = Self::numbered(0);
    /// Left and right change places.
    pub const MIRROR: Self = Self::numbered(1);
    /// Top and bottom change places.
    pub const FLIP: Self = Self::numbered(2);
    pub const TRANSPOSE: Self = Self::numbered(4);

    const fn numbered(number: u8) -> Self {
        Self {
            flip_columns: number & 1 != 0,
            flip_rows: number & 2 != 0,
            transpose: number & 4 != 0,
        }
    }

    /// All eight, the identity first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..8).map(Self::numbered)
    }

    /// Those that map a `rows` by `columns` rectangle onto itself.
    pub fn of_shape(rows: usize, columns: usize) -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(move |symmetry| rows == columns || !symmetry.transpose)
    }

    /// The rows and columns of the image of a `rows` by `columns` board.
    pub fn shape(self, rows: usize, columns: usize) -> (usize, usize) {
        if self.transpose { (columns, rows) } else { (rows, columns) }
    }

    /// Where `square` of a `rows` by `columns` board lands.
    pub fn apply(self, square: Square, rows: usize, columns: usize) -> Square {
        let (row, column) = self.shape(square.row, square.column);
        let (rows, columns) = self.shape(rows, columns);
        Square::new(
            if self.flip_rows { rows - 1 - row } else { row },
            if self.flip_columns { columns - 1 - column } else { column },
        )
    }

    /// Where `squares` of a `rows` by `columns` board land, in reading order.
    pub fn image(self, squares: &[Square], rows: usize, columns: usize) -> Vec<Square> {
        let mut image: Vec<Square> =
            squares.iter().map(|&square| self.apply(square, rows, columns)).collect();
        image.sort_unstable();
        image
    }

    pub fn inverse(self) -> Self {
        if self.transpose {
            Self { flip_rows: self.flip_columns, flip_columns: self.flip_rows, ..self }
        } else {
            self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_undoes_each_symmetry_of_a_rectangle() {
        let square = Square::new(1, 2);
        for symmetry in Symmetry::all() {
            let (rows, columns) = symmetry.shape(4, 7);
            assert_eq!(
                symmetry.inverse().apply(symmetry.apply(square, 4, 7), rows, columns),
                square
            );
        }
    }
}
