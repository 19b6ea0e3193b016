//! From bytes to clean, numbered lines.

use std::borrow::Cow;

use super::error::ReadError;
use crate::{board::Place, figures::grouped};

/// Begins the comment that says how many queens to place.
const PLACE_NOTE: &str = "place:";
/// With a number after it, the comment that begins another board.
pub(super) const BOARD_NOTE: &str = "board ";
/// Enough for a million squares in indented JSON, at four lines each.
pub(super) const MAX_LINES: usize = 5_000_000;

/// A line without its comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn error(self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.number, cause)
    }

    pub fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }
}

/// A line that one reader has put into the form that another reads.
#[derive(Clone, Debug)]
pub(super) struct Rewritten<'a> {
    pub number: usize,
    pub text: Cow<'a, str>,
}

impl<'a> From<Line<'a>> for Rewritten<'a> {
    fn from(line: Line<'a>) -> Self {
        Self { number: line.number, text: line.text.into() }
    }
}

impl Rewritten<'_> {
    pub fn lines(all: &[Self]) -> Vec<Line<'_>> {
        all.iter().map(|line| Line { number: line.number, text: &line.text }).collect()
    }
}

/// Decodes UTF-8 or UTF-16, and evens out what editors do to line ends, dots, quotes and bars.
pub(super) fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    let text = match utf16_order(bytes) {
        Some(unit) => {
            let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
            char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        None => String::from_utf8_lossy(bytes),
    };
    if text.contains('\0') {
        return Err(ReadError::whole("this is not a text file in UTF-8 or UTF-16"));
    }
    let mut clean = String::with_capacity(text.len());
    let mut characters = text.trim_end_matches('\x1a').chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\u{feff}' | '\u{200b}' | '\u{fe0e}' | '\u{fe0f}' => {}
            '\r' if characters.peek() == Some(&'\n') => {}
            '\r' => clean.push('\n'),
            '…' => clean.push_str("..."),
            '“' | '”' => clean.push('"'),
            '‘' | '’' => clean.push('\''),
            '│' | '┃' | '║' => clean.push('|'),
            other => clean.push(other),
        }
    }
    Ok(clean)
}

/// How two bytes make a unit, if the text is UTF-16.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let zeros = |parity: usize| {
        bytes.iter().take(1 << 16).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if zeros(1) > zeros(0) => Some(u16::from_le_bytes),
        _ if zeros(0) > zeros(1) => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// A comment that says how many queens to place.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlaceNote {
    pub line: usize,
    pub place: Place,
}

pub(super) fn place_note(place: Place) -> String {
    format!("// {PLACE_NOTE} {place}\n")
}

/// A text as lines, and what its comments say.
#[derive(Default)]
pub(super) struct SourceText<'a> {
    lines: Vec<Line<'a>>,
    pub places: Vec<PlaceNote>,
    /// The indices of the lines before which a comment begins a board.
    breaks: Vec<usize>,
}

impl<'a> SourceText<'a> {
    pub fn of(text: &'a str) -> Result<Self, ReadError> {
        if text.bytes().filter(|&byte| byte == b'\n').count() > MAX_LINES {
            let limit = grouped(MAX_LINES);
            return Err(ReadError::whole(format!(
                "the file is too large: the limit is {limit} lines"
            )));
        }
        let mut source = Self::default();
        for (number, whole) in (1..).zip(text.lines()) {
            let start = comment_start(whole);
            let line = Line { number, text: &whole[..start.unwrap_or(whole.len())] };
            let only_comment = start.is_some() && line.text.trim().trim_matches('"').is_empty();
            if let Some(start) = start {
                source.take_comment(&whole[start + 2..], line, only_comment)?;
            }
            // Text copied from a chat or a README brings its code fence along.
            if !only_comment && !line.text.trim_start().starts_with("```") {
                source.lines.push(line);
            }
        }
        Ok(source)
    }

    fn take_comment(
        &mut self,
        comment: &str,
        line: Line,
        stands_alone: bool,
    ) -> Result<(), ReadError> {
        let comment = comment.trim_start().trim_end_matches([',', ';', '"', '\t', ' ']);
        if let Some(value) = strip_prefix_in_any_case(comment, PLACE_NOTE) {
            let place = (value.to_lowercase().parse())
                .map_err(|expected| line.error(format!("after \"place:\", {expected}")))?;
            self.places.push(PlaceNote { line: line.number, place });
        }
        let numbers_a_board = strip_prefix_in_any_case(comment, BOARD_NOTE)
            .is_some_and(|number| number.parse::<usize>().is_ok());
        if numbers_a_board && stands_alone {
            self.breaks.push(self.lines.len());
        }
        Ok(())
    }

    /// The stretches that comments mark as separate boards: at least one.
    pub fn parts(&self) -> Vec<&[Line<'a>]> {
        // What stands above the first such comment belongs with the first board.
        let mut rest = &self.lines[..];
        let mut parts = Vec::new();
        for &start in self.breaks.iter().skip(1).rev() {
            let (before, part) = rest.split_at(start);
            parts.push(part);
            rest = before;
        }
        parts.push(rest);
        parts.reverse();
        parts.retain(|part| part.iter().any(|line| !line.is_blank()));
        if parts.is_empty() { vec![&self.lines] } else { parts }
    }
}

/// Where the `//` of a comment stands.
fn comment_start(line: &str) -> Option<usize> {
    let is_address = |&start: &usize| {
        let before = &line.as_bytes()[start.saturating_sub(6)..start];
        [&b"http:"[..], b"https:"]
            .iter()
            .any(|scheme| before.to_ascii_lowercase().ends_with(scheme))
    };
    let start =
        line.match_indices("//").map(|(start, _)| start).find(|start| !is_address(start))?;
    // Straight after a FEN row, two slashes are a slip and no comment.
    let before = &line[..start];
    let is_fen = before.ends_with(char::is_alphanumeric)
        && before.contains(|c: char| c == '/' || c.is_ascii_digit());
    (!is_fen).then_some(start)
}

/// `text` after an ASCII `prefix`.
pub(super) fn strip_prefix_in_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// `text` after the first place where an ASCII `marker` stands.
pub(super) fn after_in_any_case<'a>(text: &'a str, marker: &str) -> Option<&'a str> {
    let is_marker = |window: &[u8]| window.eq_ignore_ascii_case(marker.as_bytes());
    let start = text.as_bytes().windows(marker.len()).position(is_marker)?;
    Some(&text[start + marker.len()..])
}
