//! The screen's state, and the routing of events to the tour, a popup or the view in front.

mod draw;
mod files;
mod input;
mod long_runs;
mod mouse;
mod paste;
mod perform;
mod tour;

use std::{
    collections::HashMap,
    path::PathBuf,
    time::{Duration, Instant},
};

use mouse::Stroke;
use tour::Tour;

use super::{
    drafts::Drafts,
    editor::Editor,
    event::Event,
    options::ScreenOptions,
    popup::{Chooser, Popup},
    sections::{Section, ViewId},
    source::BoardSource,
    view::{EAGER, FRAME, View},
    views::Views,
    widgets::ClickTargets,
    workspace::{Request, Workspace},
};
use crate::{
    Error,
    format::{Document, Format},
    store::write_atomically,
    watch::WatchHandle,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Quit,
    Interrupted,
}

pub(super) struct App {
    pub workspace: Workspace,
    pub views: Views,
    front: ViewId,
    /// The view at which each section was left.
    last_shown: HashMap<Section, ViewId>,
    tour: Option<Tour>,
    popup: Option<Popup>,
    targets: ClickTargets,
    stroke: Option<Stroke>,
    last_input: Instant,
    wants_suspension: bool,
    exit: Option<Exit>,
}

impl App {
    pub fn new(
        document: Document,
        path: Option<PathBuf>,
        options: ScreenOptions,
        drafts: Drafts,
    ) -> Result<Self, Error> {
        let workspace = Workspace {
            editor: Editor::new(document, path),
            options,
            drafts,
            source: BoardSource::default(),
            runs: Default::default(),
            notice: Default::default(),
            most_queens: None,
            openings: 0,
            requests: Vec::new(),
        };
        // A board whose queens attack each other opens to be looked at and mended.
        workspace.editor.board().require_countable()?;
        if workspace.editor.board().validate().is_ok() {
            workspace.options.count.validate(&workspace.question())?;
        }
        Ok(Self {
            views: Views::new(&workspace),
            workspace,
            front: ViewId::default(),
            last_shown: HashMap::new(),
            tour: None,
            popup: None,
            targets: ClickTargets::default(),
            stroke: None,
            last_input: Instant::now(),
            wants_suspension: false,
            exit: None,
        })
    }

    /// Tells where the first board came from, and offers the others if there are any.
    pub fn adopt(&mut self, source: BoardSource) {
        self.popup = Chooser::of(&source).map(Popup::Chooser);
        source.notice().into_iter().for_each(|notice| self.workspace.notice.say(notice));
        self.workspace.source = source;
    }

    /// Shows a program or saved runs that the command line has started to watch.
    pub fn adopt_watches(&mut self, watches: Vec<WatchHandle>) {
        self.show(ViewId::Program);
        self.stop_background_work();
        self.views.program.adopt(watches, &mut self.workspace);
    }

    pub fn exit(&self) -> Option<Exit> {
        self.exit
    }

    /// Whether the person has asked for the shell since this was last called.
    pub fn take_suspension(&mut self) -> bool {
        std::mem::take(&mut self.wants_suspension)
    }

    fn front(&self) -> &dyn View {
        self.views.get(self.front)
    }

    #[cfg(test)]
    pub fn shortened_lines(&self) -> &[String] {
        &self.targets.shortened
    }

    #[cfg(test)]
    pub fn is_prompting(&self) -> bool {
        matches!(self.popup, Some(Popup::Prompt(_)))
    }

    pub fn update(&mut self, event: Event) {
        match event {
            Event::Input(input) => {
                self.last_input = Instant::now();
                let before = self.before_edit();
                let outcome = self.input(input);
                before.into_iter().for_each(|before| self.ask_about_edit(before));
                let followed = self.follow_up();
                self.workspace.notice.accept(outcome.and(followed));
            }
            Event::Characters(text) => self.characters(text),
            Event::Terminate => self.exit = Some(Exit::Interrupted),
            Event::Suspend => self.wants_suspension = true,
            Event::Tick => self.tick(),
        }
    }

    /// Lets the views catch up with an edit, and does what they have asked for.
    fn follow_up(&mut self) -> Result<(), Error> {
        loop {
            self.views.for_each(|view| view.edited(&mut self.workspace));
            let requests = std::mem::take(&mut self.workspace.requests);
            if requests.is_empty() {
                return Ok(());
            }
            for request in requests {
                match request {
                    Request::Perform(action) => self.perform(action)?,
                    Request::Choose(view, spot) => {
                        self.show(view);
                        self.views.get_mut(view).choose(spot, &mut self.workspace)?;
                    }
                    Request::StopBackgroundWork => self.stop_background_work(),
                }
            }
        }
    }

    fn tick(&mut self) {
        let running = self.workspace.runs.latest().filter(|watch| watch.borrow().is_running());
        self.views.for_each(|view| view.tick(&mut self.workspace));
        self.workspace.runs.note_choices();
        if let Some(Err(error)) = self.tour.as_mut().map(Tour::tick) {
            self.tour = None;
            self.workspace.notice.complain(&error);
        }
        if let Some(path) = &self.workspace.options.trace
            && let Some(ended) = running.filter(|watch| !watch.borrow().is_running())
        {
            let written = write_atomically(path, ended.borrow().chrome_trace().as_bytes());
            self.workspace.notice.accept(written);
        }
    }

    /// How long to wait for input before looking at the work again; `None` if there is no work.
    pub fn next_tick(&self) -> Option<Duration> {
        let since_input = self.last_input.elapsed();
        // A paused run needs a few frames to show where its workers stopped.
        let is_moving = self
            .workspace
            .runs
            .control()
            .is_some_and(|control| !control.is_paused() || since_input < 4 * FRAME);
        let wishes = self.views.iter().filter_map(|view| view.next_tick());
        let tour = self.tour.as_ref().and_then(Tour::next_tick);
        let soonest = wishes.chain(tour).chain(is_moving.then_some(FRAME)).min()?;
        Some(if since_input < FRAME { soonest.min(EAGER) } else { soonest })
    }

    /// Ends all work and keeps what would be lost. Gives the last board and its results.
    pub fn close(self) -> String {
        let mut notes: Vec<String> = self.views.iter().flat_map(|view| view.summary()).collect();
        // Dropping a run waits for its last checkpoint.
        drop(self.views);
        let Workspace { editor, drafts, .. } = self.workspace;
        if editor.is_unsaved() && drafts.keep(editor.document()).is_ok() {
            notes.push("not saved, but kept under o (open) for next time".to_owned());
        }
        let mut summary = editor.document().write(Format::Grid);
        summary.extend(notes.iter().map(|note| format!("// {note}\n")));
        summary
    }
}
