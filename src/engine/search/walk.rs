//! A worker on its way through the tree of one part.

use super::Search;
use crate::{
    board::Square,
    engine::parts::Part,
    schedule::{Cancelled, Meter},
};

pub(super) struct Walk<'a> {
    pub part: &'a Part,
    pub queens: Vec<Square>,
    pub meter: &'a mut Meter,
}

impl Walk<'_> {
    /// Depth-first search, step by step.
    pub fn descend<S: Search + ?Sized>(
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

    /// Counts nodes, and now and then tells the front end where the search is.
    #[inline]
    pub fn visit(&mut self, nodes: u64) -> Result<(), Cancelled> {
        self.meter.count(nodes);
        if self.meter.is_due() { self.look_up() } else { Ok(()) }
    }

    #[cold]
    fn look_up(&mut self) -> Result<(), Cancelled> {
        let placed = self.queens.iter().map(|&queen| self.part.unturned(queen));
        self.meter.show(self.part.fixed.iter().copied().chain(placed));
        self.meter.check()
    }

    /// Shows `solutions` on the screen and passes them on.
    #[inline]
    pub fn found(&mut self, solutions: u64) -> u64 {
        self.meter.found(u128::from(solutions) * u128::from(self.part.weight));
        solutions
    }
}
