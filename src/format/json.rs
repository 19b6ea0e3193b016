//! The program's own JSON.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

use super::{Document, Entry, collector::Collector, error::ReadError, text::Line};
use crate::board::{Armies, Board, Piece, Place, Square};

/// Squares are `[row, column]`, counted from 0 at the top left.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a board with rows and columns")]
pub(crate) struct BoardRecord {
    rows: Whole,
    columns: Whole,
    #[serde(default)]
    pawns: Vec<[Whole; 2]>,
    #[serde(default)]
    holes: Vec<[Whole; 2]>,
    #[serde(default)]
    queens: Vec<[Whole; 2]>,
    /// A number, `"max"` or `"all"`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    place: Option<Value>,
}

/// A number from 0 up. JSON has one kind of number, so `6.0` is 6.
#[derive(Clone, Copy, Debug, Serialize)]
struct Whole(usize);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(deserializer)?;
        let whole = number.as_f64().filter(|number| number.fract() == 0.0 && *number >= 0.0);
        let refusal = || de::Error::custom(format!("{number} is not a whole number from 0 up"));
        whole.map(|number| Self(number as usize)).ok_or_else(refusal)
    }
}

impl From<&Document> for BoardRecord {
    fn from(Document { board, place }: &Document) -> Self {
        let squares = |piece| {
            board.pieces(piece).map(|square| [Whole(square.row), Whole(square.column)]).collect()
        };
        Self {
            rows: Whole(board.rows()),
            columns: Whole(board.columns()),
            pawns: squares(Piece::Pawn),
            holes: squares(Piece::Hole),
            queens: squares(Piece::Queen),
            place: place.map(|place| match place {
                Place::Exactly(queens) => queens.into(),
                Place::Max | Place::All => place.to_string().into(),
            }),
        }
    }
}

impl BoardRecord {
    fn into_document(self) -> Result<Document, ReadError> {
        let mut board = Board::empty(self.rows.0, self.columns.0)?;
        for (squares, piece) in
            [(self.pawns, Piece::Pawn), (self.holes, Piece::Hole), (self.queens, Piece::Queen)]
        {
            for [Whole(row), Whole(column)] in squares {
                board.add(Square::new(row, column), piece)?;
            }
        }
        let place = self.place.map(|place| match Whole::deserialize(&place) {
            Ok(Whole(queens)) => Ok(Place::Exactly(queens)),
            Err(_) => place.as_str().unwrap_or_default().parse(),
        });
        let place =
            place.transpose().map_err(|expected| invalid(format!("for \"place\", {expected}")))?;
        Ok(Document { board, place })
    }
}

pub(super) fn write(document: &Document) -> String {
    serde_json::to_string(&BoardRecord::from(document)).expect("boards are plain data") + "\n"
}

/// What a command printed with `--json`, or a board itself if the fields are missing.
#[derive(Deserialize)]
#[serde(expecting = "a board with rows and columns")]
struct Printed {
    board: Option<BoardRecord>,
    found: Option<bool>,
    army: Option<usize>,
    white: Option<Vec<Square>>,
    black: Option<Vec<Square>>,
}

/// Reads boards or the results of `find` and `peace`: one after another, or in an array.
pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let mut start = lines.iter().flat_map(|line| line.text.chars()).filter(|c| !c.is_whitespace());
    let is_array = start.clone().next()? == '[';
    let opens_object = start.nth(usize::from(is_array))? == '{';
    // Other languages put rows or atoms in braces.
    let is_json = opens_object && !matches!(start.next(), Some('{' | '0'..='9' | 'q' | 'Q'));
    is_json.then(|| read_values(lines, is_array, collector))
}

fn read_values(lines: &[Line], is_array: bool, collector: &mut Collector) -> Result<(), ReadError> {
    let text = joined(lines);
    let mut values = text.trim();
    let mut line = lines[0].number + newlines(&text[..text.len() - text.trim_start().len()]);
    if is_array {
        values = values[1..].strip_suffix(']').ok_or_else(|| invalid("the array is not closed"))?;
    }
    loop {
        let rest = values.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        line += newlines(&values[..values.len() - rest.len()]);
        if rest.is_empty() {
            return Ok(());
        }
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<de::IgnoredAny>();
        stream.next().transpose().map_err(|error| located(&error, line))?;
        let (value, after) = rest.split_at(stream.byte_offset());
        if after.trim_start().starts_with(['{', ',']) {
            collector.expect(2)?;
        }
        let extent = line..=line + newlines(value);
        let entry = entry(value, line, collector);
        line = *extent.end();
        collector.add(extent, entry)?;
        values = after;
    }
}

/// Comments leave empty lines, so that errors give the file's own line numbers.
fn joined(lines: &[Line]) -> String {
    let mut text = String::new();
    let mut number = lines[0].number;
    for line in lines {
        text.extend(std::iter::repeat_n('\n', line.number - number));
        text.push_str(line.text);
        number = line.number;
    }
    text
}

fn newlines(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

fn entry(value: &str, line: usize, collector: &mut Collector) -> Result<Entry, ReadError> {
    let printed: Printed = serde_json::from_str(value).map_err(|error| located(&error, line))?;
    let record = match printed {
        Printed { white: Some(white), black: Some(black), board, army, .. } => {
            return with_armies(Armies { white, black }, board, army, collector);
        }
        Printed { board: Some(record), .. } => record,
        Printed { found: Some(false), .. } => {
            return Err(invalid("this result of find has no board"));
        }
        Printed { .. } => serde_json::from_str(value).map_err(|error| located(&error, line))?,
    };
    record.into_document().map(Entry::from)
}

/// The `armies` of that `size` on the board of the `record`, or else on the least square one.
fn with_armies(
    mut armies: Armies,
    record: Option<BoardRecord>,
    size: Option<usize>,
    collector: &mut Collector,
) -> Result<Entry, ReadError> {
    armies.white.sort();
    armies.black.sort();
    let queens = || armies.white.iter().chain(&armies.black);
    let board = if let Some(record) = record {
        record.into_document()?.board
    } else {
        collector
            .notice("the result gives no board, so it ends at the farthest queen and has no pawns");
        let farthest = queens().map(|queen| queen.row.max(queen.column)).max().unwrap_or(0);
        Board::empty(farthest.saturating_add(1), farthest.saturating_add(1))?
    };
    let mut full = board.clone();
    queens().try_for_each(|&queen| full.add(queen, Piece::Queen))?;
    if full.pieces(Piece::Queen).count() != queens().count()
        || board.pieces(Piece::Queen).next().is_some()
    {
        return Err(invalid("each queen must be named once, in \"white\" or in \"black\""));
    }
    Ok(Entry {
        document: Document { board, place: size.map(Place::Exactly) },
        armies: Some(armies),
        line: 1,
    })
}

fn invalid(cause: impl AsRef<str>) -> ReadError {
    // The cause may quote any length of the file.
    let cause: String = cause.as_ref().chars().take(200).collect();
    ReadError::new(format!("not a board in JSON: {cause}"))
}

/// An error in a value that begins on `first_line` of the file.
fn located(error: &serde_json::Error, first_line: usize) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    invalid(cause).near(first_line + error.line().saturating_sub(1))
}
