//! Some keys, and a word for what they do.

use crossterm::event::KeyCode;

#[derive(Clone, Copy)]
pub(in crate::tui) struct Hint {
    pub label: &'static str,
    pub word: &'static str,
}

impl Hint {
    pub const fn new(label: &'static str, word: &'static str) -> Self {
        Self { label, word }
    }

    /// The key that a click stands for, `column` characters into the label or beyond it. A label
    /// such as `n/p` has two.
    pub(super) fn key_at(self, column: usize) -> Option<KeyCode> {
        match (self.label, &self.label.chars().collect::<Vec<_>>()[..]) {
            ("enter", _) => Some(KeyCode::Enter),
            ("esc", _) => Some(KeyCode::Esc),
            ("tab", _) => Some(KeyCode::Tab),
            ("space", _) => Some(KeyCode::Char(' ')),
            (_, &[_, '/' | ' ', second]) if column == 2 => Some(KeyCode::Char(second)),
            (_, &[first] | &[first, '/' | ' ', _]) => Some(KeyCode::Char(first)),
            _ => None,
        }
    }

    pub(super) fn width(self) -> usize {
        self.label.chars().count() + self.word.len() + 3
    }
}
