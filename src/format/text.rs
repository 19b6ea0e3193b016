//! From bytes to clean, numbered lines, and the characters that stand for squares.

use super::ReadError;
use crate::board::{Piece, Place};

/// Begins the comment that says how many queens to place.
pub(super) const PLACE_NOTE: &str = "place: ";

/// A line without its comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn error(self, cause: impl Into<String>) -> ReadError {
        ReadError::At(self.number, cause.into())
    }
}

/// Decodes UTF-8 or UTF-16, and evens out what editors do to line ends, dots and dashes.
pub(super) fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
        )
    };
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if zeros(1) > zeros(0) => utf16(u16::from_le_bytes),
        _ if zeros(0) > zeros(1) => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.contains('\0') {
        return Err(ReadError::Whole("this is not a text file in UTF-8 or UTF-16".to_owned()));
    }
    let mut clean = String::new();
    for character in text.trim_end_matches('\x1a').replace("\r\n", "\n").chars() {
        match character {
            '\u{feff}' | '\u{200b}' | '\u{fe0e}' | '\u{fe0f}' => {}
            '\r' => clean.push('\n'),
            '…' => clean.push_str("..."),
            '│' | '┃' | '║' => clean.push('|'),
            other => clean.push(other),
        }
    }
    Ok(clean)
}

/// The lines of `text`, and the queens to place if a comment says.
pub(super) fn lines(text: &str) -> Result<(Vec<Line<'_>>, Option<Place>), ReadError> {
    let (mut lines, mut place) = (Vec::new(), None);
    for (number, whole) in (1..).zip(text.lines()) {
        // Straight after a FEN row, two slashes are a slip and no comment.
        let is_fen = |text: &str| {
            text.ends_with(char::is_alphanumeric)
                && text.contains(|c: char| c == '/' || c.is_ascii_digit())
        };
        let (text, comment) =
            whole.split_once("//").filter(|(text, _)| !is_fen(text)).unwrap_or((whole, ""));
        let line = Line { number, text };
        if let Some(value) = comment.trim_start().to_lowercase().strip_prefix(PLACE_NOTE.trim_end())
        {
            let value = value.trim_end_matches([',', ';', '"', '\t', ' ']);
            place = Some(
                value
                    .parse()
                    .map_err(|expected| line.error(format!("after \"place:\", {expected}")))?,
            );
        }
        let only_comment = text.len() < whole.len() && text.trim().trim_matches('"').is_empty();
        // Text copied from a chat or a README brings its code fence along.
        lines.extend((!only_comment && !text.trim_start().starts_with("```")).then_some(line));
    }
    Ok((lines, place))
}

/// What a character puts on a square, if it stands for one.
pub(super) fn cell(character: char) -> Option<Option<Piece>> {
    match character {
        '.' | '-' | '_' | '·' | '□' => Some(None),
        'P' | 'p' | '#' | '♙' | '♟' => Some(Some(Piece::Pawn)),
        'X' | 'x' | '*' | '×' => Some(Some(Piece::Hole)),
        'Q' | 'q' | '♕' | '♛' => Some(Some(Piece::Queen)),
        _ => None,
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

/// Like [`cell`], or why the character in `column` (from 0) is refused.
pub(super) fn read_cell(character: char, column: usize) -> Result<Option<Piece>, String> {
    cell(character).ok_or_else(|| match other_piece(character) {
        Some(name) => format!("{character:?} in column {} is a {name}; only queens and pawns can stand on the board", column + 1),
        None if character == char::REPLACEMENT_CHARACTER => format!("column {} is not UTF-8 text; save the file as UTF-8", column + 1),
        None => format!("unknown character {character:?} in column {}; use . for free, P for a pawn, x for a hole and Q for a queen", column + 1),
    })
}

/// The character that is written for a square.
pub(crate) fn symbol(piece: Option<Piece>) -> char {
    match piece {
        None => '.',
        Some(Piece::Pawn) => 'P',
        Some(Piece::Hole) => 'x',
        Some(Piece::Queen) => 'Q',
    }
}

/// `text` with anything that a terminal would obey spelled out.
pub(crate) fn printable(text: &str) -> String {
    let spell = |character: char| match character.is_control()
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(spell).collect()
}
