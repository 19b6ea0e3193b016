//! Settles single colourings: the [bound](super::sharing) on the whole board refutes nearly all, and
//! [branching](super::branch) takes the rest.

use super::{
    Quest,
    branch::Brancher,
    mesh::Colouring,
    sharing::{self, LANES, Sharing},
};
use crate::{
    board::bits,
    problem::peace::colour::ByColour,
    schedule::{Cancelled, Meter},
};

const MAX_SWEEPS: usize = 12;
/// After so many sweeps, a last colouring is cheaper to branch on.
const PATIENCE: usize = 6;

#[derive(Default)]
pub(super) struct ColouringSieve {
    sharing: Sharing,
    brancher: Brancher,
    /// The first `waiting` lanes are in use.
    colourings: [Colouring; LANES],
    white_weights: [i16; LANES],
    waiting: usize,
}

impl ColouringSieve {
    /// Settles `colouring`, which leaves the armies these `squares`, by the next `flush` at the latest.
    #[inline]
    pub fn add(
        &mut self,
        quest: &Quest,
        colouring: Colouring,
        squares: ByColour<u32>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let target = quest.target();
        if (squares.smaller() as usize) < target {
            return Ok(());
        }
        let squares = ByColour { white: squares.white as f32, black: squares.black as f32 };
        self.colourings[self.waiting] = colouring;
        self.white_weights[self.waiting] = sharing::white_weight(squares, target);
        self.waiting += 1;
        if self.waiting == LANES { self.flush(quest, meter) } else { Ok(()) }
    }

    pub fn flush(&mut self, quest: &Quest, meter: &mut Meter) -> Result<(), Cancelled> {
        let waiting = std::mem::take(&mut self.waiting);
        if waiting == 0 {
            return Ok(());
        }
        let survivors = quest.isa.compile(
            #[inline(always)]
            || self.survivors(quest, bits::low(waiting)),
        );
        for lane in bits::ones(survivors) {
            self.brancher.settle(quest, self.colourings[lane], meter)?;
        }
        quest.referee.work(waiting as u64, meter)
    }

    /// Those of the `open` lanes in which large enough armies may still fit.
    #[inline(always)]
    fn survivors(&mut self, quest: &Quest, mut open: u64) -> u64 {
        let threshold = sharing::threshold(quest.target());
        self.sharing.start(&quest.whole_board, &self.colourings, &self.white_weights);
        for sweeps in 1..=MAX_SWEEPS {
            self.sharing.sweep(&quest.whole_board);
            let mut unrefuted = 0;
            for (lane, cost) in self.sharing.costs().into_iter().enumerate() {
                unrefuted |= u64::from(cost >= threshold) << lane;
            }
            open &= unrefuted;
            if open == 0 || (sweeps >= PATIENCE && open.count_ones() == 1) {
                break;
            }
        }
        open
    }
}
