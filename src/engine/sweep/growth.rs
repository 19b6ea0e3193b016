//! Predicts the number of states as a product with one factor for each frontier line. Orders are
//! judged by this model.

use crate::{board::Lines, engine::costs::SweepCosts};

/// The factor of a frontier line with `done` squares done.
pub(super) fn growth(done: usize, costs: &SweepCosts) -> f64 {
    costs.growth[done.min(costs.growth.len() - 1)]
}

/// How the states change when `square` is done after `done` other squares of each of its lines.
#[inline]
pub(super) fn change(lines: &Lines, square: usize, done: [usize; 4], costs: &SweepCosts) -> f64 {
    // A finished line has left the frontier.
    let factor = |line: usize, done: usize| {
        if done == lines.members[line].len() { 1.0 } else { growth(done, costs) }
    };
    let product = |more: usize| {
        (0..4).map(|d| factor(lines.through[square][d], done[d] + more)).product::<f64>()
    };
    product(1) / product(0)
}
