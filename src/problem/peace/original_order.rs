//! Tells whether this build numbers the tasks of a proof as the first releases did.
//!
//! Their checkpoints and shards have no fingerprint, and are sound only under the order that wrote
//! them. That order is recorded here as its fingerprints on boards that reach every rule of the
//! numbering. A build that gives others refuses those files, and never takes them for its own.

use std::sync::{Arc, LazyLock};

use super::{PeaceGoal, Referee, Terrain, backtrack::Backtrack, fingerprint::Fingerprint, lines};
use crate::{
    board::{Board, Piece, Square},
    rule::{Rule, Rules},
    schedule::Control,
    store::{Ledger, checksum},
};

struct Sample {
    rows: usize,
    columns: usize,
    /// Whether the board has a pawn and a hole, and so no symmetry.
    has_pieces: bool,
    disabled: &'static [Rule],
    shards: u64,
    /// Of every search's fingerprint together. These record the past: never change them.
    original: u32,
}

#[rustfmt::skip]
const SAMPLES: [Sample; 5] = [
    // Hard families in quarters.
    Sample { rows: 14, columns: 14, has_pieces: false, disabled: &[], shards: 3, original: 0x8f379a09 },
    // Middle lines, whose colours are fixed.
    Sample { rows: 11, columns: 11, has_pieces: false, disabled: &[], shards: 4, original: 0x194b3e87 },
    Sample { rows: 7, columns: 10, has_pieces: true, disabled: &[], shards: 16, original: 0xa0c1bea5 },
    Sample { rows: 6, columns: 6, has_pieces: false, disabled: &[Rule::Symmetry], shards: 1, original: 0x2e3e3de8 },
    // More segments in a half than may be free, and enough for visits to take more tasks.
    Sample { rows: 30, columns: 5, has_pieces: false, disabled: &[], shards: 5, original: 0x38c1a96a },
];

pub(super) fn is_kept() -> bool {
    static IS_KEPT: LazyLock<bool> =
        LazyLock::new(|| SAMPLES.iter().all(|sample| sample.fingerprint() == sample.original));
    *IS_KEPT
}

impl Sample {
    fn fingerprint(&self) -> u32 {
        let mut board = Board::empty(self.rows, self.columns).expect("the samples are boards");
        if self.has_pieces {
            board.set(Square::new(2, 3), Some(Piece::Pawn));
            board.set(Square::new(5, 0), Some(Piece::Hole));
        }
        let rules = Rules::without(self.disabled);
        let terrain = Terrain::new(&board).expect("the samples are small");
        let control = Control::default();
        let ledger = Ledger::default();
        let referee = Referee::new(&terrain, Arc::default(), &control, &ledger, None)
            .expect("an empty ledger holds nothing damaged");
        let backtrack = Backtrack::new(&referee, PeaceGoal::Larger, rules);
        checksum(&(
            Fingerprint::of(&backtrack, &terrain, self.shards),
            lines::fingerprints(&referee, rules, self.shards),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_the_original_one_so_that_stored_runs_open() {
        assert_eq!(SAMPLES.map(|sample| sample.fingerprint()), SAMPLES.map(|it| it.original));
    }
}
