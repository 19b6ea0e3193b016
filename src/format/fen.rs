//! Forsyth-Edwards Notation, with runs of any length and `x` for a hole. A position may stand
//! alone, in a line of words, or in the address of a board editor, which is only read as text.

use std::borrow::Cow;

use itertools::Itertools;

use super::{
    classify,
    collector::Collector,
    error::ReadError,
    symbols::{self, Cell, Symbols},
    text::{Line, after_in_any_case},
};
use crate::board::{Board, BoardError, MAX_BOARD_SIDE, MAX_SIDE, Square};

/// Reads a position from each line that has one, if the other lines are only words.
pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let filled = || lines.iter().copied().filter(|line| !line.is_blank());
    let is_alone = filled().exactly_one().is_ok_and(|line| classify::size(line.text).is_none());
    let mut positions = Vec::new();
    for line in filled() {
        let ranks = bare_ranks(line.text, is_alone, collector.symbols).map(Cow::from);
        match ranks.or_else(|| ranks_among_words(line.text)) {
            Some(ranks) => positions.push((line, ranks)),
            None if classify::is_words(line.text) || classify::is_ending(line.text) => {}
            None => return None,
        }
    }
    let others = filled().filter(|line| {
        classify::is_ending(line.text) || classify::lone_number(line.text).is_some()
    });
    if positions.is_empty() || classify::has_grid(others, collector.symbols) {
        return None;
    }
    Some(
        collector.expect(positions.len()).and_then(|()| {
            positions.iter().try_for_each(|(line, ranks)| add(*line, ranks, collector))
        }),
    )
}

/// Adds the board whose `ranks` stand on `line`.
pub(super) fn add(line: Line, ranks: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let symbols = collector.symbols;
    symbols.doubts(ranks).for_each(|doubt| collector.notice(doubt));
    collector.add(line.number..=line.number, board(line, ranks, symbols))
}

/// The ranks of a line that is a position and nothing else.
pub(super) fn bare_ranks<'a>(text: &'a str, is_alone: bool, symbols: &Symbols) -> Option<&'a str> {
    let mut fields = text.trim().trim_matches(['"', ']']).split_whitespace();
    let ranks = fields.next()?;
    let side_to_move = fields.next();
    // File letters begin `a b` too.
    let has_fields =
        matches!(side_to_move, Some("w" | "b")) && !ranks.eq_ignore_ascii_case("a") && ranks != "c";
    // One rank has no slash, so it must differ from a size line and from a grid's row.
    let is_one_rank = is_alone
        && ranks.contains(|c: char| c.is_ascii_digit())
        && ranks.contains(['P', 'p', 'Q', 'q', 'x']);
    let is_plausible = ranks
        .chars()
        .all(|c| c.is_alphanumeric() || "/*#".contains(c) || symbols.given(c).is_some());
    let is_marked = has_fields || (side_to_move.is_none() && (ranks.contains('/') || is_one_rank));
    (is_plausible && is_marked).then_some(ranks)
}

/// The ranks in an address, or in a line such as `FEN: 4/4/1Q2/4`. A slip in them does not hide
/// them, so that it is reported and the line is not taken for a title.
fn ranks_among_words(text: &str) -> Option<Cow<'_, str>> {
    if !text.contains(['/', '%', ':']) {
        return None;
    }
    let is_ranks = |word: &&str| {
        let is_known = |c: char| c.is_ascii_digit() || "/PpQqKkRrBbNnXx".contains(c);
        // A date has only two slashes.
        let unknown = || word.split('/').filter(|rank| !rank.chars().all(is_known)).count();
        word.matches('/').count() >= 3 && unknown() <= 1 && !word.starts_with('/')
    };
    let mut words = text.split(|c: char| c.is_whitespace() || "\"'(),:;=".contains(c));
    let after_name = words
        .clone()
        .filter(|word| !word.is_empty())
        .skip_while(|word| !word.eq_ignore_ascii_case("FEN"))
        .nth(1);
    let ranks = words
        .find(is_ranks)
        .or(after_name.filter(|ranks| ranks.contains('/') || text.contains(" w ")));
    // Words among the ranks cut them in pieces. Then the whole line is taken, and refused.
    let slashes = |text: &str| text.matches('/').count();
    let is_rank = |rank: &&str| {
        cells(rank, &Symbols::default()).is_ok_and(|row| (3..=MAX_SIDE).contains(&row.len()))
    };
    let is_broken = slashes(text) > ranks.map_or(2, slashes)
        && !text.contains("://")
        && text.split(['/', ' ']).filter(is_rank).count() >= 3;
    ranks_in_address(text)
        .map(Cow::from)
        .or(if is_broken { Some(text) } else { ranks }.map(Cow::from))
}

fn ranks_in_address(text: &str) -> Option<String> {
    const BEFORE_RANKS: [&str; 6] =
        ["fen=", "/fen/", "/standard/", "/fromPosition/", "/editor/", "/analysis/"];
    let marked = BEFORE_RANKS.iter().find_map(|marker| after_in_any_case(text, marker));
    let rest = marked.or_else(|| Some(text.split_once("://")?.1))?;
    let rest = rest.replace("%2F", "/").replace("%2f", "/");
    let ends = |c: char| c.is_whitespace() || "_+%?&#\"')>],;".contains(c);
    let path = rest.split(ends).next()?.trim_end_matches(['/', '.']);
    match marked {
        Some(_) => path.contains('/').then(|| path.to_owned()),
        None => square_ending(path),
    }
}

/// The last steps of a path on an unknown site, if they are the ranks of a square board.
fn square_ending(path: &str) -> Option<String> {
    let width = |rank: &str| cells(rank, &Symbols::default()).map_or(0, |cells| cells.len());
    let side = width(path.rsplit('/').next()?);
    let ranks = path.rsplit('/').take_while(|rank| width(rank) == side).collect_vec();
    (side > 3 && ranks.len() == side).then(|| ranks.iter().rev().join("/"))
}

fn board(line: Line, ranks: &str, symbols: &Symbols) -> Result<Board, ReadError> {
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for (number, rank) in (1..).zip(ranks.split('/')) {
        let fail = |cause: String| line.error(format!("FEN row {number}: {cause}"));
        let row = cells(rank, symbols).map_err(fail)?;
        if let Some(first) = rows.first().filter(|first| first.len() != row.len()) {
            let cause =
                format!("it has {} squares, but the first row has {}", row.len(), first.len());
            return Err(fail(cause));
        }
        if number > MAX_BOARD_SIDE {
            return Err(
                BoardError::Size { rows: ranks.split('/').count(), columns: row.len() }.into()
            );
        }
        rows.push(row);
    }
    Ok(Board::from_rows(&rows)?)
}

fn cells(mut rank: &str, symbols: &Symbols) -> Result<Vec<Cell>, String> {
    let mut row = Vec::new();
    while let Some(first) = rank.chars().next() {
        let digits = rank.bytes().take_while(u8::is_ascii_digit).count();
        let (taken, rest) = rank.split_at(digits.max(first.len_utf8()));
        if digits == 0 {
            row.push(symbols.read(first, row.len())?);
        } else {
            let free: usize = (taken.parse().ok())
                .filter(|free| (1..=MAX_BOARD_SIDE).contains(free))
                .ok_or_else(|| {
                    format!("a run of free squares must be from 1 to {MAX_BOARD_SIDE}")
                })?;
            row.resize(row.len() + free, None);
        }
        if row.len() > MAX_BOARD_SIDE {
            return Err(format!("it is too large: a row has at most {MAX_BOARD_SIDE} squares"));
        }
        rank = rest;
    }
    Ok(row)
}

pub(super) fn write(board: &Board) -> String {
    let rank = |row: usize| -> String {
        let cells = (0..board.columns()).map(|column| board.get(Square::new(row, column)));
        let run = |(length, cell): (usize, Cell)| match cell {
            None => length.to_string(),
            Some(_) => symbols::symbol(cell).to_string().repeat(length),
        };
        cells.dedup_with_count().map(run).collect()
    };
    // A single rank such as `8` would read as a size line.
    let ending = if board.rows() == 1 { " w - - 0 1\n" } else { "\n" };
    (0..board.rows()).map(rank).join("/") + ending
}
