//! Tells whether this build numbers the tasks of a proof as the first releases did.
//!
//! Their checkpoints and shards have no fingerprint, and are sound only under the order that wrote
//! them. That order is recorded here as its fingerprints on boards that reach every rule of the
//! numbering. A build that gives others refuses those files, and never takes them for its own.

use std::sync::{Arc, LazyLock};

use super::{
    PeaceBoard, PeaceGoal, Recorder, backtrack::Backtrack, fingerprint::Fingerprint, lines,
};
use crate::{
    board::{Board, Piece, Square},
    rule::{Rule, Rules},
    schedule::Control,
    store::{Ledger, checksum},
};

struct ReferenceBoard {
    rows: usize,
    columns: usize,
    /// Whether the board has a pawn and a hole, and so no symmetry.
    has_pieces: bool,
    disabled: &'static [Rule],
    shards: u64,
    /// The checksum of all the searches' fingerprints in the first releases. Never change it.
    original: u32,
}

#[rustfmt::skip]
const REFERENCE_BOARDS: [ReferenceBoard; 5] = [
    // Hard families in quarters.
    ReferenceBoard { rows: 14, columns: 14, has_pieces: false, disabled: &[], shards: 3, original: 0x8f379a09 },
    // Middle lines, whose colours are fixed.
    ReferenceBoard { rows: 11, columns: 11, has_pieces: false, disabled: &[], shards: 4, original: 0x194b3e87 },
    ReferenceBoard { rows: 7, columns: 10, has_pieces: true, disabled: &[], shards: 16, original: 0xa0c1bea5 },
    ReferenceBoard { rows: 6, columns: 6, has_pieces: false, disabled: &[Rule::Symmetry], shards: 1, original: 0x2e3e3de8 },
    // More segments in a half than may be free, and enough for the enumeration to take more tasks.
    ReferenceBoard { rows: 30, columns: 5, has_pieces: false, disabled: &[], shards: 5, original: 0x38c1a96a },
];

pub(super) fn is_kept() -> bool {
    static IS_KEPT: LazyLock<bool> = LazyLock::new(|| {
        REFERENCE_BOARDS.iter().all(|sample| sample.fingerprint() == sample.original)
    });
    *IS_KEPT
}

impl ReferenceBoard {
    fn fingerprint(&self) -> u32 {
        let mut board = Board::empty(self.rows, self.columns).expect("the samples are boards");
        if self.has_pieces {
            board.set(Square::new(2, 3), Some(Piece::Pawn));
            board.set(Square::new(5, 0), Some(Piece::Hole));
        }
        let rules = Rules::without(self.disabled);
        let peace_board = PeaceBoard::new(&board).expect("the samples are small");
        let control = Control::default();
        let ledger = Ledger::default();
        let recorder = Recorder::new(&peace_board, Arc::default(), &control, &ledger, None)
            .expect("an empty ledger holds nothing damaged");
        let backtrack = Backtrack::new(&recorder, PeaceGoal::Larger, rules);
        checksum(&(
            Fingerprint::of(&backtrack, &peace_board, self.shards),
            lines::fingerprints(&recorder, rules, self.shards),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_the_original_one_so_that_stored_runs_open() {
        assert_eq!(
            REFERENCE_BOARDS.map(|sample| sample.fingerprint()),
            REFERENCE_BOARDS.map(|it| it.original)
        );
    }
}
