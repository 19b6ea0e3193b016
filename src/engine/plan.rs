//! Runs a plan of any engine, and keeps it together with its estimates.

use serde::{Deserialize, Serialize};

use super::{Engine, Heat, Plan, Resources};
use crate::{
    Count, Error,
    board::Puzzle,
    schedule::{Estimate, Method},
};

impl Plan {
    /// The solutions with the puzzle's queens, then with each smaller number that the plan covers.
    /// `stage` names the work in the ledger.
    pub fn run(&self, resources: &Resources, stage: &str) -> Result<Vec<Count>, Error> {
        match self {
            Self::Search(plan) => Ok(vec![plan.run(resources, stage)?]),
            Self::Join(plan) => Ok(vec![plan.run(resources, stage)?]),
            Self::Sweep(plan) => plan.run(resources, stage),
            Self::Colour(plan) => Ok(vec![plan.run(resources, stage)?]),
        }
    }

    /// The solutions of `puzzle`, which this plan was made for, square by square. Nothing is recorded.
    pub fn heat(&self, puzzle: &Puzzle, resources: &Resources) -> Result<Heat, Error> {
        let heat = match self {
            Self::Search(plan) => plan.heat(puzzle, resources)?,
            Self::Join(plan) => plan.heat(puzzle, resources)?,
            Self::Sweep(plan) => plan.heat(resources)?,
            Self::Colour(_) => return Err(self.engine().no_heat_error()),
        };
        Ok(heat.symmetrised(&puzzle.symmetries()))
    }

    pub(super) fn engine(&self) -> Engine {
        match self {
            Self::Search(plan) => plan.engine,
            Self::Join(_) => Engine::Join,
            Self::Sweep(_) => Engine::Sweep,
            Self::Colour(_) => Engine::Colour,
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Search(plan) => plan.describe(),
            Self::Join(plan) => plan.describe(),
            Self::Sweep(plan) => plan.describe(),
            Self::Colour(plan) => plan.describe(),
        }
    }
}

/// A plan with what it is expected to give.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct EstimatedPlan {
    pub plan: Plan,
    /// The expected time on one core.
    pub seconds: f64,
    pub solutions: f64,
}

impl EstimatedPlan {
    pub fn method(&self) -> Method {
        let engine = self.plan.engine();
        Method {
            engine: engine.into(),
            unit: engine.profile().unit,
            detail: self.plan.describe(),
            depth: match &self.plan {
                Plan::Search(plan) => Some(plan.depth()),
                Plan::Join(_) | Plan::Sweep(_) | Plan::Colour(_) => None,
            },
            estimate: Some(Estimate { solutions: self.solutions, seconds: self.seconds }),
        }
    }
}
