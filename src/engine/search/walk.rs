//! One worker's depth-first walk through the tree of one part, with its progress reports.

use super::TreeSearch;
use crate::{
    board::Square,
    engine::parts::Part,
    schedule::{Cancelled, CellLabel, Meter},
};

pub(in crate::engine) struct Walk<'a> {
    pub part: &'a Part,
    pub queens: Vec<Square>,
    pub meter: &'a mut Meter,
}

impl Walk<'_> {
    /// Depth-first search, step by step.
    pub(super) fn descend<S: TreeSearch + ?Sized>(
        &mut self,
        search: &S,
        mut state: S::State,
    ) -> Result<u64, Cancelled> {
        if search.remaining(&state) == 0 {
            return Ok(self.found(1));
        }
        let mut solutions = 0;
        while let Some((square, child)) = search.next_child(&mut state, &self.queens) {
            self.queens.push(square);
            self.visit(1)?;
            solutions += self.descend(search, child)?;
            self.queens.pop();
        }
        Ok(solutions)
    }

    /// Counts the solutions below a node, and gives each large subtree a cell on the map.
    /// `job_nodes` is the size that the whole job is expected to have.
    pub(super) fn count_mapped<S: TreeSearch>(
        &mut self,
        search: &S,
        mut state: S::State,
        scratch: &mut S::Scratch,
        job_nodes: f64,
    ) -> Result<u128, Cancelled> {
        if search.remaining(&state) == 0 || !self.meter.is_worth_mapping(job_nodes) {
            return search.count(state, scratch, self);
        }
        let children: Vec<_> =
            std::iter::from_fn(|| search.next_child(&mut state, &self.queens)).collect();
        let label = |place: usize| CellLabel::Choice(self.part.unturned(children[place].0));
        let cell_shares = self.meter.divide(children.len(), &label);
        let mut solutions = 0;
        for ((square, child), cell_share) in children.into_iter().zip(cell_shares) {
            self.meter.enter(cell_share);
            self.queens.push(square);
            self.visit(1)?;
            solutions += self.count_mapped(search, child, scratch, job_nodes)?;
            self.queens.pop();
            self.meter.complete();
        }
        Ok(solutions)
    }

    /// Counts nodes, and now and then tells the front end where the search is.
    #[inline]
    pub fn visit(&mut self, nodes: u64) -> Result<(), Cancelled> {
        self.meter.count(nodes);
        if self.meter.is_due() { self.report() } else { Ok(()) }
    }

    #[cold]
    fn report(&mut self) -> Result<(), Cancelled> {
        self.meter.show(self.part.position(&self.queens));
        self.meter.check()
    }

    /// Books `solutions` on the meter, weighted by the part, and returns them unweighted.
    #[inline]
    pub fn found(&mut self, solutions: u64) -> u64 {
        self.meter.found(u128::from(solutions) * u128::from(self.part.weight));
        solutions
    }
}
