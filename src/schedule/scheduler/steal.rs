//! `steal`: fork with `rayon::join`, and let idle workers take the other half.

use std::ops::Range;

use super::{Assignment, Policy};
use crate::schedule::{
    Cancelled,
    round::{Round, ScheduledTask},
};

pub(super) const POLICY: Policy = Policy {
    idea: "idle workers take from busy ones",
    assignment: Assignment::OnDemand,
    has_emitter: false,
    steals: true,
};

/// Where a group of tasks came from.
#[derive(Clone, Copy)]
struct TaskSource {
    /// The worker that made the tasks.
    maker: usize,
    /// The worker that the group has just been taken from, so that its first task marks a steal.
    victim: Option<usize>,
}

fn this_worker() -> usize {
    rayon::current_thread_index().expect("tasks run inside the pool")
}

pub(super) fn run<T: Send>(round: &Round<T>) {
    // A cancel needs no handling here: `WorkerPool::run` checks for it afterwards.
    let _ = round.rayon_pool.install(|| fork_numbers(round, 0..round.job.task_count(), None));
}

fn fork_numbers<T: Send>(
    round: &Round<T>,
    numbers: Range<u64>,
    victim: Option<usize>,
) -> Result<(), Cancelled> {
    match numbers.end - numbers.start {
        0 => Ok(()),
        1 => run_or_split(
            round,
            round.numbered_task(numbers.start),
            TaskSource { maker: this_worker(), victim },
        ),
        length => {
            let middle = numbers.start + length / 2;
            both(
                round,
                || fork_numbers(round, numbers.start..middle, victim),
                |victim| fork_numbers(round, middle..numbers.end, victim),
            )
        }
    }
}

fn fork_tasks<T: Send>(
    round: &Round<T>,
    mut tasks: Vec<ScheduledTask<T>>,
    source: TaskSource,
) -> Result<(), Cancelled> {
    if tasks.len() <= 1 {
        return tasks.pop().map_or(Ok(()), |scheduled| run_or_split(round, scheduled, source));
    }
    let later = tasks.split_off(tasks.len() / 2);
    both(
        round,
        || fork_tasks(round, tasks, source),
        |victim| fork_tasks(round, later, TaskSource { victim, ..source }),
    )
}

/// Runs `first` here and lets other workers steal `second`. If one does, `second` is told whom it
/// was stolen from.
fn both<T: Send>(
    round: &Round<T>,
    first: impl FnOnce() -> Result<(), Cancelled> + Send,
    second: impl FnOnce(Option<usize>) -> Result<(), Cancelled> + Send,
) -> Result<(), Cancelled> {
    let owner = this_worker();
    round.meters[owner].lock().proceed()?;
    let (first, second) = rayon::join(first, || second((this_worker() != owner).then_some(owner)));
    first.and(second)
}

fn run_or_split<T: Send>(
    round: &Round<T>,
    scheduled: ScheduledTask<T>,
    source: TaskSource,
) -> Result<(), Cancelled> {
    let worker = this_worker();
    let children = {
        let meter = &mut *round.meters[worker].lock();
        round.begin(&scheduled, source.victim, meter);
        meter.totals.stolen += u64::from(source.victim.is_some() || source.maker != worker);
        let Some(children) = round.split(&scheduled, meter) else {
            return round.finish(scheduled, meter);
        };
        meter.end(0);
        children
    };
    fork_tasks(round, children, TaskSource { maker: worker, victim: None })
}
