//! The view of a person's own program: its verdict, its threads or tasks, and its output.

mod draw;
mod output;
mod verdict;

use std::{ffi::OsString, rc::Rc};

use output::OutputScroll;
use ratatui::layout::Rect;
use verdict::Pages;

use crate::{
    Error,
    lab::Caption,
    problem::Question,
    tui::{
        actions::{Action, ProgramAction, ProgramPrompt, TreeAction},
        export::{Exportable, FileEnding},
        paths,
        popup::{Prompt, Purpose},
        run::{Run, WatchedRun},
        sections::ViewId,
        view::{EAGER, View},
        widgets::{Canvas, Hint, Spot},
        workspace::{Request, Workspace},
    },
    watch::{CountPattern, Program, WatchHandle, WatchReport, WatchRequest, WatchSubject, Watched},
};

/// What the views of tasks say about a program that names none.
pub(super) const EVENT_LINES: &str = "Your program's tasks appear here if it appends two lines for \
    each to the file that NQ_TUI_EVENTS names:\n\n  begin WORKER TIME QUEENS\n  end WORKER TIME QUEENS [SOLUTIONS]\n\n\
    TIME is in seconds, and QUEENS are the task's first columns, such as 0,2. Every task is then checked.";

/// One program or saved run.
struct Followed {
    run: Run<WatchReport>,
    /// Its threads, also once `run` shows its tasks.
    threads: WatchedRun,
    watched: Watched,
    pages: Pages,
    scroll: OutputScroll,
}

impl Followed {
    fn new(
        WatchHandle { handle, threads, watched }: WatchHandle,
        workspace: &mut Workspace,
    ) -> Self {
        let question = watched.question.as_ref();
        let caption =
            question.map(|question| Caption::of(question, String::new())).unwrap_or_default();
        let board = question.map(|question| question.board.clone());
        let run =
            workspace.runs.feature(ViewId::Program, handle, caption.named(&watched.name), board);
        Self {
            run,
            threads: WatchedRun::of(threads),
            watched,
            pages: Pages::default(),
            scroll: OutputScroll::default(),
        }
    }

    fn poll(&mut self, workspace: &mut Workspace) {
        self.run.take_in_report(&mut workspace.notice);
        self.threads.monitor.refresh();
        self.threads.phase = self.run.watch().phase;
    }

    fn report(&self) -> Option<Rc<WatchReport>> {
        self.run.watch().report.clone()
    }

    fn has_tasks_and_threads(&self) -> bool {
        self.run.watch().monitor.map().is_some() && self.threads.snapshot().nodes() > 0
    }
}

#[derive(Default)]
pub(in crate::tui) struct ProgramView {
    /// None, one, or two that are compared.
    runs: Vec<Followed>,
    shown: usize,
    shows_threads: bool,
    /// The editor's question when the runs began. Once it differs, the next run is checked against it.
    edited_question: Option<Question>,
}

impl ProgramView {
    /// Takes the place of whatever was watched.
    pub fn adopt(&mut self, watches: Vec<WatchHandle>, workspace: &mut Workspace) {
        self.runs = watches.into_iter().map(|watch| Followed::new(watch, workspace)).collect();
        self.edited_question = Some(workspace.settled_question());
        self.bring_forward(0, workspace);
    }

    /// Stops whatever still runs, and gives the reports.
    pub fn finish(&mut self, workspace: &mut Workspace) -> Vec<Rc<WatchReport>> {
        for followed in &mut self.runs {
            followed.run.watch().monitor.control().cancel();
            while followed.run.is_running() {
                std::thread::sleep(EAGER);
                followed.poll(workspace);
            }
        }
        self.runs.iter().filter_map(Followed::report).collect()
    }

    /// Gives a prompt to open, if the action needs one.
    pub fn act(
        &mut self,
        action: ProgramAction,
        workspace: &mut Workspace,
    ) -> Result<Option<Prompt>, Error> {
        match action {
            ProgramAction::Ask(prompt) => return self.ask(prompt, workspace).map(Some),
            ProgramAction::Start => match self.program().cloned() {
                Some(program) => self.start(program, workspace)?,
                None => return self.ask(ProgramPrompt::Command, workspace).map(Some),
            },
            ProgramAction::Page(by) => self.front_mut()?.pages.turn(by),
            ProgramAction::Scroll(by) => {
                let front = self.front_mut()?;
                front.scroll.by(by, &front.watched.output.lock());
            }
            ProgramAction::ToggleThreads if self.front_mut()?.has_tasks_and_threads() => {
                self.shows_threads ^= true
            }
            ProgramAction::ToggleThreads => {
                return Err(Error::new(
                    "v needs a watched program that prints two lines for each task",
                ));
            }
            ProgramAction::ShowInTree => {
                let front = self.front_mut()?;
                let cell = front.run.watch().faults.get(front.pages.page).copied();
                self.choose(
                    Spot::Cell(cell.ok_or_else(|| Error::new("no fault is shown"))?),
                    workspace,
                )?;
            }
        }
        Ok(None)
    }

    /// Takes what was typed at one of its prompts.
    pub fn answer(
        &mut self,
        prompt: ProgramPrompt,
        text: &str,
        workspace: &mut Workspace,
    ) -> Result<(), Error> {
        match prompt {
            ProgramPrompt::Input => self.front_mut()?.watched.keyboard.type_line(text),
            ProgramPrompt::Command => {
                let program = Program {
                    command: words(text)?,
                    pattern: self.pattern(),
                    ..Program::default()
                };
                self.start(program, workspace)?;
            }
            ProgramPrompt::SavedRun => {
                let watch = self.open(text, workspace)?;
                self.adopt(vec![watch], workspace);
            }
            ProgramPrompt::RunToCompare => {
                let other = Followed::new(self.open(text, workspace)?, workspace);
                self.runs = vec![self.runs.swap_remove(self.shown), other];
                self.bring_forward(0, workspace);
                workspace.requests.push(Request::Perform(Action::Show(ViewId::Timeline)));
            }
        }
        Ok(())
    }

    pub fn show_other_run(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        if self.runs.len() < 2 {
            return Err(Error::new(
                "there is only one run; to compare, press a in Your program and open a saved one",
            ));
        }
        self.bring_forward(1 - self.shown, workspace);
        Ok(())
    }

    fn bring_forward(&mut self, shown: usize, workspace: &mut Workspace) {
        self.shown = shown;
        if let [first, second] = &self.runs[..] {
            workspace.runs.compare([&first.run, &second.run]);
        }
        self.front().inspect(|front| workspace.runs.make_latest(&front.run));
    }

    fn front(&self) -> Option<&Followed> {
        self.runs.get(self.shown)
    }

    fn front_mut(&mut self) -> Result<&mut Followed, Error> {
        self.runs
            .get_mut(self.shown)
            .ok_or_else(|| Error::new("nothing is watched yet: enter asks for a command"))
    }

    fn program(&self) -> Option<&Program> {
        self.runs.iter().find_map(|followed| match &followed.watched.subject {
            WatchSubject::Program(program) => Some(program),
            WatchSubject::File(..) => None,
        })
    }

    fn pattern(&self) -> Option<CountPattern> {
        self.program()?.pattern.clone()
    }

    fn ask(&mut self, prompt: ProgramPrompt, workspace: &Workspace) -> Result<Prompt, Error> {
        let suggestion = match prompt {
            ProgramPrompt::Command => self.program().map(Program::name),
            ProgramPrompt::Input if !self.front_mut()?.watched.keyboard.is_connected() => {
                return Err(Error::new("no running program takes its input from the screen"));
            }
            ProgramPrompt::RunToCompare => self.front_mut().map(|_| None)?,
            ProgramPrompt::Input | ProgramPrompt::SavedRun => None,
        };
        let note = (prompt == ProgramPrompt::Command).then(|| match self.question(workspace) {
            Some(question) => {
                format!("checked against {}", Caption::of(&question, String::new()).subject)
            }
            None => "not checked, since no board was given".to_owned(),
        });
        Ok(Prompt::new(Purpose::Program(prompt), &suggestion.unwrap_or_default()).with_note(note))
    }

    /// The editor's board, unless that is as it was when the last run began with another or none.
    fn question(&self, workspace: &Workspace) -> Option<Question> {
        let edited = workspace.settled_question();
        match self.front() {
            Some(front) if self.edited_question.as_ref() == Some(&edited) => {
                front.watched.question.clone()
            }
            _ => Some(Question { unique: false, ..edited }),
        }
    }

    /// A run that is being compared with a saved one stays so.
    fn start(&mut self, program: Program, workspace: &mut Workspace) -> Result<(), Error> {
        let question = self.question(workspace);
        workspace.runs.cancel_and_wait();
        workspace.requests.push(Request::StopBackgroundWork);
        let watch =
            WatchRequest { subject: WatchSubject::Program(program), question, is_shown: true }
                .start()?;
        let is_saved =
            |followed: &Followed| matches!(followed.watched.subject, WatchSubject::File(..));
        let saved = self.runs.pop().filter(|last| !self.runs.is_empty() && is_saved(last));
        self.adopt(vec![watch], workspace);
        self.runs.extend(saved);
        self.bring_forward(0, workspace);
        Ok(())
    }

    /// A trace of ours brings its board. Other files are checked against the editor's.
    fn open(&self, path: &str, workspace: &Workspace) -> Result<WatchHandle, Error> {
        let subject = WatchSubject::File(path.into(), self.pattern());
        let request =
            |question| WatchRequest { subject: subject.clone(), question, is_shown: true };
        let mut watch = request(None).start()?;
        if let (None, Some(question)) = (&watch.watched.question, self.question(workspace)) {
            watch = request(Some(question)).start()?;
        }
        workspace.runs.cancel_and_wait();
        Ok(watch)
    }
}

/// A command as it was typed, split as a shell would, with `~/` at its start read as the home folder.
fn words(text: &str) -> Result<Vec<OsString>, Error> {
    // Backslashes part folders on Windows.
    let text = if cfg!(windows) { text.replace('\\', "/") } else { text.to_owned() };
    let words = shell_words::split(&text)
        .map_err(|error| Error::new(format!("the command has a {error}")))?;
    Ok(words.iter().map(|word| paths::expand(word).into()).collect())
}

impl View for ProgramView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        let place = (self.runs.len() > 1).then_some(self.shown + 1);
        match self.runs.get_mut(self.shown) {
            Some(front) => draw::draw(canvas, area, front, place, self.shows_threads),
            None => draw::invite(canvas, area, &workspace.settled_question()),
        }
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let hint = |action, words| Hint::of(Action::Program(action), words);
        let Some(front) = self.front() else {
            return vec![hint(ProgramAction::Start, "type a command")];
        };
        let [next, previous] = [1, -1].map(|by| Action::Program(ProgramAction::Page(by)));
        let is_over = !front.run.is_running();
        let can_rerun = is_over && self.program().is_some();
        let has_faults = !front.run.watch().faults.is_empty();
        let hints = [
            (
                front.watched.keyboard.is_connected(),
                hint(ProgramAction::Ask(ProgramPrompt::Input), "type input"),
            ),
            (is_over && front.pages.count > 1, Hint::pair(next, previous, "more")),
            (can_rerun, hint(ProgramAction::Ask(ProgramPrompt::Command), "new command")),
            (has_faults, hint(ProgramAction::ShowInTree, "in the tree")),
            (self.runs.len() > 1, Hint::of(Action::OtherRun, "other run")),
            (can_rerun, hint(ProgramAction::Start, "run again")),
            (
                front.has_tasks_and_threads(),
                hint(
                    ProgramAction::ToggleThreads,
                    if self.shows_threads { "tasks" } else { "threads" },
                ),
            ),
            (is_over, Hint::of(Action::Export, "keep the run")),
        ];
        hints.into_iter().filter_map(|(is_offered, hint)| is_offered.then_some(hint)).collect()
    }

    fn choose(&mut self, spot: Spot, workspace: &mut Workspace) -> Result<(), Error> {
        if let Spot::Cell(_) = spot {
            self.bring_forward(self.shown, workspace);
            workspace.requests.push(Request::Perform(Action::Tree(TreeAction::Whole)));
            workspace.requests.push(Request::Choose(ViewId::Tree, spot));
        }
        Ok(())
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        self.runs.iter_mut().for_each(|followed| followed.poll(workspace));
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        self.front()?.report().map(|_| Exportable { noun: "run", endings: &[FileEnding::Json] })
    }

    fn export(&self, _: FileEnding, _: &Workspace) -> Option<String> {
        Some(self.front()?.report()?.run.chrome_trace())
    }

    fn summary(&self) -> Vec<String> {
        let reports = self.runs.iter().filter_map(Followed::report);
        reports.map(|report| format!("{}: {}", report.run.name, report.headline())).collect()
    }
}
