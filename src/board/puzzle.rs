//! A board as the solvers see it: masks, with the fixed queens already taken into account.

use serde::{Deserialize, Serialize};

use super::{Board, BoardError, Piece, Square, Symmetry, bits};

/// Place `queens` more queens on the `free` squares. Bit `c` of a row's mask is column `c`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Puzzle {
    pub width: usize,
    /// Squares that hold no piece and that no fixed queen attacks.
    pub free: Vec<u64>,
    pub pawns: Vec<u64>,
    pub queens: usize,
}

impl Puzzle {
    /// The puzzle of finishing `board` with `place` queens on it, fixed ones included. Every
    /// count starts here, so this is where a board too large for masks is refused.
    pub fn new(board: &Board, place: usize) -> Result<Self, BoardError> {
        board.require_countable()?;
        board.validate()?;
        let fixed = board.pieces(Piece::Queen).count();
        if fixed > place {
            return Err(BoardError::TooManyFixed { fixed, place });
        }
        let blank = vec![0; board.rows()];
        let mut puzzle =
            Self { width: board.columns(), free: blank.clone(), pawns: blank, queens: place };
        for square in board.squares() {
            match board.get(square) {
                None => puzzle.free[square.row] |= square.bit(),
                Some(Piece::Pawn) => puzzle.pawns[square.row] |= square.bit(),
                Some(Piece::Hole | Piece::Queen) => {}
            }
        }
        board.pieces(Piece::Queen).for_each(|queen| puzzle.fix(queen));
        Ok(puzzle)
    }

    pub fn height(&self) -> usize {
        self.free.len()
    }

    pub fn pawn_count(&self) -> usize {
        self.pawns.iter().map(|row| row.count_ones() as usize).sum()
    }

    pub fn is_free(&self, square: Square) -> bool {
        self.free[square.row] & square.bit() != 0
    }

    /// The free squares in reading order.
    pub fn squares(&self) -> impl Iterator<Item = Square> {
        (0..self.height())
            .flat_map(|row| bits::ones(self.free[row]).map(move |column| Square::new(row, column)))
    }

    /// Makes `square` a hole.
    pub fn close(&mut self, square: Square) {
        self.free[square.row] &= !square.bit();
    }

    /// Puts one of the queens on `square` and closes what it attacks.
    pub fn fix(&mut self, square: Square) {
        self.queens -= 1;
        for (row, attacked) in self.influence(square).into_iter().enumerate() {
            self.free[row] &= !attacked;
        }
    }

    /// For each row, the squares that a queen on `square` attacks or stands on.
    pub fn influence(&self, square: Square) -> Vec<u64> {
        let mut masks = vec![0; self.height()];
        masks[square.row] = self.run(square);
        let mut cast = |rows: &mut dyn Iterator<Item = usize>| {
            let mut rays = [square.bit(); 3];
            for row in rows {
                let open = !self.pawns[row] & bits::low(self.width);
                rays = [rays[0] & open, (rays[1] << 1) & open, (rays[2] >> 1) & open];
                masks[row] = rays[0] | rays[1] | rays[2];
            }
        };
        cast(&mut (square.row + 1..self.height()));
        cast(&mut (0..square.row).rev());
        masks
    }

    /// The pawn-free run of its row that `square` lies in.
    fn run(&self, square: Square) -> u64 {
        let pawns = self.pawns[square.row];
        let before = pawns & bits::low(square.column);
        let start = 64 - before.leading_zeros() as usize;
        let end = ((pawns ^ before).trailing_zeros() as usize).min(self.width);
        bits::low(end) & !bits::low(start)
    }

    /// The free squares of each segment of `row`, left to right, leaving out segments with none.
    pub fn segments(&self, row: usize) -> impl Iterator<Item = u64> {
        let mut rest = self.free[row];
        std::iter::from_fn(move || {
            let segment = rest & self.run(Square::new(row, bits::ones(rest).next()?));
            rest ^= segment;
            Some(segment)
        })
    }

    /// The same puzzle, turned or reflected.
    pub fn transformed(&self, symmetry: Symmetry) -> Self {
        let (height, width) = symmetry.shape(self.height(), self.width);
        let map = |masks: &[u64]| {
            let mut image = vec![0; height];
            for (row, &mask) in masks.iter().enumerate() {
                for column in bits::ones(mask) {
                    let square =
                        symmetry.apply(Square::new(row, column), self.height(), self.width);
                    image[square.row] |= square.bit();
                }
            }
            image
        };
        Self { width, free: map(&self.free), pawns: map(&self.pawns), queens: self.queens }
    }

    /// The symmetries that leave the puzzle as it is, the identity first.
    pub fn symmetries(&self) -> Vec<Symmetry> {
        Symmetry::of_shape(self.height(), self.width)
            .filter(|&symmetry| self.transformed(symmetry) == *self)
            .collect()
    }
}
