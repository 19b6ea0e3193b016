//! The heat map from the solutions that populations end with.

use crate::{
    Error,
    board::{Board, Piece, Puzzle, Symmetry},
    problem::{
        Problem,
        estimate::{
            ConflictGraph, Generation, Growth, PopulationOptions, Sampled, Survey, grow, sample,
        },
        map::{MapFigure, MapQueens, MapSampling, SquareMap, even_out},
    },
    schedule::{Cancelled, Crew, Meter},
    store::Ledger,
};

pub(crate) struct HeatEstimateRequest(pub MapSampling);

impl Problem for HeatEstimateRequest {
    type Outcome = SquareMap;

    fn validate(&self) -> Result<(), Error> {
        self.0.options.validate(&self.0.question)
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<SquareMap, Error> {
        let MapSampling { question, options, effort, updates } = self.0;
        let queens = MapQueens::sampled(&question, options, crew)?;
        let board = &question.board;
        let puzzle = Puzzle::new(board, queens.count)?;
        let graph = ConflictGraph::of_squares(&puzzle);
        let survey = HeatSurvey { board, symmetries: board.symmetries(), queens, puzzle, graph };
        Ok(sample(&survey, effort, crew, &updates)?)
    }
}

struct HeatSurvey<'a> {
    board: &'a Board,
    symmetries: Vec<Symmetry>,
    queens: MapQueens,
    puzzle: Puzzle,
    graph: ConflictGraph,
}

impl HeatSurvey<'_> {
    fn figures_of(&self, solutions: &Generation) -> Vec<f64> {
        let mut visits = vec![0.0; self.board.rows() * self.board.columns()];
        for &item in solutions.members().flatten() {
            visits[self.board.index(self.graph.squares_of(item)[0])] += 1.0;
        }
        let visits = even_out(self.board, &self.symmetries, &visits);
        let squares = visits.into_iter().map(|visits| solutions.ln_total(visits));
        squares.chain([solutions.ln_placements]).collect()
    }
}

/// The figures are those of the squares, and then all solutions.
impl Survey for HeatSurvey<'_> {
    type Findings = SquareMap;

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        let mut figures = vec![f64::NEG_INFINITY; self.board.rows() * self.board.columns() + 1];
        grow(
            &self.graph,
            Growth::to(self.puzzle.queens),
            population,
            meter,
            &mut |generation, _| {
                if generation.placed == self.puzzle.queens {
                    figures = self.figures_of(generation);
                }
                Ok(())
            },
        )?;
        Ok(figures)
    }

    fn findings(&self, mut figures: Vec<Option<Sampled>>) -> SquareMap {
        let whole = MapFigure::of_sample(figures.pop().flatten());
        let figure = |(square, sampled)| match self.board.get(square) {
            Some(Piece::Queen) => whole.clone(),
            _ if self.puzzle.is_free(square) => MapFigure::of_sample(sampled),
            _ => MapFigure::zero(),
        };
        let squares = self.board.squares().zip(figures).map(figure).map(Some).collect();
        SquareMap { queens: self.queens, whole, squares }
    }

    fn error(map: &SquareMap) -> Option<f64> {
        map.typical_error()
    }
}
