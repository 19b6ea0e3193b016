//! Records one worker's work on the map. To keep the map's lock free, it saves up work until the
//! worker changes cells or reports.

use super::{CellId, CellLabel, TreeMap, Work, cells::JOB_UNITS};

/// A task's place on the map: its cell, and how much of that cell it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellShare {
    pub(in crate::schedule) cell: CellId,
    /// The part of the cell that is done when the task is.
    pub(super) units: u64,
    /// Whether the task has the cell to itself, and so may divide it.
    pub(super) is_own: bool,
}

impl CellShare {
    /// For a task that has no cell, or a run that has no map.
    pub(in crate::schedule) const NOWHERE: Self = Self::within(CellId::ROOT);

    /// For work that finishes no part of `cell`.
    pub(in crate::schedule) const fn within(cell: CellId) -> Self {
        Self { cell, units: 0, is_own: false }
    }
}

pub(in crate::schedule) struct MapWriter {
    map: TreeMap,
    /// `None` for the emitter, whose work is recorded by the workers that take its tasks.
    worker: Option<usize>,
    cell_share: CellShare,
    /// The worker's totals as far as the map has them.
    recorded: Work,
    /// Units of the current cell that are done and not yet recorded.
    units_done: u64,
}

impl MapWriter {
    pub fn new(map: TreeMap, worker: Option<usize>) -> Self {
        Self {
            map,
            worker,
            cell_share: CellShare::NOWHERE,
            recorded: Work::default(),
            units_done: 0,
        }
    }

    /// The part of its job that the current task is expected to be, if it has a cell to itself.
    pub fn own_share(&self) -> Option<f64> {
        self.cell_share.is_own.then(|| self.cell_share.units as f64 / JOB_UNITS as f64)
    }

    /// Adds what the worker has done, up to `totals`, to the current cell.
    pub fn flush(&mut self, totals: Work) {
        let fresh = Work {
            nodes: totals.nodes - self.recorded.nodes,
            found: totals.found - self.recorded.found,
        };
        let work = if self.worker.is_some() { fresh } else { Work::default() };
        self.recorded = totals;
        let units = std::mem::take(&mut self.units_done);
        if work != Work::default() || units > 0 {
            self.map.cells().record(self.cell_share.cell, self.worker.unwrap_or(0), work, units);
        }
    }

    pub fn move_to(&mut self, cell_share: CellShare, totals: Work) {
        if cell_share.cell != self.cell_share.cell {
            self.flush(totals);
        }
        self.cell_share = cell_share;
    }

    /// Marks the current task as done.
    pub fn complete(&mut self, totals: Work) {
        self.units_done += std::mem::take(&mut self.cell_share.units);
        // A cell of its own shows as finished at once.
        if self.cell_share.is_own {
            self.flush(totals);
        }
    }

    pub fn mark_stolen(&self, from: usize) {
        if self.cell_share.is_own {
            self.map.cells().cell_mut(self.cell_share.cell).stolen_from = Some(from);
        }
    }

    /// Divides the current task's share among `count` smaller tasks, at least one. They get cells
    /// of their own if the map has room.
    pub fn divide(&mut self, count: usize, label: impl Fn(usize) -> CellLabel) -> Vec<CellShare> {
        let CellShare { cell, units, is_own } = self.cell_share;
        self.cell_share = CellShare::within(cell);
        let spare = |place: usize| if place == 0 { units % count as u64 } else { 0 };
        let mut cell_shares: Vec<CellShare> = (0..count)
            .map(|place| CellShare {
                cell,
                units: units / count as u64 + spare(place),
                is_own: false,
            })
            .collect();
        if is_own {
            let mut cells = self.map.cells();
            if cells.may_divide(cell, count) {
                for (place, cell_share) in cell_shares.iter_mut().enumerate() {
                    cell_share.cell = cells.add_child(cell, label(place), cell_share.units);
                    cell_share.is_own = true;
                }
            }
        }
        cell_shares
    }
}
