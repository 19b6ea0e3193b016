//! Parameter files in Essence and MiniZinc, as for CSPLib's problems 079 and 080.

use std::collections::BTreeSet;

use super::{
    error::ReadError,
    reading::{Extent, Reading},
    shapes,
    symbols::Symbols,
    text::{Line, strip_prefix_in_any_case},
    tokens::{Pair, Tokens, has_call, uncommented},
};
use crate::board::{Board, Piece, Square};

const LISTS: [&str; 3] = ["blocks", "init", "diags"];

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let code = || lines.iter().map(|&line| uncommented(line, &['$', '%']));
    let is_essence = code().any(|line| begins_with(line, "letting"));
    if !is_essence && !is_data(code(), reading.symbols) {
        return None;
    }
    let is_statement = |&line: &Line| !begins_with(line, "language") && !is_remark(line.text);
    let statements: Vec<Line> = code().filter(is_statement).collect();
    let extent = Extent { first: statements.first()?.number, last: statements.last()?.number };
    let board = Parameters::parse(Tokens::new(&statements)).and_then(Parameters::board);
    Some(reading.add(extent, board))
}

fn begins_with(line: Line, word: &str) -> bool {
    strip_prefix_in_any_case(line.text.trim_start(), word)
        .is_some_and(|rest| rest.starts_with([' ', '\t']))
}

/// Whether `code` assigns the side, and that is not just the title of a grid or of an answer.
fn is_data<'a>(code: impl Iterator<Item = Line<'a>> + Clone, symbols: &Symbols) -> bool {
    let texts = || code.clone().map(|line| line.text);
    let has_own_lists = || texts().flat_map(assigned_names).any(is_list_name);
    let has_other_lists = || texts().any(|text| text.contains(['[', '(', '{']) && !is_remark(text));
    let has_answer = || {
        texts().any(|text| {
            !text.contains('=')
                && shapes::words(text).filter(|word| word.parse::<usize>().is_ok()).count() > 2
        })
    };
    texts().any(|text| assigned_side(text).is_some())
        && (has_own_lists()
            || !(has_other_lists() || has_answer() || shapes::has_grid(code.clone(), symbols)))
}

fn is_list_name(word: &str) -> bool {
    LISTS.iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// Whether `text` is blank, or words that are no part of a statement.
fn is_remark(text: &str) -> bool {
    let is_keyword = |word: &str| {
        is_list_name(word)
            || ["letting", "numdiags"].iter().any(|name| word.eq_ignore_ascii_case(name))
    };
    let is_code = has_call(text)
        || text.contains(['=', '[', ']'])
        || shapes::words(text).next().is_some_and(is_keyword);
    text.trim().is_empty() || shapes::is_ending(text) || (!is_code && shapes::is_prose(text))
}

/// The names that stand before an `=`.
fn assigned_names(text: &str) -> impl Iterator<Item = &str> {
    let before_last = text.rsplit_once('=').map_or("", |(before, _)| before);
    before_last.split('=').filter_map(|part| part.trim_end().rsplit([' ', '\t', ';', ':']).next())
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

#[derive(Default)]
struct Parameters {
    side: Option<usize>,
    /// Holes, from 1.
    blocks: Vec<Pair>,
    /// Fixed queens, from 0.
    init: Vec<Pair>,
    /// Each excluded diagonal's number and kind.
    diagonals: Vec<Pair>,
    diagonal_count: Option<usize>,
}

impl Parameters {
    fn parse(mut tokens: Tokens) -> Result<Self, ReadError> {
        let mut parameters = Self::default();
        while tokens.peek().is_some() {
            parameters.statement(&mut tokens)?;
            while tokens.accept(";") || tokens.accept(",") {}
        }
        Ok(parameters)
    }

    fn statement(&mut self, tokens: &mut Tokens) -> Result<(), ReadError> {
        if !tokens.accept("letting") && tokens.accept("int") {
            tokens.expect(":")?;
        }
        let mut names = ["n", "numdiags"].into_iter().chain(LISTS);
        let Some(name) = names.find(|name| tokens.accept(name)) else {
            return Err(tokens.unexpected("n, blocks, init, diags or numdiags"));
        };
        if !tokens.accept("be") {
            tokens.expect("=")?;
        }
        let number = match name {
            "blocks" => return pairs(tokens, &mut self.blocks),
            "init" => return pairs(tokens, &mut self.init),
            "diags" => return pairs(tokens, &mut self.diagonals),
            "numdiags" => &mut self.diagonal_count,
            _ => &mut self.side,
        };
        match number.replace(tokens.number()?) {
            Some(_) => Err(tokens.error(format!("{name} is given twice"))),
            None => Ok(()),
        }
    }

    fn board(self) -> Result<Board, ReadError> {
        let missing = || ReadError::new("the size is missing: there is no \"letting n\"");
        let side = self.side.ok_or_else(missing)?;
        let mut board = Board::empty(side, side)?;
        let listed = self.diagonals.len();
        if let Some(count) = self.diagonal_count.filter(|&count| count != listed) {
            return Err(ReadError::new(format!("numdiags is {count}, but diags lists {listed}")));
        }
        let mut excluded = BTreeSet::new();
        for diagonal in self.diagonals {
            if excluded.insert([diagonal.first, diagonal.second]) {
                exclude(diagonal, &mut board)?;
            }
        }
        self.blocks.into_iter().try_for_each(|pair| pair.put(Piece::Hole, 1, &mut board))?;
        self.init.into_iter().try_for_each(|pair| pair.put(Piece::Queen, 0, &mut board))?;
        Ok(board)
    }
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

/// A list of pairs: `[[1,2],[3,4]]`, `[| 1,2 | 3,4 |]` or `array2d(1..2, 1..2, [1,2,3,4])`.
fn pairs(tokens: &mut Tokens, list: &mut Vec<Pair>) -> Result<(), ReadError> {
    if tokens.accept("array2d") {
        while tokens.next().is_some_and(|token| token != "[") {}
        while !tokens.accept("]") {
            list.push(tokens.pair()?);
            tokens.accept(",");
        }
        return tokens.expect(")");
    }
    tokens.expect("[")?;
    if tokens.accept("|") {
        tokens.accept("|");
        while !tokens.accept("]") {
            list.push(tokens.pair()?);
            tokens.accept(",");
            tokens.expect("|")?;
        }
        return Ok(());
    }
    while tokens.accept("[") {
        list.push(tokens.pair()?);
        close_list(tokens)?;
        tokens.accept(",");
    }
    close_list(tokens)
}

/// The end of a list, which may name its index as in `; int(1..2)]`.
fn close_list(tokens: &mut Tokens) -> Result<(), ReadError> {
    if tokens.accept(";") {
        while tokens.peek().is_some_and(|next| next != "]") {
            tokens.next();
        }
    }
    tokens.expect("]")
}
