//! The outcome of a watch: the run, its check, and what its figures say.

use super::{Check, ProgramRun, Verdict, WorkerSummary, findings, signed, threads, workers};
use crate::{
    Error,
    figures::{counted, duration, grouped},
    lab::{Caption, Replay, WorkSpan},
    schedule::WorkerPool,
};

/// Tasks ran on this machine if its threads account for this part of their time.
const LOCAL_SHARE: f64 = 0.7;

pub(crate) struct WatchReport {
    pub run: ProgramRun,
    pub check: Check,
    pub workers: Vec<WorkerSummary>,
    /// What the load and the tasks show, in plain sentences.
    pub findings: Vec<String>,
    is_parallel: bool,
    /// Both are `None` without tasks.
    pub work_span: Option<WorkSpan>,
    pub replay: Option<Replay>,
}

impl WatchReport {
    /// Checks `run` on the pool's threads. After a cancel the report has all but the check.
    pub(super) fn of(run: ProgramRun, pool: &WorkerPool) -> Result<Self, Error> {
        let question = run.question.as_ref().filter(|_| !run.was_stopped);
        let check = match question.map(|question| Check::of(&run, question, pool)).transpose() {
            Err(error) if error.is_cancelled() => {
                Check { remarks: vec!["The check was cancelled.".to_owned()], ..Check::default() }
            }
            check => check?.unwrap_or_default(),
        };
        let workers = workers::of(&run);
        // Tasks that ran on other machines have no share in the CPU time here.
        let runnable: f64 =
            run.threads().iter().map(|thread| thread.cpu_seconds + thread.waiting_seconds).sum();
        let local_cpu = run.cpu_seconds().filter(|_| runnable >= LOCAL_SHARE * run.tasks.work());
        let work_span =
            run.tasks.work_span(workers.len()).map(|whole| whole.with_cpu_seconds(local_cpu));
        let replay =
            work_span.as_ref().filter(|_| !pool.control().is_cancelled()).map(WorkSpan::replay);
        let findings = findings::of(&run, &workers);
        let is_parallel = run.is_parallel();
        Ok(Self { run, check, workers, findings, is_parallel, work_span, replay })
    }

    /// The verdict with its ground, in a text that starts with `Right`, `Wrong` or `Unchecked`.
    pub fn headline(&self) -> String {
        let Self { run, check, .. } = self;
        let printed = run.printed.as_ref().map(|printed| signed(&printed.count));
        let expected = check.expected.as_ref().map(grouped).unwrap_or_default();
        let faults = counted(check.fault_count, "fault");
        let caption = run.question.as_ref().map(|question| Caption::of(question, String::new()));
        let board = caption.unwrap_or_default().subject;
        match (check.verdict, printed) {
            (Verdict::Right, Some(printed)) if check.tasks_cover_tree => {
                format!("Right: the count is {printed} for {board}, and no task is at fault.")
            }
            (Verdict::Right, Some(printed)) => {
                format!("Right: the count is {printed} for {board}.")
            }
            (Verdict::Right, None) => {
                format!(
                    "Right: the tasks cover all {expected} solutions, though no printed count was seen."
                )
            }
            (Verdict::Wrong, Some(printed)) if printed == expected => {
                format!("Wrong: the count of {printed} is right, but the tasks have {faults}.")
            }
            (Verdict::Wrong, Some(printed)) => match &check.other_board {
                Some(other) => format!(
                    "Wrong: the program printed {printed}, which is the count for {other}. It is checked against {board}, where the true count is {expected}."
                ),
                None => format!(
                    "Wrong: the program printed {printed}, and the true count is {expected} for {board}."
                ),
            },
            (Verdict::Wrong, None) => format!("Wrong: the tasks have {faults}."),
            (Verdict::Unchecked, _) => format!("Unchecked: {}.", self.why_unchecked()),
        }
    }

    fn why_unchecked(&self) -> &'static str {
        let run = &self.run;
        if run.was_stopped {
            "the program was stopped"
        } else if run.question.is_none() {
            "no board was given; add one, such as -n 12, to have the count checked"
        } else if run.printed.is_some() {
            "the true count was not worked out"
        } else if run.has_failed() {
            "the program ended before it printed a count"
        } else if run.exit.is_none() {
            "the file has neither a printed count nor tasks that can be checked"
        } else {
            "no count was found in the output; --count-pattern says where it stands"
        }
    }

    /// How the run ended and how long it took, in one sentence.
    pub fn ending(&self) -> String {
        let run = &self.run;
        let seconds = duration(run.seconds());
        let Some(exit) = &run.exit else {
            return format!(
                "{} holds {} over {seconds}.",
                run.name,
                counted(run.task_count(), "task")
            );
        };
        let end = if run.was_stopped { "was stopped".to_owned() } else { exit.describe() };
        let cpu = duration(run.cpu_seconds().unwrap_or(0.0));
        format!("`{}` {end} after {seconds}, with {cpu} of CPU time.", run.name)
    }

    /// `None` without tasks.
    pub fn work_seconds(&self) -> Option<f64> {
        (!self.run.tasks.list.is_empty()).then(|| self.run.tasks.work())
    }

    /// How much longer the busiest worker worked than the average one: 0 is perfect balance.
    /// Threads that did next to nothing are left out. `None` unless several are left, and they
    /// worked at the same time.
    pub fn imbalance(&self) -> Option<f64> {
        let mut seconds: Vec<f64> =
            self.workers.iter().filter_map(|worker| worker.busy_seconds).collect();
        if seconds.is_empty() {
            seconds.extend(threads::working(self.run.threads()).map(|thread| thread.cpu_seconds));
        }
        let mean = seconds.iter().sum::<f64>() / seconds.len() as f64;
        (self.is_parallel && seconds.len() > 1 && mean > 0.0)
            .then(|| seconds.into_iter().fold(0.0, f64::max) / mean - 1.0)
    }

    /// The remarks of the check, and then the findings.
    pub fn remarks(&self) -> impl Iterator<Item = &String> {
        self.check.remarks.iter().chain(&self.findings)
    }
}
