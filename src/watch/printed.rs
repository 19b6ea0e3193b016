//! Finds the count in what a program prints, one line at a time.
//!
//! The count is on the last line that has an integer and says `sol`, `config` or `count`. Decimals,
//! times and numbers of threads are dropped, grouped digits are joined, and the board's side is
//! passed over if there is another number. Failing that, it is the last line that is one integer.

use std::{ops::Range, str::FromStr};

use num_bigint::BigInt;
use regex_lite::Regex;

use super::integers::{integers, value};
use crate::{Count, format::printable};

const KEYWORDS: [&str; 3] = ["sol", "config", "count"];
/// A line that begins so holds no result.
const COMPLAINTS: [&str; 3] = ["error", "warning", "usage"];
/// A number before one of these words is not a count of solutions.
const UNITS: [&str; 12] = ["s", "ms", "us", "µs", "μs", "ns", "m", "h", "%", "x", "×", "by"];
/// The same for words that begin so.
const UNIT_STEMS: [&str; 18] = [
    "sec", "msec", "usec", "nsec", "milli", "micro", "nano", "min", "hour", "tick", "clock",
    "cycle", "thread", "proc", "worker", "core", "task", "queen",
];
/// Nor is a number after a word that begins so, as in `time: 12` or `thread count = 4`.
const LABEL_STEMS: [&str; 9] =
    ["time", "elapsed", "took", "thread", "proc", "worker", "rank", "core", "task"];

/// The count that a program printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PrintedCount {
    /// It has a sign, since a counter that overflows turns negative.
    pub count: BigInt,
    /// The line that it stands on.
    pub line: String,
}

impl PrintedCount {
    pub fn is(&self, count: &Count) -> bool {
        self.count.to_biguint().is_some_and(|printed| printed == count.0)
    }
}

/// A regular expression whose first group, or else whose whole match, holds the count.
#[derive(Clone, Debug)]
pub(crate) struct CountPattern(Regex);

impl FromStr for CountPattern {
    type Err = regex_lite::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Regex::new(text).map(Self)
    }
}

impl CountPattern {
    fn find(&self, line: &str) -> Option<BigInt> {
        let groups = self.0.captures_iter(line).last()?;
        let found = groups.iter().skip(1).flatten().next().or(groups.get(0))?.as_str();
        integers(found, None).next().map(|digits| value(&found[digits]))
    }
}

/// How surely a line holds the count. A line replaces an earlier one that is no surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// It has a keyword, but its only number is the board's side.
    OnlyTheSide,
    LoneInteger,
    Named,
}

#[derive(Debug, Default)]
pub(super) struct CountFinder {
    pattern: Option<CountPattern>,
    side: Option<usize>,
    best: Option<(Evidence, PrintedCount)>,
}

impl CountFinder {
    pub fn new(pattern: Option<CountPattern>, side: Option<usize>) -> Self {
        Self { pattern, side, best: None }
    }

    pub fn printed(&self) -> Option<&PrintedCount> {
        self.best.as_ref().map(|(_, printed)| printed)
    }

    pub fn read(&mut self, line: &[u8]) {
        if !line.iter().any(u8::is_ascii_digit) {
            return;
        }
        let line = String::from_utf8_lossy(line);
        let line = line.trim();
        let found = match &self.pattern {
            Some(pattern) => pattern.find(line).map(|count| (Evidence::Named, count)),
            None => self.by_rule(line),
        };
        if let Some((evidence, count)) = found
            && self.best.as_ref().is_none_or(|(best, _)| evidence >= *best)
        {
            self.best = Some((evidence, PrintedCount { count, line: printable(line) }));
        }
    }

    fn by_rule(&self, line: &str) -> Option<(Evidence, BigInt)> {
        if !line.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            let digits =
                integers(line, self.side).next().filter(|digits| digits.len() == line.len())?;
            return Some((Evidence::LoneInteger, value(&line[digits])));
        }
        let line = line.to_ascii_lowercase();
        if COMPLAINTS.iter().any(|complaint| line.starts_with(complaint)) {
            return None;
        }
        let keyword = KEYWORDS.iter().filter_map(|keyword| line.find(keyword)).min()?;
        let side = self.side.map(|side| side.to_string());
        let (sides, others): (Vec<_>, Vec<_>) = integers(&line, self.side)
            .filter(|digits| !is_something_else(&line, digits))
            .partition(|digits| side.as_deref() == Some(&line[digits.clone()]));
        let (evidence, numbers) = if others.is_empty() {
            (Evidence::OnlyTheSide, sides)
        } else {
            (Evidence::Named, others)
        };
        let digits = (numbers.iter())
            .find(|digits| word_after(&line, digits).is_some_and(has_keyword))
            .or_else(|| numbers.iter().find(|digits| digits.start > keyword))
            .or(numbers.last())?;
        Some((evidence, value(&line[digits.clone()])))
    }
}

fn has_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| word.contains(keyword))
}

/// The word that a number counts or measures, as in `92 solutions`. In `92 time: 3` there is none.
fn word_after<'a>(line: &'a str, digits: &Range<usize>) -> Option<&'a str> {
    let rest = line[digits.end..].trim_start_matches([' ', '-']);
    let length = rest.find(|c: char| !c.is_alphabetic() && !"%×".contains(c)).unwrap_or(rest.len());
    let labels_the_next = rest[length..].trim_start().starts_with([':', '=']);
    let is_phrase = ends_with_phrase(&line[..digits.start]) || rest.starts_with("queen");
    (length > 0 && (is_phrase || !labels_the_next)).then(|| &rest[..length])
}

/// Whether the words round an integer make it a time, a number of threads or the board's size.
fn is_something_else(line: &str, digits: &Range<usize>) -> bool {
    let begins_with = |word: &str, stems: &[&str]| stems.iter().any(|stem| word.starts_with(stem));
    match word_after(line, digits) {
        Some(word) if has_keyword(word) => return false,
        Some(word) if UNITS.contains(&word) || begins_with(word, &UNIT_STEMS) => return true,
        _ => {}
    }
    let before = &line[..digits.start];
    let clause = before.trim_end_matches(|c: char| !c.is_ascii_digit() && c != ',').len();
    let mut words =
        before[clause..].rsplit(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    match (words.next(), words.next()) {
        (Some("n" | "size" | "x"), earlier) => !earlier.is_some_and(has_keyword),
        (Some("count"), earlier) => earlier.is_some_and(|word| begins_with(word, &LABEL_STEMS)),
        // In `on 4 threads: 92` the word belongs to the number before it.
        (Some(_), None)
            if ends_with_phrase(before[..clause].trim_end_matches(char::is_numeric)) =>
        {
            false
        }
        (Some(word), _) => UNITS.contains(&word) || begins_with(word, &LABEL_STEMS),
        (None, _) => false,
    }
}

/// Whether a number after `text` is part of a phrase such as `with 4 threads`.
fn ends_with_phrase(text: &str) -> bool {
    ["with ", "on ", "using ", "for "].iter().any(|word| text.ends_with(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(output: &str, pattern: Option<&str>) -> Option<String> {
        let mut finder = CountFinder::new(pattern.map(|text| text.parse().unwrap()), Some(12));
        output.lines().for_each(|line| finder.read(line.as_bytes()));
        finder.printed().map(|printed| printed.count.to_string())
    }

    #[test]
    fn the_count_is_told_from_times_sizes_and_threads() {
        for output in [
            "14200",
            "14200\n0.53",
            "12\n14,200\nTime: 31 ms",
            "Solutions: 14200\nTime: 3",
            "Found 14'200 solutions in 35 ms",
            "Found 14 200 solutions in 0.035s.",
            "There are 14200 solutions.",
            "N=12 threads=4 count=14200 time=17",
            "count: 14200 threads: 4",
            "12-Queens on 4 threads: 14200 configurations, 1.2e-3 s",
            "Number of solutions for 12 queens: 14200",
            "Solutions for a 12x12 board with 4 threads: 14200",
            "Solutions on a 12 x 12 board: 14200 (took 3 seconds)",
            "solutions 12 14200",
            "[10:32:07] total_count 14200",
            "thread 0 count 7100\nthread 1 count 7100\ntotal count 14200",
            "Solutions: 14200\nThread count: 4",
            "Solving for 12\n14200",
            "Solutions: 14200\nSolved in 250ms\n7",
            "Solution time (ms): 31\n14200",
        ] {
            assert_eq!(found(output, None).as_deref(), Some("14200"), "{output}");
        }
    }

    #[test]
    fn no_count_is_invented() {
        for output in [
            "",
            "Time: 35",
            "0 4 7 5",
            "Solving 12 queens",
            "solved in 1.5 s",
            "0.25",
            "Error: configure level 1",
        ] {
            assert_eq!(found(output, None), None, "{output}");
        }
    }

    #[test]
    fn wrong_counts_are_read_as_they_stand() {
        assert_eq!(found("count = -1594", None).as_deref(), Some("-1594"));
        assert_eq!(found("Solutions: 12", None).as_deref(), Some("12"));
        assert_eq!(found("Solutions: 2.279.184", None).as_deref(), Some("2279184"));
    }

    #[test]
    fn a_pattern_replaces_the_rule() {
        let output = "result 3 of 14,200\ncount 5";
        assert_eq!(found(output, Some(r"of ([\d,]+)")).as_deref(), Some("14200"));
        assert_eq!(found(output, Some(r"result \d+")).as_deref(), Some("3"));
        assert_eq!(found(output, Some("total (.*)")), None);
    }
}
