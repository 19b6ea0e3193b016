//! Estimates the size of a search tree from a small weighted sample of each of its levels.
//!
//! This is Knuth's estimator with a population of *particles* in place of single probes, which
//! makes it sequential Monte Carlo. All children of the sample are counted, and a fixed number of
//! them is drawn to go on, which keeps the variance low.

use super::scan::{Rays, RowScan};
use crate::{
    board::{Puzzle, bits},
    random::FixedRandom,
    schedule::{Cancelled, Control},
};

/// A plan with its expected seconds on one core. An engine gives its price, and the choice of plan
/// converts that to this processor.
pub(super) struct Priced<P> {
    pub plan: P,
    pub seconds: f64,
}

impl<P> Priced<P> {
    pub fn map<Q>(self, wrap: impl FnOnce(P) -> Q) -> Priced<Q> {
        Priced { plan: wrap(self.plan), seconds: self.seconds }
    }

    /// This one, unless `other` is expected to take less time.
    pub fn quicker(self, other: Self) -> Self {
        if other.seconds < self.seconds { other } else { self }
    }
}

/// The placements with one number of queens that reach some row segment.
#[derive(Clone, Debug, Default)]
pub(crate) struct Population {
    /// Their estimated number.
    pub size: f64,
    /// Each particle stands for an equal part of `size`.
    pub sample: Vec<Rays>,
}

impl Population {
    fn weight(&self) -> f64 {
        self.size / self.sample.len().max(1) as f64
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TreeEstimate {
    /// Nodes by the number of queens placed, from 0.
    pub by_depth: Vec<f64>,
    /// Placements handed from one segment to the next, which is what a vector search spends time on.
    pub moves: f64,
    /// For each row and one past the last, the placements above it. Only [`Self::by_rows`] fills
    /// this in.
    pub above: Vec<RowsAbove>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RowsAbove {
    /// The placements, by their number of queens.
    pub placements: Vec<Population>,
    /// The nodes that it takes to list them.
    pub nodes: f64,
}

impl RowsAbove {
    /// The nodes searched for each listed placement with `queens` queens. That search also passes
    /// through the placements with fewer.
    pub fn nodes_each(&self, queens: usize) -> f64 {
        let sizes = || self.placements.iter().map(|population| population.size);
        let passed = sizes().take(queens + 1).sum::<f64>() / sizes().sum::<f64>().max(1.0);
        self.nodes * passed / self.placements[queens].size.max(1.0)
    }
}

impl TreeEstimate {
    /// Walks `puzzle` with about `particles` samples at a time. The seed is fixed.
    pub fn of(puzzle: &Puzzle, particles: usize, control: &Control) -> Result<Self, Cancelled> {
        let mut sampler = TreeSampler::new(puzzle, particles);
        for at in 0..sampler.scan.segments.len() {
            control.check()?;
            sampler.pass(at);
        }
        Ok(sampler.tree)
    }

    /// Like [`Self::of`], and also keeps the placements above each row, which price a join's cuts.
    pub fn by_rows(
        puzzle: &Puzzle,
        particles: usize,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let mut sampler = TreeSampler::new(puzzle, particles);
        for at in 0..sampler.scan.segments.len() {
            control.check()?;
            sampler.tree.keep(sampler.scan.segments[at].row, &sampler.levels);
            sampler.pass(at);
        }
        sampler.tree.keep(puzzle.height(), &sampler.levels);
        Ok(sampler.tree)
    }

    /// Records `levels` for the rows up to `row` that have no record yet.
    fn keep(&mut self, row: usize, levels: &[Population]) {
        if self.above.len() <= row {
            self.above
                .resize(row + 1, RowsAbove { placements: levels.to_vec(), nodes: self.nodes() });
        }
    }

    pub fn nodes(&self) -> f64 {
        self.by_depth[1..].iter().sum()
    }

    /// The nodes that are not solutions.
    pub fn inner_nodes(&self) -> f64 {
        self.nodes() - self.solutions()
    }

    pub fn solutions(&self) -> f64 {
        self.by_depth[self.by_depth.len() - 1]
    }
}

/// A placement that stands for `weight` others.
#[derive(Clone, Copy)]
struct Particle {
    rays: Rays,
    weight: f64,
}

struct TreeSampler {
    scan: RowScan,
    particles: usize,
    random: FixedRandom,
    /// The placements that have reached the next segment, by their queens.
    levels: Vec<Population>,
    candidates: Vec<Particle>,
    tree: TreeEstimate,
}

impl TreeSampler {
    fn new(puzzle: &Puzzle, particles: usize) -> Self {
        let mut by_depth = vec![0.0; puzzle.queens + 1];
        by_depth[0] = 1.0;
        Self {
            scan: RowScan::new(puzzle),
            particles,
            random: FixedRandom::new(0x5eed),
            levels: vec![Population { size: 1.0, sample: vec![Rays::default()] }],
            candidates: Vec::new(),
            tree: TreeEstimate { by_depth, ..TreeEstimate::default() },
        }
    }

    /// Carries every level over segment `at`.
    fn pass(&mut self, at: usize) {
        let occupied = self.levels.iter().filter(|level| level.size > 0.0).count();
        let quota = (self.particles / occupied.max(1)).max(8);
        self.levels.resize((at + 2).min(self.scan.queens + 1), Population::default());
        // From the most queens down, so that each level is read before it is replaced.
        for placed in (0..self.levels.len()).rev() {
            self.list_candidates(at, placed);
            self.levels[placed].resample(&self.candidates, quota, &mut self.random);
        }
    }

    /// Lists the placements that leave segment `at` with `placed` queens, whether they skip it or
    /// put their last queen there.
    fn list_candidates(&mut self, at: usize, placed: usize) {
        let scan = &self.scan;
        let segment = &scan.segments[at];
        let left = scan.queens - placed;
        let is_viable = |particle: &Particle| {
            scan.has_rows(at + 1, left)
                && scan
                    .segments
                    .get(at + 1)
                    .is_none_or(|next| next.has_columns(particle.rays, left))
        };
        let to_next =
            |rays: Rays, weight: f64| Particle { rays: segment.to_next.carry(rays), weight };

        self.candidates.clear();
        let skipping = &self.levels[placed];
        let skipped = skipping.sample.iter().map(|&rays| to_next(rays, skipping.weight()));
        self.candidates.extend(skipped.filter(is_viable));
        if left > 0 {
            self.tree.moves += skipping.size;
        }
        let Some(parents) = placed.checked_sub(1).map(|fewer| &self.levels[fewer]) else { return };
        let weight = parents.weight();
        for &rays in &parents.sample {
            let safe = segment.squares & !rays.all();
            self.tree.by_depth[placed] += weight * f64::from(safe.count_ones());
            let children = bits::ones(safe).map(|column| to_next(rays.with(1 << column), weight));
            self.candidates.extend(children.filter(is_viable));
        }
    }
}

impl Population {
    /// Replaces this population by `quota` draws from the weighted `candidates`, at roughly even
    /// steps of their running weight.
    fn resample(&mut self, candidates: &[Particle], quota: usize, random: &mut FixedRandom) {
        self.size = candidates.iter().map(|particle| particle.weight).sum::<f64>().min(1e300);
        self.sample.clear();
        let draws = quota.min(self.size.ceil() as usize);
        let spacing = self.size / draws as f64;
        let mut next_draw = spacing * random.fraction();
        for &Particle { rays, weight } in candidates {
            next_draw -= weight;
            while next_draw < 0.0 && self.sample.len() < draws {
                self.sample.push(rays);
                next_draw += spacing * (0.5 + random.fraction());
            }
        }
        if self.sample.is_empty() {
            self.sample.extend(candidates.first().map(|particle| particle.rays));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;

    #[test]
    fn estimates_twelve_queens_closely() {
        let tree = TreeEstimate::of(
            &Puzzle::new(&Board::empty(12, 12).unwrap(), 12).unwrap(),
            4096,
            &Control::default(),
        )
        .unwrap();
        // OEIS A319283 and A000170.
        assert!((tree.nodes() / 856_188.0 - 1.0).abs() < 0.1, "{}", tree.nodes());
        assert!((tree.solutions() / 14_200.0 - 1.0).abs() < 0.3, "{}", tree.solutions());
    }
}
