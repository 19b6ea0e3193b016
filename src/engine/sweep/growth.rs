//! The model of how the frontier multiplies the states, which orders are judged by.

use crate::board::Lines;

/// How much a frontier line multiplies the states, by its squares done. Tuned on random boards.
const GROWTH: [f64; 7] = [1.0, 1.38, 1.57, 1.68, 1.76, 1.8, 1.84];

/// The factor of a frontier line with `done` squares done.
pub(super) fn growth(done: usize) -> f64 {
    GROWTH[done.min(GROWTH.len() - 1)]
}

fn factor(lines: &Lines, line: usize, done: usize) -> f64 {
    if done == lines.members[line].len() { 1.0 } else { growth(done) }
}

/// How the states change when `square` is done after `done` other squares of each of its lines.
pub(super) fn change(lines: &Lines, square: usize, done: [usize; 4]) -> f64 {
    let product = |more: usize| {
        (0..4).map(|d| factor(lines, lines.through[square][d], done[d] + more)).product::<f64>()
    };
    product(1) / product(0)
}
