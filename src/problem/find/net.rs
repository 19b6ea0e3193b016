//! A puzzle's free squares as bit sets.

use crate::board::{Lines, Puzzle};

pub(super) struct Net {
    pub lines: Lines,
    pub queens: usize,
    /// The words in a set of squares.
    pub words: usize,
    /// The row and column segments, which come first among the lines.
    pub straight: usize,
    /// For each square, its row and column segment.
    pub crossing: Vec<[u16; 2]>,
    /// For each square, the set of squares that it attacks.
    attacks: Vec<u64>,
}

impl Net {
    pub fn new(puzzle: &Puzzle) -> Self {
        let lines = Lines::of(puzzle);
        let words = lines.squares.len().div_ceil(64).max(1);
        let mut attacks = vec![0; lines.squares.len() * words];
        for (square, set) in attacks.chunks_mut(words).enumerate() {
            let others = lines.through[square]
                .iter()
                .flat_map(|&line| &lines.members[line])
                .filter(|&&other| other != square);
            others.for_each(|other| set[other / 64] |= 1 << (other % 64));
        }
        let crossing =
            lines.through.iter().map(|&[row, column, ..]| [row as u16, column as u16]).collect();
        Self {
            straight: lines.per_direction[0] + lines.per_direction[1],
            lines,
            queens: puzzle.queens,
            words,
            crossing,
            attacks,
        }
    }

    #[inline(always)]
    pub fn attacks(&self, square: usize) -> &[u64] {
        &self.attacks[square * self.words..][..self.words]
    }
}
