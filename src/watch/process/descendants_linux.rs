//! The program's processes and threads on Linux, read from `/proc`.
//!
//! This process makes itself a subreaper, so a descendant whose parent exits becomes its child and
//! not init's. No descendant can then leave the family, whatever session or group it joins.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    fs::{self, File},
    io::Read,
    process::Command,
};

use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, getpid, kill_process, set_child_subreaper, waitid,
};

use super::{EndSignal, ThreadSample, child::reap_if_exited};

/// What this system does not show.
pub(in crate::watch) const MISSING: Option<&str> = None;
/// A variable that descendants inherit, with our process number.
const MARK: &str = "NQ_TUI_WATCHER";
/// The unit of the times in `stat`, on every architecture that Rust supports.
const TICKS_PER_SECOND: f64 = 100.0;

/// The fields of a `stat` file that matter here.
struct Stat {
    has_exited: bool,
    parent: u32,
    cpu_seconds: f64,
    /// Tells a process from a later one with the same number.
    start_time: u64,
}

impl Stat {
    fn read(folder: &str) -> Option<Self> {
        let text = read_short(&format!("{folder}/stat"))?;
        // The name before the fields may hold spaces and brackets.
        let fields: Vec<&str> = text.rsplit_once(')')?.1.split_whitespace().collect();
        let number = |field: usize| fields.get(field - 3)?.parse::<u64>().ok();
        Some(Self {
            has_exited: matches!(*fields.first()?, "Z" | "X") && number(20)? <= 1,
            parent: number(4)? as u32,
            cpu_seconds: (number(14)? + number(15)?) as f64 / TICKS_PER_SECOND,
            start_time: number(22)?,
        })
    }

    fn of_process(id: u32) -> Option<Self> {
        Self::read(&format!("/proc/{id}"))
    }
}

pub(super) struct Descendants {
    root: u32,
    /// The program's processes, each with its start time.
    members: BTreeMap<u32, u64>,
    strangers: HashSet<u32>,
    /// Whether we had children before the program, whose orphans would come to us as well.
    has_other_children: bool,
    /// False if `/proc` is missing, or numbers the processes of another namespace.
    is_readable: bool,
    orphans_cpu_seconds: f64,
    /// How often each living thread has been sampled.
    samples: HashMap<u32, u32>,
}

impl Descendants {
    /// Notes who was there before `command` starts.
    pub fn before(command: &mut Command) -> Self {
        let us = std::process::id().to_string();
        let _ = set_child_subreaper(Some(getpid()));
        command.env(MARK, &us);
        let any_child = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Self {
            root: 0,
            members: BTreeMap::new(),
            strangers: numbered_entries("/proc").collect(),
            has_other_children: waitid(WaitId::All, any_child).is_ok(),
            is_readable: fs::read_link("/proc/self").is_ok_and(|link| link.as_os_str() == &*us),
            orphans_cpu_seconds: 0.0,
            samples: HashMap::new(),
        }
    }

    pub fn set_root(&mut self, root: u32) {
        self.root = root;
        self.strangers.remove(&root);
        let stat = Stat::of_process(root).filter(|_| self.is_readable);
        self.members.extend(stat.map(|stat| (root, stat.start_time)));
    }

    /// Reaps the orphans that have exited, and takes in new processes.
    pub fn scan(&mut self) {
        if !self.is_readable {
            return;
        }
        let orphans = self.members.keys().filter(|&&id| id != self.root);
        self.orphans_cpu_seconds +=
            orphans.filter_map(|&id| reap_if_exited(id)).map(|(_, seconds)| seconds).sum::<f64>();
        let listed: Vec<u32> = numbered_entries("/proc").collect();
        let present: HashSet<u32> = listed.iter().copied().collect();
        self.strangers.retain(|id| present.contains(id));
        self.members.retain(|id, _| present.contains(id));
        for id in listed {
            if !self.strangers.contains(&id) && !self.members.contains_key(&id) {
                self.classify(id);
            }
        }
    }

    /// A process whose parent is not known yet is left for the next scan.
    fn classify(&mut self, id: u32) {
        let Some(stat) = Stat::of_process(id) else { return };
        let is_adopted = stat.parent == std::process::id();
        if self.members.contains_key(&stat.parent)
            || (is_adopted && (!self.has_other_children || is_marked(id)))
        {
            self.members.insert(id, stat.start_time);
        } else if !is_adopted && (stat.parent == 0 || self.strangers.contains(&stat.parent)) {
            self.strangers.insert(id);
        }
    }

    /// The members that are still the processes that they were, unreaped ones included.
    fn current(&self) -> impl Iterator<Item = (u32, Stat)> {
        self.members.iter().filter_map(|(&id, &start_time)| {
            Some((id, Stat::of_process(id).filter(|stat| stat.start_time == start_time)?))
        })
    }

    /// The processes that run, or that a scan has yet to reap.
    pub fn living(&self) -> usize {
        self.current().filter(|(id, stat)| *id != self.root || !stat.has_exited).count()
    }

    pub fn signal(&self, ending: EndSignal) {
        let signal = if ending == EndSignal::Kill { Signal::KILL } else { Signal::TERM };
        for pid in self.current().filter_map(|(id, _)| Pid::from_raw(id as i32)) {
            let _ = kill_process(pid, signal);
        }
    }

    /// The CPU time of the descendants that we reaped in their parents' place.
    pub fn orphans_cpu_seconds(&self) -> f64 {
        self.orphans_cpu_seconds
    }

    pub fn sample(&mut self) -> Vec<ThreadSample> {
        let earlier = std::mem::take(&mut self.samples);
        let mut threads = Vec::new();
        for process in self.members.keys() {
            for id in numbered_entries(&format!("/proc/{process}/task")) {
                let folder = format!("/proc/{process}/task/{id}");
                let Some((cpu_seconds, waiting_seconds)) = times(&folder) else { continue };
                let count = earlier.get(&id).map_or(1, |count| count + 1);
                self.samples.insert(id, count);
                let name = count.is_power_of_two().then(|| read_short(&format!("{folder}/comm")));
                threads.push(ThreadSample {
                    id,
                    name: name.flatten(),
                    cpu_seconds,
                    waiting_seconds,
                });
            }
        }
        threads
    }
}

/// A thread's seconds on a core and waiting for one. Without `schedstat` only the first is known.
fn times(folder: &str) -> Option<(f64, f64)> {
    let exact = read_short(&format!("{folder}/schedstat")).and_then(|text| {
        let mut seconds = text.split(' ').map(|field| Some(field.parse::<f64>().ok()? * 1e-9));
        seconds.next()?.zip(seconds.next()?).filter(|&(cpu, _)| cpu > 0.0)
    });
    exact.or_else(|| Some((Stat::read(folder)?.cpu_seconds, 0.0)))
}

fn is_marked(id: u32) -> bool {
    let mark = format!("{MARK}={}", std::process::id());
    fs::read(format!("/proc/{id}/environ")).is_ok_and(|variables| {
        variables.split(|&byte| byte == 0).any(|entry| entry == mark.as_bytes())
    })
}

fn numbered_entries(folder: &str) -> impl Iterator<Item = u32> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// A file of one short line, in a single read.
fn read_short(path: &str) -> Option<String> {
    let mut buffer = [0; 1024];
    let length = File::open(path).ok()?.read(&mut buffer).ok()?;
    Some(String::from_utf8_lossy(&buffer[..length]).trim_end().to_owned())
}
