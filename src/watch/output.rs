//! What a program prints, as plain text in bounded memory.

use std::collections::VecDeque;

use super::printed::{CountFinder, PrintedCount};
use crate::format::printable;

/// The lines that are kept: the last ones.
pub(super) const KEPT_LINES: usize = 10_000;
/// A longer line is broken, at a space if it has one.
const LINE_BYTES: usize = 2_000;
const ESCAPE: u8 = 0x1b;
const BELL: u8 = 0x07;

/// Where the reader stands in a terminal's escape sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Sequence {
    #[default]
    Outside,
    Begun,
    /// After `ESC [`: colours and cursor moves.
    Control,
    /// After `ESC ]` and the like: titles and links.
    Text,
}

/// Standard output and standard error together, without escape sequences.
#[derive(Debug, Default)]
pub(crate) struct ProgramOutput {
    lines: VecDeque<Vec<u8>>,
    /// The line that has not ended yet, such as a prompt.
    open: Vec<u8>,
    /// Whether a carriage return came last, so that more text replaces the open line.
    has_returned: bool,
    sequence: Sequence,
    dropped: u64,
    finder: CountFinder,
}

impl ProgramOutput {
    pub(super) fn new(finder: CountFinder) -> Self {
        Self { finder, ..Self::default() }
    }

    /// The number of lines that are kept.
    pub fn len(&self) -> usize {
        self.lines.len() + usize::from(!self.open.is_empty())
    }

    /// The number of earlier lines that are not.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    /// The kept lines from number `first` on, safe to show on a terminal.
    pub fn lines_from(&self, first: usize) -> impl Iterator<Item = String> {
        let open = Some(&self.open).filter(|open| !open.is_empty());
        let lines = self.lines.iter().chain(open).skip(first);
        lines.map(|line| printable(&expand_tabs(&String::from_utf8_lossy(line))))
    }

    pub fn last_lines(&self, count: usize) -> impl Iterator<Item = String> {
        self.lines_from(self.len().saturating_sub(count))
    }

    /// The count among all lines that have ended, kept or not.
    pub fn printed(&self) -> Option<&PrintedCount> {
        self.finder.printed()
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.sequence = match (self.sequence, byte) {
                (_, b'\n') => {
                    self.end_line();
                    Sequence::Outside
                }
                (_, ESCAPE) => Sequence::Begun,
                (Sequence::Outside, _) => {
                    self.push_text(byte);
                    Sequence::Outside
                }
                (Sequence::Begun, b'[') => Sequence::Control,
                (Sequence::Begun, b']' | b'P' | b'X' | b'^' | b'_') => Sequence::Text,
                (Sequence::Begun, b' '..=b'/') => Sequence::Begun,
                (Sequence::Begun, _)
                | (Sequence::Control, b'@'..=b'~')
                | (Sequence::Text, BELL) => Sequence::Outside,
                (sequence, _) => sequence,
            };
        }
    }

    /// The program has ended, so its last line is whole.
    pub(super) fn close(&mut self) {
        if !self.open.is_empty() {
            self.end_line();
        }
    }

    fn push_text(&mut self, byte: u8) {
        if byte == b'\r' {
            self.has_returned = true;
        } else if byte == b'\t' || !byte.is_ascii_control() {
            if std::mem::take(&mut self.has_returned) {
                self.finder.read(&self.open);
                self.open.clear();
            }
            if self.open.len() >= LINE_BYTES {
                self.break_line();
            }
            self.open.push(byte);
        }
    }

    fn break_line(&mut self) {
        let space = self.open.iter().rposition(|&byte| byte == b' ');
        let rest = self.open.split_off(space.map_or(self.open.len(), |space| space + 1));
        self.end_line();
        self.open.extend(rest);
    }

    fn end_line(&mut self) {
        self.finder.read(&self.open);
        self.has_returned = false;
        let mut next = Vec::new();
        if self.lines.len() == KEPT_LINES {
            next = self.lines.pop_front().unwrap_or_default();
            next.clear();
            self.dropped += 1;
        }
        self.lines.push_back(std::mem::replace(&mut self.open, next));
    }
}

fn expand_tabs(line: &str) -> String {
    let mut expanded = String::new();
    let mut column = 0;
    for character in line.chars() {
        let (shown, width) = if character == '\t' { (' ', 8 - column % 8) } else { (character, 1) };
        expanded.extend(std::iter::repeat_n(shown, width));
        column += width;
    }
    expanded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_dropped_wherever_the_reads_cut_them() {
        let bytes = b"\x1b[2J\x1b]0;title\x07\x1b(Ba\tb\r\n10%\r20%\n\x1b[1;32mcount: 92\x1b[0m\xc2\x9b\nN? ";
        for length in 1..bytes.len() {
            let mut output = ProgramOutput::default();
            bytes.chunks(length).for_each(|chunk| output.push(chunk));
            let lines: Vec<_> = output.lines_from(0).collect();
            assert_eq!(lines, ["a       b", "20%", "count: 92\\u{9b}", "N? "]);
            assert_eq!(output.printed().unwrap().count, 92.into());
        }
    }

    #[test]
    fn a_flood_is_bounded_and_does_not_hide_the_count() {
        let mut output = ProgramOutput::default();
        output.push(b"92 solutions\n");
        output.push(&b"Q . .\n".repeat(KEPT_LINES));
        output.push(&[b'.'; 3 * LINE_BYTES]);
        output.close();
        assert_eq!((output.len(), output.dropped()), (KEPT_LINES, 4));
        assert_eq!(output.printed().unwrap().line, "92 solutions");
    }
}
