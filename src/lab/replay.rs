//! Predicts a scheduler's time on any number of workers by replaying measured task times.
//!
//! The replay knows the tasks' lengths, the emitter's pace, the bounded channels and the barriers
//! between jobs. Planning counts as serial. It knows nothing of caches, memory bandwidth or the
//! cost of waking a thread.

use std::{cmp::Reverse, collections::BinaryHeap};

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::{
    Bounds, Chart, Table,
    chart::{Series, SeriesKind},
};
use crate::schedule::{Assignment, Monitor, QUEUE_LENGTH, Scheduler, Span};

/// The worker counts that the replay predicts.
const PREDICTED_WORKERS: [usize; 9] = [1, 2, 4, 8, 16, 32, 64, 128, 256];

/// Times are in seconds.
#[derive(Clone, Copy, Debug)]
struct TimedTask {
    work: f64,
    /// The time that it took to make.
    making: f64,
    /// How far along the numbered tasks it comes from, from 0 to 1.
    origin: f32,
    round: u32,
}

/// The tasks of one run, in the order in which they would be handed out.
#[derive(Clone, Debug)]
pub(super) struct Recording {
    tasks: Vec<TimedTask>,
    /// Seconds of planning before the first task.
    serial: f64,
    bounds: Bounds,
}

impl Recording {
    /// Tasks that cost nothing to make. Where some wait for others, `bounds` knows a longer span
    /// than the longest task, and no replay is quicker than that.
    pub fn of_tasks(seconds: &[f64], bounds: Bounds) -> Self {
        let task = |(number, work): (usize, &f64)| TimedTask {
            work: work.max(0.0),
            making: 0.0,
            origin: ((number as f64 + 0.5) / seconds.len() as f64) as f32,
            round: 0,
        };
        Self { tasks: seconds.iter().enumerate().map(task).collect(), serial: 0.0, bounds }
    }

    /// The tasks on a run's timeline. If the run kept one `pace` throughout, their lengths come
    /// from their nodes, which no other program can disturb.
    ///
    /// Spans that the timeline merged stay whole, since one long task may be among them. They are
    /// so short a part of the run that this hardly changes a replay.
    pub fn of_run(monitor: &Monitor, pace: Option<f64>) -> Self {
        let run = monitor.snapshot();
        let lanes = monitor.timeline().into_iter().cartesian_product(0..run.workers.len());
        let mut spans = lanes.flat_map(|(timeline, lane)| timeline.spans(lane)).collect_vec();
        let serial = spans.iter().map(|span| span.start).fold(run.seconds, f64::min);
        spans.retain(|span| span.busy > 0.0);
        spans.sort_by(|a, b| {
            let by_place = a.round.cmp(&b.round).then(a.origin.total_cmp(&b.origin));
            by_place.then(a.start.total_cmp(&b.start))
        });
        let length = |busy: f64, nodes: u64| pace.map_or(busy, |rate| nodes as f64 / rate);
        let emitter = run.emitter.as_ref().map(|emitter| &emitter.totals);
        let emitting = emitter.map_or(0.0, |totals| length(totals.busy, totals.nodes));
        let making = emitting / run.sum(|totals| totals.tasks).max(1) as f64;
        let task = |span: &Span| TimedTask {
            work: length(span.busy, span.nodes),
            making: making * span.tasks as f64,
            origin: span.origin,
            round: span.round,
        };
        let mut recording = Self::of_rounds(spans.iter().map(task).collect(), serial);
        // A merged span can reach into later jobs, whose longest tasks it would count again.
        recording.bounds.span = recording.bounds.span.min(run.seconds);
        recording
    }

    /// All workers meet between two jobs, so the longest chain is each job's longest task in turn.
    fn of_rounds(tasks: Vec<TimedTask>, serial: f64) -> Self {
        let longest = |round: &[TimedTask]| round.iter().map(|task| task.work).fold(0.0, f64::max);
        let bounds = Bounds {
            work: tasks.iter().fold(0.0, |sum, task| sum + task.work),
            span: rounds(&tasks).map(longest).sum(),
        };
        Self { tasks, serial, bounds }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The predicted seconds.
    pub fn replay(&self, scheduler: Scheduler, workers: usize) -> f64 {
        let times = rounds(&self.tasks).map(|tasks| replay_round(tasks, scheduler, workers));
        let least = self.bounds.work / self.bounds.upper(workers as f64);
        self.serial + times.sum::<f64>().max(least)
    }

    /// The predicted speed-up over a run of `sequential` seconds. That run does no more than this
    /// one, so whatever longer it took was lost to other programs, and must not count as gain.
    pub fn speed_up(&self, sequential: f64, scheduler: Scheduler, workers: usize) -> f64 {
        let seconds = self.replay(scheduler, workers);
        // The replay of `static` leaves out the making of tasks, so its baseline must too.
        let makes_tasks = scheduler.policy().assignment != Assignment::ByRange;
        let making: f64 = self.tasks.iter().filter(|_| makes_tasks).map(|task| task.making).sum();
        let alone = sequential.min(self.serial + self.bounds.work + making);
        if seconds > 0.0 { (alone / seconds).min(self.bounds.upper(workers as f64)) } else { 1.0 }
    }

    pub fn predict(&self, sequential: f64, scheduler: Scheduler) -> PredictedSpeedUps {
        let speed_up = |workers| self.speed_up(sequential, scheduler, workers);
        PredictedSpeedUps { scheduler, speed_ups: PREDICTED_WORKERS.map(speed_up) }
    }
}

fn rounds(tasks: &[TimedTask]) -> impl Iterator<Item = &[TimedTask]> {
    tasks.chunk_by(|a, b| a.round == b.round)
}

fn replay_round(tasks: &[TimedTask], scheduler: Scheduler, workers: usize) -> f64 {
    let policy = scheduler.policy();
    let mut free_at = vec![0.0f64; workers];
    // Times are never negative, so their bits are in the same order as they are.
    let mut soonest: BinaryHeap<_> = (0..workers).map(|worker| Reverse((0, worker))).collect();
    let mut emitted = 0.0f64;
    let mut starts = Vec::new();
    for (number, task) in tasks.iter().enumerate() {
        let worker = match policy.assignment {
            Assignment::ByRange => ((task.origin * workers as f32) as usize).min(workers - 1),
            Assignment::InTurn => number % workers,
            Assignment::OnDemand => soonest.pop().map_or(0, |Reverse((_, worker))| worker),
        };
        if policy.has_emitter {
            // The emitter waits until the task that holds this one's place in the channel is taken.
            let earlier = number.checked_sub(QUEUE_LENGTH * workers);
            emitted = (emitted + task.making).max(earlier.map_or(0.0, |earlier| starts[earlier]));
        }
        starts.push(free_at[worker].max(emitted));
        // Under `steal` the workers make the tasks themselves; `static` makes none.
        let making = if policy.steals { task.making } else { 0.0 };
        free_at[worker] = starts[number] + task.work + making;
        if policy.assignment == Assignment::OnDemand {
            soonest.push(Reverse((free_at[worker].to_bits(), worker)));
        }
    }
    free_at.into_iter().fold(0.0, f64::max)
}

/// One scheduler's predicted speed-up on each of [`PREDICTED_WORKERS`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct PredictedSpeedUps {
    scheduler: Scheduler,
    speed_ups: [f64; PREDICTED_WORKERS.len()],
}

/// What one run's tasks would give under each scheduler, on up to 256 workers.
#[derive(Clone, Debug)]
pub(crate) struct Replay {
    pub(super) schedulers: Vec<PredictedSpeedUps>,
}

impl Replay {
    pub fn chart(&self) -> Chart {
        let workers = PREDICTED_WORKERS.map(|workers| workers as f64);
        let series = self.schedulers.iter().map(|predicted| {
            let points = workers.into_iter().zip(predicted.speed_ups);
            Series::new(predicted.scheduler.into(), SeriesKind::Predicted, points)
        });
        let ideal = workers.into_iter().zip(workers).collect();
        Chart::of_speed_up("Predicted speed-up, not measured", series.collect(), ideal)
    }

    pub fn json(&self) -> Value {
        let entry = |one: &PredictedSpeedUps| (one.scheduler.to_string(), json!(one.speed_ups));
        let speed_ups: Map<_, _> = self.schedulers.iter().map(entry).collect();
        json!({"workers": PREDICTED_WORKERS, "speedups": speed_ups})
    }

    pub fn table(&self) -> Table {
        let workers = PREDICTED_WORKERS[1..].iter().map(usize::to_string);
        let header = ["workers".to_owned()].into_iter().chain(workers).collect();
        let row = |predicted: &PredictedSpeedUps| {
            let speed_ups =
                predicted.speed_ups[1..].iter().map(|speed_up| format!("{speed_up:.1}"));
            [predicted.scheduler.to_string()].into_iter().chain(speed_ups).collect()
        };
        Table {
            title: "Predicted speed-up of these tasks, not measured".to_owned(),
            rows: [header].into_iter().chain(self.schedulers.iter().map(row)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
    use strum::VariantArray;

    use super::*;

    fn tasks(works: &[f64], making: f64) -> Vec<TimedTask> {
        let tasks = Recording::of_tasks(works, Bounds::default()).tasks;
        tasks.into_iter().map(|task| TimedTask { making, ..task }).collect()
    }

    #[test]
    fn uneven_tasks_part_the_schedulers() {
        let tasks = tasks(&[9.0, 1.0, 9.0, 1.0, 1.0, 1.0], 0.0);
        let times = [Scheduler::Static, Scheduler::Farm, Scheduler::Queue, Scheduler::Steal]
            .map(|scheduler| replay_round(&tasks, scheduler, 2));
        assert_eq!(times, [19.0, 19.0, 11.0, 11.0]);
    }

    #[test]
    fn a_slow_emitter_caps_a_farm_but_not_stealing() {
        let tasks = tasks(&[4.0; 1000], 2.0);
        assert_eq!(replay_round(&tasks, Scheduler::Farm, 100), 2004.0);
        assert_eq!(replay_round(&tasks, Scheduler::Steal, 100), 60.0);
    }

    #[test]
    fn one_worker_that_makes_its_own_tasks_is_as_quick_as_the_sequential_run() {
        let recording = Recording::of_rounds(tasks(&[4.0; 100], 2.0), 0.0);
        assert_eq!(recording.speed_up(600.0, Scheduler::Steal, 1), 1.0);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        /// `sequential` is free, since a busy machine can make that run as slow as it likes.
        #[test]
        fn no_prediction_passes_the_workers_or_work_over_the_longest_task(
            works in vec(1e-6..10.0f64, 1..60),
            making in prop_oneof![Just(0.0), 0.0..0.1],
            serial in prop_oneof![Just(0.0), 0.0..1.0],
            round_length in 1..80usize,
            sequential in 0.0..1e4,
            workers in 1..=256usize,
        ) {
            let mut tasks = tasks(&works, making);
            for (number, task) in tasks.iter_mut().enumerate() {
                task.round = (number / round_length) as u32;
            }
            let recording = Recording::of_rounds(tasks, serial);
            let longest = works.iter().copied().fold(0.0, f64::max);
            let most = (works.iter().sum::<f64>() / longest).min(workers as f64);
            for &scheduler in Scheduler::VARIANTS {
                prop_assert!(recording.speed_up(sequential, scheduler, workers) <= most + 1e-9);
            }
        }

        #[test]
        fn a_shared_queue_keeps_to_the_greedy_bound(
            works in vec(1e-6..10.0f64, 1..60),
            workers in 1..=16usize,
        ) {
            let recording = Recording::of_rounds(tasks(&works, 0.0), 0.0);
            let speed_up = recording.speed_up(f64::MAX, Scheduler::Queue, workers);
            prop_assert!(speed_up >= recording.bounds().lower(workers as f64) - 1e-9);
        }
    }
}
