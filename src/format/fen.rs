//! Forsyth-Edwards Notation, with runs of any length and `x` for a hole.

use itertools::Itertools;

use super::{
    ReadError, grid, several_boards,
    text::{self, Line},
};
use crate::board::{Board, MAX_BOARD_SIDE, Piece, Square};

/// The ranks of `line`, if it looks like a position.
fn placement<'a>(line: Line<'a>, alone: bool) -> Option<&'a str> {
    let text = line.text.trim().trim_start_matches("[FEN").trim_start().trim_matches(['"', ']']);
    let mut fields = text.split_whitespace();
    let (ranks, side_to_move) = (fields.next()?, fields.next());
    // File letters begin `a b` too.
    let has_fields =
        matches!(side_to_move, Some("w" | "b")) && !ranks.eq_ignore_ascii_case("a") && ranks != "c";
    // One rank has no slash, so it must differ from a size line and from a grid's row.
    let one_rank = alone
        && ranks.contains(|c: char| c.is_ascii_digit())
        && ranks.contains(['P', 'p', 'Q', 'q', 'x']);
    let plausible = ranks.chars().all(|c| c.is_alphanumeric() || "/*#".contains(c));
    (plausible && (has_fields || (side_to_move.is_none() && (ranks.contains('/') || one_rank))))
        .then_some(ranks)
}

/// `None` if the lines are not FEN.
pub(super) fn read(lines: &[Line]) -> Option<Result<Board, ReadError>> {
    let filled: Vec<Line> =
        lines.iter().copied().filter(|line| !line.text.trim().is_empty()).collect();
    let last = *filled.last()?;
    let ranks = placement(last, filled.len() == 1 && grid::size(last.text).is_none())?;
    for (index, &line) in filled[..filled.len() - 1].iter().enumerate() {
        if placement(line, false).is_some() {
            return Some(Err(several_boards(filled[index + 1].number)));
        }
        grid::is_words(line.text).then_some(())?;
    }
    Some(board(last, ranks))
}

fn board(line: Line, ranks: &str) -> Result<Board, ReadError> {
    let mut rows: Vec<Vec<Option<Piece>>> = Vec::new();
    for (number, rank) in (1..).zip(ranks.split('/')) {
        let fail = |cause: String| line.error(format!("FEN row {number}: {cause}"));
        let mut row = Vec::new();
        for (digits, run) in &rank.chars().chunk_by(char::is_ascii_digit) {
            let run: String = run.collect();
            if digits {
                let free = run.parse().ok().filter(|free| (1..=MAX_BOARD_SIDE).contains(free));
                row.extend(vec![
                    None;
                    free.ok_or_else(|| fail(format!(
                        "a run of free squares must be from 1 to {MAX_BOARD_SIDE}"
                    )))?
                ]);
            } else {
                for character in run.chars() {
                    row.push(text::read_cell(character, row.len()).map_err(fail)?);
                }
            }
        }
        if let Some(first) = rows.first().filter(|first| first.len() != row.len()) {
            return Err(fail(format!(
                "it has {} squares, but the first row has {}",
                row.len(),
                first.len()
            )));
        }
        rows.push(row);
        Board::empty(rows.len(), rows[0].len())?;
    }
    Ok(Board::from_rows(&rows)?)
}

pub(super) fn write(board: &Board) -> String {
    let rank = |row: usize| -> String {
        let runs = (0..board.columns())
            .map(|column| board.get(Square::new(row, column)))
            .dedup_with_count();
        runs.map(|(length, piece)| {
            if piece.is_none() {
                length.to_string()
            } else {
                text::symbol(piece).to_string().repeat(length)
            }
        })
        .collect()
    };
    // A single rank such as `8` would read as a size line.
    (0..board.rows()).map(rank).join("/") + if board.rows() == 1 { " w - - 0 1" } else { "" }
}
