//! The heat map: in how many solutions each square holds a queen.
//!
//! The engines count it in one run, at a few times the cost of the plain count, and [`sample`]
//! estimates it on boards that are too large for that. The 4×4 board has two solutions, which share
//! no square, so its map is:
//!
//! ```text
//! 0 1 1 0
//! 1 0 0 1
//! 1 0 0 1
//! 0 1 1 0
//! ```

mod sample;
mod scale;
#[cfg(test)]
mod tests;

pub(crate) use sample::HeatSampler;
pub(crate) use scale::HeatScale;

use super::{
    Problem, Question,
    count::CountOptions,
    map::{MapFigure, MapQueens, SquareMap},
};
use crate::{
    Error,
    board::Piece,
    engine::{EstimatedPlan, Resources},
    schedule::{Estimate, Method, WorkerPool},
    store::Ledger,
};

/// A heat map takes about this many times as long as its count.
const HEAT_COST: f64 = 3.0;

/// Counts the heat map exactly.
pub(crate) struct HeatRequest {
    pub question: Question,
    pub options: CountOptions,
}

impl Problem for HeatRequest {
    type Outcome = SquareMap;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<SquareMap, Error> {
        let board = &self.question.board;
        let queens = MapQueens::exact(&self.question, self.options, pool)?;
        let puzzle = queens.puzzle(board)?;
        let options = self.options.for_planning(pool, ledger);
        let estimated = pool.install(|| EstimatedPlan::for_heat(&puzzle, &options))?;
        let estimate =
            Estimate { solutions: estimated.solutions, seconds: HEAT_COST * estimated.seconds };
        pool.announce(Method { estimate: Some(estimate), ..estimated.method() });
        let mut heat =
            estimated.plan.heat(&puzzle, &Resources::new(pool.clone(), ledger, options.memory))?;
        for queen in board.pieces(Piece::Queen) {
            heat.squares[board.index(queen)].clone_from(&heat.solutions);
        }
        let squares = heat.squares.into_iter().map(|count| Some(MapFigure::Exact(count))).collect();
        Ok(SquareMap { queens, whole: MapFigure::Exact(heat.solutions), squares })
    }
}
