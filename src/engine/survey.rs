//! Estimates the size of a search tree from a small weighted sample of each of its levels.
//!
//! This is Knuth's estimator with a population in place of single probes: all children of the
//! sample are counted and a fixed number of them is drawn to go on, which keeps the variance low.

use super::route::{Rays, Route};
use crate::board::{Puzzle, bits};

/// The placements with one number of queens that reach some point of the route.
#[derive(Clone, Debug, Default)]
pub(crate) struct Population {
    pub size: f64,
    /// Each stands for an equal part of `size`.
    pub sample: Vec<Rays>,
}

impl Population {
    fn weight(&self) -> f64 {
        self.size / self.sample.len().max(1) as f64
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    /// Nodes by the number of queens placed, from 0.
    pub by_depth: Vec<f64>,
    /// Placements handed from one segment to the next, which is what a vector search spends time on.
    pub moves: f64,
    /// For each row and one past the last, what lies above it; kept on request.
    pub above: Vec<Above>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Above {
    /// The placements by their queens.
    pub placements: Vec<Population>,
    /// The nodes that it takes to list them.
    pub nodes: f64,
}

impl Above {
    /// The nodes behind each placement with `queens` queens. Listing those passes the smaller ones too.
    pub fn nodes_each(&self, queens: usize) -> f64 {
        let sizes = || self.placements.iter().map(|population| population.size);
        let passed = sizes().take(queens + 1).sum::<f64>() / sizes().sum::<f64>().max(1.0);
        self.nodes * passed / self.placements[queens].size.max(1.0)
    }
}

impl Survey {
    /// Walks `puzzle` with about `particles` samples at a time. The seed is fixed.
    pub fn of(puzzle: &Puzzle, particles: usize, keep_rows: bool) -> Self {
        let route = Route::new(puzzle);
        let queens = puzzle.queens;
        let mut survey = Self { by_depth: vec![0.0; queens + 1], ..Self::default() };
        survey.by_depth[0] = 1.0;
        let mut random = fastrand::Rng::with_seed(0x5eed);
        let mut levels = vec![Population { size: 1.0, sample: vec![Rays::default()] }];
        let mut candidates: Vec<(Rays, f64)> = Vec::new();
        for (at, stop) in route.stops.iter().enumerate() {
            if keep_rows {
                survey.keep(stop.row, &levels);
            }
            let quota =
                (particles / levels.iter().filter(|level| level.size > 0.0).count().max(1)).max(8);
            levels.resize((at + 2).min(queens + 1), Population::default());
            // From the most queens down, so that each level is read before it is replaced.
            for placed in (0..levels.len()).rev() {
                let left = queens - placed;
                let viable = |rays: &Rays| {
                    route.has_rows(at + 1, left)
                        && route.stops.get(at + 1).is_none_or(|next| next.has_columns(*rays, left))
                };
                candidates.clear();
                let skipping = &levels[placed];
                let skipped = skipping.sample.iter().map(|&rays| stop.onward.carry(rays));
                candidates.extend(skipped.filter(viable).map(|rays| (rays, skipping.weight())));
                if let Some(parents) = placed.checked_sub(1).map(|fewer| &levels[fewer]) {
                    let weight = parents.weight();
                    for &rays in &parents.sample {
                        let safe = stop.squares & !rays.all();
                        survey.by_depth[placed] += weight * f64::from(safe.count_ones());
                        let children = bits::ones(safe)
                            .map(|column| stop.onward.carry(rays.with(1 << column)));
                        candidates.extend(children.filter(viable).map(|rays| (rays, weight)));
                    }
                }
                if left > 0 {
                    survey.moves += skipping.size;
                }
                levels[placed].draw(&candidates, quota, &mut random);
            }
        }
        if keep_rows {
            survey.keep(puzzle.height(), &levels);
        }
        survey
    }

    /// Records `levels` for the rows up to `row` that have no record yet.
    fn keep(&mut self, row: usize, levels: &[Population]) {
        if self.above.len() <= row {
            self.above.resize(row + 1, Above { placements: levels.to_vec(), nodes: self.nodes() });
        }
    }

    pub fn nodes(&self) -> f64 {
        self.by_depth[1..].iter().sum()
    }

    pub fn solutions(&self) -> f64 {
        self.by_depth[self.by_depth.len() - 1]
    }
}

impl Population {
    /// Becomes `quota` evenly spaced draws from the weighted `candidates`.
    fn draw(&mut self, candidates: &[(Rays, f64)], quota: usize, random: &mut fastrand::Rng) {
        self.size = candidates.iter().map(|(_, weight)| weight).sum::<f64>().min(1e300);
        self.sample.clear();
        let draws = quota.min(self.size.ceil() as usize);
        let spacing = self.size / draws as f64;
        let mut due = spacing * random.f64();
        for &(rays, weight) in candidates {
            due -= weight;
            while due < 0.0 && self.sample.len() < draws {
                self.sample.push(rays);
                due += spacing * (0.5 + random.f64());
            }
        }
        if self.sample.is_empty() {
            self.sample.extend(candidates.first().map(|&(rays, _)| rays));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;

    #[test]
    fn estimates_twelve_queens_closely() {
        let survey =
            Survey::of(&Puzzle::new(&Board::empty(12, 12).unwrap(), 12).unwrap(), 4096, false);
        // OEIS A319283 and A000170.
        assert!((survey.nodes() / 856_188.0 - 1.0).abs() < 0.1, "{}", survey.nodes());
        assert!((survey.solutions() / 14_200.0 - 1.0).abs() < 0.3, "{}", survey.solutions());
    }
}
