//! The map of a run: its tree of tasks, with the work of each subtree and who did it, in bounded
//! memory.
//!
//! The tree view and the flame graph draw it. Its nodes are called *cells*. The root is the whole
//! run, its children are the jobs, and below those come tasks and the queens that they place. A
//! cell is made when a task is numbered, split or searched, down to a least share of the run. Work
//! below that is added to the nearest cell above it, so the sums are exact at any size.

mod cells;
mod label;
mod locate;
mod measured;
mod work;
mod writer;

use std::sync::Arc;

pub(crate) use cells::{CellId, Contribution, MapCells};
pub(crate) use label::{BoardOverlay, CellLabel, ChoiceWork, Region};
pub(super) use locate::TaskLabels;
pub(crate) use measured::MeasuredCell;
use parking_lot::{Mutex, MutexGuard};
pub(crate) use work::Work;
pub(crate) use writer::CellShare;
pub(super) use writer::MapWriter;

use super::{Cancelled, Control};

/// Clones share the cells.
#[derive(Clone)]
pub(crate) struct TreeMap(Arc<Mutex<MapCells>>);

impl TreeMap {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(MapCells::new())))
    }

    /// Workers wait while the guard lives, so keep it short.
    pub fn cells(&self) -> MutexGuard<'_, MapCells> {
        self.0.lock()
    }

    /// A cell for a job of `tasks` numbered tasks that is `share` of the run.
    pub(super) fn add_job(
        &self,
        region: Option<Arc<dyn Region>>,
        tasks: u64,
        share: f64,
    ) -> Option<CellId> {
        let mut cells = self.cells();
        let job =
            cells.add_job(region.map_or(CellLabel::Tasks(0..tasks), CellLabel::Region), share)?;
        cells.cell_mut(job).tasks = 0..tasks;
        if tasks == 0 {
            cells.record(job, 0, Work::default(), cells::JOB_UNITS);
        }
        Some(job)
    }

    pub(super) fn close(&self) {
        self.cells().close();
    }

    /// Gives a finished cell without children its children, by searching its subtree again.
    pub fn deepen(&self, id: CellId, control: Arc<Control>) -> Result<(), Cancelled> {
        let Some(path) = SearchPath::to(&self.cells(), id) else { return Ok(()) };
        let measured = path.region.measure_choices(&path.choices, control)?.unwrap_or_default();
        let mut cells = self.cells();
        // A cell that was shared with another process holds only a part of its subtree.
        let nodes: u64 = measured.iter().map(|choice| choice.work.nodes).sum();
        let is_whole = (nodes..=nodes + 1).contains(&cells[id].work.nodes);
        if is_whole && cells[id].children.is_empty() {
            let sole_worker = match cells[id].contributions[..] {
                [only] => Some(only.worker),
                _ => None,
            };
            for ChoiceWork { choice, work } in measured {
                let child = cells.add_child(id, CellLabel::Choice(choice), 0);
                let child = cells.cell_mut(child);
                child.work = work;
                child.contributions.extend(sole_worker.map(|worker| Contribution { worker, work }));
            }
        }
        Ok(())
    }
}

/// The way to a node of a search.
struct SearchPath {
    region: Arc<dyn Region>,
    choices: Vec<crate::board::Square>,
}

impl SearchPath {
    fn to(cells: &MapCells, id: CellId) -> Option<Self> {
        let is_leaf =
            cells[id].children.is_empty() && matches!(cells[id].label, CellLabel::Choice(_));
        if !is_leaf || !cells.is_done(id) {
            return None;
        }
        let mut choices = Vec::new();
        for id in cells.lineage(id) {
            match &cells[id].label {
                CellLabel::Choice(square) => choices.insert(0, *square),
                CellLabel::Region(region) => return Some(Self { region: region.clone(), choices }),
                CellLabel::Rest | CellLabel::Tasks(_) => {}
            }
        }
        None
    }
}
