//! Answers that give each row's column, one answer a line: `[1, 3, 0, 2]`.

use itertools::Itertools;

use super::{
    error::ReadError,
    parameters,
    reading::{Extent, Reading},
    shapes::{self, words},
    text::Line,
};
use crate::board::{Board, MAX_BOARD_SIDE, Piece, Square};

/// The numbers on a line.
struct Numbers {
    line: usize,
    values: Vec<i32>,
    is_bracketed: bool,
}

impl Numbers {
    /// Passes over a label such as `Solution 1:` or `q =`.
    fn on(line: Line) -> Option<Self> {
        let text = parameters::assigned_side(line.text).unwrap_or(line.text);
        let (label, text) = text.rsplit_once([':', '=']).unwrap_or(("", text));
        let is_bracketed = text.trim_start().starts_with('[') && text.matches('[').count() == 1;
        let numbers = words(text).take(MAX_BOARD_SIDE + 1).map(|word| word.parse().ok());
        let values: Vec<i32> = numbers.collect::<Option<_>>()?;
        // A row of digits such as 0100 is no number.
        let is_padded = words(text).any(|word| word.len() > 2 && word.starts_with('0'));
        let is_remark = !label.is_empty() && !is_bracketed && values.len() < 3;
        (!values.is_empty() && !is_padded && !is_remark).then_some(Self {
            line: line.number,
            values,
            is_bracketed,
        })
    }

    /// The side or the number of answers, if the line is one bare number.
    fn lone(&self) -> Option<i32> {
        (self.values.len() == 1 && !self.is_bracketed).then(|| self.values[0])
    }

    fn could_be_size(&self) -> bool {
        self.values.len() == 2 && !self.is_bracketed
    }

    /// Whether few columns are repeated, as in an answer and not in a row of squares.
    fn is_varied(&self) -> bool {
        2 * self.values.iter().unique().count() > self.values.len()
    }

    fn board(&self) -> Result<Board, ReadError> {
        let side = self.values.len();
        let mut board = Board::empty(side, side)?;
        let origin = if self.values.contains(&0) { 0 } else { 1 };
        for (row, &value) in self.values.iter().enumerate() {
            let column = usize::try_from(value.saturating_sub(origin)).ok();
            let column = column.filter(|&column| column < side).ok_or_else(|| {
                let last = side as i32 - 1 + origin;
                let cause = format!(
                    "{value} is off the board: {side} numbers give each row's column, \
                     from {origin} to {last}"
                );
                ReadError::at(self.line, cause)
            })?;
            board.set(Square::new(row, column), Some(Piece::Queen));
        }
        Ok(board)
    }
}

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let mut numbers = Vec::new();
    for &line in lines {
        match Numbers::on(line) {
            Some(found) => numbers.push(found),
            None if shapes::is_filler(line.text) || line.text.trim_start().starts_with('%') => {}
            None => return None,
        }
    }
    let answers = numbers.iter().filter(|line| line.lone().is_none()).collect_vec();
    let endings = lines.iter().copied().filter(|line| shapes::is_ending(line.text));
    if reading.symbols.has_digits() || shapes::has_grid(endings, reading.symbols) {
        return None;
    }
    // With rows of empty cells, numbers are their labels.
    let is_labels = |line: &Line| shapes::column_labels(line.text).is_some();
    let is_empty_row =
        |line: &Line| shapes::is_empty_row(line.text) || shapes::is_labelled_empty_row(line.text);
    let is_short = |answer: &&Numbers| answer.values.len() <= 2;
    if lines.iter().any(is_empty_row)
        && (lines.iter().any(is_labels) || answers.iter().all(is_short))
    {
        return None;
    }
    let highest = answers.iter().flat_map(|answer| &answer.values).copied().max()?;
    let are_columns = match answers[..] {
        [only] if only.could_be_size() => false,
        [only] if only.values.len() > 1 && highest <= 1 => {
            let cause = "these numbers could be each row's column or one row of squares; write the \
                         board as a grid, or put a size line such as 1x4 above a single row";
            return Some(Err(ReadError::at(only.line, cause)));
        }
        [_] => true,
        // Rows of squares have no digit past 2, and repeat their zeros.
        _ if highest <= 2 => answers
            .iter()
            .all(|answer| answer.values.len() == 3 && answer.values.iter().all_unique()),
        _ => answers.iter().all(|answer| answer.is_varied() && !answer.could_be_size()),
    };
    are_columns.then(|| read_answers(&numbers, answers.len(), reading))
}

fn read_answers(
    numbers: &[Numbers],
    answers: usize,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    reading.expect(answers)?;
    for (index, line) in numbers.iter().enumerate() {
        let Some(lone) = line.lone() else {
            reading.add(Extent::line(line.line), line.board())?;
            continue;
        };
        let next = numbers.get(index + 1);
        let is_side = next.is_some_and(|next| next.values.len() as i32 == lone);
        let is_count = (index == 0 || next.is_none()) && lone == answers as i32;
        let is_closing = lone == 0 && next.is_none();
        if !is_side && !is_count && !is_closing {
            let cause =
                format!("{lone} is neither the side of the next board nor the number of boards");
            return Err(ReadError::at(line.line, cause));
        }
    }
    Ok(())
}
