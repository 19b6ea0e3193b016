//! Why a text is not a board, and where.

use std::fmt;

use crate::board::BoardError;

#[derive(Debug, thiserror::Error)]
pub(super) struct ReadError {
    /// From 1, in a file of several.
    pub board: Option<usize>,
    pub line: Option<usize>,
    /// The fault is the whole file's, and no one board's.
    pub is_whole: bool,
    cause: String,
}

impl ReadError {
    /// A fault of the board that is being read.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { board: None, line: None, is_whole: false, cause: cause.into() }
    }

    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn whole(cause: impl Into<String>) -> Self {
        Self { is_whole: true, ..Self::new(cause) }
    }

    /// Names `line`, unless a line is named already.
    pub fn near(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }
}

impl From<BoardError> for ReadError {
    fn from(error: BoardError) -> Self {
        Self::new(error.to_string())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(board) = self.board {
            write!(f, "board {board}, ")?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&printable(&self.cause))
    }
}

/// The start of `text` in quotes, for a message.
pub(super) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(24).collect::<String>())
}

/// `text` with anything that a terminal would obey spelled out.
pub(crate) fn printable(text: &str) -> String {
    let mut spelled = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            spelled.extend(character.escape_default());
        } else {
            spelled.push(character);
        }
    }
    spelled
}
