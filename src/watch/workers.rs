//! The figures of each worker of a finished run.

use super::{ProgramRun, Thread, tasks::seconds};

/// A worker that event lines name, or without those, a thread.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkerSummary {
    pub name: String,
    pub cpu_seconds: Option<f64>,
    pub tasks: Option<u64>,
    /// The own time of its tasks.
    pub busy_seconds: Option<f64>,
}

pub(super) fn of(run: &ProgramRun) -> Vec<WorkerSummary> {
    if run.tasks.list.is_empty() {
        let summary = |thread: &Thread| WorkerSummary {
            name: thread.name.clone(),
            cpu_seconds: Some(thread.cpu_seconds),
            ..WorkerSummary::default()
        };
        return run.threads().iter().map(summary).collect();
    }
    let mut figures = vec![(0, 0.0); run.log.workers.len()];
    for task in &run.tasks.list {
        let (tasks, busy) = &mut figures[usize::from(task.worker)];
        *tasks += u64::from(task.has_ended());
        *busy += seconds(task.own_time);
    }
    let summary = |(name, (tasks, busy)): (&String, _)| {
        // A worker that is named by the system's number for its thread is that thread.
        let id = name.parse().ok();
        let thread = run.threads().iter().find(|thread| Some(thread.id) == id);
        WorkerSummary {
            name: name.clone(),
            cpu_seconds: thread.map(|thread| thread.cpu_seconds),
            tasks: Some(tasks),
            busy_seconds: Some(busy),
        }
    };
    run.log.workers.iter().zip(figures).map(summary).collect()
}
