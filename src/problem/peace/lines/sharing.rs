//! The bound that refutes colourings, worked out for [`LANES`] of them at once.
//!
//! It is a Lagrangian relaxation, of the kind known as dual decomposition: each diagonal chooses
//! its colour alone, and the multipliers say how a square's weight is shared between its two
//! diagonals. A *sweep* improves them by coordinate descent. In the [example](super) both colours
//! weigh the same, and every square gives all its weight to its falling diagonal.
//!
//! **Why it holds.** Let a colouring of the rows and columns be given. A square weighs `a` if only
//! white may use it, `b` if only black may, and else nothing; `a + b` is [`SCALE`]. Share each square's
//! weight between its two diagonals in any way. No diagonal holds queens of both colours, so armies
//! of sizes W and B collect from it at most its larger load, white or black. Twice the larger of two
//! numbers is their sum plus their difference, so with `excess` for white load less black load,
//!
//! ```text
//! 2 (aW + bB)  <=  sum of all weights + sum over diagonals of |excess|
//! ```
//!
//! Now cut the board into *patches*. Give each patch an *offset* for each of its diagonals, such that
//! a diagonal's offsets add up to 0. Its excess is then the sum over patches of (the excess from that
//! patch + its offset), and by the triangle inequality `2 (aW + bB)` is at most the sum over patches of
//!
//! ```text
//! cost  =  sum of the patch's weights + sum over its diagonals of |excess from the patch + offset|
//! ```
//!
//! So if the costs add up to less than `2 * SCALE * T`, no two armies of T fit. A patch's cost depends
//! only on the colours of its own rows and columns, so one cost serves many colourings.
//!
//! The argument needs only `a, b >= 0`, each share between 0 and its weight, and offsets that cancel.
//! How these are chosen makes the bound tight or loose, but never wrong.
//!
//! **Why nothing overflows.** A diagonal has at most [`MAX_SEGMENTS`] squares, so an excess with its
//! offset is within `64 * SCALE + MAX_OFFSET`, which fits in 16 bits. Only a sweep's unclamped
//! share can wrap, and it is clamped to a valid share before use. Weights are summed in 16 bits for
//! at most [`RUN`] squares. A cost is summed in 32 bits from at most 64² weights and 2 * 64²
//! excesses, each below 2^15, so even four costs together stay below 2^31.

use super::incidence::{Colouring, Incidence, MAX_SEGMENTS, Site};
use crate::{board::bits, combinatorics::Scrambler, problem::peace::colour::ByColour};

/// The colourings that are bounded together, one in each lane of a vector.
pub(super) const LANES: usize = 32;
/// The weights of a white and a black square add up to this.
pub(super) const SCALE: i16 = 256;
pub(super) const MAX_OFFSET: i16 = 3 << 12;
/// The bias that gives a white square wholly to its first diagonal, and a black one to its second.
pub(super) const FULL_BIAS: i16 = 32;
/// The most squares whose weights are summed in 16 bits.
const RUN: usize = 127;

const _: () = {
    let most = i16::MAX as usize;
    let scale = SCALE as usize;
    assert!(MAX_SEGMENTS * scale + MAX_OFFSET as usize <= most);
    assert!(RUN * scale <= most);
    assert!(2 * FULL_BIAS as usize * scale <= most);
};

/// The least total cost at which two armies of `target` may fit.
pub(super) fn threshold(target: usize) -> i32 {
    2 * i32::from(SCALE) * target as i32
}

/// A good `a`, from 0 to [`SCALE`], where the armies have about these squares left to them. The
/// army with fewer to spare weighs more.
pub(super) fn white_weight(squares: ByColour<f32>, target: usize) -> i16 {
    let spare = |squares: f32| (squares - 0.3 * target as f32).max(0.01);
    let part = spare(squares.black) / (spare(squares.white) + spare(squares.black));
    ((f32::from(SCALE) * part) as i16).clamp(0, SCALE)
}

/// A square of a patch.
#[derive(Clone, Copy)]
struct PatchSquare {
    row: u8,
    column: u8,
    /// As the patch numbers them.
    diagonals: [u16; 2],
    /// How its weight is shared at the start: evenly at 0.
    bias: i16,
}

/// Some squares of the board, with an offset for each diagonal through them.
#[derive(Default)]
pub(super) struct Patch {
    squares: Vec<PatchSquare>,
    offsets: Vec<i16>,
    /// Has a bit for each row and each column that meets the patch.
    segments: Colouring,
}

impl Patch {
    /// The squares that it `holds`. `biases` has an entry for each site of `incidence`, and
    /// `offsets` for each diagonal, which must be 0 unless the diagonal meets the patch.
    pub fn new(
        incidence: &Incidence,
        holds: impl Fn(Site) -> bool,
        biases: &[i16],
        offsets: &[i16],
    ) -> Self {
        let mut patch = Self::default();
        let mut numbers = vec![None; incidence.diagonals];
        // Sweeps converge sooner if they jump about the board.
        let order = Scrambler::new(incidence.sites.len() as u64);
        for square in (0..order.count).map(|nth| order.apply(nth) as usize) {
            let site = incidence.sites[square];
            if !holds(site) {
                continue;
            }
            let diagonals = site.diagonals.map(|diagonal| {
                *numbers[diagonal].get_or_insert_with(|| {
                    patch.offsets.push(offsets[diagonal]);
                    patch.offsets.len() as u16 - 1
                })
            });
            let bias = biases[square].clamp(-FULL_BIAS, FULL_BIAS);
            patch.squares.push(PatchSquare {
                row: site.row as u8,
                column: site.column as u8,
                diagonals,
                bias,
            });
            patch.segments.rows |= 1 << site.row;
            patch.segments.columns |= 1 << site.column;
        }
        for (offset, number) in offsets.iter().zip(numbers) {
            let most = if number.is_some() { MAX_OFFSET } else { 0 };
            assert!((-most..=most).contains(offset), "the bound does not hold for this offset");
        }
        patch
    }

    /// The whole board, shared evenly at the start.
    pub fn whole(incidence: &Incidence) -> Self {
        Self::new(
            incidence,
            |_| true,
            &vec![0; incidence.sites.len()],
            &vec![0; incidence.diagonals],
        )
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Vector([i16; LANES]);

/// One square in every lane. Black weights and shares are negative.
#[derive(Clone, Copy, Default)]
struct SharedWeight {
    weight: Vector,
    /// The part of the weight that the first diagonal carries.
    share: Vector,
}

/// A sharing of one patch's weights, for a colouring in each lane. Call its methods under
/// [`Isa::compile`](crate::vector::Isa::compile).
pub(super) struct WeightSharing {
    /// For each row, the weight that a square in it has if its column agrees.
    row_weights: Box<[Vector; MAX_SEGMENTS]>,
    /// For each column, -1 where it is white and 0 where it is black.
    white_columns: Box<[Vector; MAX_SEGMENTS]>,
    loads: Vec<SharedWeight>,
    /// For each diagonal, with its offset.
    excess: Vec<Vector>,
    total_weight: [i32; LANES],
}

impl Default for WeightSharing {
    fn default() -> Self {
        Self {
            row_weights: Box::new([Vector::default(); MAX_SEGMENTS]),
            white_columns: Box::new([Vector::default(); MAX_SEGMENTS]),
            loads: Vec::new(),
            excess: Vec::new(),
            total_weight: [0; LANES],
        }
    }
}

impl WeightSharing {
    /// Weighs the squares, with `white` from 0 to [`SCALE`] as `a`, and shares them by their
    /// biases.
    #[inline(always)]
    pub fn start(&mut self, patch: &Patch, colourings: &[Colouring; LANES], white: &[i16; LANES]) {
        self.read_colours(patch, colourings, white);
        self.excess.clear();
        self.excess.extend(patch.offsets.iter().map(|&offset| Vector([offset; LANES])));
        if self.loads.len() < patch.squares.len() {
            self.loads.resize(patch.squares.len(), SharedWeight::default());
        }
        self.total_weight = [0; LANES];
        let excess = &mut self.excess[..];
        for (squares, loads) in patch.squares.chunks(RUN).zip(self.loads.chunks_mut(RUN)) {
            let mut run_weight = [0i16; LANES];
            for (square, load) in squares.iter().zip(loads) {
                let offered = self.row_weights[usize::from(square.row) % MAX_SEGMENTS].0;
                let is_white = self.white_columns[usize::from(square.column) % MAX_SEGMENTS].0;
                let [one, other] = square.diagonals.map(usize::from);
                let mut ones = excess[one].0;
                let mut others = excess[other].0;
                let mut weights = [0; LANES];
                let mut shares = [0; LANES];
                for lane in 0..LANES {
                    // A black row offers a negative weight, whose sign bit fills the lane.
                    let weight = offered[lane] & (offered[lane] >> 15 ^ is_white[lane]);
                    let size = weight.wrapping_abs();
                    // Between 0 and the weight before rounding, and so after it.
                    let share =
                        weight.wrapping_mul(FULL_BIAS).wrapping_add(size.wrapping_mul(square.bias))
                            >> (2 * FULL_BIAS).ilog2();
                    weights[lane] = weight;
                    shares[lane] = share;
                    run_weight[lane] = run_weight[lane].wrapping_add(size);
                    ones[lane] = ones[lane].wrapping_add(share);
                    others[lane] = others[lane].wrapping_add(weight.wrapping_sub(share));
                }
                excess[one].0 = ones;
                excess[other].0 = others;
                *load = SharedWeight { weight: Vector(weights), share: Vector(shares) };
            }
            for (total, weight) in self.total_weight.iter_mut().zip(run_weight) {
                *total = total.wrapping_add(weight.into());
            }
        }
    }

    #[inline(always)]
    fn read_colours(
        &mut self,
        patch: &Patch,
        colourings: &[Colouring; LANES],
        white: &[i16; LANES],
    ) {
        // Sixteen segments at a time, so that the masks are as narrow as the lanes.
        for first in (0..MAX_SEGMENTS).step_by(16) {
            let rows = patch.segments.rows >> first & 0xffff;
            let columns = patch.segments.columns >> first & 0xffff;
            if rows | columns == 0 {
                continue;
            }
            let mut white_rows = [0i16; LANES];
            let mut white_columns = [0i16; LANES];
            for lane in 0..LANES {
                white_rows[lane] = (colourings[lane].rows >> first) as i16;
                white_columns[lane] = (colourings[lane].columns >> first) as i16;
            }
            for row in bits::ones(rows) {
                let mut weights = [0; LANES];
                for lane in 0..LANES {
                    let is_black = white_rows[lane] & 1i16.wrapping_shl(row as u32) == 0;
                    weights[lane] = white[lane].wrapping_sub(if is_black { SCALE } else { 0 });
                }
                self.row_weights[first + row].0 = weights;
            }
            for column in bits::ones(columns) {
                let mut is_white = [0; LANES];
                for lane in 0..LANES {
                    let bit = white_columns[lane] & 1i16.wrapping_shl(column as u32);
                    is_white[lane] = if bit == 0 { 0 } else { -1 };
                }
                self.white_columns[first + column].0 = is_white;
            }
        }
    }

    /// Moves each square's weight between its two diagonals, so that their excesses come closer.
    #[inline(always)]
    pub fn sweep(&mut self, patch: &Patch) {
        let excess = &mut self.excess[..];
        for (square, load) in patch.squares.iter().zip(&mut self.loads) {
            let [one, other] = square.diagonals.map(usize::from);
            let weight = load.weight.0;
            let mut shares = load.share.0;
            let mut ones = excess[one].0;
            let mut others = excess[other].0;
            for lane in 0..LANES {
                let unclamped =
                    shares[lane].wrapping_add(others[lane].wrapping_sub(ones[lane]) >> 1);
                let clamped = unclamped.max(weight[lane].min(0)).min(weight[lane].max(0));
                let moved = clamped.wrapping_sub(shares[lane]);
                shares[lane] = clamped;
                ones[lane] = ones[lane].wrapping_add(moved);
                others[lane] = others[lane].wrapping_sub(moved);
            }
            excess[one].0 = ones;
            excess[other].0 = others;
            load.share.0 = shares;
        }
    }

    /// The patch's cost in each lane.
    #[inline(always)]
    pub fn costs(&self) -> [i32; LANES] {
        let mut costs = self.total_weight;
        for excess in &self.excess {
            for (cost, excess) in costs.iter_mut().zip(excess.0) {
                *cost = cost.wrapping_add(excess.unsigned_abs().into());
            }
        }
        costs
    }
}
