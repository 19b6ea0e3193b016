//! Chooses the parts, directions and split depth of a search, and runs it.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Field, Search,
    bitmask::Bitmask,
    lookahead::Lookahead,
    tree::{Branch, Tree},
    visibility::{Index, Visibility},
};
use crate::{
    Count, Error,
    board::{MAX_SIDE, Puzzle},
    engine::{Bench, Brief, Engine, Outlook, batch, direction_name, parts::Part, survey::Survey},
    figures::counted,
    rule::{Rule, Rules},
};

/// A task's seconds: long enough that handing it out costs little, and short enough for progress
/// to show and for the workers to end together.
const TASK_SECONDS: (f64, f64) = (1e-4, 4e-3);
/// Enough tasks to balance a few hundred workers, and few enough to list.
const TASKS: (f64, f64) = (4096.0, 5e5);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Portion {
    part: Part,
    /// Expected.
    nodes: f32,
    depth: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SearchPlan {
    pub engine: Engine,
    portions: Vec<Portion>,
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
            // Each part is surveyed, which on a large board must be paid for by a long search.
            let affordable = (4e4 + 3e4 * Self::rough_seconds(engine, outlook))
                / (puzzle.height() * puzzle.width) as f64;
            let mut parts = Part::whole(puzzle).reduce(
                &group,
                &puzzle.squares().collect::<Vec<_>>(),
                affordable.min(200.0) as usize,
            );
            parts.retain(|part| part.puzzle.capacity() >= part.puzzle.queens);
            let effort =
                Self::rough_seconds(engine, outlook) / (group.len() * parts.len().max(1)) as f64;
            let particles = Outlook::particles(effort, puzzle);
            parts.par_iter().map(|part| best(Outlook::survey(part, particles, false))).collect()
        } else {
            vec![best(outlook.directions.clone())]
        };

        let total: f64 = surveyed.iter().map(|(_, survey)| seconds(engine, survey)).sum();
        let shortest = (total / TASKS.0).clamp(TASK_SECONDS.0, TASK_SECONDS.1).max(total / TASKS.1);
        let portion = |(part, survey): (Part, Survey)| {
            let is_long_enough = |depth: &usize| {
                seconds(engine, &survey) >= shortest * survey.by_depth[*depth].max(1.0)
            };
            let chosen = (2..part.puzzle.queens).take_while(is_long_enough).last().unwrap_or(1);
            let depth = brief.depth.unwrap_or(chosen).clamp(1, part.puzzle.queens.max(1));
            Portion { part, nodes: survey.nodes().clamp(1.0, 1e30) as f32, depth }
        };
        (
            Self {
                engine,
                portions: surveyed.into_iter().map(portion).collect(),
                rules: brief.rules,
            },
            total,
        )
    }

    pub fn describe(&self) -> String {
        let depth = self.portions.iter().map(|portion| portion.depth).max().unwrap_or(1);
        match &self.portions[..] {
            [Portion { part, .. }] if part.weight == 1 => {
                format!("{}, depth {depth}", direction_name(part.turn))
            }
            portions => format!("{} by symmetry, depth {depth}", counted(portions.len(), "part")),
        }
    }

    pub fn run(&self, bench: &Bench, stage: &str) -> Result<Count, Error> {
        let Some(Portion { part: first, .. }) = self.portions.first() else {
            return Ok(Count::default());
        };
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
        let branches = self.portions.iter().map(|Portion { part, nodes, depth }| Branch {
            part,
            search: search(&part.puzzle),
            size: f64::from(*nodes),
            depth: *depth,
        });
        bench.run(stage, &Tree::new(branches.collect(), bench.ledger.is_durable()))
    }
}
