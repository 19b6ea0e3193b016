//! The attacks between open squares, as bit sets.

use crate::problem::find::graph::SegmentGraph;

/// Sets are whole blocks, which the compiler handles as vectors.
pub(super) type SquareBlock = [u64; 4];

pub(super) struct AttackSets {
    /// The blocks in a set of squares.
    pub blocks: usize,
    /// For each square, its row and column segment.
    pub crossing: Vec<[u16; 2]>,
    /// For each square, the set of squares that it attacks.
    attacks: Vec<SquareBlock>,
}

impl AttackSets {
    /// The graph must have fewer than 2^15 squares.
    pub fn of(graph: &SegmentGraph) -> Self {
        let blocks = graph.size().div_ceil(256).max(1);
        let mut attacks = vec![SquareBlock::default(); graph.size() * blocks];
        for (square, set) in attacks.chunks_mut(blocks).enumerate() {
            graph.attacked_from(square as u32).for_each(|other| insert(set, other));
        }
        let crossing = graph.through.iter().map(|&[row, column, ..]| [row as u16, column as u16]);
        Self { blocks, crossing: crossing.collect(), attacks }
    }

    #[inline(always)]
    pub fn attacks(&self, square: u32) -> &[SquareBlock] {
        &self.attacks[square as usize * self.blocks..][..self.blocks]
    }
}

#[inline(always)]
pub(super) fn insert(set: &mut [SquareBlock], square: u32) {
    set.as_flattened_mut()[square as usize / 64] |= 1 << (square % 64);
}

#[inline(always)]
pub(super) fn contains(set: &[SquareBlock], square: u32) -> bool {
    set.as_flattened()[square as usize / 64] >> (square % 64) & 1 == 1
}

#[inline(always)]
pub(super) fn intersection(one: &SquareBlock, other: &SquareBlock) -> SquareBlock {
    [one[0] & other[0], one[1] & other[1], one[2] & other[2], one[3] & other[3]]
}
