//! Estimates the heat map by counting the queens of the solutions that populations end with.

use crate::{
    board::{Piece, Square},
    problem::{
        estimate::{PopulationOptions, Sampled},
        map::{MapFigure, MapSampler, SampledBoard},
    },
    schedule::{Cancelled, Meter},
};

pub(crate) struct HeatSampler(SampledBoard);

impl MapSampler for HeatSampler {
    fn new(sampled: SampledBoard) -> Self {
        Self(sampled)
    }

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        let Self(sampled) = self;
        sampled.measure(population, meter, |generation, ln_figures, _| {
            if generation.placed == sampled.puzzle.queens {
                let mut queens = vec![0.0; sampled.area()];
                for &item in generation.members().flatten() {
                    queens[sampled.board.index(sampled.graph.squares_of(item)[0])] += 1.0;
                }
                sampled.add_sums(generation, &queens, generation.size, ln_figures);
            }
            Ok(())
        })
    }

    fn figure(
        &self,
        square: Square,
        mean: Option<Sampled>,
        whole: &MapFigure,
    ) -> Option<MapFigure> {
        let SampledBoard { board, puzzle, .. } = &self.0;
        Some(match board.get(square) {
            Some(Piece::Queen) => whole.clone(),
            _ if puzzle.is_free(square) => MapFigure::of_sample(mean),
            _ => MapFigure::zero(),
        })
    }
}
