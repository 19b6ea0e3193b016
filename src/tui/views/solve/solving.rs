//! The count that the person starts: first its pace is chosen, and then it runs.

use std::cell::Ref;

use crate::{
    Error,
    lab::Caption,
    problem::{
        Problem, RunOptions,
        count::{CountRequest, PacedCount, PacingRequest, Sums},
    },
    tui::{
        run::{Run, WatchedRun},
        sections::ViewId,
        workspace::Workspace,
    },
};

#[derive(Default)]
pub(super) enum Solving {
    #[default]
    NotStarted,
    ChoosingPace(Run<PacedCount>),
    /// It may have ended since.
    Started(Run<Sums>),
}

impl Solving {
    /// Takes the place of the count so far, unless `count` is refused.
    pub fn start(
        &mut self,
        count: CountRequest,
        run: RunOptions,
        workspace: &mut Workspace,
    ) -> Result<(), Error> {
        workspace.runs.cancel_and_wait();
        count.validate()?;
        *self = Self::NotStarted;
        let request = PacingRequest { count, run };
        // A trace is a record too, and keeps its true times.
        if request.is_open() && workspace.options.trace.is_none() {
            *self = Self::ChoosingPace(workspace.runs.prepare(ViewId::Solve, request.begin()?));
            Ok(())
        } else {
            self.launch(request.unchanged(), workspace)
        }
    }

    fn launch(&mut self, count: PacedCount, workspace: &mut Workspace) -> Result<(), Error> {
        let question = workspace.question();
        let subject = Caption::of(&question, String::new());
        let run =
            workspace.runs.feature(ViewId::Solve, count.start()?, subject, Some(question.board));
        *self = Self::Started(run);
        Ok(())
    }

    /// The count, once, when it ends.
    pub fn tick(&mut self, workspace: &mut Workspace) -> Option<Sums> {
        match self {
            Self::NotStarted => None,
            Self::Started(run) => run.poll(&mut workspace.notice),
            Self::ChoosingPace(run) => {
                let count = run.poll(&mut workspace.notice);
                if run.is_running() {
                    return None;
                }
                let is_hurried = run.is_hurried();
                let control = run.watch().monitor.control().clone();
                *self = Self::NotStarted;
                // A key may have come between the choice and this tick.
                let count = count.filter(|_| !control.is_cancelled())?;
                let started =
                    self.launch(if is_hurried { count.at_full_speed() } else { count }, workspace);
                workspace.notice.accept(started);
                self.watch()?.monitor.control().set_paused(control.is_paused());
                None
            }
        }
    }

    pub fn watch(&self) -> Option<Ref<'_, WatchedRun>> {
        match self {
            Self::Started(run) => Some(run.watch()),
            Self::NotStarted | Self::ChoosingPace(_) => None,
        }
    }

    pub fn is_choosing_pace(&self) -> bool {
        matches!(self, Self::ChoosingPace(_))
    }

    /// Whether it runs at full speed, so that other work would slow it.
    pub fn needs_the_cores(&self) -> bool {
        self.watch().is_some_and(|watch| watch.is_running() && watch.snapshot().pace.is_none())
    }

    pub fn is_running(&self) -> bool {
        self.is_choosing_pace() || self.watch().is_some_and(|watch| watch.is_running())
    }
}
