//! The load of a program's threads, from samples of their CPU time.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{
    process::ThreadSample,
    tasks::{MAX_WORKERS, worker_name},
};
use crate::schedule::{Frame, NamedWorker, Span, Timeline, Totals, WorkerKind};

/// A thread or process as it was last sampled.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Thread {
    /// The system's number for it.
    pub id: u32,
    pub name: String,
    pub cpu_seconds: f64,
    /// The time for which it could have run but had no core.
    pub waiting_seconds: f64,
}

/// A thread works if it has this part of the busiest one's CPU time. Runtimes keep many that do not.
const WORKING_PART: f64 = 0.05;
/// Threads overlap if their work is done with this many of them runnable, on average.
const OVERLAPPING_FROM: f64 = 1.25;
/// The parts of a run in each of which the runnable threads are counted.
const OVERLAP_SLICES: usize = 32;

/// Those of `threads` that did a part of the work worth speaking of.
pub(super) fn working(threads: &[Thread]) -> impl Iterator<Item = &Thread> + Clone {
    let most = threads.iter().map(|thread| thread.cpu_seconds).fold(0.0, f64::max);
    threads.iter().filter(move |thread| thread.cpu_seconds >= WORKING_PART * most)
}

pub(super) struct Threads {
    /// In the order in which they were first seen. Those that have ended stay.
    pub list: Vec<Thread>,
    pub timeline: Timeline,
    /// For each thread of the last sample, its lane and its times then.
    living: HashMap<u32, (usize, [f64; 2])>,
    sampled_at: f64,
}

impl Default for Threads {
    fn default() -> Self {
        Self::saved(Vec::new())
    }
}

impl Threads {
    /// The threads of a finished run, with an empty lane each.
    pub fn saved(mut list: Vec<Thread>) -> Self {
        list.truncate(MAX_WORKERS);
        list.iter_mut().for_each(|thread| thread.name = worker_name(&thread.name));
        Self { timeline: Timeline::new(list.len()), list, living: HashMap::new(), sampled_at: 0.0 }
    }

    /// Takes in a sample of all living threads, made `now` seconds into the run.
    pub fn record(&mut self, samples: Vec<ThreadSample>, now: f64) {
        let earlier = std::mem::take(&mut self.living);
        let start = self.sampled_at;
        self.sampled_at = now.max(start);
        for sample in samples {
            let known = earlier.get(&sample.id).copied();
            let (lane, [cpu, waiting]) = known.unwrap_or_else(|| (self.add(sample.id), [0.0; 2]));
            self.living.insert(sample.id, (lane, [sample.cpu_seconds, sample.waiting_seconds]));
            let cpu = (sample.cpu_seconds - cpu).max(0.0);
            let waiting = (sample.waiting_seconds - waiting).max(0.0);
            let thread = &mut self.list[lane];
            thread.cpu_seconds += cpu;
            thread.waiting_seconds += waiting;
            if lane < MAX_WORKERS - 1 {
                if let Some(name) = sample.name {
                    thread.name = format!("{} {}", worker_name(&name), sample.id);
                }
                // A new process may have run for several samples before a scan found it.
                let start = if known.is_some() { start } else { start.min(now - cpu).max(0.0) };
                self.record_load(lane, start, self.sampled_at, cpu, waiting);
            }
        }
    }

    /// Books the time that a thread had a core, and waited for one, between `start` and `end`.
    pub fn record_load(&self, lane: usize, start: f64, end: f64, cpu: f64, waiting: f64) {
        let busy = cpu.min(end - start);
        let waiting = waiting.min(end - start - busy);
        if busy + waiting > 0.0 {
            let nodes = microseconds(busy);
            self.timeline
                .record(lane, Span { start, end, busy, waiting, nodes, ..Span::default() });
        }
    }

    /// Whether threads worked at the same time in a run of `seconds`, and not one after another as
    /// the processes of a launcher script do. Time in which none worked does not count.
    pub fn overlap(&self, seconds: f64) -> bool {
        if seconds <= 0.0 {
            return false;
        }
        let mut runnable = [0.0; OVERLAP_SLICES];
        for lane in 0..self.list.len() {
            let slices = self.timeline.slices(lane, 0.0, seconds, OVERLAP_SLICES);
            for (threads, slice) in runnable.iter_mut().zip(slices) {
                *threads += (slice.busy + slice.waiting) / (slice.end - slice.start);
            }
        }
        let weighted: f64 = runnable.iter().map(|threads| threads * threads).sum();
        weighted > OVERLAPPING_FROM * runnable.iter().sum::<f64>()
    }

    fn add(&mut self, id: u32) -> usize {
        if self.list.len() < MAX_WORKERS {
            let is_last = self.list.len() == MAX_WORKERS - 1;
            let name = if is_last { "all others".to_owned() } else { format!("thread {id}") };
            self.list.push(Thread { id, name, ..Thread::default() });
        }
        if self.list.len() > self.timeline.lanes() {
            self.timeline = self.timeline.widened(self.list.len().next_power_of_two());
        }
        self.list.len() - 1
    }

    pub fn frame(&self, seconds: f64, is_final: bool) -> Frame {
        let worker = |thread: &Thread| NamedWorker {
            name: thread.name.clone(),
            totals: Totals {
                nodes: microseconds(thread.cpu_seconds),
                busy: thread.cpu_seconds,
                cpu: thread.cpu_seconds,
                waiting: thread.waiting_seconds,
                ..Totals::default()
            },
            place: None,
        };
        Frame {
            kind: WorkerKind::Threads,
            seconds,
            is_final,
            workers: self.list.iter().map(worker).collect(),
            timeline: Some(self.timeline.clone()),
            map: None,
        }
    }
}

/// Capped at some decades, so that a saved run's figures can be added up whatever they are.
fn microseconds(seconds: f64) -> u64 {
    (seconds.min(1e9) * 1e6) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_overlap_only_if_they_work_at_the_same_time() {
        let overlap = |starts: [f64; 2], cpu, waiting| {
            let threads = Threads::saved(vec![Thread::default(); 2]);
            for (lane, start) in starts.into_iter().enumerate() {
                threads.record_load(lane, start, start + 1.0, cpu, waiting);
            }
            threads.overlap(10.0)
        };
        assert!(!overlap([0.0, 1.0], 1.0, 0.0));
        assert!(overlap([9.0, 9.0], 1.0, 0.0), "after a long wait for input");
        assert!(overlap([0.0, 0.0], 0.5, 0.5), "on one core");
    }
}
