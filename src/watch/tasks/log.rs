//! The beginnings and ends of tasks as they were read, and their pairing into tasks.

use std::collections::HashMap;

use itertools::{EitherOrBoth, Itertools};

use super::{Nanos, Prefix, Prefixes, ProgramTask, TaskState};
use crate::{board::Board, figures::grouped, format::printable};

/// The most beginnings that are kept, and the most ends.
const MAX_TASKS: usize = 4_000_000;
const MAX_PREFIXES: usize = 2 * MAX_TASKS;
/// Further workers share the last one's lane.
pub(in crate::watch) const MAX_WORKERS: usize = 4096;
/// Times further apart than this, some thirty years, are not of one run.
const MAX_NANOS: f64 = 1e18;
/// A task's count stays below this, so that all of them can be added up.
const MAX_SOLUTIONS: u128 = 1 << 100;
const NAME_CHARACTERS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::watch) enum Edge {
    Begin,
    End,
}

/// One end of a task.
#[derive(Clone, Copy, Debug)]
pub(in crate::watch) struct TaskEvent {
    pub edge: Edge,
    pub worker: u16,
    pub time: Nanos,
    pub prefix: Prefix,
    pub solutions: TaskCount,
}

/// An optional count in the room of the count alone. It has a sign, since counters overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::watch) struct TaskCount(i128);

impl TaskCount {
    pub const UNKNOWN: Self = Self(i128::MIN);

    pub fn read(text: &str) -> Result<Self, String> {
        let count = text.parse::<i128>().ok().filter(|count| count.unsigned_abs() < MAX_SOLUTIONS);
        count.map(Self).ok_or_else(|| format!("SOLUTIONS must be a whole number, and not `{text}`"))
    }

    pub fn get(self) -> Option<i128> {
        (self != Self::UNKNOWN).then_some(self.0)
    }
}

pub(in crate::watch) struct EventLog {
    pub prefixes: Prefixes,
    pub workers: Vec<String>,
    worker_numbers: HashMap<String, u16>,
    /// The first time that was read, which the others are measured from.
    epoch: Option<f64>,
    events: Vec<TaskEvent>,
    begins: usize,
    /// Tasks that came with both their ends.
    whole_tasks: Vec<ProgramTask>,
}

impl EventLog {
    pub fn new(board: Option<&Board>) -> Self {
        Self {
            prefixes: Prefixes::new(board.map(|board| (board.rows(), board.columns()))),
            workers: Vec::new(),
            worker_numbers: HashMap::new(),
            epoch: None,
            events: Vec::new(),
            begins: 0,
            whole_tasks: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.events.len() + self.whole_tasks.len()
    }

    pub fn is_full(&self) -> bool {
        let tasks = self.begins.max(self.events.len() - self.begins) + self.whole_tasks.len();
        tasks > MAX_TASKS || self.prefixes.len() > MAX_PREFIXES
    }

    /// What to say once it is full.
    pub fn limit() -> String {
        format!("there are more tasks than the limit of {}", grouped(MAX_TASKS))
    }

    /// The number of the worker that `key` stands for, which is also its name at first.
    pub fn worker(&mut self, key: &str) -> u16 {
        if let Some(&number) = self.worker_numbers.get(key) {
            return number;
        }
        if self.workers.len() < MAX_WORKERS - 1 {
            self.worker_numbers.insert(key.to_owned(), self.workers.len() as u16);
            self.workers.push(worker_name(key));
        } else if self.workers.len() < MAX_WORKERS {
            self.workers.push("all others".to_owned());
        }
        self.workers.len() as u16 - 1
    }

    /// Gives their proper names to the workers whose keys `name_of` knows.
    pub fn rename_workers(&mut self, name_of: impl Fn(&str) -> Option<String>) {
        for (key, &number) in &self.worker_numbers {
            if let Some(name) = name_of(key) {
                self.workers[usize::from(number)] = worker_name(&name);
            }
        }
    }

    /// A `reading` of the program's clock, whose unit is `unit` nanoseconds, on the log's own clock.
    pub fn time(&mut self, reading: f64, unit: f64) -> Result<Nanos, String> {
        if !reading.is_finite() {
            return Err(format!("{reading} is not a time"));
        }
        nanos((reading - *self.epoch.get_or_insert(reading)) * unit)
    }

    pub fn push(&mut self, event: TaskEvent) {
        self.begins += usize::from(event.edge == Edge::Begin);
        self.events.push(event);
    }

    pub fn push_task(&mut self, task: ProgramTask) {
        self.whole_tasks.push(task);
    }

    /// The latest time that was read.
    pub fn latest(&self) -> Nanos {
        let ends = self.whole_tasks.iter().map(|task| task.end);
        self.events.iter().map(|event| event.time).chain(ends).max().unwrap_or(0)
    }

    /// Every task, in no particular order. Those that have not ended last until `now`.
    pub fn pair(&mut self, now: Nanos) -> Vec<ProgramTask> {
        self.sort_workers();
        // The sort is stable: among a worker's events of one time, the order of writing decides.
        self.events.sort_by_key(|event| (event.prefix, event.worker, event.time));
        let mut tasks = self.whole_tasks.clone();
        let mut begins: Vec<&TaskEvent> = Vec::new();
        let mut ends: Vec<&TaskEvent> = Vec::new();
        for namesakes in self.events.chunk_by(|one, other| one.prefix == other.prefix) {
            for event in namesakes {
                if event.edge == Edge::Begin {
                    begins.push(event);
                } else if let Some(begin) = begins.pop_if(|begin| begin.worker == event.worker) {
                    tasks.push(task_between(begin, event));
                } else {
                    ends.push(event);
                }
            }
            // What is left began on one worker and ended on another, or lacks one of its ends.
            begins.sort_by_key(|event| event.time);
            ends.sort_by_key(|event| event.time);
            tasks.extend(begins.drain(..).zip_longest(ends.drain(..)).map(|pair| match pair {
                EitherOrBoth::Both(begin, end) => task_between(begin, end),
                EitherOrBoth::Left(begin) => {
                    let end = TaskEvent { time: now, ..*begin };
                    ProgramTask { state: TaskState::Unfinished, ..task_between(begin, &end) }
                }
                EitherOrBoth::Right(end) => {
                    ProgramTask { state: TaskState::Untimed, ..task_between(end, end) }
                }
            }));
        }
        tasks
    }

    /// Numbers the workers by name, with `w2` before `w10`. The lane of all others stays last.
    fn sort_workers(&mut self) {
        let named = self.workers.len().min(MAX_WORKERS - 1);
        let mut order: Vec<usize> = (0..self.workers.len()).collect();
        order[..named].sort_by_key(|&worker| {
            let name = &self.workers[worker];
            (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
        });
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = new as u16);
        self.workers = order.iter().map(|&old| std::mem::take(&mut self.workers[old])).collect();
        let in_events = self.events.iter_mut().map(|event| &mut event.worker);
        let in_tasks = self.whole_tasks.iter_mut().map(|task| &mut task.worker);
        for worker in self.worker_numbers.values_mut().chain(in_events).chain(in_tasks) {
            *worker = numbers[usize::from(*worker)];
        }
    }

    /// Frees the events, once they have been paired for the last time.
    pub fn forget_events(&mut self) {
        self.events = Vec::new();
        self.begins = 0;
        self.whole_tasks = Vec::new();
    }
}

pub(in crate::watch) fn nanos(length: f64) -> Result<Nanos, String> {
    let is_possible = length.abs() <= MAX_NANOS;
    let cause = "its time lies decades from the others: is the unit right?";
    is_possible.then(|| length.round() as Nanos).ok_or_else(|| cause.to_owned())
}

fn task_between(begin: &TaskEvent, end: &TaskEvent) -> ProgramTask {
    let state = if end.time < begin.time {
        TaskState::Untimed
    } else if begin.worker != end.worker || usize::from(end.worker) == MAX_WORKERS - 1 {
        TaskState::Moved
    } else {
        TaskState::Finished
    };
    ProgramTask {
        solutions: end.solutions,
        state,
        ..ProgramTask::new(end.worker, end.prefix, begin.time, end.time.max(begin.time))
    }
}

/// A name that is safe and short enough to show.
pub(in crate::watch) fn worker_name(name: &str) -> String {
    printable(&name.chars().take(NAME_CHARACTERS).collect::<String>())
}
