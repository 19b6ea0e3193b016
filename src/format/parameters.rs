//! Parameter files in Essence and MiniZinc, as for CSPLib's problems 079 and 080.

use itertools::Itertools;

use super::{
    classify,
    collector::Collector,
    error::ReadError,
    pieces::{Listed, Notation, Pair},
    statements::{self, Statement, has_call, uncommented},
    symbols::Symbols,
    text::{Line, strip_prefix_in_any_case},
    unsupported,
};
use crate::board::{Board, Piece, Square};

const NAMES: [&str; 5] = ["n", "numdiags", "blocks", "init", "diags"];

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let code = || lines.iter().map(|&line| uncommented(line, &['$', '%']));
    let begins_with = |line: Line, word: &str| {
        strip_prefix_in_any_case(line.text.trim_start(), word)
            .is_some_and(|rest| rest.starts_with([' ', '\t']))
    };
    let has_side = code().any(|line| assigned_side(line.text).is_some());
    let is_essence = code().any(|line| begins_with(line, "letting"));
    if !(is_essence || (has_side && is_data(&code().collect_vec(), collector.symbols))) {
        return None;
    }
    let is_statement = |&line: &Line| !begins_with(line, "language") && !is_remark(line.text);
    let code = code().filter(is_statement).collect_vec();
    let board = board(&code, collector);
    Some(collector.add(code.first()?.number..=code.last()?.number, board))
}

/// Whether the side that `code` assigns is not just the title of a grid or of an answer.
fn is_data(code: &[Line], symbols: &Symbols) -> bool {
    let texts = || code.iter().map(|line| line.text);
    let assigns_list = |text: &str| {
        let before = text.rsplit_once('=').map_or("", |(before, _)| before);
        before.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, &NAMES[2..]))
    };
    let is_answer = |text: &str| {
        let numbers = classify::words(text).filter(|word| word.parse::<usize>().is_ok());
        (text.contains(['[', '(', '{']) && !is_remark(text))
            || (!text.contains('=') && numbers.count() > 2)
    };
    // Under a bare `n = 3`, even a lone `---` or `,,` is a row.
    let is_bare = !texts().any(|text| text.contains('=') && text.matches(';').count() == 1);
    let is_row = |text: &str| {
        ((classify::is_ending(text) || classify::is_dashes(text))
            && !text.contains('=')
            && text.trim() != "----------")
            || classify::is_empty_row(text)
    };
    texts().any(assigns_list)
        || !(texts().any(|text| is_answer(text) || (is_bare && is_row(text)))
            || classify::has_grid(code.iter().copied(), symbols)
            || unsupported::unknown_symbols(code).is_some())
}

fn is_among(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// Whether `text` is blank, or words that are no part of a statement.
fn is_remark(text: &str) -> bool {
    let first = classify::words(text).next().unwrap_or_default();
    let is_code = has_call(text)
        || text.contains(['=', '[', ']'])
        || is_among(first, &NAMES[1..])
        || is_among(first, &["letting"]);
    text.trim().is_empty() || classify::is_ending(text) || (!is_code && classify::is_prose(text))
}

/// The side that a statement such as `n = 8;` or `int: N = 8` in `text` gives.
pub(super) fn assigned_side(text: &str) -> Option<&str> {
    text.split(';').find_map(|statement| {
        let (name, value) = statement.split_once('=')?;
        let name = strip_prefix_in_any_case(name.trim(), "int:").unwrap_or(name).trim();
        let is_number = value.trim().trim_end_matches(',').parse::<i64>().is_ok();
        (name.eq_ignore_ascii_case("n") && is_number).then(|| value.trim().trim_end_matches(','))
    })
}

fn board(code: &[Line], collector: &mut Collector) -> Result<Board, ReadError> {
    let statements = statements::parse(code, &NAMES)?;
    let named =
        |name: &'static str| statements.iter().filter(move |statement| statement.name == name);
    let number = |name| match named(name).nth(1) {
        Some(again) => Err(ReadError::at(again.line, format!("{name} is given twice"))),
        None => named(name).next().map(Statement::number).transpose(),
    };
    let pairs =
        |name| named(name).map(Statement::pairs).flatten_ok().collect::<Result<Vec<_>, _>>();
    let side = number("n")?
        .ok_or_else(|| ReadError::new("the size is missing: there is no \"letting n\""))?;
    let mut board = Board::empty(side, side)?;
    let diagonals = pairs("diags")?;
    let count = number("numdiags")?.unwrap_or(diagonals.len());
    let mismatch = format!("numdiags is {count}, but diags lists {}", diagonals.len());
    if count < diagonals.len() {
        collector.notice(format!("{mismatch}; the list is cut to its first {count}"));
    }
    let diagonals = diagonals.get(..count).ok_or_else(|| ReadError::new(mismatch))?;
    for &diagonal in diagonals.iter().unique_by(|diagonal| (diagonal.first, diagonal.second)) {
        exclude(diagonal, &mut board)?;
    }
    for (name, piece, origin) in [("blocks", Piece::Hole, 1), ("init", Piece::Queen, 0)] {
        for at in pairs(name)? {
            Listed { piece, at, notation: Notation::From(origin) }.put(&mut board)?;
        }
    }
    Ok(board)
}

/// Makes holes where row + column is the number, for kind 1, or row − column + n − 1, for kind 0.
fn exclude(diagonal: Pair, board: &mut Board) -> Result<(), ReadError> {
    let Pair { first: number, second: kind, line } = diagonal;
    let last = board.rows() - 1;
    if number > 2 * last || kind > 1 {
        let cause = format!(
            "[{number},{kind}] is no diagonal: the first number runs from 0 to {}, and the second \
             is 0 or 1",
            2 * last
        );
        return Err(ReadError::at(line, cause));
    }
    for row in number.saturating_sub(last)..=number.min(last) {
        let column = if kind == 1 { number - row } else { row + last - number };
        board.set(Square::new(row, column), Some(Piece::Hole));
    }
    Ok(())
}
