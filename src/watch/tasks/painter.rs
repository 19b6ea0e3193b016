//! Draws a program's tasks as the workers, timeline and map that our own runs have. Work is
//! counted in microseconds.

use std::{collections::HashMap, sync::Arc};

use super::{EventLog, Nanos, Prefix, Prefixes, ProgramTask, Stretch, Tasks, seconds};
use crate::schedule::{
    CellId, CellLabel, Contribution, Frame, MeasuredCell, NamedWorker, Span, Timeline, TreeMap,
    Work, WorkerKind,
};

/// How finely the map is drawn: the least part of the work that gets a cell, and the most cells.
/// It is coarser while the program runs, when early tasks look larger than they will prove to be.
const LIVE_DETAIL: (f64, usize) = (1.0 / 1024.0, 30_000);
const FINAL_DETAIL: (f64, usize) = (1.0 / 16_384.0, 60_000);
/// Prefixes among the first this many get cells however short their tasks are.
const FEW_PREFIXES: usize = 2_000;
/// A cell keeps the parts of this many workers.
const CONTRIBUTORS: usize = 64;

/// The map and its cells, which keep their ids from one frame to the next.
pub(in crate::watch) struct TaskPainter {
    map: TreeMap,
    /// For each cell, its prefix. Tasks with no name have the root again, as a child of itself.
    mapped: Vec<Prefix>,
    cells: HashMap<Prefix, usize>,
    unnamed_cell: Option<usize>,
}

impl Default for TaskPainter {
    fn default() -> Self {
        let cells = HashMap::from([(Prefix::ROOT, 0)]);
        Self { map: TreeMap::new(), mapped: vec![Prefix::ROOT], cells, unnamed_cell: None }
    }
}

impl TaskPainter {
    pub fn frame(
        &mut self,
        log: &EventLog,
        tasks: &Tasks,
        stretches: Vec<Stretch>,
        is_final: bool,
    ) -> Frame {
        let prefixes = &log.prefixes;
        self.add_cells(prefixes, &tasks.list, if is_final { FINAL_DETAIL } else { LIVE_DETAIL });
        let cell_of = self.nearest_cells(prefixes);
        let cell_of = |task: &ProgramTask| cell_of[task.prefix.index()] as usize;
        let mut cells = self.empty_cells(prefixes);
        let mut workers: Vec<NamedWorker> = (log.workers.iter())
            .map(|name| NamedWorker { name: shown_name(name), ..NamedWorker::default() })
            .collect();
        let mut latest: Vec<Option<&ProgramTask>> = vec![None; workers.len()];
        for task in &tasks.list {
            let worker = usize::from(task.worker);
            let work = work_of(task);
            let totals = &mut workers[worker].totals;
            totals.nodes = totals.nodes.saturating_add(work.nodes);
            totals.found += work.found;
            totals.busy += seconds(task.own_time);
            totals.tasks += u64::from(task.has_ended());
            credit(&mut cells[cell_of(task)], Contribution { worker, work });
            if !task.has_ended() && !is_final {
                cells[cell_of(task)].open_tasks += 1;
                workers[worker].place = Some(CellId::numbered(cell_of(task)));
            }
            if !task.has_ended() || latest[worker].is_none_or(ProgramTask::has_ended) {
                latest[worker] = Some(task);
            }
        }
        for (worker, task) in workers.iter_mut().zip(latest).filter(|_| prefixes.has_board()) {
            worker.totals.position =
                task.map(|task| prefixes.queens(task.prefix)).unwrap_or_default();
        }
        self.add_up(&mut cells, prefixes);
        self.map.redraw(cells, is_final);
        Frame {
            kind: WorkerKind::Named,
            seconds: tasks.extent(),
            is_final,
            timeline: Some(timeline(&tasks.list, stretches, workers.len(), cell_of)),
            workers,
            map: Some(self.map.clone()),
        }
    }

    fn add_cells(
        &mut self,
        prefixes: &Prefixes,
        tasks: &[ProgramTask],
        (least_share, most_cells): (f64, usize),
    ) {
        if self.unnamed_cell.is_none() && !tasks.iter().all(ProgramTask::is_named) {
            self.unnamed_cell = Some(self.mapped.len());
            self.mapped.push(Prefix::ROOT);
        }
        let mut times = vec![0.0; prefixes.len()];
        tasks.iter().for_each(|task| times[task.prefix.index()] += seconds(task.own_time));
        for prefix in prefixes.all().rev() {
            prefixes
                .parent(prefix)
                .inspect(|parent| times[parent.index()] += times[prefix.index()]);
        }
        let least_time = least_share * times[Prefix::ROOT.index()];
        let is_worth_a_cell = |prefix: &Prefix| {
            let time = times[prefix.index()];
            prefixes.len() <= FEW_PREFIXES || (time > 0.0 && time >= least_time)
        };
        // New cells join the list that is being walked, so wide cells come before deep ones.
        let mut next = 0;
        while let Some(&parent) = self.mapped.get(next) {
            for child in prefixes.children(parent).filter(is_worth_a_cell) {
                if self.mapped.len() < most_cells && !self.cells.contains_key(&child) {
                    self.cells.insert(child, self.mapped.len());
                    self.mapped.push(child);
                }
            }
            next += 1;
        }
    }

    /// For each prefix, the cell in which its tasks are booked: its own, or the nearest above.
    fn nearest_cells(&self, prefixes: &Prefixes) -> Vec<u32> {
        let mut nearest = vec![0; prefixes.len()];
        self.cells.iter().for_each(|(prefix, &cell)| nearest[prefix.index()] = cell as u32);
        for prefix in prefixes.all() {
            if let Some(parent) = prefixes.parent(prefix).filter(|_| nearest[prefix.index()] == 0) {
                nearest[prefix.index()] = nearest[parent.index()];
            }
        }
        nearest[Prefix::ROOT.index()] = self.unnamed_cell.unwrap_or(0) as u32;
        nearest
    }

    fn parent_cell(&self, cell: usize, prefixes: &Prefixes) -> Option<usize> {
        (cell > 0)
            .then(|| prefixes.parent(self.mapped[cell]).map_or(0, |parent| self.cells[&parent]))
    }

    fn empty_cells(&self, prefixes: &Prefixes) -> Vec<MeasuredCell> {
        let region = |name: String| CellLabel::Region(Arc::new(name));
        let cell = |(cell, &prefix): (usize, &Prefix)| {
            let queen = prefixes.last_queen(prefix);
            let label = match prefix {
                Prefix::ROOT if cell == 0 => region("the whole run".to_owned()),
                Prefix::ROOT => region("tasks with no name".to_owned()),
                _ if prefixes.has_board() => CellLabel::Choice(queen),
                _ => region(prefixes.name(prefix)),
            };
            MeasuredCell {
                label,
                parent: self.parent_cell(cell, prefixes).map(CellId::numbered),
                rank: (queen.row << 8 | queen.column) as u32,
                work: Work::default(),
                contributions: Vec::new(),
                open_tasks: 0,
            }
        };
        self.mapped.iter().enumerate().map(cell).collect()
    }

    /// Adds each cell's figures to those above it.
    fn add_up(&self, cells: &mut [MeasuredCell], prefixes: &Prefixes) {
        for number in (1..cells.len()).rev() {
            let (above, rest) = cells.split_at_mut(number);
            let cell = &rest[0];
            let parent = &mut above[self.parent_cell(number, prefixes).unwrap_or(0)];
            parent.open_tasks += cell.open_tasks;
            add_work(&mut parent.work, cell.work);
            cell.contributions.iter().for_each(|&part| add_contribution(parent, part));
        }
    }
}

/// A bare number would not read as a worker.
pub(crate) fn shown_name(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("worker {name}")
    } else {
        name.to_owned()
    }
}

/// The solutions of an outer task are those of its inner ones again, so only the innermost count.
fn work_of(task: &ProgramTask) -> Work {
    let found = task.solutions.get().filter(|_| !task.has_subtasks).unwrap_or(0).max(0);
    Work { nodes: microseconds(task.own_time), found: found as u128 }
}

/// Rounded up, so that the shortest task still has a width.
fn microseconds(time: Nanos) -> u64 {
    (time as u64).div_ceil(1000)
}

fn credit(cell: &mut MeasuredCell, part: Contribution) {
    add_work(&mut cell.work, part.work);
    add_contribution(cell, part);
}

fn add_contribution(cell: &mut MeasuredCell, part: Contribution) {
    let has_room = cell.contributions.len() < CONTRIBUTORS;
    match cell.contributions.iter_mut().find(|known| known.worker == part.worker) {
        Some(known) => add_work(&mut known.work, part.work),
        None if has_room => cell.contributions.push(part),
        None => {}
    }
}

/// Times are the program's word, and may be too large to add up.
fn add_work(sum: &mut Work, more: Work) {
    *sum = Work { nodes: sum.nodes.saturating_add(more.nodes), found: sum.found + more.found };
}

fn timeline(
    tasks: &[ProgramTask],
    mut stretches: Vec<Stretch>,
    lanes: usize,
    cell_of: impl Fn(&ProgramTask) -> usize,
) -> Timeline {
    let timeline = Timeline::new(lanes);
    stretches.sort_unstable_by_key(|stretch| stretch.start);
    let mut lane_ends = vec![0; lanes];
    for stretch in stretches {
        let task = &tasks[stretch.task as usize];
        let lane = usize::from(task.worker);
        // Tasks overlap on one lane only if they moved, or if threads share a name.
        let start = stretch.start.max(lane_ends[lane]);
        if start < stretch.end {
            lane_ends[lane] = stretch.end;
            let span = Span {
                start: seconds(start),
                end: seconds(stretch.end),
                busy: seconds(stretch.end - start),
                tasks: u64::from(stretch.start == task.start),
                nodes: microseconds(stretch.end - start),
                found: u64::try_from(work_of(task).found).unwrap_or(u64::MAX),
                cell: Some(CellId::numbered(cell_of(task))),
                ..Span::default()
            };
            timeline.record(lane, span);
        }
    }
    timeline
}
