//! An order of the squares, with the states and the time that it is predicted to take.
//!
//! The number of states is predicted as a product with one factor for each frontier line. Pawns end
//! lines, so an order that follows them can have a far smaller frontier than reading order.

use crate::{
    board::{Lines, Puzzle, Square},
    engine::costs::{COSTS, SweepCosts},
};

/// With no more queens than this, their placements can be fewer than the frontier's states.
const FEW_QUEENS: usize = 12;

#[derive(Clone)]
pub(super) struct Order {
    /// Indices into the puzzle's `Lines::squares`.
    pub squares: Vec<usize>,
    /// The predicted states before each square, and after the last.
    pub states: Vec<f64>,
}

/// The squares of one line on one side of the widest frontier, and the states that fixing them
/// saves for each pass that it makes.
struct Pivots {
    squares: Vec<usize>,
    benefit_per_pass: f64,
}

impl Order {
    pub fn new(lines: &Lines, squares: Vec<usize>) -> Self {
        Self::with_costs(lines, squares, &COSTS.sweep)
    }

    pub fn with_costs(lines: &Lines, squares: Vec<usize>, costs: &SweepCosts) -> Self {
        let mut done = vec![0; lines.members.len()];
        let mut states = vec![1.0];
        for (position, &square) in squares.iter().enumerate() {
            states.push(
                states[position]
                    * state_factor(
                        lines,
                        square,
                        lines.through[square].map(|line| done[line]),
                        costs,
                    ),
            );
            lines.through[square].iter().for_each(|&line| done[line] += 1);
        }
        Self { squares, states }
    }

    /// Where each square comes.
    pub fn positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.squares.len()];
        for (position, &square) in self.squares.iter().enumerate() {
            positions[square] = position;
        }
        positions
    }

    pub fn total(&self) -> f64 {
        self.states.iter().sum()
    }

    /// The predicted states, which a few queens cannot exceed whatever the frontier.
    pub fn states_for(&self, queens: usize) -> impl Iterator<Item = f64> {
        self.states.iter().enumerate().map(move |(done, &states)| {
            if queens > FEW_QUEENS || queens > done / 2 {
                return states;
            }
            let placements =
                (1..=queens).fold(1.0, |ways, k| ways * (done + 1 - k) as f64 / k as f64);
            states.min(placements)
        })
    }

    /// The price of sweeping `puzzle` in this order.
    pub fn seconds(&self, puzzle: &Puzzle) -> f64 {
        self.price(puzzle, &COSTS.sweep)
    }

    pub fn price(&self, puzzle: &Puzzle, costs: &SweepCosts) -> f64 {
        let pawns = puzzle.pawn_count();
        // Pawns make more of the possible frontiers reachable.
        let pawn_factor =
            pawns.min(8 * puzzle.queens).min(self.squares.len()).clamp(3, 200) as f64 + 1.0;
        let states: f64 = self.states_for(puzzle.queens).sum();
        costs.seconds_per_state
            * libm::pow(states, costs.states_exponent)
            * libm::pow(pawn_factor, costs.pawns_exponent)
            + self.squares.len() as f64 * costs.seconds_per_square
    }

    /// The *pivots*: a few squares of one line that crosses the widest frontier. Once it is fixed
    /// which of them has a queen, if any, that line is off the frontier there.
    pub fn pivots(&self, lines: &Lines) -> Vec<Square> {
        let peak = (0..self.states.len())
            .max_by(|&a, &b| self.states[a].total_cmp(&self.states[b]))
            .unwrap_or(0);
        let positions = self.positions();
        let rate = |members: &Vec<usize>| {
            let (early, late): (Vec<usize>, Vec<usize>) =
                members.iter().partition(|&&square| positions[square] < peak);
            let first = early.iter().map(|&square| positions[square]).min()?;
            let last = late.iter().map(|&square| positions[square]).max()?;
            let benefit = self.states[first + 1..=last].iter().sum::<f64>()
                * (1.0 - 1.0 / growth(early.len(), &COSTS.sweep));
            let squares = if early.len() < late.len() { early } else { late };
            Some(Pivots { benefit_per_pass: benefit / (2 + squares.len()) as f64, squares })
        };
        let rated = lines.members.iter().filter_map(rate);
        let best = rated.max_by(|a, b| a.benefit_per_pass.total_cmp(&b.benefit_per_pass));
        best.into_iter().flat_map(|best| best.squares).map(|square| lines.squares[square]).collect()
    }
}

/// The factor of a frontier line with `done` squares done.
fn growth(done: usize, costs: &SweepCosts) -> f64 {
    costs.growth[done.min(costs.growth.len() - 1)]
}

/// The factor by which the states change when `square` is done after `done` other squares of each of its lines.
#[inline]
pub(super) fn state_factor(
    lines: &Lines,
    square: usize,
    done: [usize; 4],
    costs: &SweepCosts,
) -> f64 {
    // A finished line has left the frontier.
    let factor = |line: usize, done: usize| {
        if done == lines.members[line].len() { 1.0 } else { growth(done, costs) }
    };
    let product = |more: usize| {
        (0..4).map(|d| factor(lines.through[square][d], done[d] + more)).product::<f64>()
    };
    product(1) / product(0)
}
