//! Cuts the board into patches whose costs are low for most members of a family.
//!
//! The weights, leans and offsets come from the family's *average* board, on which every square is
//! partly white and partly black. Its weights are evened out, and the offsets then cancel what each
//! quadrant puts on a diagonal. Floating point only steers here: the [bound](super::sharing) holds
//! for whatever comes of it, since the offsets are made to cancel in integers.

use itertools::Itertools;

use super::{
    family::Family,
    mesh::{Mesh, Site},
    sharing::{self, FULL_LEAN, MAX_OFFSET, Patch, SCALE},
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
    pub fn new(mesh: &Mesh, family: &Family, target: usize) -> Self {
        let mut average = AverageBoard::new(mesh, family, target);
        (0..SWEEPS).for_each(|_| average.sweep());
        let leans = average.squares.iter().map(AverageSquare::lean).collect_vec();

        let side_of = |site: Site| family.columns.halves.half_of(site.column);
        let quadrant_of = |site: Site| 2 * family.rows.halves.half_of(site.row) + side_of(site);
        let offsets = average.offsets(quadrant_of);
        let quadrant = |quadrant: usize| {
            let offsets = offsets.iter().map(|offsets| offsets[quadrant]).collect_vec();
            Patch::new(mesh, |site| quadrant_of(site) == quadrant, &leans, &offsets)
        };
        let side = |side: usize| {
            let offsets =
                offsets.iter().map(|offsets| offsets[side] + offsets[2 + side]).collect_vec();
            Patch::new(mesh, |site| side_of(site) == side, &leans, &offsets)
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
    /// The white load less the black that it puts on its first diagonal.
    share: f32,
}

impl AverageSquare {
    /// The excess that it puts on each of its diagonals.
    fn excess(&self) -> [(usize, f32); 2] {
        let [one, other] = self.site.diagonals;
        [(one, self.share), (other, self.weights.white - self.weights.black - self.share)]
    }

    fn lean(&self) -> i16 {
        let [(_, first), (_, second)] = self.excess();
        // A square that no member may use gives NaN, which becomes 0.
        (f32::from(FULL_LEAN) * (first - second) / (self.weights.white + self.weights.black))
            .round() as i16
    }
}

struct AverageBoard {
    white_weight: i16,
    squares: Vec<AverageSquare>,
    /// For each diagonal.
    excess: Vec<f32>,
}

impl AverageBoard {
    fn new(mesh: &Mesh, family: &Family, target: usize) -> Self {
        let rows = (0..mesh.rows).map(|row| family.rows.whiteness(row)).collect_vec();
        let columns =
            (0..mesh.columns).map(|column| family.columns.whiteness(column)).collect_vec();
        let white = |site: &Site| rows[site.row] * columns[site.column];
        let black = |site: &Site| (1.0 - rows[site.row]) * (1.0 - columns[site.column]);
        let squares_left = ByColour {
            white: mesh.sites.iter().map(white).sum(),
            black: mesh.sites.iter().map(black).sum(),
        };
        let white_weight = sharing::white_weight(squares_left, target);
        let square = |site: &Site| {
            let weights = ByColour {
                white: white(site) * f32::from(white_weight),
                black: black(site) * f32::from(SCALE - white_weight),
            };
            AverageSquare { site: *site, weights, share: (weights.white - weights.black) / 2.0 }
        };
        let squares = mesh.sites.iter().map(square).collect_vec();
        let mut excess = vec![0.0; mesh.diagonals];
        for (diagonal, amount) in squares.iter().flat_map(AverageSquare::excess) {
            excess[diagonal] += amount;
        }
        Self { white_weight, squares, excess }
    }

    fn sweep(&mut self) {
        for square in &mut self.squares {
            let [one, other] = square.site.diagonals;
            let wish = square.share + (self.excess[other] - self.excess[one]) / 2.0;
            let possible = wish.max(-square.weights.black).min(square.weights.white);
            self.excess[one] += possible - square.share;
            self.excess[other] -= possible - square.share;
            square.share = possible;
        }
    }

    /// For each diagonal, the offsets of the four quadrants.
    fn offsets(&self, quadrant_of: impl Fn(Site) -> usize) -> Vec<[i16; 4]> {
        let mut stretches = vec![[Stretch::default(); 4]; self.excess.len()];
        for square in &self.squares {
            for (diagonal, amount) in square.excess() {
                let stretch = &mut stretches[diagonal][quadrant_of(square.site)];
                stretch.squares += 1;
                stretch.excess += amount;
            }
        }
        stretches.iter().map(cancelling_offsets).collect()
    }
}

/// The part of a diagonal in one quadrant.
#[derive(Clone, Copy, Default)]
struct Stretch {
    squares: u8,
    excess: f32,
}

/// Offsets that spread a diagonal's excess evenly along it. They add up to exactly 0, are 0 where it
/// has no square, and no sum of them passes [`MAX_OFFSET`].
fn cancelling_offsets(stretches: &[Stretch; 4]) -> [i16; 4] {
    let squares: u8 = stretches.iter().map(|stretch| stretch.squares).sum();
    let excess: f32 = stretches.iter().map(|stretch| stretch.excess).sum();
    let mut met = stretches.iter().positions(|stretch| stretch.squares > 0);
    let mut offsets = [0; 4];
    let Some(balancing) = met.next() else { return offsets };
    for quadrant in met {
        let stretch = stretches[quadrant];
        let wanted = excess * f32::from(stretch.squares) / f32::from(squares) - stretch.excess;
        offsets[quadrant] = (wanted as i16).clamp(-MAX_OFFSET / 3, MAX_OFFSET / 3);
        offsets[balancing] -= offsets[quadrant];
    }
    offsets
}
