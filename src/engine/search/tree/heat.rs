//! The tasks of a tree for a heat map.

use super::{SearchJob, SubtreeTask};
use crate::{
    engine::{
        batch::Ancestry,
        heat::HeatTally,
        search::{HeatWalk, TreeSearch, Walk},
    },
    schedule::{Cancelled, Job, Meter},
};

/// The tasks of a tree, each giving a weighted tally for its part.
pub(super) struct SearchHeatJob<'a, S>(pub SearchJob<'a, S>);

#[derive(Default)]
pub(super) struct SearchHeatScratch<T> {
    search: T,
    ancestry: Ancestry,
}

impl<S: TreeSearch> Job for SearchHeatJob<'_, S> {
    type Task = SubtreeTask<S>;
    type Scratch = SearchHeatScratch<S::Scratch>;
    type Total = Vec<HeatTally>;

    fn task_count(&self) -> u64 {
        self.0.task_count()
    }

    fn task(&self, number: u64) -> SubtreeTask<S> {
        self.0.task(number)
    }

    fn share(&self, number: u64) -> f64 {
        self.0.share(number)
    }

    fn split(&self, task: &SubtreeTask<S>, meter: &mut Meter) -> Option<Vec<SubtreeTask<S>>> {
        self.0.split(task, meter)
    }

    fn run(
        &self,
        task: SubtreeTask<S>,
        scratch: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Vec<HeatTally>, Cancelled> {
        let part_search = &self.0.parts[task.part_number];
        let part = part_search.part;
        let walk = Walk { part, queens: task.queens.clone(), meter };
        let mut walk = HeatWalk {
            walk,
            tally: HeatTally::zero(&part.puzzle),
            ancestry: &mut scratch.ancestry,
        };
        let solutions = part_search.search.tally(task.state, &mut scratch.search, &mut walk)?;
        task.queens.iter().for_each(|&queen| walk.credit(queen, solutions));

        let mut tally = HeatTally { solutions: solutions.into(), ..walk.tally };
        for count in tally.squares.iter_mut().chain([&mut tally.solutions]) {
            *count *= u128::from(part.weight);
        }
        Ok(tally.for_part(task.part_number))
    }
}
