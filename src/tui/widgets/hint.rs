//! A key or two, with a few words for what they do.

use crate::tui::{
    actions::{Action, key_name},
    sections::ViewId,
};

#[derive(Clone, Copy)]
enum Keys {
    /// Keys that belong to no action, such as those of a popup.
    Plain(&'static str),
    One(Action),
    Two([Action; 2]),
}

#[derive(Clone, Copy)]
pub(in crate::tui) struct Hint {
    keys: Keys,
    pub words: &'static str,
}

impl Hint {
    pub const fn plain(label: &'static str, words: &'static str) -> Self {
        Self { keys: Keys::Plain(label), words }
    }

    /// Shows the key of `action`, and performs it when clicked.
    pub const fn of(action: Action, words: &'static str) -> Self {
        Self { keys: Keys::One(action), words }
    }

    pub const fn pair(first: Action, second: Action, words: &'static str) -> Self {
        Self { keys: Keys::Two([first, second]), words }
    }

    fn actions(&self) -> &[Action] {
        match &self.keys {
            Keys::Plain(_) => &[],
            Keys::One(action) => std::slice::from_ref(action),
            Keys::Two(actions) => actions,
        }
    }

    pub fn has_key_in(&self, view: ViewId) -> bool {
        self.actions().iter().all(|action| action.key_in(view).is_some())
    }

    pub(super) fn label(&self, view: ViewId) -> String {
        let keys = self.actions().iter().filter_map(|action| action.key_in(view));
        match self.keys {
            Keys::Plain(label) => label.to_owned(),
            Keys::One(_) | Keys::Two(_) => keys.map(key_name).collect::<Vec<_>>().join(" "),
        }
    }

    /// What a click `column` characters into the label, or beyond it, asks for.
    pub(super) fn action_at(&self, column: usize) -> Option<Action> {
        match self.keys {
            Keys::Two([_, second]) if column == 2 => Some(second),
            _ => self.actions().first().copied(),
        }
    }

    /// With the space before the label, between it and the words, and after them.
    pub(super) fn width(&self, view: ViewId) -> u16 {
        (self.label(view).chars().count() + self.words.chars().count() + 3) as u16
    }
}
