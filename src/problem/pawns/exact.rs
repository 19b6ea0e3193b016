//! The exact pawn map: one count for each changed board.
//!
//! Changed boards that differ only on one side of a cut have the other half in common, and a
//! [`SharedJoin`] counts them together. The rest are counted one by one, as are all of them where
//! that is expected to be quicker.

use rayon::prelude::*;

use super::toggled;
use crate::{
    Count, Error,
    board::{Board, Piece, Puzzle, Square, Symmetry},
    engine::{Engine, EstimatedPlan, PlanOptions, Resources, SharedJoin},
    problem::{
        Problem, Question,
        count::CountOptions,
        estimate::Updates,
        map::{MapFigure, MapQueens, SquareMap},
    },
    schedule::{Estimate, Method, WorkerPool},
    store::Ledger,
};

/// Counting a changed board on its own takes about this many times the board's own count, and this
/// many seconds of planning.
const CHANGED_COST: f64 = 1.5;
const PLANNING_SECONDS: f64 = 1e-3;
/// Boards that are counted on their own are planned side by side, this many for each worker.
const PLANS_PER_WORKER: usize = 4;

/// Counts the pawn map exactly.
pub(crate) struct PawnRequest {
    pub question: Question,
    pub options: CountOptions,
    /// Gets the map each time that more squares are known.
    pub updates: Updates<SquareMap>,
}

impl Problem for PawnRequest {
    type Outcome = SquareMap;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    /// Announces the time of the whole map before it counts anything.
    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<SquareMap, Error> {
        let board = &self.question.board;
        let queens = MapQueens::exact(&self.question, self.options, pool)?;
        let mut mapper = PawnMapper {
            board,
            symmetries: board.symmetries(),
            pool,
            ledger,
            options: self.options.for_planning(pool, ledger),
            map: SquareMap {
                queens,
                whole: MapFigure::Unsampled,
                squares: vec![None; board.rows() * board.columns()],
            },
            updates: self.updates,
        };
        mapper.fill()?;
        Ok(mapper.map)
    }
}

/// The boards to count: one for each orbit: a set of squares that the symmetries map onto each
/// other.
#[derive(Default)]
struct ChangedBoards {
    squares: Vec<Square>,
    puzzles: Vec<Puzzle>,
}

/// A pawn map that is being counted.
struct PawnMapper<'a> {
    board: &'a Board,
    symmetries: Vec<Symmetry>,
    pool: &'a WorkerPool,
    ledger: &'a Ledger,
    options: PlanOptions,
    map: SquareMap,
    updates: Updates<SquareMap>,
}

impl PawnMapper<'_> {
    fn fill(&mut self) -> Result<(), Error> {
        let puzzle = self.map.queens.puzzle(self.board)?;
        let own = self.pool.install(|| EstimatedPlan::new(&puzzle, &self.options))?;
        let changed = self.changed_boards()?;
        let alone_seconds = CHANGED_COST * own.seconds + PLANNING_SECONDS;
        let joins = match self.options.engine {
            Engine::Auto | Engine::Join => self.pool.install(|| {
                SharedJoin::cheapest(&puzzle, &changed.puzzles, alone_seconds, &self.options)
            })?,
            _ => Vec::new(),
        };
        let is_shared = |number: &usize| joins.iter().any(|join| join.members.contains(number));
        let alone: Vec<usize> =
            (0..changed.squares.len()).filter(|number| !is_shared(number)).collect();
        let shared_seconds: f64 = joins.iter().map(|join| join.seconds).sum();
        let seconds = shared_seconds + (1 + alone.len()) as f64 * alone_seconds;
        let estimate = Some(Estimate { solutions: own.solutions, seconds });

        self.pool.announce(Method { estimate, ..own.method() });
        self.map.whole = MapFigure::Exact(self.count(&own, alone_seconds / seconds)?);
        for join in &joins {
            self.pool.announce(Method { estimate, ..join.method() });
            let counts = join.run(&self.resources(join.seconds / seconds))?;
            for (&number, count) in join.members.iter().zip(counts) {
                self.record(changed.squares[number], count);
            }
            self.updates.send(self.map.clone());
        }
        for numbers in alone.chunks(PLANS_PER_WORKER * self.pool.threads()) {
            let plan =
                |&number: &usize| EstimatedPlan::new(&changed.puzzles[number], &self.options);
            let plans: Result<Vec<_>, _> =
                self.pool.install(|| numbers.par_iter().map(plan).collect());
            for (&number, plan) in numbers.iter().zip(plans?) {
                self.pool.announce(Method { estimate, ..plan.method() });
                let count = self.count(&plan, alone_seconds / seconds)?;
                self.record(changed.squares[number], count);
                self.updates.send(self.map.clone());
            }
        }
        Ok(())
    }

    /// The boards to count. Records a 0 at once for the changes that let fixed queens attack each
    /// other.
    fn changed_boards(&mut self) -> Result<ChangedBoards, Error> {
        let mut changed = ChangedBoards::default();
        for square in self.board.squares() {
            self.pool.control().check()?;
            let can_change = matches!(self.board.get(square), None | Some(Piece::Pawn));
            if !can_change || self.images(square).iter().any(|&image| image < square) {
                continue;
            }
            match self.map.queens.puzzle(&toggled(self.board, square)) {
                Ok(puzzle) => {
                    changed.squares.push(square);
                    changed.puzzles.push(puzzle);
                }
                Err(_) => self.record(square, Count::default()),
            }
        }
        Ok(changed)
    }

    fn images(&self, square: Square) -> Vec<Square> {
        let image =
            |symmetry: &Symmetry| symmetry.apply(square, self.board.rows(), self.board.columns());
        self.symmetries.iter().map(image).collect()
    }

    fn resources(&self, share: f64) -> Resources<'_> {
        Resources::new(self.pool.with_share(share), self.ledger, self.options.memory)
    }

    fn count(&self, plan: &EstimatedPlan, share: f64) -> Result<Count, Error> {
        Ok(plan.plan.run(&self.resources(share), "")?.swap_remove(0))
    }

    fn record(&mut self, square: Square, count: Count) {
        for image in self.images(square) {
            self.map.squares[self.board.index(image)] = Some(MapFigure::Exact(count.clone()));
        }
    }
}
