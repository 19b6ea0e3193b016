//! A map of work that was measured elsewhere, drawn whole and not task by task.

use super::{CellId, Contribution, Landmark, MapCells, TreeMap, Work};

/// The part of the run that a cell with a task under way is given as still to come. Nobody knows
/// the true part, but a cell needs some to count as unfinished.
pub(super) const OPEN_SHARE: f64 = 1e-5;

/// One cell with all its figures, those of the cells below it included.
pub(crate) struct MeasuredCell {
    pub landmark: Landmark,
    pub parent: Option<CellId>,
    /// Its place among its siblings.
    pub rank: u32,
    pub work: Work,
    pub contributions: Vec<Contribution>,
    /// The tasks under way in it.
    pub open_tasks: u32,
}

impl TreeMap {
    /// Replaces every cell. Cell `i` gets [`CellId::numbered`]`(i)`, so ids hold from one drawing to
    /// the next as long as the list only grows. The root is first, and parents precede children.
    pub fn redraw(&self, cells: Vec<MeasuredCell>, is_final: bool) {
        let cells = MapCells::measured(cells, is_final);
        *self.cells() = cells;
    }
}
