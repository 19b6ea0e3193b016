//! Times a colour split for the tool that fits the costs.

use itertools::Itertools;

use super::{ColourPlan, layout::SplitLayout, price, segments::Segments, splits};
use crate::{
    board::Symmetry,
    engine::{
        Engine,
        costs::fit::{Observation, Profiler},
    },
    random::FixedRandom,
};

impl Profiler {
    pub(in crate::engine) fn colour(&mut self) -> Option<Observation> {
        let pawns = self.random.usize(..=2);
        let puzzle = self.puzzle(14 - 2 * pawns..=17 - pawns, pawns..=pawns);
        let priced = ColourPlan::priced(&puzzle, &Self::options(Engine::Colour)).ok()?;
        let seconds =
            self.time_plan(priced.seconds, |resources| priced.plan.run(resources, "").unwrap())?;

        let segments = Segments::new(&puzzle);
        let layout = |split| SplitLayout::new(&segments, &[Symmetry::IDENTITY], split);
        let layouts = splits(&puzzle).ok()?.into_iter().map(layout).collect_vec();
        Some(Observation::new(seconds, move |model| {
            let random = &mut FixedRandom::new(0);
            let prices =
                layouts.iter().map(|layout| price::seconds(layout, &model.costs.colour, random));
            model.seconds(Engine::Colour, prices.sum(), &puzzle)
        }))
    }
}
