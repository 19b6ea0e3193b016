//! Solves colourings one by one. The [bound](super::sharing) on the whole board refutes nearly all,
//! a vector of them at a time, and [branching](super::branch) takes the rest.

use super::{
    LinesContext,
    branch::Brancher,
    incidence::Colouring,
    sharing::{self, LANES, WeightSharing},
};
use crate::{
    board::bits,
    problem::peace::colour::ByColour,
    schedule::{Cancelled, Meter},
};

const MAX_SWEEPS: usize = 12;
/// If only one colouring is unrefuted after this many sweeps, branching on it is cheaper than more
/// sweeps.
const SWEEPS_BEFORE_BRANCHING: usize = 6;

#[derive(Default)]
pub(super) struct ColouringSolver {
    sharing: WeightSharing,
    brancher: Brancher,
    /// The first `waiting` lanes are in use.
    colourings: [Colouring; LANES],
    white_weights: [i16; LANES],
    waiting: usize,
}

impl ColouringSolver {
    /// Queues `colouring`, which leaves the armies these `squares`. It is solved by the next
    /// `flush` at the latest.
    #[inline]
    pub fn add(
        &mut self,
        context: &LinesContext,
        colouring: Colouring,
        squares: ByColour<u32>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let target = context.target();
        if (squares.smaller() as usize) < target {
            return Ok(());
        }
        let squares = ByColour { white: squares.white as f32, black: squares.black as f32 };
        self.colourings[self.waiting] = colouring;
        self.white_weights[self.waiting] = sharing::white_weight(squares, target);
        self.waiting += 1;
        if self.waiting == LANES { self.flush(context, meter) } else { Ok(()) }
    }

    pub fn flush(&mut self, context: &LinesContext, meter: &mut Meter) -> Result<(), Cancelled> {
        let waiting = std::mem::take(&mut self.waiting);
        if waiting == 0 {
            return Ok(());
        }
        let survivors = context.isa.compile(
            #[inline(always)]
            || self.survivors(context, bits::low(waiting)),
        );
        for lane in bits::ones(survivors) {
            self.brancher.solve(context, self.colourings[lane], meter)?;
        }
        context.recorder.work(waiting as u64, meter)
    }

    /// Those of the `open` lanes in which large enough armies may still fit.
    #[inline(always)]
    fn survivors(&mut self, context: &LinesContext, mut open: u64) -> u64 {
        let threshold = sharing::threshold(context.target());
        self.sharing.start(&context.whole_board, &self.colourings, &self.white_weights);
        for sweeps in 1..=MAX_SWEEPS {
            self.sharing.sweep(&context.whole_board);
            let mut unrefuted = 0;
            for (lane, cost) in self.sharing.costs().into_iter().enumerate() {
                unrefuted |= u64::from(cost >= threshold) << lane;
            }
            open &= unrefuted;
            if open == 0 || (sweeps >= SWEEPS_BEFORE_BRANCHING && open.count_ones() == 1) {
                break;
            }
        }
        open
    }
}
