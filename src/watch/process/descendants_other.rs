//! The program's processes on systems other than Linux, from the system's table of processes.

use std::{collections::BTreeMap, process::Command};

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, Signal, System};

use super::{EndSignal, ThreadSample};

/// What this system does not show.
pub(in crate::watch) const MISSING: Option<&str> = Some(
    "On this system each process is one worker: single threads and the time spent waiting for a \
     core are shown on Linux only, and a process whose parent exits at once may be missed.",
);

pub(super) struct Descendants {
    system: System,
    /// The program's processes, each with its start time, which tells it from a later one with the
    /// same number.
    members: BTreeMap<Pid, u64>,
}

impl Descendants {
    pub fn before(_: &mut Command) -> Self {
        Self { system: System::new(), members: BTreeMap::new() }
    }

    pub fn set_root(&mut self, root: u32) {
        let root = Pid::from_u32(root);
        self.refresh(ProcessesToUpdate::Some(&[root]));
        self.members.extend(self.system.process(root).map(|process| (root, process.start_time())));
    }

    fn refresh(&mut self, which: ProcessesToUpdate) {
        self.system.refresh_processes_specifics(
            which,
            true,
            ProcessRefreshKind::nothing().with_cpu(),
        );
    }

    /// Takes in the children of known processes.
    pub fn scan(&mut self) {
        self.refresh(ProcessesToUpdate::All);
        let processes = self.system.processes();
        self.members
            .retain(|id, start| processes.get(id).is_some_and(|now| now.start_time() == *start));
        loop {
            let is_new_child = |process: &&Process| {
                let parent_start = process.parent().and_then(|parent| self.members.get(&parent));
                parent_start.is_some_and(|&start| start <= process.start_time())
                    && !self.members.contains_key(&process.pid())
            };
            let Some(child) = processes.values().find(is_new_child) else { return };
            self.members.insert(child.pid(), child.start_time());
        }
    }

    fn current(&self) -> impl Iterator<Item = &Process> {
        let processes = self.members.keys().filter_map(|&id| self.system.process(id));
        processes.filter(|process| process.status() != ProcessStatus::Zombie)
    }

    pub fn living(&self) -> usize {
        self.current().count()
    }

    pub fn signal(&self, ending: EndSignal) {
        let signal = if ending == EndSignal::Kill { Signal::Kill } else { Signal::Term };
        for process in self.current() {
            // Windows can only kill.
            process.kill_with(signal).unwrap_or_else(|| process.kill());
        }
    }

    /// Orphans go to init here, and their CPU time with them.
    pub fn orphans_cpu_seconds(&self) -> f64 {
        0.0
    }

    pub fn sample(&mut self) -> Vec<ThreadSample> {
        let members: Vec<Pid> = self.members.keys().copied().collect();
        self.refresh(ProcessesToUpdate::Some(&members));
        let sample = |process: &Process| ThreadSample {
            id: process.pid().as_u32(),
            name: Some(process.name().to_string_lossy().into_owned()),
            cpu_seconds: process.accumulated_cpu_time() as f64 * 1e-3,
            waiting_seconds: 0.0,
        };
        self.current().map(sample).collect()
    }
}
