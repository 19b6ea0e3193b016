//! Answer set programming: instances as `num` and `block` facts, and answers as `queen` atoms.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{
    classify,
    collector::Collector,
    error::ReadError,
    pieces::{self, Listed, Notation},
    statements::{self, has_call, uncommented},
    text::{Line, strip_prefix_in_any_case},
};
use crate::board::{MAX_BOARD_SIDE, Piece};

/// Pieces, then what numbers the rows or columns. `#const n` gives the side.
const NAMES: [&str; 10] =
    ["queen", "queens", "q", "block", "num", "number", "row", "col", "column", "const"];

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let texts = || lines.iter().map(|&line| without_label(line));
    let is_fact = |line: &Line| {
        ["num(", "block("].iter().any(|start| line.text.trim_start().starts_with(start))
    };
    let is_answer =
        || texts().any(begins_with_atom) && !classify::has_grid(texts(), collector.symbols);
    (lines.iter().any(is_fact) || is_answer()).then(|| {
        let begins_answer =
            |line: &Line| strip_prefix_in_any_case(line.text.trim_start(), "Answer").is_some();
        let answers = lines.chunk_by(|_, next| !begins_answer(next));
        let answers = answers.map(|answer| answer.iter().copied().filter_map(code).collect_vec());
        let answers = answers.filter(|answer| !answer.is_empty()).collect_vec();
        collector.expect(answers.len())?;
        answers.iter().try_for_each(|answer| read_answer(answer, collector))
    })
}

/// `line` without its comment, and after a label such as `Solution:`.
fn without_label(line: Line) -> Line {
    let line = uncommented(line, &['%']);
    match line.text.split_once(':') {
        Some((label, text)) if !label.contains('(') && begins_with_atom(Line { text, ..line }) => {
            Line { text, ..line }
        }
        _ => line,
    }
}

fn begins_with_atom(line: Line) -> bool {
    let text = line.text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '{' | '['));
    text.split_once('(').is_some_and(|(name, rest)| {
        NAMES.iter().any(|known| name.trim_end().eq_ignore_ascii_case(known))
            && rest.trim_start().starts_with(|c: char| c.is_ascii_digit())
    })
}

/// The atoms on `line`, or `None` if it is what a solver prints round its answers.
fn code(line: Line) -> Option<Line> {
    let line = without_label(line);
    let is_code = has_call(line.text)
        || begins_with_atom(line)
        || line.text.trim_start().starts_with("#const");
    (is_code || !classify::is_filler(line.text)).then_some(line)
}

fn read_answer(code: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    let mut listed = Vec::new();
    let mut ranges = BTreeSet::new();
    for atom in statements::parse(code, &NAMES)? {
        let piece = match (atom.name, &atom.ranges[..]) {
            ("block", []) => Piece::Hole,
            ("queen" | "queens" | "q", []) => Piece::Queen,
            ("block" | "queen" | "queens" | "q", _) => {
                return Err(ReadError::at(
                    atom.line,
                    "a range is read only in num; list each square",
                ));
            }
            (name, given) => {
                let [first, last] = match given {
                    &[range] => range,
                    _ => {
                        atom.number().map(|last| [if name == "const" { 1 } else { last }, last])?
                    }
                };
                if first == 0 || first > last || last > MAX_BOARD_SIDE {
                    return Err(ReadError::at(
                        atom.line,
                        format!("num must be from 1 to {MAX_BOARD_SIDE}"),
                    ));
                }
                ranges.insert([first, last]);
                continue;
            }
        };
        let at = atom.pairs()?.into_iter().exactly_one();
        let at =
            at.map_err(|_| ReadError::at(atom.line, format!("{} takes two numbers", atom.name)))?;
        listed.push(Listed { piece, at, notation: Notation::From(1) });
    }
    let side =
        ranges.iter().try_fold(
            0,
            |side, &[first, last]| if first > side + 1 { Err(side) } else { Ok(side.max(last)) },
        );
    match side {
        Ok(side) if side > 0 || listed.iter().any(|listed| listed.piece == Piece::Queen) => {
            pieces::add_boards(
                &listed,
                Some(side).filter(|&side| side > 0),
                "add num(1..N)",
                collector,
            )
        }
        Ok(known) | Err(known) => {
            Err(code[0]
                .error(format!("the size is unclear: the fact num({}) is missing", known + 1)))
        }
    }
}
