//! Starts a watch of a program or of a saved run.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::Ordering::Relaxed},
};

use crossbeam_channel::Sender;
use parking_lot::Mutex;

use super::{
    CountPattern, Input, Program, ProgramOutput, ProgramRun, TypedInput, WatchReport, event_file,
    live, process::Process, saved, session::Session, tasks::TaskPainter, truth,
};
use crate::{
    Error,
    problem::{Handle, Problem, Question, RunOptions, shutdown::Cleanup},
    schedule::{Monitor, WorkerPool},
    store::Ledger,
};

#[derive(Clone, Debug)]
pub(crate) enum WatchSubject {
    Program(Program),
    /// Event lines or a Chrome trace. A pattern is applied to the output that a trace has kept.
    File(PathBuf, Option<CountPattern>),
}

#[derive(Clone, Debug)]
pub(crate) struct WatchRequest {
    pub subject: WatchSubject,
    /// What to check against. Without it, a trace of ours supplies its own.
    pub question: Option<Question>,
    /// Whether a screen shows the run. If not, the monitors stay empty, the program has our
    /// terminal, and its event lines are read only once it has ended.
    pub is_shown: bool,
}

/// A watch under way.
pub(crate) struct WatchHandle {
    /// Its monitor shows the tasks, and until there are any, the threads.
    pub handle: Handle<WatchReport>,
    pub threads: Monitor,
    pub watched: Watched,
}

/// What is watched. Dropping it ends the program, and waits until none of its processes is left.
pub(crate) struct Watched {
    /// The command, or the name of the file.
    pub name: String,
    pub question: Option<Question>,
    pub subject: WatchSubject,
    pub output: Arc<Mutex<ProgramOutput>>,
    pub keyboard: TypedInput,
    session: Arc<Session>,
    _cleanup: Cleanup,
}

impl Watched {
    /// False once the program has ended, and only the check is left.
    pub fn is_running(&self) -> bool {
        self.session.is_running()
    }

    /// Whether the program has done next to nothing for a second, as when it waits for input.
    pub fn is_idle(&self) -> bool {
        self.session.is_idle.load(Relaxed)
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.session.stop();
    }
}

impl WatchRequest {
    /// Fails if the program cannot be started or the file cannot be read. The outcome is a report
    /// even after a cancel. One program runs at a time, so drop an earlier watch first.
    pub fn start(self) -> Result<WatchHandle, Error> {
        self.question.as_ref().map(truth::puzzle_of).transpose()?;
        let keyboard = TypedInput::default();
        let subject = self.subject.clone();
        let (run, program, events) = match self.subject {
            WatchSubject::File(path, pattern) => {
                (saved::read(&path, self.question, pattern)?, None, None)
            }
            WatchSubject::Program(mut program) => {
                if self.is_shown {
                    program.input = Input::Screen(keyboard.clone());
                }
                let run = ProgramRun::of(&program, self.question);
                let events = event_file::create()?;
                (run, Some((program, events.to_path_buf())), Some(events))
            }
        };
        let session = Arc::new(Session::new(self.is_shown, events));
        let control = session.control.clone();
        let stopper = session.clone();
        let watched = Watched {
            name: run.name.clone(),
            question: run.question.clone(),
            subject,
            output: run.output.clone(),
            keyboard,
            session: session.clone(),
            _cleanup: Cleanup::before_forced_exit(move || stopper.stop()),
        };
        let monitor = Monitor::fed_by(session.main_feed.clone(), control.clone());
        let threads = Monitor::fed_by(session.threads_feed.clone(), control.clone());
        let (announce_start, start) = crossbeam_channel::bounded(1);
        let watch = WatchProblem { run, program, session: SessionGuard(session), announce_start };
        let mut handle = watch.start_under(control, &RunOptions::default())?;
        if start.recv().is_err() {
            handle.wait()?;
        }
        // The pool only does the check, so its monitor has nothing of the program to show.
        Ok(WatchHandle { handle: Handle { monitor, pending: handle.pending }, threads, watched })
    }
}

/// Tells those who wait for the program that it is gone, even if it never started.
struct SessionGuard(Arc<Session>);

impl Drop for SessionGuard {
    fn drop(&mut self) {
        self.0.program_has_ended();
    }
}

struct WatchProblem {
    run: ProgramRun,
    /// What to run, with its file for event lines, unless the run is a saved one.
    program: Option<(Program, PathBuf)>,
    session: SessionGuard,
    announce_start: Sender<()>,
}

impl Problem for WatchProblem {
    type Outcome = WatchReport;

    fn solve(mut self, pool: &WorkerPool, _: &Ledger) -> Result<WatchReport, Error> {
        let session = &*self.session.0;
        let run = &mut self.run;
        let mut painter = session.is_shown.then(TaskPainter::default);
        let start = |(program, events): (Program, PathBuf)| {
            Process::start(&program, &events, run.output.clone()).map(|process| (process, events))
        };
        let started = self.program.map(start).transpose()?;
        let _ = self.announce_start.send(());
        if let Some((process, events)) = started {
            live::follow(process, events, run, painter.as_mut(), session);
            session.remove_events();
        }
        let tasks = run.close_log(painter.as_mut());
        session.show_threads(run.threads.frame(run.seconds(), true));
        tasks.into_iter().for_each(|frame| session.show_tasks(frame));
        WatchReport::of(self.run, pool)
    }
}
