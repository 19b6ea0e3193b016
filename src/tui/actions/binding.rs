//! The rows of the table of actions, and keys as people name them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use itertools::Itertools;

use super::{Action, Heading};
use crate::tui::sections::ViewId;

/// The headings of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(in crate::tui) enum HelpGroup {
    #[strum(to_string = "Edit")]
    Board,
    Run,
    #[strum(to_string = "Look")]
    Results,
    #[strum(to_string = "Everywhere")]
    Program,
}

/// One action, with its name in the list of actions and its keys, of which it may have none.
pub(in crate::tui) struct NamedAction {
    pub action: Action,
    pub name: String,
    pub keys: Vec<KeyCode>,
}

/// Commands that share one line of the help, such as undo and redo.
pub(in crate::tui) struct Binding {
    pub group: HelpGroup,
    /// Where its keys work.
    pub views: &'static [ViewId],
    pub help: &'static str,
    pub commands: Vec<NamedAction>,
    /// Other words that a person may search for it by.
    pub(super) synonyms: &'static str,
    /// Stands for its keys in the help, where they are too many to list.
    label: Option<&'static str>,
}

/// A character, or a key with a name.
pub(super) trait IntoKey {
    fn into_key(self) -> KeyCode;
}

impl IntoKey for char {
    fn into_key(self) -> KeyCode {
        KeyCode::Char(self)
    }
}

impl IntoKey for KeyCode {
    fn into_key(self) -> KeyCode {
        self
    }
}

impl Binding {
    pub(super) fn new(group: HelpGroup, views: &'static [ViewId], help: &'static str) -> Self {
        Self { group, views, help, commands: Vec::new(), synonyms: "", label: None }
    }

    /// Adds a command that has no key.
    pub(super) fn unkeyed(mut self, name: impl Into<String>, action: Action) -> Self {
        self.commands.push(NamedAction { action, name: name.into(), keys: Vec::new() });
        self
    }

    pub(super) fn named(self, key: impl IntoKey, name: impl Into<String>, action: Action) -> Self {
        self.unkeyed(name, action).or(key)
    }

    /// Adds a command whose name is the line of help.
    pub(super) fn key(self, key: impl IntoKey, action: Action) -> Self {
        let name = self.help;
        self.named(key, name, action)
    }

    /// Gives the last command one more key.
    pub(super) fn or(mut self, key: impl IntoKey) -> Self {
        self.commands
            .last_mut()
            .expect("a command comes before its keys")
            .keys
            .push(key.into_key());
        self
    }

    /// Adds the arrows and `hjkl`, as commands that move `what`.
    pub(super) fn arrows(mut self, what: &str, action: fn(Heading) -> Action) -> Self {
        for (arrow, letter, way, heading) in [
            (KeyCode::Left, 'h', "left", Heading { down: 0, right: -1 }),
            (KeyCode::Right, 'l', "right", Heading { down: 0, right: 1 }),
            (KeyCode::Up, 'k', "up", Heading { down: -1, right: 0 }),
            (KeyCode::Down, 'j', "down", Heading { down: 1, right: 0 }),
        ] {
            self = self.named(arrow, format!("move {what} {way}"), action(heading)).or(letter);
        }
        self.labelled("arrows")
    }

    pub(super) fn labelled(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub(super) fn also(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub(super) fn command(&self, action: Action) -> Option<&NamedAction> {
        self.commands.iter().find(|command| command.action == action)
    }

    /// Its keys as the help shows them; empty if it has none.
    pub fn label(&self) -> String {
        let keys = self.commands.iter().filter_map(|command| command.keys.first().copied());
        self.label.map_or_else(|| keys.map(key_name).join(" "), str::to_owned)
    }
}

pub(in crate::tui) fn key_name(key: KeyCode) -> String {
    match key {
        KeyCode::Char(' ') => "space".to_owned(),
        KeyCode::Char(character) => character.to_string(),
        KeyCode::Enter => "enter".to_owned(),
        KeyCode::BackTab => "shift-tab".to_owned(),
        KeyCode::Left => "←".to_owned(),
        KeyCode::Right => "→".to_owned(),
        KeyCode::Up => "↑".to_owned(),
        KeyCode::Down => "↓".to_owned(),
        named => named.to_string().to_lowercase(),
    }
}

/// Whether Ctrl is held. Some keyboards type characters with AltGr, which arrives as Ctrl with Alt.
pub(in crate::tui) fn is_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

/// Whether Alt is held, and not as a part of AltGr.
pub(in crate::tui) fn is_alt(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::ALT) && !key.modifiers.contains(KeyModifiers::CONTROL)
}
