//! Refutes many colourings of the rows and columns at once.
//!
//! Weigh each white square `a` and each black square `b`, and share each square's weight between
//! its two diagonals. A diagonal is worth either its white load or its black load, so armies of
//! sizes W and B have `aW + bB <= sum of the larger loads`, however the weights are shared. The best
//! sharing gives the minimum cut. A few sweeps of evening out the loads come close to it, and
//! they take the same steps for every colouring, so each gets one lane of a vector.

use super::colour::{ByColour, Colour};
use crate::{board::Lines, vector::Isa};

pub(super) const LANES: usize = 32;
/// `a + b`. A diagonal's load stays within 16 bits.
const SCALE: i16 = 256;
const MAX_SWEEPS: usize = 12;

/// White columns, with the squares that they and the rows leave to each side.
#[derive(Clone, Copy, Default)]
pub(super) struct ColumnChoice {
    pub columns: u64,
    pub white: u32,
    pub black: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Vector([i16; LANES]);

#[derive(Default)]
pub(super) struct ColouringSieve {
    /// For each column segment, the weight of a square in a white row, and minus that in a black one.
    weights: Vec<ByColour<Vector>>,
    /// For each square, the part of its weight that its first diagonal carries.
    shares: Vec<Vector>,
    /// For each segment, the white load less the black. Only the diagonals are used.
    excess: Vec<Vector>,
}

impl ColouringSieve {
    /// The lanes of `choices` in which armies of `target` may still fit.
    pub fn survivors(
        &mut self,
        isa: Isa,
        lines: &Lines,
        rows: u64,
        choices: &[ColumnChoice],
        target: usize,
    ) -> u64 {
        self.weights.resize(lines.per_direction[1], Default::default());
        self.shares.resize(lines.squares.len(), Vector::default());
        self.excess.clear();
        self.excess.resize(lines.members.len(), Vector::default());
        isa.compile(
            #[inline(always)]
            || self.sift(lines, rows, choices, target),
        )
    }

    #[inline(always)]
    fn sift(&mut self, lines: &Lines, rows: u64, choices: &[ColumnChoice], target: usize) -> u64 {
        let allowances = self.weigh(choices, target);
        self.share_evenly(lines, rows);
        let mut open = u64::MAX;
        for sweep in 0..MAX_SWEEPS {
            self.even_out(lines, rows);
            open &= self.unrefuted(lines, &allowances);
            if open == 0 || (sweep >= 5 && open.count_ones() == 1) {
                break;
            }
        }
        open
    }

    /// Sets the weights. Returns for each lane the sum of excesses below which it is refuted.
    #[inline(always)]
    fn weigh(&mut self, choices: &[ColumnChoice], target: usize) -> [i32; LANES] {
        let mut columns = [0u64; LANES];
        let mut white = [0i16; LANES];
        let mut allowances = [i32::MAX; LANES];
        for (lane, choice) in choices.iter().enumerate().take(LANES) {
            // The side with less to spare weighs more.
            let spare = |squares: u32| squares as f32 - 0.6 * target as f32;
            let weight = (f32::from(SCALE) * spare(choice.black)
                / (spare(choice.white) + spare(choice.black))) as i32;
            let total =
                weight * choice.white as i32 + (i32::from(SCALE) - weight) * choice.black as i32;
            columns[lane] = choice.columns;
            white[lane] = weight as i16;
            // The larger loads add up to half of the total and the excesses together.
            allowances[lane] = 2 * i32::from(SCALE) * target as i32 - total;
        }
        for (column, weights) in self.weights.iter_mut().enumerate() {
            for lane in 0..LANES {
                let is_white = -((columns[lane] >> column & 1) as i16);
                weights.white.0[lane] = white[lane] & is_white;
                weights.black.0[lane] = (white[lane] - SCALE) & !is_white;
            }
        }
        allowances
    }

    /// Gives half of each square's weight to each of its diagonals.
    #[inline(always)]
    fn share_evenly(&mut self, lines: &Lines, rows: u64) {
        let first_column = lines.per_direction[0];
        for (&[row, column, one, other], share) in lines.through.iter().zip(&mut self.shares) {
            let weight = self.weights[column - first_column][Colour::in_mask(rows, row)].0;
            let mut ones = self.excess[one].0;
            let mut others = self.excess[other].0;
            let mut half = [0; LANES];
            for lane in 0..LANES {
                half[lane] = weight[lane] >> 1;
                ones[lane] = ones[lane].wrapping_add(half[lane]);
                others[lane] = others[lane].wrapping_add(weight[lane].wrapping_sub(half[lane]));
            }
            self.excess[one].0 = ones;
            self.excess[other].0 = others;
            share.0 = half;
        }
    }

    /// One sweep: each square moves weight so that its two diagonals' excesses come closer.
    #[inline(always)]
    fn even_out(&mut self, lines: &Lines, rows: u64) {
        let first_column = lines.per_direction[0];
        for (&[row, column, one, other], share) in lines.through.iter().zip(&mut self.shares) {
            let weight = self.weights[column - first_column][Colour::in_mask(rows, row)].0;
            let mut ones = self.excess[one].0;
            let mut others = self.excess[other].0;
            let mut shares = share.0;
            for lane in 0..LANES {
                let wish = shares[lane].wrapping_add(others[lane].wrapping_sub(ones[lane]) >> 1);
                let possible = wish.max(weight[lane].min(0)).min(weight[lane].max(0));
                let moved = possible.wrapping_sub(shares[lane]);
                shares[lane] = shares[lane].wrapping_add(moved);
                ones[lane] = ones[lane].wrapping_add(moved);
                others[lane] = others[lane].wrapping_sub(moved);
            }
            self.excess[one].0 = ones;
            self.excess[other].0 = others;
            share.0 = shares;
        }
    }

    /// The lanes whose excesses still add up to their allowance.
    #[inline(always)]
    fn unrefuted(&self, lines: &Lines, allowances: &[i32; LANES]) -> u64 {
        let first_diagonal = lines.per_direction[0] + lines.per_direction[1];
        let mut sums = [0i32; LANES];
        for excess in &self.excess[first_diagonal..] {
            for (sum, excess) in sums.iter_mut().zip(excess.0) {
                *sum = sum.wrapping_add(excess.wrapping_abs().into());
            }
        }
        let mut unrefuted = 0;
        for lane in 0..LANES {
            unrefuted |= u64::from(sums[lane] >= allowances[lane]) << lane;
        }
        unrefuted
    }
}
