//! Answer set programming: instances as `num` and `block` facts, and answers as `queen` atoms.

use itertools::Itertools;

use super::{
    error::ReadError,
    reading::{Extent, Reading},
    shapes,
    text::{Line, strip_prefix_in_any_case},
    tokens::{Pair, Tokens, has_call, uncommented},
};
use crate::board::{Board, MAX_BOARD_SIDE, Piece};

const QUEENS: [&str; 3] = ["queen", "queens", "q"];
/// The atoms that number the rows or columns.
const NUMBERS: [&str; 5] = ["num", "number", "row", "col", "column"];

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let texts = || lines.iter().map(|&line| without_label(uncommented(line, &['%'])));
    let is_instance = lines.iter().any(|line| {
        ["num(", "block("].iter().any(|start| line.text.trim_start().starts_with(start))
    });
    let is_answer = || texts().any(begins_with_atom) && !shapes::has_grid(texts(), reading.symbols);
    (is_instance || is_answer()).then(|| read_answers(lines, reading))
}

/// `line` after a label such as `Solution:`.
fn without_label(line: Line) -> Line {
    match line.text.split_once(':') {
        Some((label, text)) if !label.contains('(') && begins_with_atom(Line { text, ..line }) => {
            Line { text, ..line }
        }
        _ => line,
    }
}

fn begins_with_atom(line: Line) -> bool {
    let text = line.text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '{' | '['));
    QUEENS.iter().chain(&NUMBERS).chain(&["block"]).any(|name| {
        strip_prefix_in_any_case(text, name)
            .and_then(|rest| rest.trim_start().strip_prefix('('))
            .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    })
}

/// The atoms on `line`, or `None` if it is what a solver prints round its answers.
fn code(line: Line) -> Option<Line> {
    let line = without_label(uncommented(line, &['%']));
    let is_code = has_call(line.text)
        || begins_with_atom(line)
        || line.text.trim_start().starts_with("#const");
    (is_code || !shapes::is_filler(line.text)).then_some(line)
}

fn has_code(lines: &[Line]) -> bool {
    lines.iter().copied().find_map(code).is_some()
}

fn read_answers(lines: &[Line], reading: &mut Reading) -> Result<(), ReadError> {
    let begins_answer =
        |line: &Line| strip_prefix_in_any_case(line.text.trim_start(), "Answer").is_some();
    let mut answers = lines
        .chunk_by(|_, next| !begins_answer(next))
        .filter(|answer| has_code(answer))
        .collect_vec();
    if let [whole] = answers[..] {
        let by_line = whole.chunks(1);
        let by_paragraph = whole.split(|&line| code(line).is_none());
        if let Some(several) = whole_answers(by_line).or_else(|| whole_answers(by_paragraph)) {
            answers = several;
        }
    }
    reading.expect(answers.len())?;
    for answer in answers {
        let mut numbers = answer.iter().copied().filter_map(code).map(|line| line.number);
        let first = numbers.next().unwrap_or_default();
        let extent = Extent { first, last: numbers.next_back().unwrap_or(first) };
        let board = Atoms::parse(answer).and_then(|atoms| atoms.board(reading));
        reading.add(extent, board)?;
    }
    Ok(())
}

/// The `pieces` that have atoms, if each has a queen for every row: then they are separate answers.
fn whole_answers<'a>(pieces: impl Iterator<Item = &'a [Line<'a>]>) -> Option<Vec<&'a [Line<'a>]>> {
    let is_whole = |atoms: Atoms| atoms.queens.len() == atoms.farthest().max(2);
    let whole = |piece| Atoms::parse(piece).is_ok_and(is_whole).then_some(piece);
    pieces.filter(|piece| has_code(piece)).map(whole).collect()
}

#[derive(Default)]
struct Atoms {
    /// Whether each number from 1 up is given.
    numbers: Vec<bool>,
    blocks: Vec<Pair>,
    queens: Vec<Pair>,
}

impl Atoms {
    fn parse(lines: &[Line]) -> Result<Self, ReadError> {
        let code = lines.iter().copied().filter_map(code).collect_vec();
        let mut tokens = Tokens::new(&code);
        let mut atoms = Self::default();
        while tokens.peek().is_some() {
            if ![".", ",", ";", "{", "}", "[", "]"].iter().any(|mark| tokens.accept(mark)) {
                atoms.atom(&mut tokens)?;
            }
        }
        Ok(atoms)
    }

    fn atom(&mut self, tokens: &mut Tokens) -> Result<(), ReadError> {
        if tokens.accept("#") {
            ["const", "n", "="].iter().try_for_each(|token| tokens.expect(token))?;
            let side = tokens.number()?;
            return self.number(1, side, tokens);
        }
        if NUMBERS.iter().any(|name| tokens.accept(name)) {
            tokens.expect("(")?;
            let first = tokens.number()?;
            let is_range = tokens.accept(".") && tokens.accept(".");
            let last = if is_range { tokens.number()? } else { first };
            self.number(first, last, tokens)?;
        } else if QUEENS.iter().any(|name| tokens.accept(name)) {
            tokens.expect("(")?;
            self.queens.push(tokens.pair()?);
        } else if tokens.accept("block") {
            tokens.expect("(")?;
            self.blocks.push(tokens.pair()?);
        } else {
            return Err(tokens.unexpected("num, block or queen"));
        }
        tokens.expect(")")
    }

    fn number(&mut self, first: usize, last: usize, tokens: &Tokens) -> Result<(), ReadError> {
        if first == 0 || first > last || last > MAX_BOARD_SIDE {
            return Err(tokens.error(format!("num must be from 1 to {MAX_BOARD_SIDE}")));
        }
        self.numbers.resize(self.numbers.len().max(last), false);
        self.numbers[first - 1..last].fill(true);
        Ok(())
    }

    /// The highest row or column that is named.
    fn farthest(&self) -> usize {
        let pairs = self.queens.iter().chain(&self.blocks);
        pairs.map(|pair| pair.first.max(pair.second)).max().unwrap_or(0)
    }

    fn side(&self, reading: &mut Reading) -> Result<usize, ReadError> {
        let unclear = |missing: usize| {
            ReadError::new(format!("the size is unclear: the fact num({missing}) is missing"))
        };
        if let Some(gap) = self.numbers.iter().position(|&is_given| !is_given) {
            return Err(unclear(gap + 1));
        }
        if !self.numbers.is_empty() {
            return Ok(self.numbers.len());
        }
        if self.queens.is_empty() {
            return Err(unclear(1));
        }
        if self.queens.len() != self.farthest() {
            reading.notice(
                "the atoms give no size, so the board ends at the farthest queen; \
                 add num(1..N) for another side",
            );
        }
        Ok(self.farthest().max(1))
    }

    fn board(self, reading: &mut Reading) -> Result<Board, ReadError> {
        let side = self.side(reading)?;
        let mut board = Board::empty(side, side)?;
        self.blocks.into_iter().try_for_each(|pair| pair.put(Piece::Hole, 1, &mut board))?;
        self.queens.into_iter().try_for_each(|pair| pair.put(Piece::Queen, 1, &mut board))?;
        Ok(board)
    }
}
