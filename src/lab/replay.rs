//! Predicts a scheduler's time on any number of workers by replaying measured task times.
//!
//! The replay knows the tasks' lengths, the emitter's pace, the bounded channels and the barriers
//! between jobs. Planning counts as serial. It knows nothing of caches, memory bandwidth or the cost of waking a thread.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::schedule::{Dealing, Monitor, QUEUE_LENGTH, Scheduler};

/// A span that holds many tasks is replayed as at most this many equal ones.
const MAX_PIECES: u64 = 8;

/// Times are in nanoseconds.
#[derive(Clone, Copy)]
struct TimedTask {
    work: u64,
    /// The time that it took to make.
    making: u64,
    /// How far along the numbered tasks it comes from, from 0 to 1.
    origin: f32,
    round: u32,
}

pub(super) struct Recording {
    tasks: Vec<TimedTask>,
    /// Seconds of planning before the first task.
    serial: f64,
}

impl Recording {
    /// From a farm with one worker that took `emitter` seconds to make a task.
    pub fn new(monitor: &Monitor, emitter: f64) -> Self {
        let spans = monitor.timeline().map(|timeline| timeline.spans(0)).unwrap_or_default();
        let mut tasks = Vec::new();
        for span in spans.iter().filter(|span| span.tasks > 0) {
            let pieces = span.tasks.min(MAX_PIECES);
            let each = |seconds: f64| (seconds * 1e9) as u64 / pieces;
            let task = TimedTask {
                work: each(span.busy),
                making: each(emitter * span.tasks as f64),
                origin: span.origin,
                round: span.round,
            };
            tasks.extend(std::iter::repeat_n(task, pieces as usize));
        }
        Self { tasks, serial: spans.first().map_or(monitor.snapshot().seconds, |span| span.start) }
    }

    /// The predicted seconds.
    pub fn replay(&self, scheduler: Scheduler, workers: usize) -> f64 {
        let rounds = self.tasks.chunk_by(|a, b| a.round == b.round);
        self.serial
            + 1e-9 * rounds.map(|tasks| replay_round(tasks, scheduler, workers)).sum::<u64>() as f64
    }
}

fn replay_round(tasks: &[TimedTask], scheduler: Scheduler, workers: usize) -> u64 {
    let policy = scheduler.policy();
    let mut free_at = vec![0; workers];
    let mut soonest: BinaryHeap<_> = (0..workers).map(|worker| Reverse((0, worker))).collect();
    let mut emitted = 0;
    let mut starts = Vec::new();
    for (number, task) in tasks.iter().enumerate() {
        let worker = match policy.dealing {
            Dealing::ByRange => ((task.origin * workers as f32) as usize).min(workers - 1),
            Dealing::InTurn => number % workers,
            Dealing::OnDemand => soonest.pop().map_or(0, |Reverse((_, worker))| worker),
        };
        if policy.has_emitter {
            // The emitter waits until the task that holds this one's place in the channel is taken.
            let has_room =
                number.checked_sub(QUEUE_LENGTH * workers).map_or(0, |earlier| starts[earlier]);
            emitted = (emitted + task.making).max(has_room);
        }
        starts.push(free_at[worker].max(emitted));
        // Under `steal` the workers make the tasks themselves; `static` makes none.
        free_at[worker] = starts[number] + task.work + if policy.steals { task.making } else { 0 };
        if policy.dealing == Dealing::OnDemand {
            soonest.push(Reverse((free_at[worker], worker)));
        }
    }
    free_at.into_iter().max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tasks(works: &[u64], making: u64) -> Vec<TimedTask> {
        let task = |(number, &work)| TimedTask {
            work,
            making,
            origin: number as f32 / works.len() as f32,
            round: 0,
        };
        works.iter().enumerate().map(task).collect()
    }

    #[test]
    fn uneven_tasks_part_the_schedulers() {
        let tasks = tasks(&[9, 1, 9, 1, 1, 1], 0);
        let times = [Scheduler::Static, Scheduler::Farm, Scheduler::Queue, Scheduler::Steal]
            .map(|scheduler| replay_round(&tasks, scheduler, 2));
        assert_eq!(times, [19, 19, 11, 11]);
    }

    #[test]
    fn a_slow_emitter_caps_a_farm_but_not_stealing() {
        let tasks = tasks(&[4; 1000], 2);
        assert_eq!(replay_round(&tasks, Scheduler::Farm, 100), 2004);
        assert_eq!(replay_round(&tasks, Scheduler::Steal, 100), 60);
    }
}
