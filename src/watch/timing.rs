//! Runs a program to its end without sampling it, for sweeps. A cancel ends it with all its
//! descendants.

use std::path::Path;

use super::{
    PrintedCount, Program, ProgramExit, ProgramRun,
    event_file::{self, EventFile, UNWATCHED_BYTES},
    process::{Process, TICK},
    tasks::EventLog,
};
use crate::{Error, lab::WorkSpan, problem::Question, schedule::Control};

const NULL_DEVICE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };
/// The lines of output that explain a failure.
const LAST_LINES: usize = 5;

/// How one run of a program went.
#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub exit: ProgramExit,
    pub printed: Option<PrintedCount>,
    pub last_lines: Vec<String>,
}

impl Program {
    /// Throws the event lines away.
    pub fn time(&self, question: Option<&Question>, control: &Control) -> Result<Timing, Error> {
        self.run_to_end(
            &mut ProgramRun::of(self, question.cloned()),
            NULL_DEVICE.as_ref(),
            control,
            |_| {},
        )
    }

    /// Also gives the work and span of the tasks, if the program writes sound event lines.
    pub fn time_with_tasks(
        &self,
        question: Option<&Question>,
        control: &Control,
    ) -> Result<(Timing, Option<WorkSpan>), Error> {
        let mut run = ProgramRun::of(self, question.cloned());
        let path = event_file::create()?;
        let mut file = EventFile::new(path.to_path_buf());
        let timing =
            self.run_to_end(&mut run, &path, control, |log| file.catch_up(log, UNWATCHED_BYTES))?;
        file.finish(&mut run);
        run.close_log(None);
        Ok((timing, run.tasks.work_span(run.log.workers.len()).filter(|_| run.has_all_events)))
    }

    fn run_to_end(
        &self,
        run: &mut ProgramRun,
        events: &Path,
        control: &Control,
        mut meanwhile: impl FnMut(&mut EventLog),
    ) -> Result<Timing, Error> {
        let mut process = Process::start(self, events, run.output.clone())?;
        while !process.has_exited(TICK) && !control.is_cancelled() {
            meanwhile(&mut run.log);
        }
        let exit = process.finish();
        control.check()?;
        let output = run.output.lock();
        let last_lines = output.last_lines(LAST_LINES).collect();
        Ok(Timing { exit, printed: output.printed().cloned(), last_lines })
    }
}
