//! Finds the cell of a numbered task, and makes the cells on the way there.

use std::ops::Range;

use super::{CellId, CellLabel, CellShare, MapCells, TreeMap};

/// Up to this many tasks without labels get a cell each. More are cut into ranges first.
const FEW_TASKS: u64 = 40;
const RANGES: u64 = 12;

/// What a job tells about its numbered tasks.
pub(in crate::schedule) struct TaskLabels<'a> {
    /// The label of a task at a depth below the job.
    pub label: &'a dyn Fn(u64, usize) -> Option<CellLabel>,
    /// A task's expected part of the job.
    pub share: &'a dyn Fn(u64) -> f64,
}

/// Neighbouring tasks that go into one cell.
struct TaskRange {
    label: CellLabel,
    tasks: Range<u64>,
}

impl TreeMap {
    /// The place on the map of task `number` of the job in cell `job`.
    pub(in crate::schedule) fn locate(
        &self,
        job: CellId,
        number: u64,
        labels: &TaskLabels,
    ) -> CellShare {
        let mut cells = self.cells();
        let mut id = job;
        for depth in 0.. {
            if cells[id].children.is_empty() {
                labels.divide(&mut cells, id, depth);
            }
            let children = &cells[id].children;
            let place = children.partition_point(|&child| cells[child].tasks.end <= number);
            match children.get(place) {
                Some(&child) => id = child,
                None => break,
            }
        }
        let cell = &cells[id];
        let tasks = cell.tasks.end - cell.tasks.start;
        let spare = if number == cell.tasks.start { cell.units % tasks } else { 0 };
        CellShare { cell: id, units: cell.units / tasks + spare, is_own: tasks == 1 }
    }
}

impl TaskLabels<'_> {
    fn divide(&self, cells: &mut MapCells, id: CellId, depth: usize) {
        let tasks = cells[id].tasks.clone();

        if !cells.may_divide(id, (tasks.end - tasks.start).min(RANGES) as usize) {
            return;
        }
        let ranges = self.ranges(tasks, depth);
        let weight = |range: &TaskRange| {
            (self.share)(range.tasks.start) * (range.tasks.end - range.tasks.start) as f64
        };
        let mut weight_left: f64 = ranges.iter().map(weight).sum();
        let mut units_left = cells[id].units;
        let last = ranges.len().saturating_sub(1);
        for (place, range) in ranges.into_iter().enumerate() {
            let fair = (units_left as f64 * weight(&range) / weight_left) as u64;
            let units = if place == last { units_left } else { fair.min(units_left) };
            weight_left -= weight(&range);
            units_left -= units;
            let child = cells.add_child(id, range.label, units);
            cells.cell_mut(child).tasks = range.tasks;
        }
    }

    fn ranges(&self, tasks: Range<u64>, depth: usize) -> Vec<TaskRange> {
        let mut ranges = Vec::new();
        let mut start = tasks.start;
        while start < tasks.end
            && let Some(label) = (self.label)(start, depth)
        {
            let end = self.end_of(&label, start..tasks.end, depth);
            ranges.push(TaskRange { label, tasks: start..end });
            start = end;
        }
        if start == tasks.end {
            return ranges;
        }
        let count = tasks.end - tasks.start;
        let length = if count <= FEW_TASKS { 1 } else { count.div_ceil(RANGES) };
        let range = |start: u64| {
            let tasks = start..tasks.end.min(start + length);
            TaskRange { label: CellLabel::Tasks(tasks.clone()), tasks }
        };
        if count == 1 {
            Vec::new()
        } else {
            tasks.clone().step_by(length as usize).map(range).collect()
        }
    }

    /// The first of `tasks` that has another label than the first one's.
    fn end_of(&self, label: &CellLabel, tasks: Range<u64>, depth: usize) -> u64 {
        let mut low = tasks.start + 1;
        let mut high = tasks.end;
        while low < high {
            let middle = low.midpoint(high);
            if (self.label)(middle, depth).is_some_and(|other| other.is_same(label)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
