//! A map of work that was measured elsewhere, drawn whole and not task by task.

use super::{CellId, Contribution, Landmark, MapCells, TreeMap, Work};
use crate::board::Square;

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

    /// The cell that `choices` lead to from the root. Cells that are missing on the way are added,
    /// with no work in them.
    pub fn cell_at(&self, choices: &[Square]) -> CellId {
        let cells = &mut *self.cells();
        choices.iter().fold(CellId::ROOT, |parent, &square| {
            let choice = |child: CellId| match cells[child].landmark {
                Landmark::Choice(square) => Some(square),
                _ => None,
            };
            let children = &cells[parent].children;
            if let Some(&child) = children.iter().find(|&&child| choice(child) == Some(square)) {
                return child;
            }
            let place = children.partition_point(|&child| choice(child) < Some(square));
            let child = cells.add_child(parent, Landmark::Choice(square), 0);
            cells.cell_mut(parent).children[place..].rotate_right(1);
            child
        })
    }
}
