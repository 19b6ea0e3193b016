//! What the sampled heat map and the sampled pawn map share.
//!
//! Both grow populations on the board as it is. They differ only in what each member adds to each
//! square, which a [`MapSampler`] says.

use std::marker::PhantomData;

use super::{MapFigure, MapQueens, SquareMap};
use crate::{
    Error,
    board::{Board, Puzzle, Square, Symmetry},
    problem::{
        Problem, Question,
        count::CountOptions,
        estimate::{
            ConflictGraph, Effort, Estimator, Generation, Growth, PopulationOptions, Sampled,
            Updates, grow, ln_sum, sample,
        },
    },
    schedule::{Cancelled, Meter, WorkerPool},
    store::Ledger,
};

/// One kind of sampled map.
pub(crate) trait MapSampler: Sync + 'static {
    fn new(sampled: SampledBoard) -> Self;

    /// One population's figures, as [`SampledBoard::measure`] gives them.
    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled>;

    /// What the map shows on `square`, given the `mean` of the populations there and the solutions of
    /// the `whole` board.
    fn figure(&self, square: Square, mean: Option<Sampled>, whole: &MapFigure)
    -> Option<MapFigure>;
}

/// The board to sample, and how long for.
pub(crate) struct MapSampling {
    pub question: Question,
    pub options: CountOptions,
    pub effort: Effort,
    /// Gets ever tighter maps.
    pub updates: Updates<SquareMap>,
}

impl MapSampling {
    /// The request for the kind of map that `S` samples.
    pub fn request<S: MapSampler>(self) -> impl Problem<Outcome = SquareMap> {
        SampledMapRequest::<S> { sampling: self, kind: PhantomData }
    }
}

struct SampledMapRequest<S> {
    sampling: MapSampling,
    kind: PhantomData<fn() -> S>,
}

impl<S: MapSampler> Problem for SampledMapRequest<S> {
    type Outcome = SquareMap;

    fn validate(&self) -> Result<(), Error> {
        self.sampling.options.validate(&self.sampling.question)
    }

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<SquareMap, Error> {
        let MapSampling { question, options, effort, updates } = self.sampling;
        let queens = MapQueens::sampled(&question, options, pool)?;
        let board = &question.board;
        let sampler = S::new(SampledBoard::new(board, queens.count)?);
        Ok(sample(&MapEstimator { board, queens, sampler }, effort, pool, &updates)?)
    }
}

struct MapEstimator<'a, S> {
    board: &'a Board,
    queens: MapQueens,
    sampler: S,
}

impl<S: MapSampler> Estimator for MapEstimator<'_, S> {
    type Output = SquareMap;

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        self.sampler.measure(population, meter)
    }

    fn output(&self, mut means: Vec<Option<Sampled>>) -> SquareMap {
        let whole = MapFigure::of_sample(means.pop().flatten());
        let figure = |(square, mean)| self.sampler.figure(square, mean, &whole);
        let squares = self.board.squares().zip(means).map(figure).collect();
        SquareMap { queens: self.queens, whole, squares }
    }

    fn error(map: &SquareMap) -> Option<f64> {
        map.typical_error()
    }
}

/// A board with what is needed to grow populations on it.
pub(crate) struct SampledBoard {
    pub board: Board,
    pub puzzle: Puzzle,
    /// Has an item for each free square of the puzzle.
    pub graph: ConflictGraph,
    symmetries: Vec<Symmetry>,
}

impl SampledBoard {
    fn new(board: &Board, queens: usize) -> Result<Self, Error> {
        let puzzle = Puzzle::new(board, queens)?;
        let graph = ConflictGraph::of_squares(&puzzle);
        Ok(Self { board: board.clone(), puzzle, graph, symmetries: board.symmetries() })
    }

    pub fn area(&self) -> usize {
        self.board.rows() * self.board.columns()
    }

    /// Grows one population, and lets `score` add each generation to the squares' figures. Returns
    /// the logarithms of those figures in reading order, and then that of the board's own solutions.
    pub fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
        mut score: impl FnMut(&Generation, &mut [f64], &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<Vec<f64>, Cancelled> {
        let depth = self.puzzle.queens;
        let area = self.area();
        let mut ln_figures = vec![f64::NEG_INFINITY; area + 1];
        let growth = Growth { depth, is_for_sum: false };
        grow(&self.graph, growth, population, meter, &mut |generation, meter| {
            if generation.placed == depth {
                ln_figures[area] = generation.ln_placements;
            }
            score(generation, &mut ln_figures[..area], meter)
        })?;
        Ok(ln_figures)
    }

    /// Adds `sums`, which are totals over `scored` members of `generation`, to the squares' figures.
    /// They are first averaged over the board's symmetries, and scaled up to all placements.
    pub fn add_sums(
        &self,
        generation: &Generation,
        sums: &[f64],
        scored: usize,
        ln_figures: &mut [f64],
    ) {
        let members_each = generation.size as f64 / scored as f64;
        for (square, figure) in self.board.squares().zip(ln_figures) {
            let sum = self.mean_over_images(square, sums);
            *figure = ln_sum(*figure, generation.ln_total(sum * members_each));
        }
    }

    fn mean_over_images(&self, square: Square, sums: &[f64]) -> f64 {
        let board = &self.board;
        let image = |symmetry: &Symmetry| symmetry.apply(square, board.rows(), board.columns());
        let mut images: Vec<usize> =
            self.symmetries.iter().map(|symmetry| board.index(image(symmetry))).collect();
        // All squares of an orbit add in the same order, so that they agree to the last bit.
        images.sort_unstable();
        images.into_iter().map(|index| sums[index]).sum::<f64>() / self.symmetries.len() as f64
    }
}
