//! The screen: an `App` that routes events to views, each of which is one folder.

mod actions;
mod app;
mod background;
mod browser;
mod drafts;
mod editor;
mod event;
mod export;
mod notice;
mod options;
mod paths;
mod popup;
mod run;
mod sections;
mod settings;
mod source;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod views;
mod widgets;
mod workspace;

use std::rc::Rc;

use app::{App, Exit};
use drafts::Drafts;
use editor::Editor;
use event::Event;
pub(crate) use options::ScreenOptions;
pub(crate) use source::{BoardSource, Origin};
use terminal::Screen;
use theme::Theme;

use crate::{
    Error,
    board::Place,
    format::Document,
    watch::{WatchHandle, WatchReport},
};

/// The most events that are handled between two frames.
const EVENTS_PER_FRAME: usize = 64;

pub(crate) struct ExitReport {
    /// The last board and its result, as a board file.
    pub summary: String,
    /// Those of the last program or saved runs that were watched.
    pub reports: Vec<Rc<WatchReport>>,
    pub interrupted: bool,
}

/// Opens the screen on the boards of `source`, or on an empty chessboard.
pub(crate) fn run(source: BoardSource, options: ScreenOptions) -> Result<ExitReport, Error> {
    let mut app = App::new(first_document(&source), source.path(), options, Drafts::of_user())?;
    app.adopt(source);
    run_app(app)
}

/// Opens the screen on a program or on saved runs, with the first one's board in the editor.
pub(crate) fn watch(
    watches: Vec<WatchHandle>,
    options: ScreenOptions,
) -> Result<ExitReport, Error> {
    let question = watches.first().and_then(|watch| watch.watched.question.clone());
    let document = question.map(|question| {
        let is_usual = question.place == Place::Exactly(question.board.default_queens());
        Document { place: (!is_usual).then_some(question.place), board: question.board }
    });
    let mut app = App::new(document.unwrap_or_default(), None, options, Drafts::of_user())?;
    app.adopt_watches(watches);
    run_app(app)
}

fn run_app(mut app: App) -> Result<ExitReport, Error> {
    let theme = terminal::detect_theme(app.workspace.options.ascii);
    let mouse = app.workspace.options.mouse;
    let mut frames = 0;
    let shown = show(&mut app, theme, mouse, &mut frames);
    let exit = app.exit();
    let reports = app.views.program.finish(&mut app.workspace);
    let summary = app.close();
    // An error in drawing means that the terminal is gone.
    match shown {
        Err(error) if frames == 0 => Err(Error::new(format!("cannot use this terminal: {error}"))),
        shown => Ok(ExitReport {
            summary,
            reports,
            interrupted: shown.is_err() || exit == Some(Exit::Interrupted),
        }),
    }
}

/// Behind the choice of several boards stands the first, unless the editor would refuse it.
fn first_document(source: &BoardSource) -> Document {
    let first = source.collection.iter().flat_map(|collection| &collection.entries).next();
    let is_taken = |document: &Document| {
        source.several().is_none()
            || Editor::new(Document::default(), None).open(document.clone()).is_ok()
    };
    first.map(|entry| entry.document.clone()).filter(is_taken).unwrap_or_default()
}

fn show(app: &mut App, theme: Theme, mouse: bool, frames: &mut u64) -> std::io::Result<()> {
    let (mut screen, events) = Screen::open(mouse)?;
    while app.exit().is_none() {
        screen.draw(|frame| app.draw(frame, theme))?;
        *frames += 1;
        // With nothing under way this sleeps until there is input.
        let first = match app.next_tick() {
            Some(wait) => events.recv_timeout(wait).ok(),
            None => Some(events.recv().unwrap_or(Event::Terminate)),
        };
        let waiting = events.try_iter().take(EVENTS_PER_FRAME);
        for event in first.into_iter().chain(waiting).chain([Event::Tick]) {
            app.update(event);
            if app.take_suspension() {
                screen.suspend()?;
            }
        }
    }
    Ok(())
}
