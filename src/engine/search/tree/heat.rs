//! The tasks of a tree for a heat map.

use super::{Subtree, Tree};
use crate::{
    engine::{
        batch::Trail,
        heat::HeatTally,
        search::{HeatWalk, Search, Walk},
    },
    schedule::{Cancelled, Job, Meter},
};

/// The tasks of a tree, each giving a weighted tally for its branch.
pub(super) struct TreeHeat<'a, S>(pub Tree<'a, S>);

#[derive(Default)]
pub(super) struct TreeHeatScratch<T> {
    search: T,
    trail: Trail,
}

impl<S: Search> Job for TreeHeat<'_, S> {
    type Task = Subtree<S>;
    type Scratch = TreeHeatScratch<S::Scratch>;
    type Total = Vec<HeatTally>;

    fn task_count(&self) -> u64 {
        self.0.task_count()
    }

    fn task(&self, number: u64) -> Subtree<S> {
        self.0.task(number)
    }

    fn share(&self, number: u64) -> f64 {
        self.0.share(number)
    }

    fn split(&self, task: &Subtree<S>, meter: &mut Meter) -> Option<Vec<Subtree<S>>> {
        self.0.split(task, meter)
    }

    fn run(
        &self,
        task: Subtree<S>,
        scratch: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Vec<HeatTally>, Cancelled> {
        let branch = &self.0.branches[task.branch];
        let part = branch.part;
        let walk = Walk { part, queens: task.queens.clone(), meter };
        let mut walk =
            HeatWalk { walk, tally: HeatTally::zero(&part.puzzle), trail: &mut scratch.trail };
        let solutions = branch.search.tally(task.state, &mut scratch.search, &mut walk)?;
        task.queens.iter().for_each(|&queen| walk.credit(queen, solutions));

        let mut tally = HeatTally { solutions: solutions.into(), ..walk.tally };
        for count in tally.squares.iter_mut().chain([&mut tally.solutions]) {
            *count *= u128::from(part.weight);
        }
        Ok(tally.in_place(task.branch))
    }
}
