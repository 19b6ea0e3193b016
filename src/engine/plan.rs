//! Chooses an engine and its settings by estimate.
//!
//! Estimates use fixed seeds and no clock, so every machine makes the same plan for a shard.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Bench, Engine, batch::MAX_WIDTH, join::JoinPlan, parts::Part, search::SearchPlan,
    survey::Survey, sweep::SweepPlan,
};
use crate::{
    Count, Error,
    board::{Puzzle, Symmetry},
    rule::{Rule, Rules},
    schedule::Method,
};

/// A search this short, in seconds, is over before any other engine is weighed up.
const TRIVIAL: f64 = 5e-4;

/// What the user asked of the method.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brief {
    pub engine: Engine,
    pub rules: Rules,
    pub depth: Option<usize>,
    pub memory: usize,
    /// Set when a ledger records the run: the shards that it is shared among.
    pub shards: Option<u64>,
}

/// Surveys of a puzzle in the four directions, in pairs that are each other upside down.
pub(crate) struct Outlook {
    pub directions: Vec<(Part, Survey)>,
    particles: usize,
}

impl Outlook {
    const FEWEST_PARTICLES: usize = 64;

    fn new(puzzle: &Puzzle, particles: usize) -> Self {
        Self { directions: Self::survey(&Part::whole(puzzle), particles, true), particles }
    }

    pub fn survey(part: &Part, particles: usize, keep_rows: bool) -> Vec<(Part, Survey)> {
        let turns = [
            Symmetry::IDENTITY,
            Symmetry::FLIP,
            Symmetry::TRANSPOSE,
            Symmetry { flip_rows: true, ..Symmetry::TRANSPOSE },
        ];
        let parts = turns.map(|turn| part.turned(turn));
        // Directions that see the same puzzle share a survey.
        let first = |index: usize| {
            parts.iter().position(|part| part.puzzle == parts[index].puzzle).unwrap_or(index)
        };
        let survey = |index: usize| {
            (first(index) == index).then(|| Survey::of(&parts[index].puzzle, particles, keep_rows))
        };
        let surveys: Vec<Option<Survey>> = (0..parts.len()).into_par_iter().map(survey).collect();
        (0..parts.len())
            .map(|index| (parts[index].clone(), surveys[first(index)].clone().unwrap_or_default()))
            .collect()
    }

    /// The sample size that makes four surveys cost a small part of `effort` seconds.
    pub fn particles(effort: f64, puzzle: &Puzzle) -> usize {
        let per_particle = 4.0 * 1e-8 * (puzzle.height() * puzzle.width) as f64;
        (((0.03 * effort).min(0.04) / per_particle) as usize).clamp(Self::FEWEST_PARTICLES, 2048)
    }

    /// Surveys again with a larger sample, if `effort` seconds of work are worth it.
    fn refine(&mut self, puzzle: &Puzzle, effort: f64) -> bool {
        let particles = Self::particles(effort, puzzle);
        let worthwhile = particles >= 2 * self.particles;
        if worthwhile {
            *self = Self::new(puzzle, particles);
        }
        worthwhile
    }

    fn solutions(&self) -> f64 {
        self.directions.iter().map(|(_, survey)| survey.solutions()).sum::<f64>()
            / self.directions.len() as f64
    }
}

/// Everything that decides a count's tasks. Checkpoints store it, so its fields keep their meaning.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Plan {
    Search(SearchPlan),
    Join(JoinPlan),
    Sweep(SweepPlan),
}

/// A plan with what it is expected to give.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Forecast {
    pub plan: Plan,
    /// On one core.
    pub seconds: f64,
    pub solutions: f64,
}

impl Forecast {
    /// Fails if `engine` cannot take a board of this size.
    pub fn admit(engine: Engine, rows: usize, columns: usize) -> Result<(), Error> {
        if rows.min(columns) > MAX_WIDTH && matches!(engine, Engine::Simd | Engine::Join) {
            return Err(Error::new(format!(
                "the {engine} engine needs a board with a side of at most {MAX_WIDTH}; use auto"
            )));
        }
        Ok(())
    }

    /// Plans the count of `puzzle`. Uses rayon, so call it inside [`crate::schedule::Crew::install`].
    pub fn new(puzzle: &Puzzle, brief: &Brief) -> Result<Self, Error> {
        Self::admit(brief.engine, puzzle.height(), puzzle.width)?;
        let narrow = puzzle.height().min(puzzle.width) <= MAX_WIDTH;
        let search = match brief.engine {
            engine if engine.is_search() => engine,
            _ if narrow => Engine::Simd,
            _ => Engine::Bitmask,
        };
        let mut outlook = Outlook::new(puzzle, Outlook::FEWEST_PARTICLES);
        let symmetries =
            if brief.rules.has(Rule::Symmetry) { puzzle.symmetries().len() } else { 1 };
        let searching =
            |outlook: &Outlook| SearchPlan::rough_seconds(search, outlook) / symmetries as f64;
        // A split depth is something that only a search has.
        let open =
            brief.engine == Engine::Auto && brief.depth.is_none() && searching(&outlook) > TRIVIAL;
        let allowed = |engine| open || brief.engine == engine;

        let mut best: Option<(Plan, f64)> = None;
        let offer = |best: &mut Option<(Plan, f64)>, plan: Plan, seconds: f64| {
            if best.as_ref().is_none_or(|(_, least)| seconds < *least) {
                *best = Some((plan, seconds));
            }
        };
        let mut join =
            allowed(Engine::Join).then(|| JoinPlan::new(puzzle, &outlook, brief)).flatten();
        let mut effort = join.as_ref().map_or(f64::INFINITY, |(_, seconds)| *seconds);
        if !matches!(brief.engine, Engine::Join | Engine::Sweep) {
            effort = effort.min(searching(&outlook));
        }
        if allowed(Engine::Sweep) {
            let (plan, seconds) = SweepPlan::new(puzzle, 1, effort, brief);
            effort = effort.min(seconds);
            offer(&mut best, Plan::Sweep(plan), seconds);
        }
        let contends = |seconds: f64| seconds <= 3.0 * effort;
        let contested = join.as_ref().is_some_and(|(_, seconds)| contends(*seconds))
            || contends(searching(&outlook));
        if (contested || effort > 1.0) && outlook.refine(puzzle, effort) && join.is_some() {
            join = JoinPlan::new(puzzle, &outlook, brief);
        }
        if let Some((plan, seconds)) = join {
            offer(&mut best, Plan::Join(plan), seconds);
        }
        if best.as_ref().is_none_or(|(_, least)| open && searching(&outlook) < 1.5 * least) {
            let (plan, seconds) = SearchPlan::new(search, puzzle, &outlook, brief);
            offer(&mut best, Plan::Search(plan), seconds);
        }
        let (plan, seconds) = best.expect("a search is planned when nothing else is");
        Ok(Self::of(plan, seconds, outlook.solutions(), brief))
    }

    /// Plans one sweep that counts the puzzle's queens and every smaller number.
    pub fn of_all_sizes(puzzle: &Puzzle, brief: &Brief) -> Self {
        let (plan, seconds) = SweepPlan::new(puzzle, puzzle.queens + 1, f64::INFINITY, brief);
        Self::of(Plan::Sweep(plan), seconds, 0.0, brief)
    }

    fn of(plan: Plan, seconds: f64, solutions: f64, brief: &Brief) -> Self {
        let plan = match (plan, brief.shards) {
            (Plan::Sweep(plan), Some(shards)) => Plan::Sweep(plan.divided(shards)),
            (plan, _) => plan,
        };
        // JSON has no infinity.
        Self { plan, seconds: seconds.min(1e300), solutions: solutions.min(1e300) }
    }

    pub fn method(&self) -> Method {
        let (engine, detail) = match &self.plan {
            Plan::Search(plan) => (plan.engine, plan.describe()),
            Plan::Join(plan) => (Engine::Join, plan.describe()),
            Plan::Sweep(plan) => (Engine::Sweep, plan.describe()),
        };
        Method {
            engine: engine.into(),
            unit: engine.unit(),
            detail,
            estimate: Some((self.solutions, self.seconds)),
        }
    }
}

impl Plan {
    /// The solutions with the puzzle's queens, then with each smaller number that the plan covers.
    /// `stage` names the work in the ledger.
    pub fn run(&self, bench: &Bench, stage: &str) -> Result<Vec<Count>, Error> {
        match self {
            Self::Search(plan) => Ok(vec![plan.run(bench, stage)?]),
            Self::Join(plan) => Ok(vec![plan.run(bench, stage)?]),
            Self::Sweep(plan) => plan.run(bench, stage),
        }
    }
}
