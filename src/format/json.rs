//! The program's own JSON.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Document, ReadError, several_boards, text::Line};
use crate::board::{Board, Piece, Square};

/// Squares are `[row, column]`, counted from 0 at the top left.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoardRecord {
    rows: usize,
    columns: usize,
    #[serde(default)]
    pawns: Vec<Square>,
    #[serde(default)]
    holes: Vec<Square>,
    #[serde(default)]
    queens: Vec<Square>,
    /// A number, `"max"` or `"all"`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    place: Option<Value>,
}

impl From<&Document> for BoardRecord {
    fn from(Document { board, place }: &Document) -> Self {
        let [pawns, holes, queens] =
            [Piece::Pawn, Piece::Hole, Piece::Queen].map(|piece| board.pieces(piece).collect());
        let place = place
            .map(|place| place.to_string().parse().unwrap_or_else(|_| place.to_string().into()));
        Self { rows: board.rows(), columns: board.columns(), pawns, holes, queens, place }
    }
}

/// Reads a board, or the `board` field of a command's result. `None` if the lines are not JSON.
pub(super) fn read(lines: &[Line]) -> Option<Result<Document, ReadError>> {
    // Comments leave empty lines, so that errors give the file's own line numbers.
    let mut numbered = vec![""; lines.last()?.number];
    lines.iter().for_each(|line| numbered[line.number - 1] = line.text);
    let text = numbered.join("\n");
    text.trim_start().starts_with('{').then(|| document(&text))
}

fn document(text: &str) -> Result<Document, ReadError> {
    let invalid =
        |cause: &dyn std::fmt::Display| ReadError::Whole(format!("not a board in JSON: {cause}"));
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    let value = values.next().unwrap_or(Ok(Value::Null)).map_err(|error| invalid(&error))?;
    let rest = text[values.byte_offset()..].trim_start();
    if let Some(second) = values.next() {
        second.map_err(|error| invalid(&error))?;
        return Err(several_boards(text[..text.len() - rest.len()].matches('\n').count() + 1));
    }
    let record = BoardRecord::deserialize(value.get("board").unwrap_or(&value))
        .map_err(|error| invalid(&error))?;
    let mut board = Board::empty(record.rows, record.columns)?;
    for (squares, piece) in
        [(record.pawns, Piece::Pawn), (record.holes, Piece::Hole), (record.queens, Piece::Queen)]
    {
        squares.into_iter().try_for_each(|square| board.add(square, piece))?;
    }
    let place = record.place.map(|place| place.to_string().trim_matches('"').parse());
    Ok(Document {
        board,
        place: place
            .transpose()
            .map_err(|expected| invalid(&format!("for \"place\", {expected}")))?,
    })
}
