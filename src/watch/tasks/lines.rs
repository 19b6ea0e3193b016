//! Reads event lines, from a file that may still be growing.
//!
//! ```text
//! begin WORKER TIME QUEENS
//! end WORKER TIME QUEENS [SOLUTIONS]
//! ```

use super::{Edge, EventLog, TaskCount, TaskEvent};
use crate::format::printable;

/// The most that is read of a file of event lines or a trace.
pub(in crate::watch) const MAX_FILE_BYTES: u64 = 1 << 30;
pub(in crate::watch) const TOO_LARGE: &str = "the file is larger than the limit of 1 GiB";
const MAX_LINE_BYTES: usize = 1024;
/// Malformed lines past this many are only counted.
const NAMED_LINES: usize = 5;
/// After this many, the file is taken to hold something else.
const MAX_MALFORMED: u64 = 10_000;

#[derive(Default)]
pub(in crate::watch) struct LineReader {
    /// The start of a line whose end has not come yet, cut off just past the longest line.
    partial: Vec<u8>,
    lines: u64,
    /// The first malformed lines, each with its number and cause.
    pub malformed: Vec<String>,
    pub malformed_count: u64,
}

impl LineReader {
    /// Takes the next bytes of the file. Fails with the limit that it has reached, if it has.
    pub fn read(&mut self, bytes: &[u8], log: &mut EventLog) -> Result<(), String> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let room = (MAX_LINE_BYTES + 1).saturating_sub(self.partial.len());
            self.partial.extend_from_slice(&piece[..piece.len().min(room)]);
            if piece.ends_with(b"\n") {
                self.lines += 1;
                if let Err(cause) = read_line(&self.partial, log) {
                    self.refuse(&cause);
                }
                self.partial.clear();
            }
            if log.is_full() {
                return Err(EventLog::limit());
            }
            if self.malformed_count == MAX_MALFORMED {
                return Err("too many lines are malformed".to_owned());
            }
        }
        Ok(())
    }

    fn refuse(&mut self, cause: &str) {
        self.malformed_count += 1;
        if self.malformed.len() < NAMED_LINES {
            self.malformed.push(format!("line {}: {}", self.lines, printable(cause)));
        }
    }

    /// What to say if the file has ended inside a line.
    pub fn cut_short(&self) -> Option<String> {
        let number = self.lines + 1;
        (!self.partial.trim_ascii().is_empty())
            .then(|| format!("line {number} is cut short, with no line end, and is passed over"))
    }
}

fn read_line(line: &[u8], log: &mut EventLog) -> Result<(), String> {
    if line.len() > MAX_LINE_BYTES {
        return Err(format!("it is longer than {MAX_LINE_BYTES} bytes"));
    }
    let line = str::from_utf8(line).map_err(|_| "it is not text in UTF-8")?;
    let mut words = line.trim_start_matches('\u{feff}').split_ascii_whitespace();
    let (edge, form) = match words.next() {
        None => return Ok(()),
        Some("begin") => (Edge::Begin, "write `begin WORKER TIME QUEENS`"),
        Some("end") => (Edge::End, "write `end WORKER TIME QUEENS [SOLUTIONS]`"),
        Some(word) => {
            let word: String = word.chars().take(20).collect();
            return Err(format!("an event line starts with begin or end, and not with `{word}`"));
        }
    };
    let mut next = || words.next().ok_or_else(|| format!("a field is missing: {form}"));
    let worker = next()?;
    let time = next()?;
    let queens = next()?;
    let solutions = if edge == Edge::End { words.next() } else { None };
    if words.next().is_some() {
        return Err(format!("there are too many fields: {form}, each line in one write"));
    }
    // Java and C write a decimal comma in many locales.
    let seconds = (time.parse().or_else(|_| time.replacen(',', ".", 1).parse()))
        .map_err(|_| format!("TIME must be a number of seconds, and not `{time}`"))?;
    let solutions = solutions.map_or(Ok(TaskCount::UNKNOWN), TaskCount::read)?;
    let prefix = log.prefixes.read(queens)?;
    let time = log.time(seconds, 1e9)?;
    let worker = log.worker(worker);
    log.push(TaskEvent { edge, worker, time, prefix, solutions });
    Ok(())
}
