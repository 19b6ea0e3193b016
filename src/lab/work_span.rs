//! The work and span of one run with tasks, and what they say about its speed-up.

use strum::VariantArray;

use super::{
    Bounds, Chart, Replay,
    chart::{Series, SeriesKind},
    contention::TOLERATED_LOSS,
    replay::Recording,
};
use crate::{
    figures::{counted, duration, percent},
    schedule::{MAX_THREADS, Monitor, Scheduler},
};

/// The chart reaches at least this many workers.
const FEWEST_CHARTED: usize = 8;
/// The chart goes on to where the upper bound levels off, if that is within this many workers.
const NEAR_PLATEAU: f64 = 64.0;

/// Times are in seconds.
#[derive(Clone, Debug)]
pub(crate) struct WorkSpan {
    /// The sum of the tasks.
    pub work: f64,
    /// The longest chain of tasks that must run one after another.
    pub span: f64,
    pub workers: usize,
    /// The run's wall time.
    pub seconds: f64,
    /// The part of the work for which the workers had a core, as far as is known.
    core_share: f64,
    recording: Recording,
}

impl WorkSpan {
    /// From the lengths of any program's `tasks`, in the order in which they began.
    pub fn new(tasks: &[f64], work: f64, span: f64, workers: usize, seconds: f64) -> Self {
        Self::of(Recording::of_tasks(tasks, Bounds { work, span }), workers, seconds)
    }

    /// From one of our own runs. `None` unless it kept a timeline with tasks on it.
    pub fn of_run(monitor: &Monitor) -> Option<Self> {
        let run = monitor.snapshot();
        let recording = Recording::of_run(monitor, None);
        let whole = Some(Self::of(recording, run.workers.len(), run.seconds));
        let whole = whole.filter(|whole| whole.work > 0.0)?;
        // Paced workers sleep through their tasks, and need no core for that.
        let cpu_seconds = Some(run.sum(|totals| totals.cpu)).filter(|_| !run.was_paced);
        Some(whole.with_cpu_seconds(cpu_seconds))
    }

    /// A task that waits for a core seems longer than it is. With the run's CPU time, that waiting
    /// does not count as speed-up.
    pub fn with_cpu_seconds(self, cpu_seconds: Option<f64>) -> Self {
        let known = cpu_seconds.filter(|&seconds| seconds > 0.0);
        Self { core_share: known.map_or(1.0, |seconds| (seconds / self.work).min(1.0)), ..self }
    }

    fn of(recording: Recording, workers: usize, seconds: f64) -> Self {
        let Bounds { work, span } = recording.bounds();
        Self { work, span, workers: workers.max(1), seconds, core_share: 1.0, recording }
    }

    pub fn bounds(&self) -> Bounds {
        self.recording.bounds()
    }

    pub fn parallelism(&self) -> f64 {
        self.bounds().parallelism()
    }

    /// The time that one worker would need, over the wall time.
    pub fn speed_up(&self) -> f64 {
        if self.seconds > 0.0 { self.core_share * self.work / self.seconds } else { 1.0 }
    }

    pub fn summary(&self) -> String {
        let shortage = if self.core_share < 1.0 - TOLERATED_LOSS {
            format!(", which had a core for only {} of their time", percent(self.core_share))
        } else {
            String::new()
        };
        format!(
            "The tasks add up to {} of work and their longest chain, the span, takes {}, so no \
             number of workers can be more than {:.1} times as fast as one. This run reached {:.1} \
             with {}{shortage}.",
            duration(self.work),
            duration(self.span),
            self.parallelism(),
            self.speed_up(),
            counted(self.workers, "worker"),
        )
    }

    /// The run's speed-up between its bounds.
    pub fn chart(&self) -> Chart {
        let parallelism = self.parallelism();
        let plateau = if parallelism <= NEAR_PLATEAU { (1.5 * parallelism) as usize } else { 0 };
        let most = (2 * self.workers).max(plateau).clamp(FEWEST_CHARTED, MAX_THREADS);
        let mut series = self.bounds().series(most.next_power_of_two());
        let run = (self.workers as f64, self.speed_up());
        series.push(Series::new("this run", SeriesKind::Measured, [run]));
        Chart::of_speed_up("Speed-up between its bounds", series, Vec::new())
    }

    /// Goes through all the tasks 36 times, so keep the result.
    pub fn replay(&self) -> Replay {
        let predict = |&scheduler| self.recording.predict(f64::INFINITY, scheduler);
        Replay { schedulers: Scheduler::VARIANTS.iter().map(predict).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_longer_than_any_task_caps_the_bounds_and_the_replay() {
        let run = WorkSpan::new(&[1.0; 12], 12.0, 3.0, 2, 8.0);
        assert_eq!((run.parallelism(), run.speed_up()), (4.0, 1.5));
        let chart = run.chart();
        let [upper, lower, measured] = &chart.series[..] else { panic!("three series") };
        assert_eq!([upper.points[1], upper.points[7]], [(2.0, 2.0), (8.0, 4.0)]);
        assert_eq!(lower.points[2], (3.0, 2.0));
        assert_eq!(measured.points, [(2.0, 1.5)]);
        for row in &run.replay().table().rows[1..] {
            assert_eq!(row[1..], ["2.0", "4.0", "4.0", "4.0", "4.0", "4.0", "4.0", "4.0"]);
        }
    }

    #[test]
    fn waiting_for_a_core_is_no_speed_up() {
        let run = WorkSpan::new(&[1.0; 8], 8.0, 1.0, 8, 1.0).with_cpu_seconds(Some(2.0));
        assert_eq!(run.speed_up(), 2.0);
        assert!(run.summary().ends_with("8 workers, which had a core for only 25% of their time."));
    }

    #[test]
    fn tasks_of_no_length_give_finite_figures() {
        let run = WorkSpan::new(&[0.0, 0.0], 0.0, 0.0, 0, 0.0);
        let charts = [run.chart(), run.replay().chart()];
        let mut points = charts.iter().flat_map(|chart| &chart.series).flat_map(|one| &one.points);
        assert!(points.all(|&(_, speed_up)| speed_up == 1.0));
    }
}
