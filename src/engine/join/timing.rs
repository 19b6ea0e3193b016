//! Times a join for the tool that fits the costs.

use super::{JoinPlan, cut::Cut, price::CutSamples};
use crate::engine::{
    Engine,
    costs::fit::{Observation, Profiler},
};

impl Profiler {
    pub(in crate::engine) fn join(&mut self) -> Option<Observation> {
        let puzzle = self.puzzle(11..=15, 1..=24);
        let estimates = Self::estimates(&puzzle);
        let priced =
            JoinPlan::priced(&puzzle, &estimates, &Self::options(Engine::Join)).unwrap()?;
        let seconds =
            self.time_plan(priced.seconds, |resources| priced.plan.run(resources, "").unwrap())?;

        let cut_plan = priced.plan.cut_plans[0].clone();
        let directions = estimates.directions;
        let direction = directions.iter().position(|direction| direction.part == cut_plan.part)?;
        let cut = Cut::new(&cut_plan.part.puzzle, cut_plan.row);
        Some(Observation::new(seconds, move |model| {
            let top = &directions[direction].tree.above[cut_plan.row];
            let bottom = &directions[direction ^ 1].tree.above[puzzle.height() - cut_plan.row];
            let price =
                CutSamples::new(&cut, top, bottom, &model.costs.join).price(cut_plan.indexed);
            model.seconds(Engine::Join, price.nanoseconds * 1e-9, &puzzle)
        }))
    }
}
