//! Times a join for the tool that fits the costs.

use super::{JoinPlan, cut::Cut, price::Sides};
use crate::engine::{
    Engine,
    costs::fit::{Observation, Profiler},
};

impl Profiler {
    pub(in crate::engine) fn join(&mut self) -> Option<Observation> {
        let puzzle = self.puzzle(11..=15, 1..=24);
        let estimates = Self::estimates(&puzzle);
        let priced = JoinPlan::timed(&puzzle, &estimates, &Self::options(Engine::Join)).unwrap()?;
        let seconds =
            self.time_plan(priced.seconds, |resources| priced.plan.run(resources, "").unwrap())?;

        let seam = priced.plan.seams[0].clone();
        let directions = estimates.directions;
        let direction = directions.iter().position(|direction| direction.part == seam.part)?;
        let cut = Cut::new(&seam.part.puzzle, seam.row);
        Some(Observation::new(seconds, move |model| {
            let top = &directions[direction].tree.above[seam.row];
            let bottom = &directions[direction ^ 1].tree.above[puzzle.height() - seam.row];
            let price = Sides::new(&cut, top, bottom, &model.costs.join).price(seam.indexed);
            model.seconds(Engine::Join, price.nanoseconds * 1e-9, &puzzle)
        }))
    }
}
