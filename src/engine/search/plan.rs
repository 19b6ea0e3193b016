//! Chooses the parts, directions and split depth of a search, and runs it.

use std::cell::Cell;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    SearchEngine,
    tree::{PlannedPart, SearchRun},
};
use crate::{
    Count, Error,
    board::Puzzle,
    engine::{
        Engine, Heat, PlanOptions, Resources,
        costs::{COSTS, SearchCosts},
        directions::{DirectionEstimates, EstimatedPart, affordable_particles, each_direction},
        estimate::{Priced, TreeEstimate},
        heat::HeatTally,
        parts::Part,
    },
    figures::counted,
    rule::{Rule, Rules},
    schedule::{Cancelled, Control},
};

/// The bounds on a task's seconds: long enough that handing it out costs little, and short enough
/// for progress to show and for the workers to end together.
const SHORTEST_TASK: f64 = 1e-4;
const LONGEST_TASK: f64 = 4e-3;
/// Enough tasks to balance a few hundred workers, and few enough to list.
const ENOUGH_TASKS: f64 = 4096.0;
const MOST_TASKS: f64 = 5e5;
/// The most parts that symmetry cuts a board into.
const MOST_PARTS: f64 = 200.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SearchPlan {
    pub engine: Engine,
    portions: Vec<PlannedPart>,
    rules: Rules,
}

impl SearchPlan {
    /// The price of the search `engine` in its best direction, before symmetry.
    pub(in crate::engine) fn rough_seconds(
        engine: Engine,
        estimates: &DirectionEstimates,
        costs: &SearchCosts,
    ) -> f64 {
        let search = engine.search().expect("only searches are planned here");
        search.seconds(&best_direction(search, &estimates.directions).tree, costs)
    }

    pub(in crate::engine) fn priced(
        engine: Engine,
        puzzle: &Puzzle,
        estimates: &DirectionEstimates,
        options: &PlanOptions,
    ) -> Result<Priced<Self>, Cancelled> {
        let search = engine.search().expect("only searches are planned here");
        let parts = if options.rules.has(Rule::Symmetry) && puzzle.symmetries().len() > 1 {
            parts_by_symmetry(
                search,
                puzzle,
                Self::rough_seconds(engine, estimates, &COSTS.search),
                &options.control,
            )?
        } else {
            vec![best_direction(search, &estimates.directions).clone()]
        };
        let price = |tree: &TreeEstimate| search.seconds(tree, &COSTS.search);
        let seconds: f64 = parts.iter().map(|part| price(&part.tree)).sum();
        let task_seconds =
            (seconds / ENOUGH_TASKS).clamp(SHORTEST_TASK, LONGEST_TASK).max(seconds / MOST_TASKS);
        let portion = |EstimatedPart { part, tree }| {
            let queens = part.puzzle.queens;
            let task_at = |depth: usize| price(&tree) / tree.by_depth[depth].max(1.0);
            let chosen = match options.tasks {
                None => (2..queens)
                    .take_while(|&depth| {
                        price(&tree) >= task_seconds * tree.by_depth[depth].max(1.0)
                    })
                    .last(),
                // The first depth whose tasks are short enough to make so many, or else the depth
                // with the shortest tasks.
                Some(tasks) => {
                    let capped = |depth: usize| task_at(depth).max(seconds / tasks as f64);
                    (1..queens).min_by(|&a, &b| capped(a).total_cmp(&capped(b)))
                }
            };
            let depth = options.depth.or(chosen).unwrap_or(1).clamp(1, queens.max(1));
            PlannedPart { part, nodes: tree.nodes().clamp(1.0, 1e30) as f32, depth }
        };
        let portions = parts.into_iter().map(portion).collect();
        Ok(Priced { plan: Self { engine, portions, rules: options.rules }, seconds })
    }

    pub fn depth(&self) -> usize {
        self.portions.iter().map(|portion| portion.depth).max().unwrap_or(1)
    }

    pub fn describe(&self) -> String {
        let depth = self.depth();
        match &self.portions[..] {
            [PlannedPart { part, .. }] if part.weight == 1 => {
                format!("{}, depth {depth}", part.direction_name())
            }
            portions => format!("{} by symmetry, depth {depth}", counted(portions.len(), "part")),
        }
    }

    pub fn run(&self, resources: &Resources, stage: &str) -> Result<Count, Error> {
        self.search(resources, stage, None)
    }

    pub fn heat(&self, puzzle: &Puzzle, resources: &Resources) -> Result<Heat, Error> {
        let tallies = Cell::default();
        self.search(resources, "", Some(&tallies))?;
        let mut heat = Heat::zero(puzzle);
        for (PlannedPart { part, .. }, tally) in self.portions.iter().zip(tallies.take()) {
            heat.add_part(part, &Heat::of_tally(&part.puzzle, tally));
        }
        Ok(heat)
    }

    fn search(
        &self,
        resources: &Resources,
        stage: &str,
        tallies: Option<&Cell<Vec<HeatTally>>>,
    ) -> Result<Count, Error> {
        let Some(search) = self.engine.search() else {
            return Err(Error::new(format!(
                "the stored plan is damaged: {} is no search",
                self.engine
            )));
        };
        if self.portions.is_empty() {
            return Ok(Count::default());
        }
        search.count(&SearchRun {
            portions: &self.portions,
            engine: search,
            rules: self.rules,
            resources,
            stage,
            tallies,
        })
    }
}

fn best_direction<'a>(
    search: &dyn SearchEngine,
    directions: &'a [EstimatedPart],
) -> &'a EstimatedPart {
    let price = |direction: &EstimatedPart| search.seconds(&direction.tree, &COSTS.search);
    directions
        .iter()
        .filter(|direction| search.can_walk(&direction.part))
        .min_by(|a, b| price(a).total_cmp(&price(b)))
        .expect("the engine fits the board")
}

/// Cuts a symmetric puzzle whose whole search would take `seconds`, and turns each part its best way.
fn parts_by_symmetry(
    search: &dyn SearchEngine,
    puzzle: &Puzzle,
    seconds: f64,
    control: &Control,
) -> Result<Vec<EstimatedPart>, Cancelled> {
    let group = puzzle.symmetries();
    let squares: Vec<_> = puzzle.squares().collect();
    // Sampling each part takes time in proportion to the squares, so a short search on a large
    // board gets few parts.
    let affordable = (4e4 + 3e4 * seconds) / (puzzle.height() * puzzle.width) as f64;
    let mut parts =
        Part::whole(puzzle).reduce(&group, &squares, affordable.min(MOST_PARTS) as usize);
    parts.retain(|part| part.puzzle.capacity() >= part.puzzle.queens);
    let effort = seconds / (group.len() * parts.len().max(1)) as f64;
    let particles = affordable_particles(effort, puzzle);
    let turn = |part| {
        let directions =
            each_direction(part, |turned| TreeEstimate::of(turned, particles, control))?;
        Ok(best_direction(search, &directions).clone())
    };
    parts.par_iter().map(turn).collect()
}
