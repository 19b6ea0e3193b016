//! A running program: starts it, samples its threads, and ends it with all its descendants.

#[cfg_attr(unix, path = "child_unix.rs")]
#[cfg_attr(windows, path = "child_windows.rs")]
mod child;
#[cfg_attr(target_os = "linux", path = "descendants_linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "descendants_other.rs")]
mod descendants;
mod streams;

use std::{
    io,
    path::Path,
    process::Command,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use child::Child;
use descendants::Descendants;
pub(super) use descendants::MISSING;
use parking_lot::{Mutex, MutexGuard};
use serde::{Deserialize, Serialize};
use streams::Streams;

use super::{Input, Program, ProgramOutput};
use crate::{Error, problem::shutdown::Cleanup, schedule::thread_seconds};

/// The variable that names the file for event lines.
const EVENTS_VARIABLE: &str = "NQ_TUI_EVENTS";
/// The longest that a cancel goes unnoticed.
pub(super) const TICK: Duration = Duration::from_millis(25);
/// How long a program that is told to end has before it is killed.
const TERMINATION_GRACE: Duration = Duration::from_millis(50);
/// How long its descendants have to end by themselves after it has exited.
const EXIT_GRACE: Duration = Duration::from_millis(250);
/// How long to go on killing processes that will not die, such as another user's.
const KILL_PATIENCE: Duration = Duration::from_secs(2);
/// The part of one core that looking for new processes may take, and that sampling threads may.
const SCAN_SHARE: f64 = 0.004;
const SAMPLE_SHARE: f64 = 0.008;

/// Orphans are adopted by this whole process, so only one program can run at a time.
static TURN: Mutex<()> = Mutex::new(());

/// How a program ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProgramExit {
    /// `None` after a signal.
    pub status: Option<i32>,
    /// Such as `SIGSEGV`.
    pub signal: Option<String>,
    pub seconds: f64,
    /// With that of its descendants, where the system tells.
    pub cpu_seconds: Option<f64>,
    /// The processes that outlived it and had to be ended.
    pub survivors: usize,
}

impl ProgramExit {
    pub fn is_success(&self) -> bool {
        self.status == Some(0)
    }

    /// Such as `exited with status 3` or `was killed by SIGSEGV`.
    pub fn describe(&self) -> String {
        match (&self.signal, self.status) {
            (Some(signal), _) => format!("was killed by {signal}"),
            (None, Some(status)) => format!("exited with status {status}"),
            (None, None) => "ended in an unknown way".to_owned(),
        }
    }
}

/// One thread's figures since it began. Where the system shows no threads, one process's.
pub(super) struct ThreadSample {
    pub id: u32,
    /// Given at first, and again now and then, since a thread may rename itself.
    pub name: Option<String>,
    pub cpu_seconds: f64,
    /// The time for which it could have run but had no core.
    pub waiting_seconds: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EndSignal {
    Terminate,
    Kill,
}

/// Spaces a repeated chore so that it takes no more than its share of a core.
struct Throttle {
    share: f64,
    due: Instant,
}

impl Throttle {
    /// The longest pause, and the shortest as a part of the time that the program has run.
    const LONGEST_SECONDS: f64 = 0.5;
    const PART_OF_AGE: f64 = 0.05;

    fn run_if_due<T>(&mut self, age: Duration, chore: impl FnOnce() -> T) -> Option<T> {
        if Instant::now() < self.due {
            return None;
        }
        let before = thread_seconds();
        let result = chore();
        let affordable =
            ((thread_seconds() - before) / self.share).clamp(0.0, Self::LONGEST_SECONDS);
        let useful = age.mul_f64(Self::PART_OF_AGE).min(TICK);
        self.due = Instant::now() + useful.max(Duration::from_secs_f64(affordable));
        Some(result)
    }
}

/// Dropping it ends the program. The thread that starts it must outlive it.
pub(super) struct Process {
    child: Child,
    descendants: Arc<Mutex<Descendants>>,
    streams: Streams,
    started: Instant,
    exited: Option<Instant>,
    scans: Throttle,
    samples: Throttle,
    is_finished: bool,
    _cleanup: Cleanup,
    _turn: MutexGuard<'static, ()>,
}

impl Process {
    pub fn start(
        program: &Program,
        events: &Path,
        output: Arc<Mutex<ProgramOutput>>,
    ) -> Result<Self, Error> {
        let (name, arguments) =
            program.command.split_first().ok_or_else(|| Error::new("no command is given"))?;
        let refuse = |error: io::Error| refusal(Path::new(name), &error);
        let turn = TURN.lock();
        let mut command = Command::new(name);
        command
            .args(arguments)
            .envs(program.environment.iter().cloned())
            .env(EVENTS_VARIABLE, events);
        let streams = Streams::connect(&mut command, &program.input, output).map_err(refuse)?;
        let mut descendants = Descendants::before(&mut command);
        let is_detached = matches!(program.input, Input::Screen(_));
        // The screen has its own way to end on a hang-up.
        #[cfg(unix)]
        if !is_detached {
            child::force_exit_on_hang_up();
        }
        let started = Instant::now();
        let child = Child::spawn(command, is_detached).map_err(refuse)?;
        descendants.set_root(child.id());
        let descendants = Arc::new(Mutex::new(descendants));
        let to_end = descendants.clone();
        let throttle = |share| Throttle { share, due: started };
        Ok(Self {
            child,
            descendants,
            streams,
            started,
            exited: None,
            scans: throttle(SCAN_SHARE),
            samples: throttle(SAMPLE_SHARE),
            is_finished: false,
            _cleanup: Cleanup::before_forced_exit(move || end_all(&mut to_end.lock())),
            _turn: turn,
        })
    }

    pub fn seconds(&self) -> f64 {
        (self.exited.unwrap_or_else(Instant::now) - self.started).as_secs_f64()
    }

    /// Waits up to `patience` for the program itself to exit.
    pub fn has_exited(&mut self, patience: Duration) -> bool {
        self.exited = self.exited.or_else(|| self.child.exit_time(patience));
        self.scans.run_if_due(self.started.elapsed(), || self.descendants.lock().scan());
        self.exited.is_some()
    }

    pub fn until_next_sample(&self) -> Duration {
        self.samples.due.saturating_duration_since(Instant::now())
    }

    /// The living threads, if a sample is due or the program has just exited.
    pub fn sample(&mut self) -> Option<Vec<ThreadSample>> {
        if self.exited.is_some() {
            return Some(self.descendants.lock().sample());
        }
        self.samples.run_if_due(self.started.elapsed(), || self.descendants.lock().sample())
    }

    /// Ends whatever still runs, and reads the rest of the output.
    pub fn finish(mut self) -> ProgramExit {
        self.end()
    }

    fn end(&mut self) -> ProgramExit {
        self.is_finished = true;
        let seconds = self.seconds();
        let descendants = &mut *self.descendants.lock();
        let survivors = self.exited.map_or(0, |_| wait_for_all(descendants, EXIT_GRACE, None));
        if self.exited.is_none() || survivors > 0 {
            end_all(descendants);
        }
        let (status, cpu_seconds) = self.child.reap();
        self.streams.drain();
        ProgramExit {
            status: status.and_then(|status| status.code()),
            signal: status.and_then(child::signal_name),
            seconds,
            cpu_seconds: cpu_seconds.map(|own| own + descendants.orphans_cpu_seconds()),
            survivors,
        }
    }
}

/// Waits up to `patience` until no process is left, and returns how many are.
fn wait_for_all(
    descendants: &mut Descendants,
    patience: Duration,
    ending: Option<EndSignal>,
) -> usize {
    let deadline = Instant::now() + patience;
    let mut was_empty = false;
    loop {
        descendants.scan();
        let living = descendants.living();
        // One scan can miss the child of a process that forks and exits during it.
        if (living == 0 && was_empty) || Instant::now() >= deadline {
            return living;
        }
        was_empty = living == 0;
        if living > 0 {
            ending.inspect(|&ending| descendants.signal(ending));
            thread::sleep(Duration::from_millis(2));
        }
    }
}

/// Asks every process to end, and kills those that do not.
fn end_all(descendants: &mut Descendants) {
    descendants.scan();
    descendants.signal(EndSignal::Terminate);
    wait_for_all(descendants, TERMINATION_GRACE, None);
    wait_for_all(descendants, KILL_PATIENCE, Some(EndSignal::Kill));
}

impl Drop for Process {
    fn drop(&mut self) {
        if !self.is_finished {
            self.end();
        }
    }
}

/// Why `name` cannot be started, with the usual remedy.
fn refusal(name: &Path, error: &io::Error) -> Error {
    let is_bare = name.components().count() == 1;
    let advice = match error.kind() {
        io::ErrorKind::NotFound if is_bare && name.is_file() => {
            format!("; for the file in this folder, write ./{}", name.display())
        }
        io::ErrorKind::NotFound if name.is_file() => {
            "; the interpreter that its first line names is missing".to_owned()
        }
        io::ErrorKind::NotFound if name.to_string_lossy().contains(' ') => {
            "; give the command and its arguments as separate words, with no quotes round them"
                .to_owned()
        }
        io::ErrorKind::PermissionDenied if name.is_file() => {
            "; make it executable, or name its interpreter before it".to_owned()
        }
        _ => String::new(),
    };
    Error::new(format!("cannot start {}: {error}{advice}", name.display()))
}
