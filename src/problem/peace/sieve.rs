//! Refutes many colourings of the rows and columns at once.
//!
//! Weigh each white square `a` and each black square `b`, and share each square's weight between
//! its two diagonals. A diagonal is worth either its white load or its black load, so armies of
//! sizes W and B have `aW + bB <= sum of the larger loads`, however the weights are shared. The best
//! sharing gives the minimum cut. A few sweeps of evening out the loads come close to it, and
//! they take the same steps for every colouring, so each gets one lane of a vector.

use crate::{board::Lines, vector::Isa};

pub(super) const LANES: usize = 32;
/// `a + b`. A diagonal's load stays within 16 bits.
const SCALE: i16 = 256;
const MAX_SWEEPS: usize = 12;

/// White columns, with the squares that they and the rows leave to each side.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    pub columns: u64,
    pub white: u32,
    pub black: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Vector([i16; LANES]);

#[derive(Default)]
pub(super) struct Sieve {
    /// For each column segment, the weight of a square in a white row, and minus that in a black one.
    weights: Vec<[Vector; 2]>,
    /// For each square, the part of its weight that its first diagonal carries.
    shares: Vec<Vector>,
    /// For each segment, the white load less the black. Only the diagonals are used.
    excess: Vec<Vector>,
}

impl Sieve {
    /// The lanes of `choices` in which armies of `target` may still fit.
    pub fn survivors(
        &mut self,
        isa: Isa,
        lines: &Lines,
        rows: u64,
        choices: &[Choice],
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
    fn sift(&mut self, lines: &Lines, rows: u64, choices: &[Choice], target: usize) -> u64 {
        let (mut columns, mut white, mut allowance) =
            ([0u64; LANES], [0i16; LANES], [i32::MAX; LANES]);
        for (lane, choice) in choices.iter().enumerate().take(LANES) {
            // The side with less to spare weighs more.
            let spare = |squares: u32| squares as f32 - 0.6 * target as f32;
            let weight = (f32::from(SCALE) * spare(choice.black)
                / (spare(choice.white) + spare(choice.black))) as i32;
            let total =
                weight * choice.white as i32 + (i32::from(SCALE) - weight) * choice.black as i32;
            // The larger loads add up to half of the total and the excesses together.
            (columns[lane], white[lane], allowance[lane]) =
                (choice.columns, weight as i16, 2 * i32::from(SCALE) * target as i32 - total);
        }
        for (column, weights) in self.weights.iter_mut().enumerate() {
            for lane in 0..LANES {
                let is_white = -((columns[lane] >> column & 1) as i16);
                (weights[0].0[lane], weights[1].0[lane]) =
                    (white[lane] & is_white, (white[lane] - SCALE) & !is_white);
            }
        }

        let (first_column, first_diagonal) =
            (lines.per_direction[0], lines.per_direction[0] + lines.per_direction[1]);
        for (&[row, column, one, other], share) in lines.through.iter().zip(&mut self.shares) {
            let weight = self.weights[column - first_column][usize::from(rows >> row & 1 == 0)].0;
            let (mut ones, mut others, mut half) =
                (self.excess[one].0, self.excess[other].0, [0; LANES]);
            for lane in 0..LANES {
                half[lane] = weight[lane] >> 1;
                ones[lane] = ones[lane].wrapping_add(half[lane]);
                others[lane] = others[lane].wrapping_add(weight[lane].wrapping_sub(half[lane]));
            }
            (self.excess[one].0, self.excess[other].0, share.0) = (ones, others, half);
        }
        let mut open = u64::MAX;
        for sweep in 0..MAX_SWEEPS {
            for (&[row, column, one, other], share) in lines.through.iter().zip(&mut self.shares) {
                let weight =
                    self.weights[column - first_column][usize::from(rows >> row & 1 == 0)].0;
                let (mut ones, mut others, mut shares) =
                    (self.excess[one].0, self.excess[other].0, share.0);
                for lane in 0..LANES {
                    let wish =
                        shares[lane].wrapping_add(others[lane].wrapping_sub(ones[lane]) >> 1);
                    let moved = wish
                        .max(weight[lane].min(0))
                        .min(weight[lane].max(0))
                        .wrapping_sub(shares[lane]);
                    shares[lane] = shares[lane].wrapping_add(moved);
                    ones[lane] = ones[lane].wrapping_add(moved);
                    others[lane] = others[lane].wrapping_sub(moved);
                }
                (self.excess[one].0, self.excess[other].0, share.0) = (ones, others, shares);
            }
            let mut sums = [0i32; LANES];
            for excess in &self.excess[first_diagonal..] {
                for (sum, excess) in sums.iter_mut().zip(excess.0) {
                    *sum = sum.wrapping_add(excess.wrapping_abs().into());
                }
            }
            let mut unrefuted = 0;
            for lane in 0..LANES {
                unrefuted |= u64::from(sums[lane] >= allowance[lane]) << lane;
            }
            open &= unrefuted;
            if open == 0 || (sweep >= 5 && open.count_ones() == 1) {
                break;
            }
        }
        open
    }
}
