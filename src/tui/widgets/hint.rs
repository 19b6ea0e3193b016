//! Some keys, and a word for what they do.

#[derive(Clone, Copy)]
pub(in crate::tui) struct Hint {
    pub label: &'static str,
    pub word: &'static str,
}

impl Hint {
    pub const fn new(label: &'static str, word: &'static str) -> Self {
        Self { label, word }
    }

    pub(super) fn width(self) -> usize {
        self.label.chars().count() + self.word.len() + 3
    }
}
