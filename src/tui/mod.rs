//! The screen: one state, one update function over one event type, and one drawing file a panel.

mod app;
mod draw;
mod files;
mod keys;
mod popup;
mod runs;
mod settings;
mod state;
mod stepping;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;

use std::path::PathBuf;

use app::App;
use terminal::Screen;
use theme::Theme;

use crate::{
    Error,
    format::Document,
    problem::{RunOptions, count::CountOptions},
};

/// What the command line hands to the screen.
#[derive(Default)]
pub(crate) struct Launch {
    pub document: Document,
    pub path: Option<PathBuf>,
    pub unique: bool,
    pub tuning: CountOptions,
    pub setup: RunOptions,
    pub trace: Option<PathBuf>,
    pub ascii: bool,
    pub mouse: bool,
}

pub(crate) struct Parting {
    /// The last board and its result, as a board file.
    pub summary: String,
    pub interrupted: bool,
}

/// Everything that can wake the screen.
enum Event {
    Input(crossterm::event::Event),
    /// A signal asked the program to end, or the terminal has gone.
    Terminate,
    Suspend,
    /// Time to look at the work under way.
    Tick,
}

pub(crate) fn run(launch: Launch) -> Result<Parting, Error> {
    let theme = Theme::detect(launch.ascii);
    let mouse = launch.mouse;
    let mut app = App::new(launch, files::Drafts::of_user())?;
    let shown = show(&mut app, &theme, mouse);
    let summary = app.close();
    // An error in drawing means that the terminal is gone.
    match shown {
        Err(error) if app.frames == 0 => {
            Err(Error::new(format!("cannot use this terminal: {error}")))
        }
        shown => Ok(Parting {
            summary,
            interrupted: shown.is_err() || app.exit == Some(app::Exit::Interrupted),
        }),
    }
}

fn show(app: &mut App, theme: &Theme, mouse: bool) -> std::io::Result<()> {
    let (mut screen, events) = Screen::open(mouse)?;
    while app.exit.is_none() {
        screen.draw(|frame| draw::frame(frame, app, theme))?;
        app.frames += 1;
        // With nothing under way this sleeps until there is input.
        let first = match app.patience() {
            Some(patience) => events.recv_timeout(patience).ok(),
            None => Some(events.recv().unwrap_or(Event::Terminate)),
        };
        for event in first.into_iter().chain(events.try_iter().take(64)).chain([Event::Tick]) {
            app.update(event);
            if std::mem::take(&mut app.wants_suspend) {
                screen.suspend()?;
            }
        }
    }
    Ok(())
}
