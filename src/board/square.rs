//! A square and its two notations.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::BoardError;

/// A square, counted from 0 at the top left. Squares compare in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "[usize; 2]", into = "[usize; 2]")]
pub struct Square {
    /// Rows from the top.
    pub row: usize,
    /// Columns from the left.
    pub column: usize,
}

impl Square {
    /// The square in `row` and `column`.
    pub const fn new(row: usize, column: usize) -> Self {
        Self { row, column }
    }

    /// The chess name, such as `b4`, on a board of `rows` rows.
    pub(crate) fn name(self, rows: usize) -> String {
        format!("{}{}", file_name(self.column), rows - self.row)
    }

    /// This square's bit in the mask of its row.
    pub(crate) fn bit(self) -> u64 {
        1 << self.column
    }
}

impl From<[usize; 2]> for Square {
    fn from([row, column]: [usize; 2]) -> Self {
        Self { row, column }
    }
}

impl From<Square> for [usize; 2] {
    fn from(square: Square) -> Self {
        [square.row, square.column]
    }
}

/// The letters of a column: `a` to `z`, then `aa`, `ab` and so on.
pub(crate) fn file_name(column: usize) -> String {
    let letter = char::from(b'a' + (column % 26) as u8);
    match column / 26 {
        0 => letter.to_string(),
        higher => format!("{}{letter}", file_name(higher - 1)),
    }
}

/// A square as a person typed it. A chess name means a square only once the board is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypedSquare {
    Chess { column: usize, rank: usize },
    Coordinates(Square),
}

impl TypedSquare {
    pub fn on(self, rows: usize, columns: usize) -> Result<Square, BoardError> {
        let square = match self {
            Self::Chess { column, rank } => {
                rows.checked_sub(rank).map(|row| Square::new(row, column))
            }
            Self::Coordinates(square) => Some(square),
        };
        square
            .filter(|square| square.row < rows && square.column < columns)
            .ok_or_else(|| BoardError::OffBoard { square: self.to_string(), rows, columns })
    }
}

impl fmt::Display for TypedSquare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Chess { column, rank } => write!(f, "{}{rank}", file_name(column)),
            Self::Coordinates(square) => write!(f, "{},{}", square.row, square.column),
        }
    }
}

impl FromStr for TypedSquare {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "write a chess square such as b4, or row,column such as 4,1";
        let number = |digits: &str| digits.trim().parse::<usize>().map_err(|_| EXPECTED);
        if let Some((row, column)) = text.split_once(',') {
            return Ok(Self::Coordinates(Square::new(number(row)?, number(column)?)));
        }
        let text = text.trim().to_ascii_lowercase();
        let letters = text.bytes().take_while(u8::is_ascii_lowercase).count();
        if !(1..=3).contains(&letters) {
            return Err(EXPECTED);
        }
        let file = text
            .bytes()
            .take(letters)
            .fold(0, |file, letter| file * 26 + usize::from(letter - b'a') + 1);
        Ok(Self::Chess { column: file - 1, rank: number(&text[letters..])? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn locate(text: &str, side: usize) -> Option<Square> {
        text.parse::<TypedSquare>().ok()?.on(side, side).ok()
    }

    #[test]
    fn every_name_reads_back() {
        for square in (0..64 * 64).map(|index| Square::new(index / 64, index % 64)) {
            assert_eq!(locate(&square.name(64), 64), Some(square));
        }
        assert_eq!(Square::new(63, 26).name(64), "aa1");
    }

    #[test]
    fn both_notations_agree_and_stay_on_the_board() {
        assert_eq!(locate("B4", 8), locate("4, 1", 8));
        for text in ["a0", "a9", "i1", "8,0", "0,8", "-1,0", "", "4", "é4", "aaaaaaaaaaaaaaaaaaaa1"]
        {
            assert_eq!(locate(text, 8), None, "{text}");
        }
    }
}
