//! All that was seen of one run of a program, whether it was watched or read from a file.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{
    PrintedCount, Program, ProgramExit, ProgramOutput, Thread,
    printed::CountFinder,
    tasks::{EventLog, TaskPainter, Tasks},
    threads::Threads,
};
use crate::{
    problem::Question,
    schedule::{Frame, cores},
};

pub(crate) struct ProgramRun {
    /// The command, or the name of the file.
    pub name: String,
    pub question: Option<Question>,
    /// `None` for a file that does not say.
    pub exit: Option<ProgramExit>,
    /// Whether we ended the program.
    pub was_stopped: bool,
    pub printed: Option<PrintedCount>,
    /// The cores of the machine that it ran on.
    pub cores: usize,
    /// What could not be read, and why.
    pub notices: Vec<String>,
    pub output: Arc<Mutex<ProgramOutput>>,
    pub(super) threads: Threads,
    pub(super) log: EventLog,
    /// Empty until the log is closed.
    pub(super) tasks: Tasks,
    /// False if some event lines were malformed or past a limit.
    pub(super) has_all_events: bool,
}

impl ProgramRun {
    pub(super) fn new(name: String, question: Option<Question>) -> Self {
        Self {
            name,
            log: EventLog::new(question.as_ref().map(|question| &question.board)),
            question,
            exit: None,
            was_stopped: false,
            printed: None,
            cores: cores(),
            notices: Vec::new(),
            output: Arc::default(),
            threads: Threads::default(),
            tasks: Tasks::default(),
            has_all_events: true,
        }
    }

    /// For `program`, which has yet to start.
    pub(super) fn of(program: &Program, question: Option<Question>) -> Self {
        let side = question.as_ref().map(|question| question.board.rows());
        let output = ProgramOutput::new(CountFinder::new(program.pattern.clone(), side));
        Self { output: Arc::new(output.into()), ..Self::new(program.name(), question) }
    }

    pub fn threads(&self) -> &[Thread] {
        &self.threads.list
    }

    pub fn task_count(&self) -> usize {
        self.tasks.list.iter().filter(|task| task.has_ended()).count()
    }

    /// The wall time, or for a file that has only tasks, the time that they cover.
    pub fn seconds(&self) -> f64 {
        self.exit.as_ref().map_or_else(|| self.tasks.extent(), |exit| exit.seconds)
    }

    /// The system's figure, or the sum of the samples where that is missing or falls short.
    pub fn cpu_seconds(&self) -> Option<f64> {
        let sampled: f64 = self.threads().iter().map(|thread| thread.cpu_seconds).sum();
        self.exit.as_ref().map(|exit| exit.cpu_seconds.unwrap_or(0.0).max(sampled))
    }

    /// Whether several workers had tasks, or several threads were seen to work at the same time.
    pub(super) fn is_parallel(&self) -> bool {
        self.log.workers.len() > 1 || self.threads.overlap(self.seconds())
    }

    pub fn has_failed(&self) -> bool {
        self.exit.as_ref().is_some_and(|exit| !exit.is_success())
    }

    /// Whether the program got to its end and all its events were read, so that a subtree with no
    /// task was missed. A program may well fail after it has printed its count.
    pub(super) fn is_complete(&self) -> bool {
        let was_killed = self.exit.as_ref().is_some_and(|exit| exit.signal.is_some());
        let broke_off = was_killed || (self.has_failed() && self.printed.is_none());
        self.has_all_events && !self.was_stopped && !broke_off
    }

    /// Pairs the events for the last time. Gives the tasks' final frame, if there is a `painter`
    /// to draw it and there are tasks.
    pub(super) fn close_log(&mut self, painter: Option<&mut TaskPainter>) -> Option<Frame> {
        let paired = self.log.pair(self.log.latest());
        self.log.forget_events();
        let (tasks, stretches) = Tasks::measure(paired, &self.log.prefixes);
        self.tasks = tasks;
        let painter = painter.filter(|_| !self.tasks.list.is_empty())?;
        Some(painter.frame(&self.log, &self.tasks, stretches, true))
    }
}
