//! A program's tasks: read from event lines, paired, and measured without counting any time twice.
//!
//! A task's own time is its length less the time in which a task inside it runs. One task is inside
//! another if its first queens continue the other's, or if it begins and ends within the other on
//! the same worker. The work is the sum of the own times, and the span is their longest chain from
//! a task down through the tasks that continue it.

mod lines;
mod log;
mod painter;
mod prefixes;

use std::cmp::Reverse;

pub(super) use lines::{LineReader, MAX_FILE_BYTES, TOO_LARGE};
pub(super) use log::{Edge, EventLog, MAX_WORKERS, TaskCount, TaskEvent, nanos, worker_name};
pub(super) use painter::TaskPainter;
pub(crate) use painter::shown_name;
pub(crate) use prefixes::queens_name;
pub(super) use prefixes::{Prefix, Prefixes};

use crate::lab::WorkSpan;

pub(super) type Nanos = i64;

/// Traces round a beginning and a length apart, so an inner task may seem to end this much late.
const ROUNDING: Nanos = 1_000;

pub(super) fn seconds(time: Nanos) -> f64 {
    time as f64 / 1e9
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(super) enum TaskState {
    Finished,
    /// It ended on another worker than it began on.
    Moved,
    /// It ended, but has no beginning before its end.
    Untimed,
    Unfinished,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ProgramTask {
    /// The one that ended it.
    pub worker: u16,
    pub prefix: Prefix,
    pub start: Nanos,
    pub end: Nanos,
    pub own_time: Nanos,
    pub solutions: TaskCount,
    pub state: TaskState,
    /// Whether other tasks do part of it: those that continue its queens, or if it has no name,
    /// those within it.
    pub has_subtasks: bool,
}

impl ProgramTask {
    pub fn new(worker: u16, prefix: Prefix, start: Nanos, end: Nanos) -> Self {
        Self {
            worker,
            prefix,
            start,
            end,
            own_time: 0,
            solutions: TaskCount::UNKNOWN,
            state: TaskState::Finished,
            has_subtasks: false,
        }
    }

    pub fn is_named(&self) -> bool {
        self.prefix != Prefix::ROOT
    }

    pub fn has_ended(&self) -> bool {
        self.state != TaskState::Unfinished
    }
}

/// An unbroken part of a task's own time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub task: u32,
    pub start: Nanos,
    pub end: Nanos,
}

/// Tasks in the order in which they began, on a clock that starts with the first.
#[derive(Default)]
pub(super) struct Tasks {
    pub list: Vec<ProgramTask>,
    /// The seconds of the longest chain.
    pub span: f64,
}

impl Tasks {
    /// Gives each of `list` its own time, and returns the stretches that make those up.
    pub fn measure(mut list: Vec<ProgramTask>, prefixes: &Prefixes) -> (Self, Vec<Stretch>) {
        let origin = list.iter().map(|task| task.start).min().unwrap_or(0);
        for task in &mut list {
            task.start -= origin;
            task.end -= origin;
        }
        list.sort_unstable_by_key(|task| (task.start, Reverse(task.end), task.prefix, task.worker));
        let mut nesting = Nesting::new(&mut list);
        let enclosers = nesting.subtract_inner_tasks(prefixes);
        let stretches = nesting.stretches;
        let span = longest_chain(&list, &enclosers, prefixes);
        (Self { list, span }, stretches)
    }

    pub fn work(&self) -> f64 {
        self.list.iter().map(|task| seconds(task.own_time)).sum()
    }

    /// From the first beginning to the last end.
    pub fn extent(&self) -> f64 {
        seconds(self.list.iter().map(|task| task.end).max().unwrap_or(0))
    }

    /// `None` if the tasks took no time.
    pub fn work_span(&self, workers: usize) -> Option<WorkSpan> {
        let own_times: Vec<f64> = self.list.iter().map(|task| seconds(task.own_time)).collect();
        (self.span > 0.0)
            .then(|| WorkSpan::new(&own_times, self.work(), self.span, workers, self.extent()))
    }
}

/// Takes the time of inner tasks out of outer ones, in one pass in the order of beginnings.
struct Nesting<'a> {
    tasks: &'a mut [ProgramTask],
    /// For each task, the time up to which it has been divided into its own and others'.
    settled: Vec<Nanos>,
    stretches: Vec<Stretch>,
}

impl<'a> Nesting<'a> {
    fn new(tasks: &'a mut [ProgramTask]) -> Self {
        let settled = tasks.iter().map(|task| task.start).collect();
        Self { tasks, settled, stretches: Vec::new() }
    }

    /// Returns, for each task, the innermost one on its worker that it lies within.
    fn subtract_inner_tasks(&mut self, prefixes: &Prefixes) -> Vec<Option<u32>> {
        let mut latest_at: Vec<Option<u32>> = vec![None; prefixes.len()];
        let mut stacks: Vec<Vec<u32>> = vec![Vec::new(); MAX_WORKERS];
        let mut enclosers = Vec::with_capacity(self.tasks.len());
        for number in 0..self.tasks.len() as u32 {
            let task = self.tasks[number as usize];
            let mut encloser = None;
            if task.state != TaskState::Moved && task.start < task.end {
                let stack = &mut stacks[usize::from(task.worker)];
                let is_outlasted = |outer: &mut u32| {
                    let end = self.tasks[*outer as usize].end;
                    end + ROUNDING < task.end || end <= task.start
                };
                while stack.pop_if(is_outlasted).is_some() {}
                encloser = stack.last().copied();
                stack.push(number);
            }
            for outer in
                prefixes.lineage(task.prefix).skip(1).filter_map(|above| latest_at[above.index()])
            {
                self.subtract(outer, &task);
                self.tasks[outer as usize].has_subtasks = true;
            }
            if let Some(outer) = encloser {
                self.subtract(outer, &task);
                let outer = &mut self.tasks[outer as usize];
                outer.has_subtasks |= !outer.is_named();
            }
            latest_at[task.prefix.index()] = Some(number);
            enclosers.push(encloser);
        }
        for number in 0..self.tasks.len() {
            self.own_until(number as u32, self.tasks[number].end);
        }
        enclosers
    }

    fn subtract(&mut self, outer: u32, inner: &ProgramTask) {
        self.own_until(outer, inner.start.min(self.tasks[outer as usize].end));
        let settled = &mut self.settled[outer as usize];
        *settled = inner.end.max(*settled);
    }

    /// Books the unsettled time of `task` before `end` as its own.
    fn own_until(&mut self, task: u32, end: Nanos) {
        let start = self.settled[task as usize];
        if start < end {
            self.tasks[task as usize].own_time += end - start;
            self.settled[task as usize] = end;
            self.stretches.push(Stretch { task, start, end });
        }
    }
}

/// Named tasks form chains by their first queens. A task with no name leads to those within it.
fn longest_chain(tasks: &[ProgramTask], enclosers: &[Option<u32>], prefixes: &Prefixes) -> f64 {
    let mut from_prefix = vec![0.0_f64; prefixes.len()];
    for task in tasks.iter().filter(|task| task.is_named()) {
        let longest = &mut from_prefix[task.prefix.index()];
        *longest = longest.max(seconds(task.own_time));
    }
    for prefix in prefixes.all().rev() {
        let below = prefixes.children(prefix).map(|child| from_prefix[child.index()]);
        from_prefix[prefix.index()] += below.fold(0.0, f64::max);
    }
    let mut span = from_prefix[Prefix::ROOT.index()];
    let mut within = vec![0.0_f64; tasks.len()];
    for (number, task) in tasks.iter().enumerate().rev() {
        let chain = if task.is_named() {
            from_prefix[task.prefix.index()]
        } else {
            seconds(task.own_time) + within[number]
        };
        if let Some(outer) = enclosers[number] {
            within[outer as usize] = within[outer as usize].max(chain);
        }
        span = span.max(chain);
    }
    span
}

#[cfg(test)]
pub(super) mod tests;
