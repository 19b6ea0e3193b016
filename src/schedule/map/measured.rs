//! A map of work that was measured elsewhere, such as in a watched program. It is built whole, and
//! not task by task.

use super::{CellId, CellLabel, Contribution, MapCells, TreeMap, Work, cells::MapCell};
use crate::board::Square;

/// The part of the run that a cell with a task under way is given as still to come. Nobody knows
/// the true part, but a cell needs some to count as unfinished.
const OPEN_SHARE: f64 = 1e-5;

/// One cell with all its figures, those of the cells below it included.
pub(crate) struct MeasuredCell {
    pub label: CellLabel,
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
    pub fn redraw(&self, measured: Vec<MeasuredCell>, is_final: bool) {
        let mut cells = MapCells::empty(if is_final { 0.0 } else { OPEN_SHARE });
        let ranks: Vec<u32> = measured.iter().map(|cell| cell.rank).collect();
        for MeasuredCell { label, parent, work, contributions, open_tasks, .. } in measured {
            let share = OPEN_SHARE * f64::from(open_tasks);
            let mut cell = MapCell::new(label, parent, share, open_tasks.into());
            cell.work = work;
            cell.contributions = contributions;
            cells.push(cell);
        }
        for id in (0..ranks.len()).map(CellId::numbered) {
            cells.cell_mut(id).children.sort_by_key(|child| ranks[child.0 as usize]);
        }
        *self.cells() = cells;
    }

    /// The cell that `choices` lead to from the root. Cells that are missing on the way are added,
    /// with no work in them.
    pub fn cell_at(&self, choices: &[Square]) -> CellId {
        let cells = &mut *self.cells();
        choices.iter().fold(CellId::ROOT, |parent, &square| {
            let choice = |child: CellId| match cells[child].label {
                CellLabel::Choice(square) => Some(square),
                _ => None,
            };
            let children = &cells[parent].children;
            if let Some(&child) = children.iter().find(|&&child| choice(child) == Some(square)) {
                return child;
            }
            let place = children.partition_point(|&child| choice(child) < Some(square));
            let child = cells.add_child(parent, CellLabel::Choice(square), 0);
            cells.cell_mut(parent).children[place..].rotate_right(1);
            child
        })
    }
}
