//! The ways to fill one row of an N+k board, which must read queen, pawn, queen and so on, and end
//! with a queen.

use crate::board::bits;

/// The squares of a row that queens above it attack, by direction.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowAttacks {
    /// The columns whose last piece is a queen; only these can take a pawn.
    pub columns: u64,
    pub rising: u64,
    pub falling: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RowPieces {
    pub queens: u64,
    pub pawns: u64,
}

impl RowAttacks {
    #[inline(always)]
    pub fn safe(self, board: u64) -> u64 {
        board & !(self.columns | self.rising | self.falling)
    }

    #[inline(always)]
    pub fn after(self, RowPieces { queens, pawns }: RowPieces) -> Self {
        Self {
            columns: (self.columns | queens) & !pawns,
            rising: ((self.rising | queens) & !pawns) << 1,
            falling: ((self.falling | queens) & !pawns) >> 1,
        }
    }
}

/// The bits above the single bit `bit`.
#[inline(always)]
pub(super) fn above(bit: u64) -> u64 {
    bit.wrapping_neg() << 1
}

/// Visits each way to go on from `row`, which ends with a pawn or is empty, using queens on
/// `queens` and up to `budget` more pawns on `pawns`.
pub(super) fn fill(
    row: RowPieces,
    queens: u64,
    pawns: u64,
    budget: usize,
    visit: &mut impl FnMut(RowPieces),
) {
    for queen in bits::ones(queens).map(|column| 1 << column) {
        let row = RowPieces { queens: row.queens | queen, ..row };
        visit(row);
        if budget > 0 {
            for pawn in bits::ones(pawns & above(queen)).map(|column| 1 << column) {
                fill(
                    RowPieces { pawns: row.pawns | pawn, ..row },
                    queens & above(pawn),
                    pawns,
                    budget - 1,
                    visit,
                );
            }
        }
    }
}
