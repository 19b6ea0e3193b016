//! Waits for a run: a progress bar on a terminal, and a clean stop on a signal.

use std::{
    io::{self, IsTerminal},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{INTERRUPTED, export, note};
use crate::{
    Error,
    figures::{self, compact, counted, duration, percent},
    schedule::Snapshot,
    solve::Handle,
};

const TICK: Duration = Duration::from_millis(25);
/// How long a cancelled run may take to stop and save.
const GRACE: Duration = Duration::from_secs(5);
/// Shorter runs than this many seconds show no bar.
const QUIET: f64 = 0.3;
/// A run that is expected to take one core longer than this many seconds says so at once.
const LONG: f64 = 120.0;

pub(super) struct Watcher {
    interrupted: Arc<AtomicBool>,
    /// Whether to draw a bar and a closing line.
    chatty: bool,
}

impl Watcher {
    /// From now on Ctrl-C and SIGTERM cancel the run instead of ending the process.
    pub fn new() -> Self {
        let interrupted = Arc::<AtomicBool>::default();
        // Where a handler cannot be set, the signal ends the process as usual.
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, interrupted.clone());
        }
        // A file size limit should fail the write, as a full disk does.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        Self { interrupted, chatty: io::stderr().is_terminal() }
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
        Self { interrupted: Arc::default(), chatty: false }
    }

    pub fn is_chatty(&self) -> bool {
        self.chatty
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    /// Waits for the outcome, calling `tick` now and then, and writes `trace` however the run ends.
    pub fn watch<T>(
        &self,
        handle: &mut Handle<T>,
        trace: Option<&Path>,
        mut tick: impl FnMut() -> String,
    ) -> Result<T, Error> {
        let (mut bar, mut warned, mut cancelled) = (None::<ProgressBar>, false, None);
        let outcome = loop {
            let outcome = handle.poll(TICK);
            let say = |line: &str| {
                bar.as_ref().map_or_else(|| note(line), |bar| bar.suspend(|| note(line)))
            };
            handle.warnings().for_each(|warning| say(&format!("warning: {warning}")));
            if let Some(outcome) = outcome {
                break outcome;
            }
            if self.was_interrupted() {
                handle.control().cancel();
                // Planning cannot be cancelled, but it has nothing to save either.
                if cancelled.get_or_insert_with(Instant::now).elapsed() > GRACE {
                    std::process::exit(INTERRUPTED.into());
                }
            }
            let (run, extra) = (handle.monitor.snapshot(), tick());
            if let Some(estimate) =
                run.method.estimate.filter(|&(_, seconds)| seconds > LONG && !warned)
            {
                say(&format!(
                    "estimate from a sample: {}",
                    figures::estimate(estimate, run.workers.len())
                ));
                warned = true;
            }
            if self.chatty && run.seconds > QUIET {
                let bar = bar.get_or_insert_with(new_bar);
                bar.set_position((run.progress * 1000.0) as u64);
                bar.set_message(status(run, &extra));
            }
        };
        if let Some(bar) = bar {
            bar.finish_and_clear();
        }
        let run = handle.monitor.snapshot();
        if self.chatty && outcome.is_ok() && run.nodes() > 0 {
            let (method, workers) = (&run.method, counted(run.workers.len(), "thread"));
            note(&format!(
                "{} ({}): {} {} in {} on {workers}",
                method.engine,
                method.detail,
                compact(run.nodes() as f64),
                method.unit,
                duration(run.seconds)
            ));
        }
        // The answer is worth more than its trace.
        if let Err(error) = export(trace, || handle.monitor.chrome_trace()) {
            note(&format!("warning: {error}"));
        }
        outcome
    }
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
        (run.rate() > 0.0).then(|| format!("{} {}/s", compact(run.rate()), run.method.unit)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
