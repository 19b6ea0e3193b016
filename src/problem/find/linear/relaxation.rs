//! The linear relaxation: parts of queens, with at most one whole queen in each clique.
//!
//! Give each clique a price of 0 or more, and let a square cost the prices of its cliques. Each
//! queen then pays her cost, no clique is paid twice, and a queen who costs less than 1 lacks the
//! difference. So the queens are at most the prices plus what all the cheap squares lack, whatever
//! the prices are. The sweeps here only look for good prices; a bound is always worked out afresh
//! from them, and needs no convergence to be true.

use crate::problem::find::{graph::Graph, groups::Groups};

/// Far more than the rounding of a bound's sums in double precision.
const ROUNDING: f64 = 1e-6;
/// Keeps a price from jumping where few squares answer to it.
const DAMPING: f32 = 0.3;

#[derive(Clone)]
pub(super) struct Relaxation {
    /// Sets of squares that all attack each other.
    pub cliques: Groups,
    prices: Vec<f32>,
    /// For each square, its part of a queen, from 0 to 1.
    pub parts: Vec<f32>,
    /// For each square, its part plus `step` times what it gains at today's prices.
    wishes: Vec<f32>,
    step: f32,
}

/// Where a sweep has got to. Neither figure is proved.
pub(super) struct RelaxationEstimate {
    /// The bound that the prices give.
    pub above: f64,
    /// The sum of the parts.
    pub below: f64,
}

/// What the prices prove.
pub(super) struct Certificate {
    /// No placement has more queens. One with a queen on a square has fewer by her cost over 1.
    pub bound: f64,
    pub costs: Vec<f64>,
}

impl Relaxation {
    /// With the lines as cliques.
    pub fn of(graph: &Graph) -> Self {
        // The steps must suit the size of the parts, which are small where lines are long.
        let step = (20.0 * graph.capacity() as f32 / graph.size() as f32).min(2.0);
        let mut relaxation = Self {
            cliques: Groups::default(),
            prices: Vec::new(),
            parts: vec![0.0; graph.size()],
            wishes: vec![step; graph.size()],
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

    /// One step of the proximal point method: each clique in turn moves its price so that its
    /// squares wish for one queen together, and then the parts follow the wishes.
    pub fn sweep(&mut self) -> RelaxationEstimate {
        let per_step = self.step.recip();
        let mut above = 0.0;
        for (clique, price) in self.cliques.iter().zip(&mut self.prices) {
            let mut wished = 0.0;
            let mut wishing = DAMPING;
            for &square in clique {
                let wish = self.wishes[square as usize];
                wished += wish.clamp(0.0, 1.0);
                wishing += f32::from(wish > 0.0);
            }
            let new_price = (*price + (wished - 1.0) / wishing * per_step).max(0.0);
            if new_price != *price {
                let rise = (new_price - *price) * self.step;
                clique.iter().for_each(|&square| self.wishes[square as usize] -= rise);
                *price = new_price;
            }
            above += f64::from(new_price);
        }
        let mut below = 0.0;
        for (part, wish) in self.parts.iter_mut().zip(&mut self.wishes) {
            let gain = *wish - *part;
            *part = wish.clamp(0.0, 1.0);
            *wish = *part + gain;
            above += f64::from(gain.max(0.0) * per_step);
            below += f64::from(*part);
        }
        RelaxationEstimate { above, below }
    }

    pub fn certificate(&self) -> Certificate {
        let mut costs = vec![0.0; self.parts.len()];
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
    /// parts and prices.
    pub fn restricted(&self, kept: &[u32]) -> Self {
        let mut numbers = vec![None; self.parts.len()];
        for (number, &square) in kept.iter().enumerate() {
            numbers[square as usize] = Some(number as u32);
        }
        let mut cliques = Groups::default();
        let mut prices = Vec::with_capacity(self.prices.len());
        for (clique, &price) in self.cliques.iter().zip(&self.prices) {
            if cliques.push_if_several(clique.iter().filter_map(|&square| numbers[square as usize]))
            {
                prices.push(price);
            }
        }
        let parts: Vec<f32> = kept.iter().map(|&square| self.parts[square as usize]).collect();
        let mut wishes: Vec<f32> = parts.iter().map(|part| part + self.step).collect();
        for (clique, price) in cliques.iter().zip(&prices) {
            clique.iter().for_each(|&square| wishes[square as usize] -= self.step * price);
        }
        Self { cliques, prices, parts, wishes, step: self.step }
    }
}
