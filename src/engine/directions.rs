//! Estimates a puzzle's search tree in each of the four directions in which its rows can be taken.
//! With pawns the sizes can differ widely.

use rayon::prelude::*;

use super::{costs::COSTS, estimate::TreeEstimate, parts::Part};
use crate::{
    board::{Puzzle, Symmetry},
    schedule::{Cancelled, Control},
};

const FEWEST_PARTICLES: usize = 64;
const MOST_PARTICLES: usize = 2048;

/// A part turned to one direction, with the estimate of its tree.
#[derive(Clone)]
pub(super) struct EstimatedPart {
    pub part: Part,
    pub tree: TreeEstimate,
}

pub(super) struct DirectionEstimates {
    /// In pairs: each odd one is the one before it upside down.
    pub directions: Vec<EstimatedPart>,
    particles: usize,
}

impl DirectionEstimates {
    /// Estimates from the smallest sample.
    pub fn rough(puzzle: &Puzzle, control: &Control) -> Result<Self, Cancelled> {
        Self::new(puzzle, FEWEST_PARTICLES, control)
    }

    fn new(puzzle: &Puzzle, particles: usize, control: &Control) -> Result<Self, Cancelled> {
        let estimate = |turned: &Puzzle| TreeEstimate::by_rows(turned, particles, control);
        Ok(Self { directions: each_direction(&Part::whole(puzzle), estimate)?, particles })
    }

    /// Estimates again from a larger sample, if a count of `effort` seconds is worth it. Returns
    /// whether it did.
    pub fn refine(
        &mut self,
        puzzle: &Puzzle,
        effort: f64,
        control: &Control,
    ) -> Result<bool, Cancelled> {
        let particles = affordable_particles(effort, puzzle);
        let is_worthwhile = particles >= 2 * self.particles;
        if is_worthwhile {
            *self = Self::new(puzzle, particles, control)?;
        }
        Ok(is_worthwhile)
    }

    pub fn solutions(&self) -> f64 {
        let sum: f64 = self.directions.iter().map(|direction| direction.tree.solutions()).sum();
        sum / self.directions.len() as f64
    }
}

/// The sample size at which four estimates cost 3% of `effort` seconds, and at most 40 ms.
pub(super) fn affordable_particles(effort: f64, puzzle: &Puzzle) -> usize {
    let per_particle =
        4.0 * COSTS.planning.sampled_square * (puzzle.height() * puzzle.width) as f64;
    (((0.03 * effort).min(0.04) / per_particle) as usize).clamp(FEWEST_PARTICLES, MOST_PARTICLES)
}

/// Turns `part` each of the four ways, and estimates its tree in each.
pub(super) fn each_direction(
    part: &Part,
    estimate: impl Fn(&Puzzle) -> Result<TreeEstimate, Cancelled> + Sync,
) -> Result<Vec<EstimatedPart>, Cancelled> {
    let turns = [
        Symmetry::IDENTITY,
        Symmetry::FLIP,
        Symmetry::TRANSPOSE,
        Symmetry { flip_rows: true, ..Symmetry::TRANSPOSE },
    ];
    let parts = turns.map(|turn| part.turned(turn));
    // Directions that see the same puzzle share an estimate.
    let first_alike = |index: usize| {
        parts.iter().position(|part| part.puzzle == parts[index].puzzle).unwrap_or(index)
    };
    let trees: Vec<Option<TreeEstimate>> = (0..parts.len())
        .into_par_iter()
        .map(|index| {
            (first_alike(index) == index).then(|| estimate(&parts[index].puzzle)).transpose()
        })
        .collect::<Result<_, _>>()?;
    let estimated = |index: usize| EstimatedPart {
        part: parts[index].clone(),
        tree: trees[first_alike(index)].clone().unwrap_or_default(),
    };
    Ok((0..parts.len()).map(estimated).collect())
}
