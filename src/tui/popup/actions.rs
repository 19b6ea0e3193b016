//! The list of every action, searched as one types.

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use ratatui::layout::{Rect, Size};
use tui_input::backend::crossterm::to_input_request;

use super::{Reply, field, list, window};
use crate::tui::{
    actions::{self, NamedAction, key_name},
    sections::ViewId,
    widgets::{Canvas, Hint, take_top},
};

pub(super) const HINTS: &[Hint] = &[
    Hint::plain("type", "to search"),
    Hint::plain("↑↓", "choose"),
    Hint::plain("enter", "do it"),
    Hint::plain("esc", "close"),
];

pub(in crate::tui) struct ActionList {
    front: ViewId,
    query: tui_input::Input,
    matches: Vec<&'static NamedAction>,
    selected: usize,
}

impl ActionList {
    pub(in crate::tui) fn new(front: ViewId) -> Self {
        Self { front, query: Default::default(), matches: actions::search("", front), selected: 0 }
    }

    pub(super) fn insert(&mut self, text: &str) {
        field::insert(&mut self.query, text);
        self.search();
    }

    fn search(&mut self) {
        self.matches = actions::search(self.query.value(), self.front);
        self.selected = 0;
    }

    pub(super) fn key(&mut self, key: KeyEvent) -> Reply {
        use KeyCode::{BackTab, Down, PageDown, PageUp, Tab, Up};
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter => {
                let chosen = self.matches.get(self.selected);
                return chosen.map_or(Reply::Stay, |command| Reply::Perform(command.action));
            }
            Up | Down | Tab | BackTab | PageUp | PageDown => {
                self.selected = list::moved(self.selected, self.matches.len().max(1), key.code);
            }
            _ => {
                if let Some(character) = field::typed(key) {
                    self.insert(&character.to_string());
                } else if let Some(request) = to_input_request(&Input::Key(key)) {
                    self.query.handle(request);
                    self.search();
                }
            }
        }
        Reply::Stay
    }

    /// Its key, and the view in which that works if it is another.
    fn key_of(&self, command: &NamedAction) -> String {
        if let Some(key) = command.action.key_in(self.front) {
            return key_name(key);
        }
        let view = command.action.view_from(self.front);
        let key = command.action.key_in(view);
        key.map(|key| format!("{} in {view}", key_name(key))).unwrap_or_default()
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let mut inner = window(canvas, area, Size::new(74, 20), "Every action by name");
        field::draw(canvas, take_top(&mut inner, 1), ":", &self.query, canvas.theme.strong());
        take_top(&mut inner, 1);
        if self.matches.is_empty() {
            return canvas.line(inner, canvas.aside("  No action has such a name."));
        }
        let row = |command: &&NamedAction| list::Row {
            text: command.name.clone(),
            aside: self.key_of(command),
        };
        list::draw(canvas, inner, self.matches.iter(), row, self.selected);
    }
}
