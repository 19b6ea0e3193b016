//! The windows that open over a view, each with its keys and its drawing.

mod actions;
mod chooser;
mod destination;
mod end_run;
mod field;
mod help;
mod list;
mod menu;
mod overwrite;
mod picker;
mod prompt;

pub(super) use actions::ActionList;
pub(super) use chooser::{Chooser, open};
use crossterm::event::KeyEvent;
pub(super) use destination::{Destination, Writing};
pub(super) use end_run::{EndRun, Postponed};
pub(super) use help::Help;
pub(super) use menu::Menu;
use overwrite::Overwrite;
pub(super) use picker::Picker;
pub(super) use prompt::Prompt;
use ratatui::{
    layout::{Rect, Size},
    widgets::{Clear, Widget},
};

use super::{
    actions::{Action, ProgramPrompt},
    settings::Setting,
    widgets::{Canvas, Hint, centred},
    workspace::Workspace,
};
use crate::{Count, Error};

pub(super) enum Popup {
    Actions(ActionList),
    Help(Help),
    Picker(Picker),
    Chooser(Chooser),
    Menu(Menu),
    Prompt(Prompt),
    Overwrite(Overwrite),
    EndRun(EndRun),
}

/// What a prompt asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    Open,
    Symbols,
    Write(Writing),
    GoTo,
    Set(Setting),
    Program(ProgramPrompt),
}

/// What a popup wants after a key.
pub(super) enum Reply {
    Stay,
    Close,
    Become(Popup),
    Perform(Action),
    EndRun(Postponed),
    GoTo(Count),
    Program(ProgramPrompt, String),
    Write(Destination),
}

impl Popup {
    pub fn key(&mut self, key: KeyEvent, workspace: &mut Workspace) -> Result<Reply, Error> {
        match self {
            Self::Actions(list) => Ok(list.key(key)),
            Self::EndRun(question) => Ok(question.key(key.code)),
            Self::Help(help) => Ok(help.key(key.code)),
            Self::Picker(picker) => picker.key(key.code, workspace),
            Self::Chooser(chooser) => chooser.key(key.code, workspace),
            Self::Menu(menu) => menu.key(key.code, workspace),
            Self::Prompt(prompt) => prompt.key(key, workspace),
            Self::Overwrite(overwrite) => Ok(overwrite.key(key.code)),
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        match self {
            Self::Actions(list) => list.draw(canvas, area),
            Self::EndRun(question) => question.draw(canvas, area),
            Self::Help(help) => help.draw(canvas, area),
            Self::Picker(picker) => picker.draw(canvas, area),
            Self::Chooser(chooser) => chooser.draw(canvas, area),
            Self::Menu(menu) => menu.draw(canvas, area, workspace),
            Self::Prompt(prompt) => prompt.draw(canvas, area),
            Self::Overwrite(overwrite) => overwrite.draw(canvas, area),
        }
    }

    pub fn hints(&self) -> &'static [Hint] {
        match self {
            Self::Actions(_) => actions::HINTS,
            Self::EndRun(_) => end_run::HINTS,
            Self::Help(_) => help::HINTS,
            Self::Picker(_) => picker::HINTS,
            Self::Chooser(_) => chooser::HINTS,
            Self::Menu(_) => menu::HINTS,
            Self::Prompt(prompt) => prompt.hints(),
            Self::Overwrite(_) => overwrite::HINTS,
        }
    }

    /// Whether it has a line to type in.
    pub fn takes_text(&self) -> bool {
        matches!(self, Self::Prompt(_) | Self::Actions(_))
    }

    /// Adds `text` to its line, if it has one.
    pub fn insert(&mut self, text: &str) {
        match self {
            Self::Prompt(prompt) => prompt.insert(text),
            Self::Actions(list) => list.insert(text),
            _ => {}
        }
    }

    /// The prompt for `purpose`, as a reply.
    fn asking(purpose: Purpose, suggestion: &str) -> Reply {
        Reply::Become(Self::Prompt(Prompt::new(purpose, suggestion)))
    }

    /// The prompt for a setting, which leads back to the menu's `row`.
    fn asking_from_menu(setting: Setting, value: &str, row: usize) -> Reply {
        Reply::Become(Self::Prompt(Prompt::new(Purpose::Set(setting), value).returning_to(row)))
    }

    fn menu_at(row: usize) -> Reply {
        Reply::Become(Self::Menu(Menu::at(row)))
    }

    fn confirming(destination: Destination) -> Reply {
        Reply::Become(Self::Overwrite(Overwrite(destination)))
    }
}

/// Dims `area`, and opens a frame in its middle. Returns the room inside.
fn window(canvas: &mut Canvas, area: Rect, size: Size, title: &str) -> Rect {
    canvas.fade(area);
    // A narrow margin would show only the ends of words.
    let width = if size.width + 12 > area.width { area.width } else { size.width };
    let area = centred(area, width, size.height);
    Clear.render(area, canvas.buffer);
    canvas.panel(area, title, "")
}
