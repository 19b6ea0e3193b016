//! Chooses the parts, directions and split depth of a search, and runs it.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Field, Search,
    bitmask::Bitmask,
    lookahead::Lookahead,
    tree::{Split, Tree},
    visibility::{Index, Visibility},
};
use crate::{
    Count, Error,
    board::{MAX_SIDE, Puzzle},
    engine::{Bench, Brief, Engine, Outlook, batch, direction_name, parts::Part, survey::Survey},
    rule::{Rule, Rules},
};

/// Seconds that a task should take at least, so that handing it out costs next to nothing.
const SHORT_TASK: f64 = 1e-4;
/// Seconds past which tasks are split further, so that progress shows and the workers end together.
const LONG_TASK: f64 = 4e-3;
/// Enough tasks to balance a few hundred workers.
const ENOUGH_TASKS: f64 = 4096.0;
const MOST_TASKS: f64 = 1e6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SearchPlan {
    pub engine: Engine,
    /// Each part with its expected nodes.
    parts: Vec<(Part, f32)>,
    pub depth: usize,
    rules: Rules,
}

/// The time of one core for the tree of `survey`, from rates measured on one machine.
fn seconds(engine: Engine, survey: &Survey) -> f64 {
    let inner = survey.nodes() - survey.solutions();
    1e-9 * match engine {
        Engine::Simd => 0.45 * inner + 0.25 * survey.moves,
        Engine::Bitmask => 5.0 * inner + 3.0 * survey.moves,
        Engine::Lookahead => 25.0 * survey.nodes(),
        _ => 150.0 * survey.nodes(),
    }
}

impl SearchPlan {
    /// The time that `engine` is expected to take in its best direction, before symmetry.
    pub fn rough_seconds(engine: Engine, outlook: &Outlook) -> f64 {
        let usable = outlook.directions.iter().filter(|(part, _)| Self::can_walk(engine, part));
        usable.map(|(_, survey)| seconds(engine, survey)).fold(f64::INFINITY, f64::min)
    }

    fn can_walk(engine: Engine, part: &Part) -> bool {
        match engine {
            Engine::Simd => part.puzzle.width <= batch::MAX_WIDTH,
            Engine::Bitmask => true,
            // The textbook engines take the board as it is drawn.
            _ => part.turn == Default::default(),
        }
    }

    /// The plan and its expected seconds on one core.
    pub fn new(engine: Engine, puzzle: &Puzzle, outlook: &Outlook, brief: &Brief) -> (Self, f64) {
        let best = |directions: Vec<(Part, Survey)>| {
            let usable = directions.into_iter().filter(|(part, _)| Self::can_walk(engine, part));
            usable
                .min_by(|a, b| seconds(engine, &a.1).total_cmp(&seconds(engine, &b.1)))
                .expect("the engine fits the board")
        };
        let group = puzzle.symmetries();
        let surveyed: Vec<(Part, Survey)> = if brief.rules.has(Rule::Symmetry) && group.len() > 1 {
            let mut parts =
                Part::whole(puzzle).reduce(&group, &puzzle.squares().collect::<Vec<_>>());
            parts.retain(|part| part.puzzle.capacity() >= part.puzzle.queens);
            let effort =
                Self::rough_seconds(engine, outlook) / (group.len() * parts.len().max(1)) as f64;
            let particles = Outlook::particles(effort, puzzle);
            parts.par_iter().map(|part| best(Outlook::survey(part, particles, false))).collect()
        } else {
            vec![best(outlook.directions.clone())]
        };

        let total: f64 = surveyed.iter().map(|(_, survey)| seconds(engine, survey)).sum();
        let tasks = |depth: usize| {
            surveyed.iter().filter_map(|(_, survey)| survey.by_depth.get(depth)).sum::<f64>()
        };
        let worth_splitting = |depth: usize| {
            let length = total / tasks(depth + 1).max(1.0);
            let wanted = LONG_TASK * (tasks(depth) / ENOUGH_TASKS).min(1.0);
            length >= wanted.max(SHORT_TASK) && tasks(depth + 1) <= MOST_TASKS
        };
        let chosen = (1..puzzle.queens).find(|&depth| !worth_splitting(depth)).unwrap_or(1);
        let depth = brief.depth.unwrap_or(chosen).clamp(1, puzzle.queens.max(1));
        let parts = surveyed
            .into_iter()
            .map(|(part, survey)| (part, survey.nodes().clamp(1.0, 1e30) as f32))
            .collect();
        (Self { engine, parts, depth, rules: brief.rules }, total)
    }

    pub fn describe(&self) -> String {
        match &self.parts[..] {
            [(part, _)] if part.weight == 1 => {
                format!("{}, depth {}", direction_name(part.turn), self.depth)
            }
            parts => format!("{} parts by symmetry, depth {}", parts.len(), self.depth),
        }
    }

    pub fn run(&self, bench: &Bench, stage: &str) -> Result<Count, Error> {
        let Some((first, _)) = self.parts.first() else { return Ok(Count::default()) };
        match self.engine {
            Engine::Visibility => {
                let index = bench.build_index(|| Index::build(&first.puzzle));
                self.run_with(bench, stage, |puzzle| Visibility::new(puzzle, &index, self.rules))
            }
            Engine::Lookahead => {
                let field = Field::new(&first.puzzle);
                match first.puzzle.height() {
                    ..=16 => self.run_with(bench, stage, |puzzle| {
                        Lookahead::<16>::new(puzzle, &field, self.rules)
                    }),
                    _ => self.run_with(bench, stage, |puzzle| {
                        Lookahead::<MAX_SIDE>::new(puzzle, &field, self.rules)
                    }),
                }
            }
            engine => self.run_with(bench, stage, |puzzle| {
                Bitmask::new(puzzle, (engine == Engine::Simd).then_some(bench.isa))
            }),
        }
    }

    fn run_with<S: Search>(
        &self,
        bench: &Bench,
        stage: &str,
        search: impl Fn(&Puzzle) -> S,
    ) -> Result<Count, Error> {
        let searches =
            self.parts.iter().map(|(part, nodes)| (part, search(&part.puzzle), f64::from(*nodes)));
        bench.run(
            stage,
            &Tree::new(searches, Split { depth: self.depth, listed: bench.ledger.is_durable() }),
        )
    }
}
