//! The characters that stand for squares.

use std::{collections::BTreeMap, fmt, str::FromStr};

use itertools::Itertools;

use crate::board::Piece;

/// What is on a square; `None` is free.
pub(super) type Cell = Option<Piece>;

/// In the order that they are preferred when a grid has several.
pub(super) const DELIMITERS: [char; 4] = [',', ';', '|', '\t'];

/// The delimiters, and the spaces, quotes and brackets that may surround a cell.
pub(super) fn is_separator(character: char) -> bool {
    match character {
        ',' | ';' | '|' | '"' | '\'' | '[' | ']' => true,
        other => other.is_whitespace(),
    }
}

/// What a character usually puts on a square, if it stands for one.
pub(super) fn usual(character: char) -> Option<Cell> {
    match character {
        '.' | '-' | '_' | '·' | '□' | '⭘' | '⬜' | '⬛' => Some(None),
        'P' | 'p' | '#' | '♙' | '♟' => Some(Some(Piece::Pawn)),
        'X' | 'x' | '*' | '×' => Some(Some(Piece::Hole)),
        'Q' | 'q' | '♕' | '♛' | '👑' | '👸' => Some(Some(Piece::Queen)),
        _ => None,
    }
}

pub(super) fn is_free(character: char) -> bool {
    usual(character) == Some(None)
}

/// The character that is written for a square.
pub(super) fn symbol(piece: Option<Piece>) -> char {
    match piece {
        None => '.',
        Some(Piece::Pawn) => 'P',
        Some(Piece::Hole) => 'x',
        Some(Piece::Queen) => 'Q',
    }
}

/// The name of a chess piece that has no place here.
pub(super) fn other_piece(character: char) -> Option<&'static str> {
    match character {
        'K' | 'k' | '♔' | '♚' => Some("king"),
        'R' | 'r' | '♖' | '♜' => Some("rook"),
        'B' | 'b' | '♗' | '♝' => Some("bishop"),
        'N' | 'n' | '♘' | '♞' => Some("knight"),
        _ => None,
    }
}

/// Why `character` in `column` (from 0) stands for no square.
pub(super) fn refusal(character: char, column: usize) -> String {
    let column = column + 1;
    match other_piece(character) {
        Some(name) => format!(
            "{character:?} in column {column} is a {name}; only queens and pawns can stand on the \
             board, and --symbols gives a character another meaning"
        ),
        None if character == char::REPLACEMENT_CHARACTER => {
            format!("column {column} is not UTF-8 text; save the file as UTF-8")
        }
        None => format!(
            "unknown character {character:?} in column {column}; use . for free, P for a pawn, x for \
             a hole and Q for a queen, or say what it means with --symbols"
        ),
    }
}

const X_NOTICE: &str = "X is read as a hole, which attacks pass over; for a wall use --symbols \
                        X=pawn, and for a queen X=queen";
pub(super) const STAR_NOTICE: &str = "* is read as a hole, which attacks pass over; for a queen use \
                                      --symbols '*=queen', for a wall '*=pawn', and if only the \
                                      stars are free '*=free,.=hole'";

/// Meanings for characters, which come before the usual ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Symbols(BTreeMap<char, Cell>);

impl Symbols {
    /// What digits mean in a grid that has nothing else.
    pub(super) const DIGITS: [(char, Cell); 3] =
        [('0', None), ('1', Some(Piece::Queen)), ('2', Some(Piece::Pawn))];

    /// Fails if `character` cannot stand for a square, or has been given another meaning.
    pub fn define(&mut self, character: char, cell: Option<Piece>) -> Result<(), String> {
        if is_separator(character) || character == '/' || character.is_control() {
            return Err(format!("{character:?} parts squares or rows, so it cannot stand for one"));
        }
        if *self.0.entry(character).or_insert(cell) != cell {
            return Err(format!("{character:?} is given two meanings"));
        }
        Ok(())
    }

    /// These, and `others` for the characters that these leave open.
    pub(super) fn or(&self, others: impl IntoIterator<Item = (char, Cell)>) -> Self {
        Self(others.into_iter().chain(self.0.clone()).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has_digits(&self) -> bool {
        self.0.keys().any(char::is_ascii_digit)
    }

    pub(super) fn given(&self, character: char) -> Option<Cell> {
        self.0.get(&character).copied()
    }

    pub(super) fn cell(&self, character: char) -> Option<Cell> {
        self.given(character).or_else(|| usual(character))
    }

    /// Like `cell`, or why the character in `column` (from 0) is refused.
    pub(super) fn read(&self, character: char, column: usize) -> Result<Cell, String> {
        self.cell(character).ok_or_else(|| refusal(character, column))
    }

    /// What to tell about the characters in a row that other programs use for something else.
    pub(super) fn doubts(&self, row: &str) -> impl Iterator<Item = &'static str> + use<> {
        let is_open = |mark: char| row.contains(mark) && self.given(mark).is_none();
        [is_open('X').then_some(X_NOTICE), is_open('*').then_some(STAR_NOTICE)]
            .into_iter()
            .flatten()
    }
}

impl fmt::Display for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definition = |(character, cell): (&char, &Cell)| match cell {
            Some(piece) => format!("{character}={piece}"),
            None => format!("{character}=free"),
        };
        self.0.iter().map(definition).format(",").fmt(f)
    }
}

/// Reads `X=pawn,p=queen`.
impl FromStr for Symbols {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str =
            "write a character, = and free, pawn, hole or queen, such as 'X=pawn,p=queen'";
        let mut symbols = Self::default();
        for definition in text.split(',') {
            let (character, meaning) = definition.rsplit_once('=').ok_or(EXPECTED)?;
            let cell = match meaning.trim().to_lowercase().as_str() {
                "free" => None,
                "pawn" => Some(Piece::Pawn),
                "hole" => Some(Piece::Hole),
                "queen" => Some(Piece::Queen),
                _ => return Err(EXPECTED.to_owned()),
            };
            // An emoji may bring the mark that asks for its colours, which files lose when decoded.
            let character = character.trim().trim_end_matches(['\u{fe0e}', '\u{fe0f}']);
            symbols.define(character.parse().map_err(|_| EXPECTED)?, cell)?;
        }
        Ok(symbols)
    }
}
