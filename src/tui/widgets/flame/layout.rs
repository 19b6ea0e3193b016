//! Shares the columns of a flame graph out among the cells of a map.

use std::{collections::HashSet, ops::Range};

use crate::schedule::{CellId, MapCells, Snapshot};

/// What a column of the graph stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum ColumnState {
    /// Work that is still to be done, so its width is an estimate.
    #[default]
    ToCome,
    /// Measured work, with the worker that did it if that is on record.
    Done(Option<usize>),
}

/// A cell that is wide enough to see.
pub(super) struct Block {
    pub cell: CellId,
    pub level: usize,
    pub columns: Range<usize>,
}

/// A point of the graph.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub level: usize,
    pub column: usize,
}

/// Where a worker is now.
pub(super) struct WorkerMark {
    pub worker: usize,
    pub column: usize,
}

/// The work in a cell.
#[derive(Clone, Copy)]
struct Load {
    nodes: f64,
    /// An estimate of the nodes to come.
    to_come: f64,
    found: f64,
}

impl Load {
    fn width(self) -> f64 {
        self.nodes + self.to_come
    }

    fn without(self, part: Self) -> Self {
        Self {
            nodes: (self.nodes - part.nodes).max(0.0),
            to_come: (self.to_come - part.to_come).max(0.0),
            found: (self.found - part.found).max(0.0),
        }
    }
}

/// The nodes that the whole run would have, at the rate of the part that is done.
pub(in crate::tui) fn expected_nodes(cells: &MapCells) -> f64 {
    let done = 1.0 - cells.share_left(CellId::ROOT);
    cells[CellId::ROOT].work.nodes.max(1) as f64 / done.max(1e-6)
}

#[derive(Default)]
pub(super) struct FlameLayout {
    pub work: Vec<ColumnState>,
    /// The solutions in each column.
    pub found: Vec<f64>,
    /// Each parent comes before its children.
    pub blocks: Vec<Block>,
    pub steals: Vec<Point>,
    pub faults: Vec<Point>,
    pub worker_marks: Vec<WorkerMark>,
    /// Where the cursor's cell begins, however narrow it is.
    pub cursor: Option<Point>,
}

impl FlameLayout {
    /// `root` is on level 0, and fills all `columns`.
    pub fn new(
        cells: &MapCells,
        run: &Snapshot,
        root: CellId,
        cursor: Option<CellId>,
        faults: &[CellId],
        columns: usize,
    ) -> Self {
        let places =
            run.workers.iter().filter_map(|worker| worker.place).chain(faults.iter().copied());
        let mut builder = LayoutBuilder {
            cells,
            run,
            cursor,
            faults: faults.iter().copied().collect(),
            sought: places.chain(cursor).flat_map(|cell| cells.lineage(cell)).collect(),
            expected_nodes: expected_nodes(cells),
            columns_per_node: 0.0,
            layout: Self {
                work: vec![ColumnState::ToCome; columns],
                found: vec![0.0; columns],
                ..Self::default()
            },
        };
        let load = builder.load(root);
        if load.width() > 0.0 && columns > 0 {
            builder.columns_per_node = columns as f64 / load.width();
            builder.lay(root, load, 0.0, 0);
        }
        builder.layout
    }

    pub fn levels(&self) -> usize {
        self.blocks.iter().map(|block| block.level + 1).max().unwrap_or(0)
    }
}

/// Walks the map, and gives each cell its columns. A column belongs to whatever lies at its middle.
struct LayoutBuilder<'a> {
    cells: &'a MapCells,
    run: &'a Snapshot,
    cursor: Option<CellId>,
    faults: HashSet<CellId>,
    /// The cells on the way to the cursor, workers and faults, which are visited however narrow they are.
    sought: HashSet<CellId>,
    expected_nodes: f64,
    columns_per_node: f64,
    layout: FlameLayout,
}

impl LayoutBuilder<'_> {
    fn load(&self, id: CellId) -> Load {
        let work = self.cells[id].work;
        let to_come = self.cells.share_left(id) * self.expected_nodes;
        Load { nodes: work.nodes as f64, to_come, found: work.found as f64 }
    }

    /// The columns whose middles lie within `nodes` from `start`.
    fn columns(&self, start: f64, nodes: f64) -> Range<usize> {
        let edge = |x: f64| (x.round() as usize).min(self.layout.work.len());
        edge(start)..edge(start + nodes * self.columns_per_node)
    }

    fn column(&self, x: f64) -> usize {
        (x as usize).min(self.layout.work.len() - 1)
    }

    fn lay(&mut self, id: CellId, load: Load, start: f64, level: usize) {
        let cells = self.cells;
        let columns = self.columns(start, load.width());
        let is_visible = !columns.is_empty();
        let point =
            Point { level, column: if is_visible { columns.start } else { self.column(start) } };
        if self.faults.contains(&id) {
            self.layout.faults.push(point);
        }
        if cells[id].stolen_from.is_some() {
            self.layout.steals.push(point);
        }
        if self.cursor == Some(id) {
            self.layout.cursor = Some(point);
        }
        let is_bundle = cells.is_bundle(id);
        if is_visible && !is_bundle {
            self.layout.blocks.push(Block { cell: id, level, columns });
        }
        let mut own = load;
        let mut x = start;
        let children = &cells[id].children;
        if !children.is_empty() && (is_visible || self.sought.contains(&id)) {
            for &child in children {
                let part = self.load(child);
                self.lay(child, part, x, level + usize::from(!is_bundle));
                x += part.width() * self.columns_per_node;
                own = own.without(part);
            }
        }
        self.fill(id, own, x);
    }

    /// Lays out what `id` holds besides the children that were laid: first what is done, by worker.
    fn fill(&mut self, id: CellId, own: Load, start: f64) {
        let cell = &self.cells[id];
        let done = self.columns(start, own.nodes);
        let end = start + own.nodes * self.columns_per_node;
        self.layout.work[done.clone()].fill(ColumnState::Done(cell.main_worker()));
        if cell.children.is_empty() && done.len() > 1 {
            let mut x = start;
            for part in &cell.contributions {
                let nodes = part.work.nodes as f64;
                let columns = self.columns(x, nodes);
                self.layout.work[columns].fill(ColumnState::Done(Some(part.worker)));
                x += nodes * self.columns_per_node;
            }
        }
        if own.found > 0.0 {
            let nearest = self.column(start);
            let columns = if done.is_empty() { nearest..nearest + 1 } else { done };
            let each = own.found / columns.len() as f64;
            self.layout.found[columns].iter_mut().for_each(|found| *found += each);
        }
        if own.to_come > 0.0 && self.sought.contains(&id) {
            let column = self.column(end);
            let workers = self.run.workers.iter().enumerate();
            let here = workers.filter(|(_, worker)| worker.place == Some(id));
            self.layout.worker_marks.extend(here.map(|(worker, _)| WorkerMark { worker, column }));
        }
    }
}
