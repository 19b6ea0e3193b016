//! Keeps a run in slow motion to a length that is worth watching.
//!
//! The first rate assumes that the work is known and evenly shared. The controller changes it only
//! if the run would end too early or too late, as when one worker is left with much of the work.

use super::{Pace, Snapshot};

/// The seconds that a run is paced to last if all its workers stay busy.
const TARGET_SECONDS: f64 = 6.0;
/// The rate changes when the run is heading for an end outside these seconds.
const EARLIEST: f64 = 5.4;
const LATEST: f64 = 9.0;
/// A run that is heading for a late end is sped up to end at about this time.
const LATE_TARGET_SECONDS: f64 = 8.0;
/// Seconds over which the number of busy workers is averaged.
const SMOOTHING: f64 = 0.6;
/// Below this share of the tasks, progress says less about the work than the trial run did.
const ENOUGH_PROGRESS: f64 = 0.1;

/// The work of a run, as a trial run at full speed found it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WorkEstimate {
    pub nodes: f64,
    /// Whether the trial run ran to its end.
    pub is_exact: bool,
    /// The nodes a second of all cores together.
    pub speed: f64,
}

pub(crate) struct PaceController {
    work: WorkEstimate,
    busy_workers: f64,
    adjusted_at: f64,
}

impl PaceController {
    pub fn new(work: WorkEstimate, workers: usize) -> Self {
        Self { work, busy_workers: workers as f64, adjusted_at: 0.0 }
    }

    pub fn first_rate(&self) -> f64 {
        Pace::rounded(self.work.nodes / (self.busy_workers * TARGET_SECONDS))
    }

    /// The rate to go on with; `None` if only full speed will do.
    pub(super) fn adjust(&mut self, run: &Snapshot, rate: f64) -> Option<f64> {
        let now = run.seconds;
        let busy = run.workers.iter().filter(|worker| worker.place.is_some()).count().max(1);
        let weight = 1.0 - (-(now - self.adjusted_at) / SMOOTHING).exp();
        self.busy_workers += weight * (busy as f64 - self.busy_workers);
        self.adjusted_at = now;

        // Planning comes before the first node, and no rate changes its length.
        if run.nodes() == 0 {
            return Some(rate);
        }
        let each = self.nodes_left(run) / self.busy_workers;
        let end = now + each / rate;
        let wanted_end = if end > LATEST {
            LATE_TARGET_SECONDS.max(now + 0.3)
        } else if end < EARLIEST && !self.work.is_exact {
            TARGET_SECONDS
        } else {
            return Some(rate);
        };
        let mut wanted = Pace::rounded(each / (wanted_end - now));
        if now > LATEST {
            // There was more work than expected, and nothing tells how much.
            wanted = wanted.max(Pace::rounded(rate * 1.5));
        }
        (wanted < self.work.speed).then_some(wanted)
    }

    fn nodes_left(&self, run: &Snapshot) -> f64 {
        let done = run.nodes() as f64;
        let left = if self.work.is_exact || run.progress < ENOUGH_PROGRESS {
            self.work.nodes - done
        } else {
            done * (1.0 - run.progress) / run.progress
        };
        left.max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::{CellId, WorkerSnapshot};

    /// How long workers with these loads take under the controller, on a clock of its own.
    fn seconds_for(loads: [f64; 4], expected: f64, is_exact: bool) -> f64 {
        let mut controller =
            PaceController::new(WorkEstimate { nodes: expected, is_exact, speed: 1e9 }, 4);
        let mut rate = controller.first_rate();
        let mut run =
            Snapshot { workers: vec![WorkerSnapshot::default(); 4], ..Snapshot::default() };
        while run.progress < 1.0 {
            run.seconds += 0.125;
            for (worker, load) in run.workers.iter_mut().zip(loads) {
                let nodes = (worker.totals.nodes as f64 + 0.125 * rate).min(load);
                worker.totals.nodes = nodes as u64;
                worker.place = (nodes < load).then_some(CellId::ROOT);
            }
            run.progress = run.nodes() as f64 / loads.iter().sum::<f64>();
            rate = controller.adjust(&run, rate).unwrap_or(1e9);
        }
        run.seconds
    }

    #[test]
    fn runs_last_five_to_ten_seconds_however_uneven_or_misjudged() {
        for loads in [[1e6; 4], [25e5, 1e6, 3e5, 2e5], [4e6, 0.0, 0.0, 0.0]] {
            for (expected, is_exact) in [(4e6, true), (1.5e6, false), (12e6, false)] {
                let seconds = seconds_for(loads, expected, is_exact);
                assert!((5.0..=10.0).contains(&seconds), "{loads:?} {expected}: {seconds}");
            }
        }
    }
}
