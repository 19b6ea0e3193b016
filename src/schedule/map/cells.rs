//! The cells of the map, and the sums that run up through them.

use std::{
    ops::{Index, Range},
    sync::Arc,
};

use itertools::Itertools;

use super::{BoardOverlay, CellLabel, Work};

/// A job is divided into this many whole units of progress, so that the parts of a cell add up
/// exactly.
pub(super) const JOB_UNITS: u64 = 1 << 62;
/// No cell is divided once there are this many, which bounds the memory.
const MOST_CELLS: usize = 60_000;
/// New jobs still get a cell each, until there are this many.
const MOST_WITH_JOBS: usize = 70_000;
/// No cell is divided into children with less than this share of the run, unless it is a job.
const LEAST_SHARE: f64 = 1.0 / 16_384.0;
/// A cell with less than this share of the run keeps the parts of its first few workers only.
const WIDE_SHARE: f64 = 1.0 / 256.0;
const FEW_WORKERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CellId(pub(in crate::schedule) u32);

impl CellId {
    /// The whole run.
    pub const ROOT: Self = Self(0);

    /// The id of a measured cell, by its place in the list.
    pub fn numbered(number: usize) -> Self {
        Self(number as u32)
    }
}

/// One worker's part of a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contribution {
    pub worker: usize,
    pub work: Work,
}

/// A subtree of the run.
pub(crate) struct MapCell {
    pub label: CellLabel,
    pub parent: Option<CellId>,
    pub children: Vec<CellId>,
    /// What has been done in it and below it.
    pub work: Work,
    pub contributions: Vec<Contribution>,
    /// The worker that this cell's task was stolen from.
    pub stolen_from: Option<usize>,
    /// The part of the run that it was expected to be.
    share: f64,
    /// This cell's part of its job's [`JOB_UNITS`].
    pub(super) units: u64,
    units_done: u64,
    /// The numbered tasks in it, while it may still be divided by them.
    pub(super) tasks: Range<u64>,
}

impl MapCell {
    pub(super) fn new(label: CellLabel, parent: Option<CellId>, share: f64, units: u64) -> Self {
        Self {
            label,
            parent,
            children: Vec::new(),
            work: Work::default(),
            contributions: Vec::new(),
            stolen_from: None,
            share,
            units,
            units_done: 0,
            tasks: 0..0,
        }
    }

    /// The worker that has done most of it.
    pub fn main_worker(&self) -> Option<usize> {
        self.contributions.iter().max_by_key(|part| part.work.nodes).map(|part| part.worker)
    }

    fn credit(&mut self, worker: usize, work: Work) {
        self.work += work;
        let has_room = self.share >= WIDE_SHARE || self.contributions.len() < FEW_WORKERS;
        match self.contributions.iter_mut().find(|part| part.worker == worker) {
            Some(part) => part.work += work,
            None if has_room => {
                self.contributions.reserve_exact(1);
                self.contributions.push(Contribution { worker, work });
            }
            None => {}
        }
    }
}

pub(crate) struct MapCells {
    cells: Vec<MapCell>,
    /// The part of the run that no job has claimed yet.
    share_to_come: f64,
}

impl Index<CellId> for MapCells {
    type Output = MapCell;

    fn index(&self, id: CellId) -> &MapCell {
        &self.cells[id.0 as usize]
    }
}

impl MapCells {
    pub(super) fn new() -> Self {
        let whole = CellLabel::Region(Arc::new("the whole run".to_owned()));
        Self { cells: vec![MapCell::new(whole, None, 1.0, 0)], share_to_come: 1.0 }
    }

    /// Without even a root, which must be the first cell that is pushed.
    pub(super) fn empty(share_to_come: f64) -> Self {
        Self { cells: Vec::new(), share_to_come }
    }

    pub(super) fn cell_mut(&mut self, id: CellId) -> &mut MapCell {
        &mut self.cells[id.0 as usize]
    }

    /// Whether `id` can be looked up. One from another map may not be.
    pub fn contains(&self, id: CellId) -> bool {
        (id.0 as usize) < self.cells.len()
    }

    /// `id`, its parent and so on up to the root.
    pub fn lineage(&self, id: CellId) -> impl Iterator<Item = CellId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// Whether the cell is a *bundle*: one that only holds siblings that were split off as one
    /// task.
    pub fn is_bundle(&self, id: CellId) -> bool {
        matches!(self[id].label, CellLabel::Rest) && !self[id].children.is_empty()
    }

    /// The cells one level below `id`, looking through bundles.
    pub fn branches(&self, id: CellId) -> Vec<CellId> {
        let mut branches = Vec::new();
        for &child in &self[id].children {
            if self.is_bundle(child) {
                branches.extend(self.branches(child));
            } else {
                branches.push(child);
            }
        }
        branches
    }

    /// The cells above `id` other than bundles, the nearest first.
    pub fn ancestors(&self, id: CellId) -> impl Iterator<Item = CellId> {
        self.lineage(id).skip(1).filter(|&above| !self.is_bundle(above))
    }

    /// The worker that `id` was stolen from, or its bundle was if `id` comes first in that.
    pub fn victim(&self, id: CellId) -> Option<usize> {
        let bundle = self[id]
            .parent
            .filter(|&parent| self.is_bundle(parent) && self[parent].children[0] == id);
        self[id].stolen_from.or_else(|| self.victim(bundle?))
    }

    /// The highest cell that has more than one child, or may yet have.
    pub fn top(&self) -> CellId {
        let mut top = CellId::ROOT;
        while let [only] = self[top].children[..]
            && (top != CellId::ROOT || self.share_to_come < 1e-6)
            && !matches!(self[only].label, CellLabel::Choice(_))
        {
            top = only;
        }
        top
    }

    /// Whether all the work in `id` is done, so that its figures are final.
    pub fn is_done(&self, id: CellId) -> bool {
        match self[id].parent {
            Some(_) => self[id].units_done == self[id].units,
            None => {
                self.share_to_come == 0.0 && self[id].children.iter().all(|&job| self.is_done(job))
            }
        }
    }

    /// The part of the run that is still to be done in `id`, by the sizes that were expected.
    pub fn share_left(&self, id: CellId) -> f64 {
        let cell = &self[id];
        match cell.parent {
            Some(_) => {
                cell.share * (cell.units - cell.units_done) as f64 / cell.units.max(1) as f64
            }
            None => {
                self.share_to_come
                    + cell.children.iter().map(|&job| self.share_left(job)).sum::<f64>()
            }
        }
    }

    /// What to draw on the board for `id`: every queen chosen on the way down, over the nearest
    /// region above that draws something.
    pub fn overlay(&self, id: CellId) -> BoardOverlay {
        let mut choices = Vec::new();
        let mut overlay = BoardOverlay::default();
        for id in self.lineage(id) {
            match &self[id].label {
                CellLabel::Choice(square) => choices.push(*square),
                CellLabel::Region(region) if overlay == BoardOverlay::default() => {
                    overlay = region.overlay()
                }
                CellLabel::Region(_) | CellLabel::Rest | CellLabel::Tasks(_) => {}
            }
        }
        overlay.chosen.extend(choices.into_iter().rev());
        overlay
    }

    /// The queens of `id` by name, such as `c8 a7`, or else the cell's own name. The board has
    /// `rows` rows.
    pub fn title(&self, id: CellId, rows: usize) -> String {
        match &self[id].label {
            CellLabel::Choice(_) => {
                self.overlay(id).chosen.iter().map(|queen| queen.name(rows)).join(" ")
            }
            label => label.name(rows),
        }
    }

    /// What the region around `id` has to say about its figures.
    pub fn remark(&self, id: CellId) -> Option<String> {
        self.lineage(id).find_map(|id| match &self[id].label {
            CellLabel::Region(region) => region.remark(),
            CellLabel::Choice(_) | CellLabel::Rest | CellLabel::Tasks(_) => None,
        })
    }

    /// A cell for a job that is `share` of the run, unless the map is full.
    pub(super) fn add_job(&mut self, label: CellLabel, share: f64) -> Option<CellId> {
        self.share_to_come = (self.share_to_come - share).max(0.0);
        (self.cells.len() < MOST_WITH_JOBS)
            .then(|| self.push(MapCell::new(label, Some(CellId::ROOT), share, JOB_UNITS)))
    }

    /// No more jobs will come.
    pub(super) fn close(&mut self) {
        self.share_to_come = 0.0;
    }

    /// Whether `id` is worth dividing into `children` cells, and there is room for them.
    pub(super) fn may_divide(&self, id: CellId, children: usize) -> bool {
        let is_job = self[id].parent == Some(CellId::ROOT);
        let is_large = self[id].share >= LEAST_SHARE * children as f64;
        (is_job || is_large) && self.cells.len() + children <= MOST_CELLS
    }

    /// A child with `units` of its parent's units.
    pub(super) fn add_child(&mut self, parent: CellId, label: CellLabel, units: u64) -> CellId {
        let share = self[parent].share * units as f64 / self[parent].units.max(1) as f64;
        self.push(MapCell::new(label, Some(parent), share, units))
    }

    pub(super) fn push(&mut self, cell: MapCell) -> CellId {
        let id = CellId(self.cells.len() as u32);
        if let Some(parent) = cell.parent {
            self.cell_mut(parent).children.push(id);
        }
        self.cells.push(cell);
        id
    }

    /// Adds `work` by `worker`, and `units` that are now done, to `id` and all above it.
    pub(super) fn record(&mut self, id: CellId, worker: usize, work: Work, units: u64) {
        let mut next = Some(id);
        while let Some(id) = next {
            let cell = self.cell_mut(id);
            if work != Work::default() {
                cell.credit(worker, work);
            }
            if cell.parent.is_some() {
                cell.units_done += units;
            }
            next = cell.parent;
        }
    }
}
