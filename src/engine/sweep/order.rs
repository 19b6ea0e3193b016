//! Finds an order of the squares that keeps the frontier small.
//!
//! A line is on the frontier while some of its squares are done and some are not, and each such
//! line multiplies the states. Any order is correct, so it may follow the pawns.

use rayon::prelude::*;

use crate::{
    board::{Lines, Puzzle, Square, Symmetry},
    random::FixedRandom,
};

/// How much a frontier line multiplies the states, by its squares done; tuned on random boards.
const GROWTH: [f64; 7] = [1.0, 1.38, 1.57, 1.68, 1.76, 1.8, 1.84];
/// The furthest that one move carries a square.
const REACH: usize = 40;
/// No better order can rescue a sweep of this many seconds.
const OUT_OF_REACH: f64 = 1e10;
const SECONDS_PER_MOVE: f64 = 2.5e-7;

#[derive(Clone)]
pub(super) struct Order {
    /// Indices into the puzzle's `Lines::squares`.
    pub squares: Vec<usize>,
    /// The predicted states before each square, and after the last.
    pub states: Vec<f64>,
}

fn factor(lines: &Lines, line: usize, done: usize) -> f64 {
    if done == lines.members[line].len() { 1.0 } else { GROWTH[done.min(GROWTH.len() - 1)] }
}

/// How the states change when `square` is done after `done` other squares of each of its lines.
fn change(lines: &Lines, square: usize, done: [usize; 4]) -> f64 {
    let product = |more: usize| {
        (0..4).map(|d| factor(lines, lines.through[square][d], done[d] + more)).product::<f64>()
    };
    product(1) / product(0)
}

impl Order {
    /// The best order found in a time that is small beside the sweep's own, and beside `rival`
    /// seconds, the time of some other way to count.
    pub fn find(puzzle: &Puzzle, lines: &Lines, rival: f64) -> Self {
        let straight = Symmetry::all().map(|turn| {
            let mut squares: Vec<usize> = (0..lines.squares.len()).collect();
            squares.sort_by_cached_key(|&square| {
                turn.apply(lines.squares[square], puzzle.height(), puzzle.width)
            });
            squares
        });
        let straight: Vec<Vec<usize>> = straight.collect();
        let mut orders: Vec<Self> =
            straight.iter().map(|squares| Self::new(lines, squares.clone())).collect();
        let effort = |orders: &[Self]| {
            orders.iter().map(|order| order.seconds(puzzle)).fold(rival, f64::min)
        };
        if effort(&orders) > 2e-8 * (lines.squares.len() * lines.squares.len()) as f64 {
            orders.par_extend(
                straight.par_iter().step_by(2).map(|squares| Self::greedy(lines, squares)),
            );
        }
        // A knock-out: the better half goes on, with twice the moves each.
        loop {
            orders.sort_by(|a, b| a.total().total_cmp(&b.total()));
            orders.truncate(orders.len().div_ceil(2));
            let hopeless = orders[0].seconds(puzzle) > (30.0 * rival).min(OUT_OF_REACH);
            let moves =
                (effort(&orders).min(3.0) * 0.025 / SECONDS_PER_MOVE) as usize / orders.len();
            if hopeless || moves < lines.squares.len().max(1) || lines.squares.is_empty() {
                return orders.swap_remove(0);
            }
            let last = orders.len() == 1;
            orders
                .par_iter_mut()
                .enumerate()
                .for_each(|(seed, order)| order.anneal(lines, moves, seed as u64));
            if last {
                return orders.swap_remove(0);
            }
        }
    }

    /// Improves this order on this thread alone, in a small part of a sweep of `seconds`.
    pub fn polish(&mut self, lines: &Lines, seconds: f64) {
        if !self.squares.is_empty() {
            self.anneal(lines, (seconds.min(1.0) * 0.04 / SECONDS_PER_MOVE) as usize, 0);
        }
    }

    pub fn new(lines: &Lines, squares: Vec<usize>) -> Self {
        let mut done = vec![0; lines.members.len()];
        let mut states = vec![1.0];
        for (position, &square) in squares.iter().enumerate() {
            states.push(
                states[position]
                    * change(lines, square, lines.through[square].map(|line| done[line])),
            );
            lines.through[square].iter().for_each(|&line| done[line] += 1);
        }
        Self { squares, states }
    }

    /// Always takes the square that adds least, and of equals the first in `preferred`.
    fn greedy(lines: &Lines, preferred: &[usize]) -> Self {
        let mut done = vec![0; lines.members.len()];
        let price = |square: usize, done: &[usize]| {
            change(lines, square, lines.through[square].map(|line| done[line]))
        };
        // A square that touches no begun line waits, so that one room is finished before the next.
        let mut prices: Vec<f64> =
            (0..preferred.len()).map(|square| 1e3 + price(square, &done)).collect();
        let (mut waiting, mut squares) = (preferred.to_vec(), Vec::new());
        while let Some(best) =
            (0..waiting.len()).min_by(|&a, &b| prices[waiting[a]].total_cmp(&prices[waiting[b]]))
        {
            let square = waiting.remove(best);
            squares.push(square);
            lines.through[square].iter().for_each(|&line| done[line] += 1);
            for &other in lines.through[square].iter().flat_map(|&line| &lines.members[line]) {
                prices[other] = price(other, &done);
            }
        }
        Self::new(lines, squares)
    }

    /// Moves single squares to better places, with noise that dies away, and keeps any gain.
    fn anneal(&mut self, lines: &Lines, moves: usize, seed: u64) {
        let mut random = FixedRandom::new(seed);
        let mut trial = self.clone();
        let length = trial.squares.len();
        let mut positions = vec![0; length];
        trial
            .squares
            .iter()
            .enumerate()
            .for_each(|(position, &square)| positions[square] = position);
        let mut passed = [0.0; REACH];
        for turn in 0..moves {
            // Of two squares take the one where the states are more: that is where the time goes.
            let (a, b) = (random.below(length), random.below(length));
            let from = if trial.states[a] > trial.states[b] { a } else { b };
            let (square, later) = (trial.squares[from], random.coin());
            let own = lines.through[square];
            let mut done = own.map(|line| {
                lines.members[line].iter().filter(|&&other| positions[other] < from).count()
            });
            let mut effect = change(lines, square, done);
            let noise =
                2.0 * trial.states[from] * (1.0 - 1.15 * turn as f64 / moves as f64).max(0.0);
            let (mut gain, mut best) = (0.0, (0.0, 0));
            for step in 1..=REACH.min(if later { length - 1 - from } else { from }) {
                let position = if later { from + step } else { from - step };
                let theirs = lines.through[trial.squares[position]];
                if let Some(shared) = (0..4).find(|&direction| theirs[direction] == own[direction])
                {
                    done[shared] = if later { done[shared] + 1 } else { done[shared] - 1 };
                    effect = change(lines, square, done);
                }
                let (old, new) = match later {
                    true => (trial.states[position], trial.states[position + 1] / effect),
                    false => (trial.states[position + 1], trial.states[position] * effect),
                };
                passed[step - 1] = new;
                gain += old - new;
                let merit = gain + noise * (random.fraction() - 0.3);
                if merit > best.0 {
                    best = (merit, step);
                }
            }
            for step in 1..=best.1 {
                let (here, next) = if later {
                    (from + step - 1, from + step)
                } else {
                    (from - step + 1, from - step)
                };
                trial.squares.swap(here, next);
                (positions[trial.squares[here]], positions[square]) = (here, next);
                trial.states[here.max(next)] = passed[step - 1];
            }
        }
        if trial.total() < self.total() {
            *self = trial;
        }
    }

    fn total(&self) -> f64 {
        self.states.iter().sum()
    }

    /// The predicted states, which a few queens cannot exceed whatever the frontier.
    pub fn states_for(&self, queens: usize) -> impl Iterator<Item = f64> {
        self.states.iter().enumerate().map(move |(done, &states)| {
            let placements = (1..=queens.min(done / 2).min(12))
                .fold(1.0, |ways, k| ways * (done + 1 - k) as f64 / k as f64);
            if queens <= 12 && queens <= done / 2 { states.min(placements) } else { states }
        })
    }

    /// The predicted time on one core, by a regression on random boards of side 10 to 20 that is
    /// typically within a factor of 2. Pawns make more of the possible frontiers reachable.
    pub fn seconds(&self, puzzle: &Puzzle) -> f64 {
        let pawns: usize = puzzle.pawns.iter().map(|row| row.count_ones() as usize).sum();
        let looseness =
            pawns.min(8 * puzzle.queens).min(self.squares.len()).clamp(3, 200) as f64 + 1.0;
        let states: f64 = self.states_for(puzzle.queens).sum();
        1.05e-8 * libm::pow(states, 0.8) * libm::pow(looseness, 1.1)
            + self.squares.len() as f64 * 5e-6
    }

    /// A few squares of one line which, once settled, take that line off the widest frontier.
    pub fn pivots(&self, lines: &Lines) -> Vec<Square> {
        let peak = (0..self.states.len())
            .max_by(|&a, &b| self.states[a].total_cmp(&self.states[b]))
            .unwrap_or(0);
        let mut positions = vec![0; self.squares.len()];
        self.squares
            .iter()
            .enumerate()
            .for_each(|(position, &square)| positions[square] = position);
        let rate = |members: &Vec<usize>| {
            let (early, late): (Vec<usize>, Vec<usize>) =
                members.iter().partition(|&&square| positions[square] < peak);
            let first = early.iter().map(|&square| positions[square]).min()?;
            let last = late.iter().map(|&square| positions[square]).max()?;
            let relief = self.states[first + 1..=last].iter().sum::<f64>()
                * (1.0 - 1.0 / GROWTH[early.len().min(GROWTH.len() - 1)]);
            let fewer = if early.len() < late.len() { early } else { late };
            Some((relief / (2 + fewer.len()) as f64, fewer))
        };
        let best = lines.members.iter().filter_map(rate).max_by(|a, b| a.0.total_cmp(&b.0));
        best.into_iter()
            .flat_map(|(_, squares)| squares)
            .map(|square| lines.squares[square])
            .collect()
    }
}
