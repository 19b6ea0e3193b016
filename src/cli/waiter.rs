//! Waits for a command's run to end. Meanwhile it shows a progress bar on a terminal, and turns a
//! signal into a clean stop.

use std::{
    io::{self, IsTerminal},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{
    forecast::Forecast,
    output::{export, note},
};
use crate::{
    Error,
    figures::{compact, counted, duration, percent, rate},
    problem::{
        Handle,
        shutdown::{self, INTERRUPTED},
    },
    schedule::{Monitor, Snapshot},
};

const TICK: Duration = Duration::from_millis(25);
/// How long a cancelled run may take to stop, save and print.
const GRACE: Duration = Duration::from_secs(5);
/// Shorter runs than this many seconds show no bar.
const QUIET: f64 = 0.3;

pub(super) struct Waiter {
    interrupted: Arc<AtomicBool>,
    /// Whether a person is watching standard error, so that a bar and a closing line are drawn.
    is_interactive: bool,
}

impl Waiter {
    /// From now on Ctrl-C and SIGTERM cancel the run instead of ending the process. A second
    /// signal ends it, and so does a stop that takes too long.
    pub fn new() -> Self {
        let interrupted = Arc::<AtomicBool>::default();
        // Where a handler cannot be set, the signal ends the process as usual.
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, interrupted.clone());
        }
        let _ = shutdown::exit_on_second(&[SIGINT, SIGTERM], GRACE);
        // A file size limit should fail the write, as a full disk does.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        Self { interrupted, is_interactive: io::stderr().is_terminal() }
    }

    /// For a command whose results stream out. It draws no bar in their way, and a signal ends the
    /// process at once, even while a slow reader keeps it waiting.
    pub fn streaming() -> Self {
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register_conditional_shutdown(
                signal,
                INTERRUPTED.into(),
                Arc::new(true.into()),
            );
        }
        Self { interrupted: Arc::default(), is_interactive: false }
    }

    pub fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    /// Waits for the outcome, and writes `trace` however the run ends. `tick` is called now and
    /// then, and what it returns is added to the bar.
    pub fn watch<T>(
        &self,
        handle: &mut Handle<T>,
        trace: Option<&Path>,
        tick: impl FnMut() -> String,
    ) -> Result<T, Error> {
        self.watch_with(Forecast::default(), handle, trace, tick)
    }

    /// Like `watch`, with a `forecast` that knows what is counted.
    pub fn watch_with<T>(
        &self,
        mut forecast: Forecast,
        handle: &mut Handle<T>,
        trace: Option<&Path>,
        mut tick: impl FnMut() -> String,
    ) -> Result<T, Error> {
        let mut status_line = StatusLine::default();
        let outcome = loop {
            let outcome = handle.poll(TICK);
            handle
                .pending
                .warnings()
                .for_each(|warning| status_line.say(&format!("warning: {warning}")));
            if let Some(outcome) = outcome {
                break outcome;
            }
            if self.was_interrupted() {
                handle.control().cancel();
            }
            let run = handle.monitor.snapshot();
            let extra = tick();
            if let Some(notice) = forecast.poll(run) {
                status_line.say(&notice);
            }
            if self.is_interactive && run.seconds > QUIET {
                status_line.show(run, &extra);
            }
        };
        status_line.clear();
        let run = handle.monitor.snapshot();
        if self.is_interactive && outcome.is_ok() && run.nodes() > 0 {
            note(&closing_line(run));
        }
        write_trace(trace, &handle.monitor);
        outcome
    }
}

/// The answer is worth more than its trace, so a failure is only a warning.
pub(super) fn write_trace(path: Option<&Path>, monitor: &Monitor) {
    if let Err(error) = export(path, || monitor.chrome_trace()) {
        note(&format!("warning: {error}"));
    }
}

/// What standard error shows while a run lasts.
#[derive(Default)]
struct StatusLine {
    bar: Option<ProgressBar>,
}

impl StatusLine {
    fn say(&self, line: &str) {
        match &self.bar {
            Some(bar) => bar.suspend(|| note(line)),
            None => note(line),
        }
    }

    fn show(&mut self, run: &Snapshot, extra: &str) {
        let bar = self.bar.get_or_insert_with(new_bar);
        bar.set_position((run.progress * 1000.0) as u64);
        bar.set_message(status(run, extra));
    }

    fn clear(self) {
        if let Some(bar) = self.bar {
            bar.finish_and_clear();
        }
    }
}

fn closing_line(run: &Snapshot) -> String {
    let method = &run.method;
    let paced = match run.pace {
        Some(pace) => format!(
            ", in slow motion at {} a worker; speed-up {:.2} over one worker at that pace",
            rate(pace, method.unit),
            run.nodes() as f64 / pace / run.seconds
        ),
        None if run.was_paced => ", partly in slow motion".to_owned(),
        None => String::new(),
    };
    format!(
        "{} ({}): {} {} in {} on {}{paced}",
        method.engine,
        method.detail,
        compact(run.nodes() as f64),
        method.unit,
        duration(run.seconds),
        counted(run.workers.len(), "thread")
    )
}

fn new_bar() -> ProgressBar {
    let style =
        ProgressStyle::with_template("[{bar:24}] {wide_msg}").expect("the template is valid");
    ProgressBar::new(1000).with_style(style.progress_chars("=> "))
}

fn status(run: &Snapshot, extra: &str) -> String {
    let parts = [
        Some(percent(run.progress)).filter(|_| run.progress > 0.0),
        Some(duration(run.seconds)),
        run.time_left.map(|left| format!("about {} left", duration(left))),
        Some(extra.to_owned()).filter(|extra| !extra.is_empty()),
        Some(run.method.engine.to_owned()),
        run.pace.map(|_| "slow motion".to_owned()),
        (run.rate() > 0.0).then(|| format!("{} {}/s", compact(run.rate()), run.method.unit)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
