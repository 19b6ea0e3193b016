//! Precomputed attacks for the searches that look ahead, and their two bounds on the queens that
//! still fit.

use crate::board::{Puzzle, Square, bits};

/// What a queen on each square attacks. The methods work on `attacked` masks, one for each row, in
/// which every square that cannot take a queen is set.
pub(crate) struct AttackTable {
    pawns: Vec<u64>,
    width: usize,
    /// For each square, what a queen there attacks in each row, cut short by pawns.
    influence: Vec<u64>,
}

impl AttackTable {
    /// Depends on the pawns only, so the parts of a puzzle can share it.
    pub fn new(puzzle: &Puzzle) -> Self {
        let squares = (0..puzzle.height())
            .flat_map(|row| (0..puzzle.width).map(move |column| Square::new(row, column)));
        let influence = squares.flat_map(|square| puzzle.influence(square)).collect();
        Self { pawns: puzzle.pawns.clone(), width: puzzle.width, influence }
    }

    /// The attacked masks before any queen is placed, padded with full rows.
    pub fn start<const ROWS: usize>(puzzle: &Puzzle) -> [u64; ROWS] {
        std::array::from_fn(|row| !puzzle.free.get(row).unwrap_or(&0))
    }

    /// Marks what a queen on `square` attacks.
    #[inline]
    pub fn attack(&self, attacked: &mut [u64], square: Square) {
        let pattern = &self.influence
            [(square.row * self.width + square.column) * self.pawns.len()..][..self.pawns.len()];
        attacked.iter_mut().zip(pattern).for_each(|(row, influence)| *row |= influence);
    }

    /// The first safe square in reading order, from row `from` on.
    #[inline]
    pub fn first_safe(&self, attacked: &[u64], from: usize) -> Option<Square> {
        (from..self.pawns.len())
            .find_map(|row| Some(Square::new(row, bits::ones(!attacked[row]).next()?)))
    }

    /// The row segments with a safe square, from row `from` on.
    #[inline]
    pub fn live_rows(&self, attacked: &[u64], from: usize) -> usize {
        let live = |(&pawns, &attacked): (&u64, &u64)| {
            // Adding the safe squares to the non-pawn bits makes a carry in each segment that has
            // one. The carry lands on the pawn that ends the segment, or overflows the word.
            let (sum, last) = (!pawns).overflowing_add(!attacked);
            usize::from(last) + if pawns == 0 { 0 } else { (sum & pawns).count_ones() as usize }
        };
        self.pawns[from..].iter().zip(&attacked[from..]).map(live).sum()
    }

    /// The column segments with a safe square, from row `from` on.
    #[inline]
    pub fn live_columns(&self, attacked: &[u64], from: usize) -> usize {
        let mut open = 0u64;
        let mut closed = 0;
        for (&pawns, &attacked) in self.pawns[from..].iter().zip(&attacked[from..]) {
            if pawns != 0 {
                closed += (open & pawns).count_ones();
            }
            open = open & !pawns | !attacked;
        }
        (closed + open.count_ones()) as usize
    }

    /// Whether both bounds leave room for `queens` queens.
    #[inline]
    pub fn has_room(&self, attacked: &[u64], from: usize, queens: usize) -> bool {
        self.live_rows(attacked, from) >= queens && self.live_columns(attacked, from) >= queens
    }
}
