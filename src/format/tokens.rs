//! What the readers of statements share: tokens, and pieces that wait for their board's size.

use super::{
    error::ReadError,
    text::{Line, quoted},
};
use crate::board::{Board, Piece, Square};

/// Words, numbers and single marks, each with its line.
pub(super) struct Tokens<'a> {
    /// What is left of the line under way: empty, or beginning with a token.
    current: Line<'a>,
    later: std::slice::Iter<'a, Line<'a>>,
    /// The line of the token that was taken last.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(lines: &'a [Line<'a>]) -> Self {
        let line = lines.first().map_or(1, |line| line.number);
        let mut tokens =
            Self { current: Line { number: line, text: "" }, later: lines.iter(), line };
        tokens.skip_space();
        tokens
    }

    fn skip_space(&mut self) {
        self.current.text = self.current.text.trim_start();
        while self.current.text.is_empty()
            && let Some(line) = self.later.next()
        {
            self.current = Line { text: line.text.trim_start(), ..*line };
        }
    }

    pub fn peek(&self) -> Option<&'a str> {
        let text = self.current.text;
        let first = text.chars().next()?;
        let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        Some(&text[..word.max(first.len_utf8())])
    }

    pub fn next(&mut self) -> Option<&'a str> {
        let token = self.peek()?;
        self.line = self.current.number;
        self.current.text = &self.current.text[token.len()..];
        self.skip_space();
        Some(token)
    }

    /// Takes `token` if it comes next, in any letter case.
    pub fn accept(&mut self, token: &str) -> bool {
        self.peek().is_some_and(|next| next.eq_ignore_ascii_case(token)) && self.next().is_some()
    }

    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.line, cause)
    }

    pub fn unexpected(&mut self, wanted: &str) -> ReadError {
        let found = self.next().map_or_else(|| "the end of the file".to_owned(), quoted);
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.accept(token) { Ok(()) } else { Err(self.unexpected(&format!("{token:?}"))) }
    }

    pub fn number(&mut self) -> Result<usize, ReadError> {
        let number = self.peek().and_then(|token| token.parse().ok());
        let number = number.ok_or_else(|| self.unexpected("a number"))?;
        self.next();
        Ok(number)
    }

    /// Two numbers with a comma between them.
    pub fn pair(&mut self) -> Result<Pair, ReadError> {
        let first = self.number()?;
        self.expect(",")?;
        Ok(Pair { first, second: self.number()?, line: self.line })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub first: usize,
    pub second: usize,
    pub line: usize,
}

impl Pair {
    /// Puts `piece` in this row and column, which count from `origin`.
    pub fn put(self, piece: Piece, origin: usize, board: &mut Board) -> Result<(), ReadError> {
        let Self { first: row, second: column, line } = self;
        let square = Square::new(row.wrapping_sub(origin), column.wrapping_sub(origin));
        if !board.contains(square) {
            let last = board.rows() + origin - 1;
            let cause = format!(
                "square {row},{column} is off the board, whose rows and columns run from {origin} \
                 to {last}"
            );
            return Err(ReadError::at(line, cause));
        }
        board.add(square, piece).map_err(|error| ReadError::from(error).near(line))
    }
}

/// `line` up to the first of the `marks` that begin a comment.
pub(super) fn uncommented<'a>(line: Line<'a>, marks: &[char]) -> Line<'a> {
    Line { text: line.text.split(marks).next().unwrap_or_default(), ..line }
}

/// Whether `text` has a name with a bracket straight after it, as code does and words do not.
pub(super) fn has_call(text: &str) -> bool {
    text.match_indices('(').any(|(index, _)| text[..index].ends_with(char::is_alphanumeric))
}
