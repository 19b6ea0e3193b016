//! The masks that the halves are matched by: one bit for each line that crosses the cut.

use super::cut::Cut;
use crate::{board::bits, engine::scan::Rays};

/// Squeezes the lines that cross a cut into the low bits of one word.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    lines: Rays,
    side: usize,
    /// The bits that move right by 1, 2, 4 and so on. This does the work of `pext`, which is slow
    /// on some processors.
    moves: [u64; 6],
    pub width: usize,
}

impl Packing {
    /// For the lines that cross `cut`, but for the `indexed` columns, which each case settles.
    pub fn new(cut: &Cut, indexed: u64) -> Self {
        let lines = Rays { columns: cut.crossing.columns & !indexed, ..cut.crossing };
        let side = cut.top.puzzle.width;
        let mut packing = Self { lines, side, moves: [0; 6], width: 0 };
        for (packed, mut position) in bits::ones(packing.spread(lines)).enumerate() {
            for step in bits::ones((position - packed) as u64) {
                packing.moves[step] |= 1 << position;
                position -= 1 << step;
            }
            packing.width += 1;
        }
        packing
    }

    /// Puts the three kinds of ray side by side in one word. The planner leaves columns unindexed
    /// only on boards where they fit.
    #[inline(always)]
    pub fn spread(&self, rays: Rays) -> u64 {
        (rays.rising & self.lines.rising) >> 1
            | (rays.falling & self.lines.falling) << (self.side - 1)
            | (rays.columns & self.lines.columns) << (2 * self.side - 2)
    }

    /// Closes the gaps between the crossing lines in masks that `spread` gave.
    #[inline(always)]
    pub fn squeeze(&self, masks: &mut [u64]) {
        for (step, &moving) in self.moves.iter().enumerate() {
            if moving != 0 {
                for mask in masks.iter_mut() {
                    *mask = *mask & !moving | (*mask & moving) >> (1 << step);
                }
            }
        }
    }
}
