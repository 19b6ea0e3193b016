//! `sweep` counts solutions by frontier dynamic programming, also known as the transfer-matrix
//! method. It takes the squares in some order, and never lists a placement.
//!
//! The *frontier* is the lines (row, column and diagonal segments) that have both a square that is
//! done and a square to come. A placement on the done squares affects the rest only through the
//! frontier lines that it takes, its *state*. Placements with the same state merge, and the *table*
//! keeps each state once, with its *ways* for each number of queens.
//!
//! # Example
//!
//! Count two queens on the empty 3×3 board, in reading order. Before the last square `?`, the
//! frontier is the three lines through it:
//!
//! ```text
//! \ . |
//! . \ |      the main diagonal, the last column and the last row
//! - - ?
//! ```
//!
//! The eight done squares have 15 placements of up to two queens, but only 7 states. The state with
//! all three lines free has 1 way with no queen and 2 ways with one. Only that state allows a queen
//! on `?`, which adds its 2 ways to the 6 that have two queens already: 8 solutions.
//!
//! In the other six states `?` is attacked, so all three lines are *dead*: they can take no more
//! queens. Marking dead lines as taken merges those six states into one ([`dead_lines`]).
//!
//! # Where to read
//!
//! Any order is correct, so [`ordering`] looks for one that keeps the frontier small. [`stage`]
//! cuts it into *stages* of a few squares. [`step`] carries the table over one stage, and
//! [`pass_runner`] over all of them, which is a *pass*. [`answer`] divides a pass that does not fit
//! in memory.

mod anneal;
mod answer;
mod dead_lines;
mod heat;
mod order;
mod ordering;
mod partition;
mod pass;
mod pass_runner;
mod region;
mod stage;
mod state_map;
mod step;
mod table;
#[cfg(test)]
mod timing;
mod words;

use pass::{Pass, PassOptions, SmallerPass};
use serde::{Deserialize, Serialize};

use super::{
    EngineKind, Heat, Plan, PlanOptions, Profile, QueenCounts, Resources, Wording,
    costs::COSTS,
    estimate::Priced,
    profile::{Planner, PricingOrder},
};
use crate::{
    Count, Error,
    board::{Puzzle, Square},
    schedule::{Cancelled, Control, Job, Meter},
};

pub(super) const PROFILE: Profile = Profile {
    unit: "states",
    wording: Wording {
        unit_meaning: "state: a group of boards",
        parts: "Stages",
        picture: "Counts move from the dark squares, which are done, to the lit ones.",
    },
    rules: &[],
    queen_counts: QueenCounts::AllAtOnce,
    speed_factor: |speeds, _, price| {
        speeds.sweep * price.clamp(LEAST_CORRECTED, MOST_CORRECTED).powf(speeds.sweep_exponent)
    },
    kind: EngineKind::Planned(Planner {
        plan: |input| {
            let sweep = SweepPlan::priced(input.puzzle, 1, input.time_to_beat, input.options)?;
            Ok(Some(sweep.map(Plan::Sweep)))
        },
        uses_tree_estimates: false,
        order: |_| PricingOrder::Main,
    }),
    ..Profile::AUTO
};

/// The speed factor grows with the price only between these two prices.
const LEAST_CORRECTED: f64 = 0.02;
const MOST_CORRECTED: f64 = 100.0;

/// A checkpoint or shard records only whole passes, so it needs passes of at most this many
/// seconds.
const RECORDED_PASS: f64 = 2.0;
/// A pass of fewer seconds is not worth dividing for the shards' sake.
const SHORTEST_PASS: f64 = 0.02;
const PASSES_PER_SHARD: u64 = 4;
/// The squares of all recorded passes together, which bounds the planning and the checkpoint.
const RECORDED_SQUARES: usize = 400_000;
/// The memory that plans for a ledger assume, since they must be the same on every machine.
const ASSUMED_MEMORY: f64 = 256e6;
/// A sweep whose price is below this many seconds keeps its tables to `SHORT_SWEEP_MEMORY`, even if
/// more is free.
const SHORT_SWEEP: f64 = 30.0;
const SHORT_SWEEP_MEMORY: usize = 1500 << 20;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SweepPlan {
    /// Puzzles whose counts add up to the whole.
    puzzles: Vec<Puzzle>,
    /// The order of the whole puzzle's squares, which each pass starts from.
    order: Vec<Square>,
    /// How many numbers of queens to count, from the puzzle's own downwards.
    sizes: usize,
}

impl SweepPlan {
    /// `sizes` numbers of queens are counted. `time_to_beat` is the best time of the other engines.
    pub(super) fn priced(
        puzzle: &Puzzle,
        sizes: usize,
        time_to_beat: f64,
        options: &PlanOptions,
    ) -> Result<Priced<Self>, Cancelled> {
        let pass = Pass::new(puzzle.clone(), time_to_beat, &options.control)?;
        let memory = if options.shards.is_some() { ASSUMED_MEMORY } else { options.memory as f64 };
        let seconds = pass.seconds
            * libm::pow((pass.bytes() / memory).max(1.0), COSTS.sweep.shortage_exponent);
        let plan = Self { puzzles: vec![puzzle.clone()], order: pass.order(), sizes };
        Ok(Priced { plan, seconds })
    }

    /// Divides the plan into passes that are short enough for a ledger, and enough for `shards`.
    pub fn divided(self, shards: u64, control: &Control) -> Result<Self, Cancelled> {
        // Sorted by their time, the longest last.
        let mut passes = vec![self.whole_pass()];
        let longest = (passes[0].seconds / (PASSES_PER_SHARD * shards) as f64)
            .clamp(SHORTEST_PASS, RECORDED_PASS);
        while passes.len() * self.order.len() < RECORDED_SQUARES
            && let Some(smaller) =
                passes.last().filter(|pass| pass.seconds > longest).and_then(Pass::divide)
        {
            control.check()?;
            passes.pop();
            for SmallerPass { pass, .. } in smaller {
                passes.insert(passes.partition_point(|other| other.seconds < pass.seconds), pass);
            }
        }
        Ok(Self { puzzles: passes.into_iter().rev().map(|pass| pass.puzzle).collect(), ..self })
    }

    pub fn describe(&self) -> String {
        match self.puzzles.len() {
            1 => "squares in a fitted order".to_owned(),
            passes => format!("{passes} passes"),
        }
    }

    /// The solutions with the puzzle's queens, with one fewer, and so on. All workers share one pass,
    /// unless a ledger records the run under `ledger_stage`: then each pass is one worker's task.
    pub fn run(&self, resources: &Resources, ledger_stage: &str) -> Result<Vec<Count>, Error> {
        let options = self.pass_options(resources);
        if !resources.ledger.is_durable() {
            let pass = self.whole_pass();
            let memory = if pass.seconds < SHORT_SWEEP {
                options.memory.min(SHORT_SWEEP_MEMORY)
            } else {
                options.memory
            };
            return Ok(pass.answer(
                PassOptions { memory, ..options },
                &mut resources.pool.clone(),
                1.0,
            )?);
        }
        let options = PassOptions { memory: options.memory / resources.pool.threads(), ..options };
        let mut counts = resources.run(ledger_stage, &Passes { plan: self, options })?;
        // A shard may have had no pass at all.
        counts.resize(self.sizes, Count::default());
        Ok(counts)
    }

    /// The heat map. The plan must not be divided.
    pub fn heat(&self, resources: &Resources) -> Result<Heat, Cancelled> {
        self.whole_pass().answer(self.pass_options(resources), &mut resources.pool.clone(), 1.0)
    }

    /// The one pass of a plan that is not divided.
    fn whole_pass(&self) -> Pass {
        Pass::following(&self.order, self.puzzles[0].clone())
    }

    fn pass_options(&self, resources: &Resources) -> PassOptions {
        // A quarter is held back, since the allocator does not return all that the tables free.
        PassOptions { sizes: self.sizes, memory: resources.memory / 4 * 3, isa: resources.isa }
    }
}

/// Whole passes as tasks, one worker to each.
struct Passes<'a> {
    plan: &'a SweepPlan,
    options: PassOptions,
}

impl Job for Passes<'_> {
    type Task = usize;
    type Scratch = ();
    type Total = Vec<Count>;

    fn task_count(&self) -> u64 {
        self.plan.puzzles.len() as u64
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(&self, pass: usize, (): &mut (), meter: &mut Meter) -> Result<Vec<Count>, Cancelled> {
        Pass::following(&self.plan.order, self.plan.puzzles[pass].clone())
            .reannealed(meter)?
            .answer(self.options, meter, 0.0)
    }
}
