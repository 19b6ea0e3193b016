//! Estimates how many solutions a question has.

use super::{
    estimator::Estimator,
    graph::ConflictGraph,
    population::{Growth, PopulationOptions, grow},
    sampled::{Sampled, ln_sum},
};
use crate::{
    Error,
    board::{Piece, Place},
    problem::Question,
    schedule::{Cancelled, Meter},
};

/// Symmetric solutions are a small part of a count, so their populations are this many times smaller.
const SYMMETRIC_DIVISOR: usize = 8;

/// What a sample says about a question's solutions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SolutionEstimate {
    /// `None` if no solution was sampled, which does not show that there is none.
    pub solutions: Option<Sampled>,
    /// Fixed ones included. Under `max` and `all`, the most that are known to fit.
    pub queens: usize,
    /// Whether solutions with more queens, which `max` and `all` ask about, may have been missed.
    pub may_fit_more: bool,
}

impl SolutionEstimate {
    /// `about 14,190 ± 0.2% solutions`.
    pub fn describe(&self) -> String {
        match self.solutions {
            Some(solutions) => format!("{} solutions", solutions.describe()),
            None => "no solution was sampled".to_owned(),
        }
    }
}

pub(super) struct CountEstimator {
    place: Place,
    fixed: usize,
    /// The most queens to add.
    depth: usize,
    squares: ConflictGraph,
    /// Under `unique`, a graph of orbits for each symmetry of the board but the identity.
    orbits: Vec<ConflictGraph>,
}

impl CountEstimator {
    pub fn new(question: &Question) -> Result<Self, Error> {
        let puzzle = question.largest_puzzle()?;
        let symmetries = if question.unique { question.board.symmetries() } else { Vec::new() };
        let orbits = |symmetry| ConflictGraph::of_orbits(&puzzle, symmetry);
        Ok(Self {
            place: question.place,
            fixed: question.board.pieces(Piece::Queen).count(),
            depth: puzzle.queens,
            squares: ConflictGraph::of_squares(&puzzle),
            orbits: symmetries.into_iter().skip(1).map(orbits).collect(),
        })
    }

    fn growth(&self) -> Growth {
        Growth { depth: self.depth, is_for_sum: self.place == Place::All }
    }

    /// Adds to `ln_counts`, by their queens, the placements of whole orbits.
    fn add_symmetric(
        &self,
        orbits: &ConflictGraph,
        population: PopulationOptions,
        ln_counts: &mut [f64],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        grow(orbits, self.growth(), population, meter, &mut |generation, meter| {
            let mut members = vec![0u32; ln_counts.len()];
            for items in generation.members() {
                let queens: usize = items.iter().map(|&item| orbits.squares_of(item).len()).sum();
                if let Some(members) = members.get_mut(queens) {
                    *members += 1;
                }
            }
            for (ln_count, members) in ln_counts.iter_mut().zip(members) {
                if members > 0 {
                    *ln_count = ln_sum(*ln_count, generation.ln_total(members.into()));
                }
            }
            meter.work((generation.size * generation.placed / 2) as u64)
        })
    }
}

/// The figures are three lists in a row: the plain count for each number of queens added, the same
/// counts as the question means them (up to symmetry under `unique`), and the sum of the latter.
impl Estimator for CountEstimator {
    type Output = SolutionEstimate;

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        let mut plain = vec![f64::NEG_INFINITY; self.depth + 1];
        grow(&self.squares, self.growth(), population, meter, &mut |generation, _| {
            plain[generation.placed] = generation.ln_placements;
            Ok(())
        })?;

        // Burnside's lemma: the mean over the symmetries of the solutions that each leaves unchanged.
        let mut asked = plain.clone();
        let smaller =
            PopulationOptions { size: population.size.div_ceil(SYMMETRIC_DIVISOR), ..population };
        for orbits in &self.orbits {
            self.add_symmetric(orbits, smaller, &mut asked, meter)?;
        }
        let ln_symmetries = libm::log((1 + self.orbits.len()) as f64);
        asked.iter_mut().for_each(|ln_count| *ln_count -= ln_symmetries);

        let sum = asked.iter().copied().fold(f64::NEG_INFINITY, ln_sum);
        Ok([plain, asked, vec![sum]].concat())
    }

    fn output(&self, figures: Vec<Option<Sampled>>) -> SolutionEstimate {
        // A count is reported only if the plain population reached it, since the symmetric
        // solutions are a small part of it.
        let (plain, asked) = figures.split_at(self.depth + 1);
        let most = plain.iter().rposition(Option::is_some).unwrap_or(0);
        let of_the_most = SolutionEstimate {
            solutions: asked[most],
            queens: self.fixed + most,
            may_fit_more: most < self.depth,
        };
        match self.place {
            Place::Exactly(queens) => SolutionEstimate {
                solutions: plain[self.depth].and(asked[self.depth]),
                queens,
                may_fit_more: false,
            },
            Place::Max => of_the_most,
            Place::All => SolutionEstimate { solutions: asked[self.depth + 1], ..of_the_most },
        }
    }

    fn error(estimate: &SolutionEstimate) -> Option<f64> {
        estimate.solutions.map(|solutions| solutions.error)
    }
}
