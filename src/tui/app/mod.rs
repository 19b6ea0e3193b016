//! The editor, the popups and the routing of events. It names no view's insides.

mod actions;
mod draw;
mod files;
mod input;
mod mouse;
mod paste;

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use mouse::Stroke;

use super::{
    drafts::Drafts,
    editor::Editor,
    event::Event,
    options::ScreenOptions,
    popup::{Chooser, Popup},
    source::BoardSource,
    view::{AnyView, EAGER, FRAME},
    views,
    widgets::Targets,
    workspace::{Errand, Workspace},
};
use crate::{
    Error,
    format::{Document, Format},
    store::write_atomically,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Quit,
    Interrupted,
}

pub(super) struct App {
    pub workspace: Workspace,
    views: Vec<Box<dyn AnyView>>,
    /// The place of the view that is shown.
    front: usize,
    popup: Option<Popup>,
    targets: Targets,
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
            errands: Vec::new(),
        };
        // A board whose queens attack each other opens to be looked at and mended.
        workspace.editor.board().require_countable()?;
        if workspace.editor.board().validate().is_ok() {
            workspace.options.count.validate(&workspace.question())?;
        }
        Ok(Self {
            views: views::all(&workspace),
            workspace,
            front: 0,
            popup: None,
            targets: Targets::default(),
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

    pub fn exit(&self) -> Option<Exit> {
        self.exit
    }

    /// Whether the person has asked for the shell since this was last called.
    pub fn take_suspension(&mut self) -> bool {
        std::mem::take(&mut self.wants_suspension)
    }

    fn front(&self) -> &dyn AnyView {
        &*self.views[self.front]
    }

    #[cfg(test)]
    pub fn view<V: AnyView>(&self) -> &V {
        let as_any = self.views.iter().map(|view| &**view as &dyn std::any::Any);
        as_any.filter_map(|view| view.downcast_ref()).next().unwrap()
    }

    pub fn update(&mut self, event: Event) {
        match event {
            Event::Input(input) => {
                self.last_input = Instant::now();
                let outcome = self.input(input).and_then(|()| self.run_errands());
                self.workspace.errands.clear();
                self.workspace.notice.accept(outcome);
                self.views.iter_mut().for_each(|view| view.edited(&mut self.workspace));
            }
            Event::Characters(text) => self.characters(text),
            Event::Terminate => self.exit = Some(Exit::Interrupted),
            Event::Suspend => self.wants_suspension = true,
            Event::Tick => self.tick(),
        }
    }

    fn run_errands(&mut self) -> Result<(), Error> {
        while !self.workspace.errands.is_empty() {
            match self.workspace.errands.remove(0) {
                Errand::Show(name) => self.show(self.place_of(name)),
                Errand::Press(name, key) => self.press(self.place_of(name), key)?,
                Errand::Choose(name, spot) => {
                    let place = self.place_of(name);
                    self.views[place].choose(spot, &mut self.workspace)?;
                }
                Errand::Quieten => {
                    let front = self.front;
                    let others =
                        self.views.iter_mut().enumerate().filter(|(place, _)| *place != front);
                    others.for_each(|(_, view)| view.stop());
                }
            }
        }
        Ok(())
    }

    fn place_of(&self, name: &str) -> usize {
        self.views
            .iter()
            .position(|view| view.name() == name)
            .expect("errands name registered views")
    }

    fn show(&mut self, place: usize) {
        if place < self.views.len() {
            self.views[self.front].hide();
            self.front = place;
            self.views[place].show(&mut self.workspace);
        }
    }

    fn tick(&mut self) {
        let running = self.workspace.runs.latest().filter(|watch| watch.borrow().is_running());
        self.views.iter_mut().for_each(|view| view.tick(&mut self.workspace));
        if let Some(path) = &self.workspace.options.trace
            && let Some(ended) = running.filter(|watch| !watch.borrow().is_running())
        {
            let written = write_atomically(path, ended.borrow().monitor.chrome_trace().as_bytes());
            self.workspace.notice.accept(written);
        }
    }

    /// How long to wait for input before looking at the work again; `None` if there is no work.
    pub fn patience(&self) -> Option<Duration> {
        let since_input = self.last_input.elapsed();
        // A paused run needs a few frames to show where its workers stopped.
        let is_moving = self
            .workspace
            .runs
            .control()
            .is_some_and(|control| !control.is_paused() || since_input < 4 * FRAME);
        let wishes = self.views.iter().filter_map(|view| view.patience());
        let soonest = wishes.chain(is_moving.then_some(FRAME)).min()?;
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
