//! Notices when other programs took the cores from timed runs.

use std::time::Instant;

use sysinfo::{MINIMUM_CPU_UPDATE_INTERVAL, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::{
    figures::percent,
    schedule::{Snapshot, cores},
};

/// Workers that lose less than this part of their time are not worth a warning.
pub(super) const TOLERATED_LOSS: f64 = 0.15;
/// A run with fewer busy seconds says nothing. Windows counts processor time in steps of 16 ms.
const SHORTEST_MEASURABLE: f64 = if cfg!(windows) { 0.25 } else { 0.01 };

/// The seconds that workers should have had and those that they got, summed over all the runs of a
/// sweep.
#[derive(Clone, Copy, Debug, Default)]
struct Shortfall {
    /// What the workers would have got on a quiet machine.
    due: f64,
    got: f64,
}

impl Shortfall {
    fn add(&mut self, due: f64, got: f64) {
        if due >= SHORTEST_MEASURABLE {
            self.due += due;
            self.got += got.min(due);
        }
    }

    /// As a percentage, if it is too large to pass over.
    fn loss(self) -> Option<String> {
        Some(1.0 - self.got / self.due).filter(|&loss| loss > TOLERATED_LOSS).map(percent)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Contention {
    cpu: Shortfall,
    /// Of paced workers: their busy time, and the time that their nodes should have taken.
    pace: Shortfall,
}

impl Contention {
    pub(super) fn add_run(&mut self, run: &Snapshot) {
        if let Some(rate) = run.pace {
            return self.pace.add(run.sum(|totals| totals.busy), run.nodes() as f64 / rate);
        }
        let busy: f64 = run.lanes().map(|lane| lane.totals.busy).sum();
        let cpu = run.lanes().map(|lane| lane.totals.cpu).sum();
        // More threads than cores take time from each other, which is nobody else's doing.
        let own_share = (cores() as f64 / run.lanes().count() as f64).min(1.0);
        self.cpu.add(busy * own_share, cpu);
    }

    pub fn warning(self) -> Option<String> {
        let cause = match (self.cpu.loss(), self.pace.loss()) {
            (Some(loss), _) => format!("other programs took {loss} of the cores' time"),
            (None, Some(loss)) => format!("the cores fell {loss} short of the workers' pace"),
            (None, None) => return None,
        };
        Some(format!("{cause}, so these times are unreliable"))
    }
}

/// Measures how much of the machine other programs use. It serves where the workers' own CPU times
/// say nothing: for another program's threads, and for paced workers, which mostly sleep.
pub(crate) struct MachineLoad {
    system: System,
    start: Instant,
    /// This process's CPU seconds at `start`.
    own_before: f64,
}

impl MachineLoad {
    pub fn start() -> Self {
        let mut system = System::new();
        system.refresh_cpu_usage();
        Self { own_before: own_cpu_seconds(&mut system), system, start: Instant::now() }
    }

    /// Adds to `contention` whether there were cores free for `threads` since the last sample,
    /// while our child processes used `children_cpu_seconds`. Too short a time is left for the next
    /// sample.
    pub fn sample(
        &mut self,
        contention: &mut Contention,
        threads: usize,
        children_cpu_seconds: f64,
    ) {
        let elapsed = self.start.elapsed();
        if elapsed < 2 * MINIMUM_CPU_UPDATE_INTERVAL {
            return;
        }
        self.system.refresh_cpu_usage();
        let seconds = elapsed.as_secs_f64();
        let idle_share = 1.0 - f64::from(self.system.global_cpu_usage()) / 100.0;
        let idle = idle_share * self.system.cpus().len() as f64 * seconds;
        let own = own_cpu_seconds(&mut self.system);
        let free = idle + own - self.own_before + children_cpu_seconds;
        contention.cpu.add(threads.min(cores()) as f64 * seconds, free);
        self.own_before = own;
        self.start = Instant::now();
    }
}

fn own_cpu_seconds(system: &mut System) -> f64 {
    let Ok(own) = sysinfo::get_current_pid() else { return 0.0 };
    let cpu = ProcessRefreshKind::nothing().with_cpu();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, cpu);
    system.process(own).map_or(0.0, |process| process.accumulated_cpu_time() as f64 / 1e3)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::WorkerSnapshot;

    /// The warning after one run in which every worker was busy for a second.
    fn warning(workers: usize, cpu: f64, pace: Option<f64>) -> Option<String> {
        let mut worker = WorkerSnapshot::default();
        worker.totals.busy = 1.0;
        worker.totals.cpu = cpu;
        worker.totals.nodes = 600;
        let mut contention = Contention::default();
        contention.add_run(&Snapshot { workers: vec![worker; workers], pace, ..<_>::default() });
        contention.warning()
    }

    #[test]
    fn only_time_lost_to_others_brings_a_warning() {
        assert!(warning(1, 0.6, None).unwrap().starts_with("other programs took 40%"));
        assert_eq!(warning(1, 0.97, None), None);
        assert_eq!(warning(4 * cores(), 0.25, None), None);
        assert_eq!(warning(8, 0.01, Some(600.0)), None);
        assert!(warning(8, 0.01, Some(1200.0)).unwrap().contains("50% short of the workers' pace"));
        assert_eq!(Contention::default().warning(), None);
    }
}
