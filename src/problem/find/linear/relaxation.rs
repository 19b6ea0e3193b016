//! The linear relaxation, bounded through its Lagrangian dual.
//!
//! A *clique* is a set of squares that all attack each other, such as a segment. The relaxation
//! lets each square hold a *fraction* of a queen, with at most one whole queen in each clique.
//!
//! Give each clique a *price* (a Lagrange multiplier) of 0 or more, and let the *cost* of a square
//! be the sum of its cliques' prices. No two queens share a clique, so their costs add up to at
//! most the sum of all prices. Hence, whatever the prices are,
//!
//! ```text
//! queens  <=  sum of the prices + sum over the squares of max(0, 1 - cost)
//! ```
//!
//! The sweeps here only look for good prices. A bound is always worked out afresh from the prices,
//! so it is true whether or not they have converged.
//!
//! # Example
//!
//! On a 3×3 board the centre and the four corners are a clique, and so are the centre and the other
//! four squares. With a price of 1 on each, every square costs at least 1, so at most 2 queens fit.
//! The centre costs 2, which is 1 too much, so a board with a queen there holds at most 2 - 1.

use crate::problem::find::{graph::SegmentGraph, packed_lists::PackedLists};

/// Far more than the rounding of a bound's sums in double precision.
const ROUNDING: f64 = 1e-6;
/// Limits the change of a price when few of its squares have a fraction above 0.
const DAMPING: f32 = 0.3;

#[derive(Clone)]
pub(super) struct Relaxation {
    /// Sets of squares that all attack each other.
    pub cliques: PackedLists,
    prices: Vec<f32>,
    /// For each square, its fraction of a queen, from 0 to 1.
    pub fractions: Vec<f32>,
    /// For each square, `fraction + step * (1 - cost)`: its next fraction, before that is clamped.
    unclamped: Vec<f32>,
    step: f32,
}

/// The dual and the primal value after a sweep, which meet at the optimum. Neither is a proved
/// bound.
pub(super) struct RelaxationEstimate {
    /// The bound that the prices give.
    pub dual: f64,
    /// The sum of the fractions.
    pub primal: f64,
}

/// What the prices prove.
pub(super) struct Certificate {
    /// No placement has more queens than this. For one with a queen on a given square, the bound is
    /// lower by that square's cost less 1.
    pub bound: f64,
    pub costs: Vec<f64>,
}

impl Relaxation {
    /// The relaxation whose cliques are the segments.
    pub fn of(graph: &SegmentGraph) -> Self {
        // The steps must suit the size of the fractions, which are small where lines are long.
        let step = (20.0 * graph.capacity() as f32 / graph.size() as f32).min(2.0);
        let mut relaxation = Self {
            cliques: PackedLists::default(),
            prices: Vec::new(),
            fractions: vec![0.0; graph.size()],
            unclamped: vec![step; graph.size()],
            step,
        };
        for line in graph.lines.iter() {
            relaxation.add_clique(line);
        }
        relaxation
    }

    pub fn add_clique(&mut self, squares: &[u32]) {
        if self.cliques.push_if_several(squares.iter().copied()) {
            self.prices.push(0.0);
        }
    }

    /// One step of the proximal point method, by coordinate descent. Each clique in turn changes
    /// its price so that its squares' next fractions add up to about 1. Then those fractions are
    /// taken.
    pub fn sweep(&mut self) -> RelaxationEstimate {
        let per_step = self.step.recip();
        let mut dual = 0.0;
        for (clique, price) in self.cliques.iter().zip(&mut self.prices) {
            let mut sum_in_clique = 0.0;
            let mut responsive = DAMPING;
            for &square in clique {
                let value = self.unclamped[square as usize];
                sum_in_clique += value.clamp(0.0, 1.0);
                responsive += f32::from(value > 0.0);
            }
            let new_price = (*price + (sum_in_clique - 1.0) / responsive * per_step).max(0.0);
            if new_price != *price {
                let rise = (new_price - *price) * self.step;
                clique.iter().for_each(|&square| self.unclamped[square as usize] -= rise);
                *price = new_price;
            }
            dual += f64::from(new_price);
        }
        let mut primal = 0.0;
        for (fraction, value) in self.fractions.iter_mut().zip(&mut self.unclamped) {
            let gain = *value - *fraction;
            *fraction = value.clamp(0.0, 1.0);
            *value = *fraction + gain;
            dual += f64::from(gain.max(0.0) * per_step);
            primal += f64::from(*fraction);
        }
        RelaxationEstimate { dual, primal }
    }

    pub fn certificate(&self) -> Certificate {
        let mut costs = vec![0.0; self.fractions.len()];
        let mut bound = ROUNDING;
        for (clique, &price) in self.cliques.iter().zip(&self.prices) {
            if price > 0.0 {
                bound += f64::from(price);
                clique.iter().for_each(|&square| costs[square as usize] += f64::from(price));
            }
        }
        bound += costs.iter().map(|cost| (1.0 - cost).max(0.0)).sum::<f64>();
        Certificate { bound, costs }
    }

    /// The relaxation on the squares `kept`, numbered anew in that order. It starts from these
    /// fractions and prices.
    pub fn restricted(&self, kept: &[u32]) -> Self {
        let mut numbers = vec![None; self.fractions.len()];
        for (number, &square) in kept.iter().enumerate() {
            numbers[square as usize] = Some(number as u32);
        }
        let mut cliques = PackedLists::default();
        let mut prices = Vec::with_capacity(self.prices.len());
        for (clique, &price) in self.cliques.iter().zip(&self.prices) {
            if cliques.push_if_several(clique.iter().filter_map(|&square| numbers[square as usize]))
            {
                prices.push(price);
            }
        }
        let fractions: Vec<f32> =
            kept.iter().map(|&square| self.fractions[square as usize]).collect();
        let mut unclamped: Vec<f32> =
            fractions.iter().map(|fraction| fraction + self.step).collect();
        for (clique, price) in cliques.iter().zip(&prices) {
            clique.iter().for_each(|&square| unclamped[square as usize] -= self.step * price);
        }
        Self { cliques, prices, fractions, unclamped, step: self.step }
    }
}
