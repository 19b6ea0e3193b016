//! `sweep`: take the squares one after another, keeping each distinct frontier once with its ways.

mod order;
mod pass;
mod stage;
mod step;
mod words;

use pass::{Pass, Terms};
use serde::{Deserialize, Serialize};

use super::{Bench, Brief};
use crate::{
    Count, Error,
    board::Puzzle,
    schedule::{Cancelled, Job, Meter},
};

/// A ledger records whole passes, so there they should take no longer than this many seconds.
const RECORDED_PASS: f64 = 2.0;
const MAX_RECORDED_PASSES: usize = 2048;
/// The memory that plans for a ledger assume, since they must be the same on every machine.
const ASSUMED_MEMORY: f64 = 256e6;
/// Halving the memory of a sweep that does not fit multiplies its time by two to this power.
const DIVISION_COST: f64 = 0.4;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SweepPlan {
    /// Puzzles whose counts add up to the whole.
    puzzles: Vec<Puzzle>,
    /// How many numbers of queens to count, from the puzzle's own downwards.
    sizes: usize,
    /// The same with their orders. Any order gives the same count, so a checkpoint needs none.
    #[serde(skip)]
    passes: Vec<Pass>,
}

impl SweepPlan {
    /// The plan and its expected seconds on one core. `rival` is the time of another engine.
    pub fn new(puzzle: &Puzzle, sizes: usize, rival: f64, brief: &Brief) -> (Self, f64) {
        let pass = Pass::new(puzzle.clone(), rival);
        let memory = if brief.shards.is_some() { ASSUMED_MEMORY } else { brief.memory as f64 };
        let seconds = pass.seconds() * libm::pow((pass.bytes() / memory).max(1.0), DIVISION_COST);
        (Self { puzzles: vec![puzzle.clone()], sizes, passes: vec![pass] }, seconds)
    }

    /// Divides the plan into passes that are short enough for a ledger, and enough for `shards`.
    pub fn divided(mut self, shards: u64) -> Self {
        let whole: f64 = self.passes.iter().map(Pass::seconds).sum();
        let longest = (whole / (4 * shards) as f64).clamp(0.02, RECORDED_PASS);
        while self.passes.len() < MAX_RECORDED_PASSES
            && let Some(passes) =
                self.passes.last().filter(|pass| pass.seconds() > longest).and_then(Pass::divide)
        {
            self.passes.pop();
            self.passes.extend(passes);
            self.passes.sort_by_cached_key(|pass| pass.seconds().to_bits());
        }
        self.passes.reverse();
        Self { puzzles: self.passes.iter().map(|pass| pass.puzzle.clone()).collect(), ..self }
    }

    pub fn describe(&self) -> String {
        match self.puzzles.len() {
            1 => "squares in a fitted order".to_owned(),
            passes => format!("{passes} passes"),
        }
    }

    /// The solutions with the puzzle's queens, with one fewer, and so on.
    pub fn run(&self, bench: &Bench, stage: &str) -> Result<Vec<Count>, Error> {
        // The allocator keeps some of what the tables give back.
        let terms = Terms { sizes: self.sizes, memory: bench.memory / 4 * 3, isa: bench.isa };
        if !bench.ledger.is_durable() {
            return Ok(self.passes[0].count(terms, &mut bench.crew.clone(), 1.0)?);
        }
        let passes = match self.passes.is_empty() {
            true => &bench.crew.install(|| {
                self.puzzles.iter().map(|puzzle| Pass::new(puzzle.clone(), 0.05)).collect()
            }),
            false => &self.passes,
        };
        let terms = Terms { memory: terms.memory / bench.crew.threads(), ..terms };
        let mut counts = bench.run(stage, &Passes { passes, terms })?;
        // A shard may have had no pass at all.
        counts.resize(self.sizes, Count::default());
        Ok(counts)
    }
}

/// Whole passes as tasks, one worker to each.
struct Passes<'a> {
    passes: &'a Vec<Pass>,
    terms: Terms,
}

impl Job for Passes<'_> {
    type Task = usize;
    type Scratch = ();
    type Total = Vec<Count>;

    fn task_count(&self) -> u64 {
        self.passes.len() as u64
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(&self, pass: usize, (): &mut (), meter: &mut Meter) -> Result<Vec<Count>, Cancelled> {
        self.passes[pass].count(self.terms, meter, 0.0)
    }
}
