//! Boards given as statements: CSPLib parameter files and ASP facts.

use std::collections::BTreeSet;

use super::{ReadError, text::Line};
use crate::board::{Board, MAX_BOARD_SIDE, Piece, Square};

/// `None` if the lines are in neither language.
pub(super) fn read(lines: &[Line]) -> Option<Result<Board, ReadError>> {
    let has = |starts: &[&str]| {
        lines
            .iter()
            .any(|line| starts.iter().any(|start| line.text.trim_start().starts_with(start)))
    };
    if has(&["letting ", "letting\t"]) {
        Some(parameters(Tokens::new(lines, '$')))
    } else if has(&["num(", "block("]) {
        Some(facts(Tokens::new(lines, '%')))
    } else {
        None
    }
}

/// Words, numbers and single marks, last first, each with its line.
struct Tokens<'a> {
    rest: Vec<Line<'a>>,
    /// The token that was taken last.
    taken: Line<'a>,
}

impl<'a> Tokens<'a> {
    fn new(lines: &[Line<'a>], comment: char) -> Self {
        let mut rest = Vec::new();
        for line in lines.iter().filter(|line| !line.text.trim_start().starts_with("language ")) {
            let mut text = line.text.split(comment).next().unwrap_or_default().trim_start();
            while let Some(first) = text.chars().next() {
                let word =
                    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
                let (token, after) = text.split_at(word.max(first.len_utf8()));
                rest.push(Line { text: token, ..*line });
                text = after.trim_start();
            }
        }
        rest.reverse();
        Self { rest, taken: lines[0] }
    }

    fn next(&mut self) -> Option<&'a str> {
        self.taken = self.rest.pop()?;
        Some(self.taken.text)
    }

    fn accept(&mut self, token: &str) -> bool {
        self.rest.last().is_some_and(|next| next.text == token) && self.next().is_some()
    }

    fn unexpected(&mut self, wanted: &str) -> ReadError {
        let found = self.next().map_or("the end of the file".to_owned(), |token| {
            format!("{:?}", token.chars().take(24).collect::<String>())
        });
        self.taken.error(format!("expected {wanted}, found {found}"))
    }

    fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.accept(token) { Ok(()) } else { Err(self.unexpected(&format!("{token:?}"))) }
    }

    fn number(&mut self) -> Result<usize, ReadError> {
        let number = self
            .rest
            .last()
            .and_then(|next| next.text.parse().ok())
            .ok_or_else(|| self.unexpected("a number"))?;
        self.next();
        Ok(number)
    }

    /// A row and a column.
    fn placed(&mut self, piece: Piece, origin: usize) -> Result<Placed<'a>, ReadError> {
        let row = self.number()?;
        self.expect(",")?;
        Ok(Placed { at: [row, self.number()?], line: self.taken, piece, origin })
    }

    /// The end of a list, which may name its index as in `; int(1..2)]`.
    fn close_list(&mut self) -> Result<(), ReadError> {
        if self.accept(";") {
            while self.rest.last().is_some_and(|next| next.text != "]") {
                self.next();
            }
        }
        self.expect("]")
    }
}

/// A piece whose square cannot be checked until the size is known.
struct Placed<'a> {
    line: Line<'a>,
    at: [usize; 2],
    piece: Piece,
    /// The number of the first row and column.
    origin: usize,
}

fn build(side: usize, pieces: Vec<Placed>) -> Result<Board, ReadError> {
    let mut board = Board::empty(side, side)?;
    for Placed { line, at: [row, column], piece, origin } in pieces {
        let square = Square::new(row.wrapping_sub(origin), column.wrapping_sub(origin));
        if !board.contains(square) {
            return Err(line.error(format!("square {row},{column} is off the board, whose rows and columns run from {origin} to {}", side + origin - 1)));
        }
        board.add(square, piece).map_err(|error| line.error(error.to_string()))?;
    }
    Ok(board)
}

/// CSPLib problems 079 (`init`) and 080 (`blocks`).
fn parameters(mut tokens: Tokens) -> Result<Board, ReadError> {
    let (mut side, mut pieces) = (None, Vec::new());
    while !tokens.rest.is_empty() {
        tokens.expect("letting")?;
        let Some(name) = ["n", "blocks", "init"].into_iter().find(|name| tokens.accept(name))
        else {
            return Err(tokens.unexpected("n, blocks or init"));
        };
        if !tokens.accept("be") {
            tokens.expect("=")?;
        }
        if name == "n" {
            if side.replace(tokens.number()?).is_some() {
                return Err(tokens.taken.error("n is given twice"));
            }
            continue;
        }
        let (piece, origin) = if name == "blocks" { (Piece::Hole, 1) } else { (Piece::Queen, 0) };
        tokens.expect("[")?;
        while tokens.accept("[") {
            pieces.push(tokens.placed(piece, origin)?);
            tokens.close_list()?;
            tokens.accept(",");
        }
        tokens.close_list()?;
    }
    build(
        side.ok_or_else(|| {
            ReadError::Whole("the size is missing: there is no \"letting n\"".to_owned())
        })?,
        pieces,
    )
}

/// `num(1..n).` and `block(row, column).`
fn facts(mut tokens: Tokens) -> Result<Board, ReadError> {
    let (mut numbers, mut pieces) = (BTreeSet::new(), Vec::new());
    while !tokens.rest.is_empty() {
        if tokens.accept("num") {
            tokens.expect("(")?;
            let first = tokens.number()?;
            let last = if tokens.accept(".") {
                tokens.expect(".").and_then(|()| tokens.number())?
            } else {
                first
            };
            if first == 0 || last > MAX_BOARD_SIDE {
                return Err(tokens.taken.error(format!("num must be from 1 to {MAX_BOARD_SIDE}")));
            }
            numbers.extend(first..=last);
        } else if tokens.accept("block") {
            tokens.expect("(")?;
            pieces.push(tokens.placed(Piece::Hole, 1)?);
        } else {
            return Err(tokens.unexpected("num or block"));
        }
        tokens.expect(")")?;
        tokens.expect(".")?;
    }
    let side = numbers.last().copied().unwrap_or(1);
    match (1..=side).find(|number| !numbers.contains(number)) {
        Some(missing) => Err(ReadError::Whole(format!(
            "the size is unclear: the fact num({missing}) is missing"
        ))),
        None => build(side, pieces),
    }
}
