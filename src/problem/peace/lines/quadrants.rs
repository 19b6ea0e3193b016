//! Cuts the board into quadrants, and chooses multipliers that make their costs low for most
//! members of a family.
//!
//! The weights, biases and offsets come from the family's *average* board, on which every square is
//! partly white and partly black. Sweeps even out its weights, and the offsets then cancel what
//! each quadrant puts on a diagonal. Floating point only guides this choice: the
//! [bound](super::sharing) holds whatever comes of it, since the offsets are made to cancel in
//! integers.

use itertools::Itertools;

use super::{
    family::ColouringFamily,
    incidence::{Incidence, Site},
    sharing::{self, FULL_BIAS, MAX_OFFSET, Patch, SCALE},
};
use crate::problem::peace::colour::ByColour;

const SWEEPS: usize = 4;

/// Two ways to cut the board. The offsets cancel in each, and also if one side is taken whole and the
/// other in quadrants, since a side's offsets are the sums of its quadrants'.
pub(super) struct Quadrants {
    pub white_weight: i16,
    /// Left and right.
    pub top: [Patch; 2],
    pub bottom: [Patch; 2],
    /// Each is a top and a bottom quadrant together.
    pub sides: [Patch; 2],
}

impl Quadrants {
    pub fn new(incidence: &Incidence, family: &ColouringFamily, target: usize) -> Self {
        let mut average = AverageBoard::new(incidence, family, target);
        (0..SWEEPS).for_each(|_| average.sweep());
        let biases = average.squares.iter().map(AverageSquare::bias).collect_vec();

        let side_of = |site: Site| family.columns.halves.half_of(site.column);
        let quadrant_of = |site: Site| 2 * family.rows.halves.half_of(site.row) + side_of(site);
        let offsets = average.offsets(quadrant_of);
        let quadrant = |quadrant: usize| {
            let offsets = offsets.iter().map(|offsets| offsets[quadrant]).collect_vec();
            Patch::new(incidence, |site| quadrant_of(site) == quadrant, &biases, &offsets)
        };
        let side = |side: usize| {
            let offsets =
                offsets.iter().map(|offsets| offsets[side] + offsets[2 + side]).collect_vec();
            Patch::new(incidence, |site| side_of(site) == side, &biases, &offsets)
        };
        Self {
            white_weight: average.white_weight,
            top: [0, 1].map(quadrant),
            bottom: [2, 3].map(quadrant),
            sides: [0, 1].map(side),
        }
    }
}

struct AverageSquare {
    site: Site,
    weights: ByColour<f32>,
    /// The white load less the black that this square puts on its first diagonal.
    share: f32,
}

impl AverageSquare {
    /// The excess that this square puts on each of its diagonals.
    fn excess(&self) -> [(usize, f32); 2] {
        let [one, other] = self.site.diagonals;
        [(one, self.share), (other, self.weights.white - self.weights.black - self.share)]
    }

    fn bias(&self) -> i16 {
        let [(_, first), (_, second)] = self.excess();
        // A square that no member may use gives NaN, which becomes 0.
        (f32::from(FULL_BIAS) * (first - second) / (self.weights.white + self.weights.black))
            .round() as i16
    }
}

struct AverageBoard {
    white_weight: i16,
    squares: Vec<AverageSquare>,
    /// For each diagonal, the white load less the black.
    excess: Vec<f32>,
}

impl AverageBoard {
    fn new(incidence: &Incidence, family: &ColouringFamily, target: usize) -> Self {
        let rows = (0..incidence.rows).map(|row| family.rows.white_probability(row)).collect_vec();
        let columns = (0..incidence.columns)
            .map(|column| family.columns.white_probability(column))
            .collect_vec();
        let white = |site: &Site| rows[site.row] * columns[site.column];
        let black = |site: &Site| (1.0 - rows[site.row]) * (1.0 - columns[site.column]);
        let squares_left = ByColour {
            white: incidence.sites.iter().map(white).sum(),
            black: incidence.sites.iter().map(black).sum(),
        };
        let white_weight = sharing::white_weight(squares_left, target);
        let square = |site: &Site| {
            let weights = ByColour {
                white: white(site) * f32::from(white_weight),
                black: black(site) * f32::from(SCALE - white_weight),
            };
            AverageSquare { site: *site, weights, share: (weights.white - weights.black) / 2.0 }
        };
        let squares = incidence.sites.iter().map(square).collect_vec();
        let mut excess = vec![0.0; incidence.diagonals];
        for (diagonal, amount) in squares.iter().flat_map(AverageSquare::excess) {
            excess[diagonal] += amount;
        }
        Self { white_weight, squares, excess }
    }

    fn sweep(&mut self) {
        for square in &mut self.squares {
            let [one, other] = square.site.diagonals;
            let unclamped = square.share + (self.excess[other] - self.excess[one]) / 2.0;
            let clamped = unclamped.max(-square.weights.black).min(square.weights.white);
            self.excess[one] += clamped - square.share;
            self.excess[other] -= clamped - square.share;
            square.share = clamped;
        }
    }

    /// For each diagonal, the offsets of the four quadrants.
    fn offsets(&self, quadrant_of: impl Fn(Site) -> usize) -> Vec<[i16; 4]> {
        let mut parts = vec![[DiagonalPart::default(); 4]; self.excess.len()];
        for square in &self.squares {
            for (diagonal, amount) in square.excess() {
                let part = &mut parts[diagonal][quadrant_of(square.site)];
                part.squares += 1;
                part.excess += amount;
            }
        }
        parts.iter().map(cancelling_offsets).collect()
    }
}

/// The part of a diagonal in one quadrant.
#[derive(Clone, Copy, Default)]
struct DiagonalPart {
    squares: u8,
    excess: f32,
}

/// Offsets that spread a diagonal's excess evenly along it. They add up to exactly 0, are 0 where it
/// has no square, and no sum of them passes [`MAX_OFFSET`].
fn cancelling_offsets(parts: &[DiagonalPart; 4]) -> [i16; 4] {
    let squares: u8 = parts.iter().map(|part| part.squares).sum();
    let excess: f32 = parts.iter().map(|part| part.excess).sum();
    let mut met = parts.iter().positions(|part| part.squares > 0);
    let mut offsets = [0; 4];
    let Some(balancing) = met.next() else { return offsets };
    for quadrant in met {
        let part = parts[quadrant];
        let wanted = excess * f32::from(part.squares) / f32::from(squares) - part.excess;
        offsets[quadrant] = (wanted as i16).clamp(-MAX_OFFSET / 3, MAX_OFFSET / 3);
        offsets[balancing] -= offsets[quadrant];
    }
    offsets
}
