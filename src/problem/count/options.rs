//! The choices about method that every count, heat map and listing shares.

use crate::{
    Count, Error,
    board::{Place, Puzzle},
    engine::{Engine, EstimatedPlan, PlanOptions, QueenCounts, Resources},
    problem::{Question, memory::memory_or_default},
    rule::Rules,
    schedule::{Method, WorkerPool},
    store::Ledger,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CountOptions {
    pub engine: Engine,
    pub rules: Rules,
    /// The queens placed before the work is split.
    pub depth: Option<usize>,
    /// Without a depth: about how many tasks to split a search into.
    pub tasks: Option<usize>,
    /// The bytes that tables may take.
    pub memory: Option<usize>,
}

impl CountOptions {
    /// Fails if `question` is a bad one, or these options cannot answer it.
    pub fn validate(&self, question: &Question) -> Result<(), Error> {
        question.validate()?;
        if self.engine.queen_counts() == QueenCounts::OnlyOne {
            let Place::Exactly(queens) = question.place else {
                return Err(Error::new(format!(
                    "the {} engine counts one number of queens, not max or all; use auto",
                    self.engine
                )));
            };
            self.engine.admit_puzzle(&Puzzle::new(&question.board, queens)?)?;
        }
        self.engine.admit(question.board.rows(), question.board.columns())
    }

    pub fn for_planning(&self, pool: &WorkerPool, ledger: &Ledger) -> PlanOptions {
        PlanOptions {
            engine: self.engine,
            rules: self.rules,
            depth: self.depth,
            tasks: self.tasks,
            memory: memory_or_default(self.memory),
            shards: ledger.is_durable().then(|| ledger.shard().map_or(1, |shard| shard.of)),
            control: pool.control().clone(),
        }
    }

    /// Counts `puzzle`, unless that is expected to take one core longer than `seconds`.
    pub fn count_within(
        &self,
        pool: &WorkerPool,
        puzzle: &Puzzle,
        seconds: f64,
    ) -> Result<Option<Count>, Error> {
        if puzzle.queens > puzzle.capacity() {
            return Ok(Some(Count::default()));
        }
        let ledger = Ledger::default();
        let options = self.for_planning(pool, &ledger);
        let estimated = pool.install(|| EstimatedPlan::new(puzzle, &options))?;
        if estimated.seconds > seconds {
            return Ok(None);
        }
        pool.announce(Method { estimate: None, ..estimated.method() });
        let resources = Resources::new(pool.clone(), &ledger, options.memory);
        Ok(Some(estimated.plan.run(&resources, "")?.swap_remove(0)))
    }
}
