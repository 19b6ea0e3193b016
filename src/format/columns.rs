//! Lines of numbers: answers that give each row's column, such as `[1, 3, 0, 2]`, and a size alone.

use itertools::Itertools;

use super::{
    classify::{self, words},
    collector::Collector,
    error::ReadError,
    parameters,
    text::Line,
};
use crate::board::{Board, MAX_BOARD_SIDE, Piece, Square};

const LABELS: [&str; 5] = ["queens", "solution", "answer", "columns", "board"];

/// An empty board, from a text that is only its size and perhaps a closing 0.
pub(super) fn read_size_alone(
    lines: &[Line],
    collector: &mut Collector,
) -> Option<Result<(), ReadError>> {
    let filled = lines.iter().filter(|line| !line.is_blank()).take(3).collect_vec();
    let (line, rest) = filled.split_first()?;
    let is_alone = rest.len() < 2 && rest.iter().all(|line| line.text.trim() == "0");
    let is_plain = !line.text.contains('[') && !words(line.text).any(|word| word.starts_with('0'));
    let size = classify::size(line.text).filter(|_| is_alone && is_plain)?;
    let board = Board::empty(size.rows, size.columns);
    Some(collector.add(
        line.number..=line.number,
        board.map_err(|error| ReadError::from(error).near(line.number)),
    ))
}

/// The numbers on a line, or on several if they are wrapped.
struct Numbers {
    line: usize,
    values: Vec<i32>,
    is_bracketed: bool,
    has_label: bool,
    ends_with_comma: bool,
}

impl Numbers {
    /// Passes over a label such as `Solution 1:`, `q =` or one word.
    fn on(line: Line) -> Option<Self> {
        let text = parameters::assigned_side(line.text).unwrap_or(line.text);
        let after_word = text.trim_start().trim_start_matches(char::is_alphabetic);
        let marked = text.rsplit_once([':', '=']).map(|(_, numbers)| numbers);
        // Another word could stand in the place of the first column, unless commas set it off.
        let word = text[..text.len() - after_word.len()].trim_start().to_lowercase();
        let has_word = marked.is_none()
            && after_word.starts_with(char::is_whitespace)
            && (LABELS.contains(&&*word) || (word.len() > 1 && after_word.contains(',')));
        let text = marked.unwrap_or(if has_word { after_word } else { text });
        let is_bracketed = text.trim_start().starts_with('[') && text.matches('[').count() == 1;
        let numbers = words(text).take(MAX_BOARD_SIDE + 2).map(|word| word.parse().ok());
        let values: Vec<i32> = numbers.collect::<Option<_>>()?;
        // A row of digits such as 0100 is no number.
        let is_padded = words(text).any(|word| word.len() > 2 && word.starts_with('0'));
        let is_remark = match marked {
            Some(_) => !is_bracketed && values.len() < 3,
            // In `Solution 1 2 4 1 3` the first number is no column.
            None => has_word && (values.len() < 4 || !values.iter().all_unique()),
        };
        (!values.is_empty() && !is_padded && !is_remark).then(|| Self {
            line: line.number,
            values,
            is_bracketed,
            has_label: has_word || marked.is_some(),
            ends_with_comma: text.trim_end().ends_with(','),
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

    fn origin(&self) -> i32 {
        i32::from(!self.values.contains(&0))
    }

    /// Whether `next` goes on with this answer: this is unfinished, and `next` has other columns.
    fn continues_in(&self, next: &Self) -> bool {
        let length = self.values.len();
        let is_short = self.values.iter().any(|&value| value - self.origin() >= length as i32);
        let shared = || next.values.iter().filter(|value| self.values.contains(value)).count();
        (3..=MAX_BOARD_SIDE).contains(&length)
            && (is_short || self.ends_with_comma)
            && !(self.is_bracketed || next.is_bracketed || next.has_label)
            && self.is_varied()
            && 2 * shared() < next.values.len()
    }

    /// The columns, if the first number is the side. They count from 1, and 0 is a row with no queen.
    fn after_side(&self) -> Option<&[i32]> {
        let (&side, columns) = self.values.split_first()?;
        (!self.is_bracketed && side >= 3 && side as usize == columns.len()).then_some(columns)
    }

    /// Whether the line is an answer only if its first number is the side.
    fn needs_side_first(&self) -> bool {
        let is_sound = |columns: &[i32]| columns.iter().filter(|&&column| column != 0).all_unique();
        !self.values.iter().all_unique() && self.after_side().is_some_and(is_sound)
    }

    fn board(&self, is_side_first: bool) -> Result<Board, ReadError> {
        let (columns, origin) = match self.after_side().filter(|_| is_side_first) {
            Some(columns) => (columns, 1),
            None => (&self.values[..], self.origin()),
        };
        let side = columns.len();
        let mut board = Board::empty(side, side)?;
        for (row, &value) in columns.iter().enumerate() {
            match usize::try_from(value.saturating_sub(origin)) {
                Ok(column) if column < side => {
                    board.set(Square::new(row, column), Some(Piece::Queen))
                }
                _ if value == 0 => {}
                _ => {
                    let last = side as i32 - 1 + origin;
                    let cause = format!(
                        "{value} is off the board: {side} numbers give each row's column, from \
                         {origin} to {last}"
                    );
                    return Err(ReadError::at(self.line, cause));
                }
            }
        }
        Ok(board)
    }
}

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let mut numbers: Vec<Numbers> = Vec::new();
    let mut remarks = Vec::new();
    for &line in lines.iter().filter(|line| !line.text.trim_start().starts_with('%')) {
        match (Numbers::on(line), numbers.last_mut()) {
            (Some(next), Some(last)) if last.continues_in(&next) => {
                last.values.extend(next.values);
                last.ends_with_comma = next.ends_with_comma;
            }
            (Some(next), _) => numbers.push(next),
            (None, _) if classify::is_filler(line.text) => remarks.push(line),
            (None, _) => return None,
        }
    }
    let answers = numbers.iter().filter(|line| line.lone().is_none()).collect_vec();
    let endings = remarks.iter().copied().filter(|line| classify::is_ending(line.text));
    if collector.symbols.has_digits() || classify::has_grid(endings, collector.symbols) {
        return None;
    }
    // With rows of empty cells, numbers are their labels.
    let is_labels = |line: &Line| classify::column_labels(line.text).is_some();
    let is_empty_row = |line: &Line| {
        classify::is_empty_row(line.text) || classify::is_labelled_empty_row(line.text)
    };
    let is_short = |answer: &&Numbers| answer.values.len() <= 2;
    if lines.iter().any(is_empty_row)
        && (lines.iter().any(is_labels) || answers.iter().all(is_short))
    {
        return None;
    }
    let highest = answers.iter().flat_map(|answer| &answer.values).copied().max()?;
    let is_side_first = answers.iter().all(|answer| answer.after_side().is_some())
        && answers.iter().any(|answer| answer.needs_side_first())
        && numbers.first()?.lone() != Some(answers[0].values.len() as i32);
    let are_columns = match answers[..] {
        _ if is_side_first => true,
        [only] if only.could_be_size() => false,
        [only] if only.values.len() > 1 && highest <= 1 => {
            let cause = "these numbers could be each row's column or one row of squares; write the \
                         board as a grid, or put a size line such as 1x4 above a single row";
            return Some(Err(ReadError::at(only.line, cause)));
        }
        [only] => {
            only.is_bracketed
                || 2 * only
                    .values
                    .iter()
                    .filter(|&&value| value as usize > 2 * only.values.len())
                    .count()
                    < only.values.len()
        }
        // Rows of squares have no digit past 2, and repeat their zeros.
        _ if highest <= 2 => answers
            .iter()
            .all(|answer| answer.values.len() == 3 && answer.values.iter().all_unique()),
        _ => answers.iter().all(|answer| answer.is_varied() && !answer.could_be_size()),
    };
    are_columns.then(|| {
        let shortest = answers.iter().map(|answer| answer.values.len()).min().unwrap_or(0);
        remarks.iter().try_for_each(|&remark| refuse_mistyped(remark, shortest))?;
        read_answers(&numbers, is_side_first, collector)
    })
}

/// Fails if `remark` may be an answer of that `length`, with a word among its columns.
fn refuse_mistyped(remark: Line, length: usize) -> Result<(), ReadError> {
    let (columns, others): (Vec<_>, Vec<_>) =
        words(remark.text.rsplit([':', '=']).next().unwrap_or_default())
            .partition(|word| word.parse::<usize>().is_ok_and(|column| column <= length));
    if columns.len() + 1 >= length.max(4) && others.len() < columns.len() {
        return Err(remark.error(
            "this line could be each row's column, but it has words too; mend it, or begin it \
             with // if it is a remark",
        ));
    }
    Ok(())
}

fn read_answers(
    numbers: &[Numbers],
    is_side_first: bool,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let answers = numbers.iter().filter(|line| line.lone().is_none()).count();
    collector.expect(answers)?;
    if is_side_first {
        collector.notice(
            "the first number is read as the side, and the others as each row's column from 1, or \
             0 for no queen; if all are columns, put them in brackets",
        );
    }
    for (index, line) in numbers.iter().enumerate() {
        let Some(lone) = line.lone() else {
            collector.add(line.line..=line.line, line.board(is_side_first))?;
            continue;
        };
        let next = numbers.get(index + 1);
        let is_side = next.is_some_and(|next| next.values.len() as i32 == lone);
        // Judges ask for the first few answers, and then the number of them all.
        let is_total = next.is_none() && (lone == 0 || lone >= answers as i32);
        if !is_side && !is_total && (index, lone) != (0, answers as i32) {
            let cause =
                format!("{lone} is neither the side of the next board nor the number of boards");
            return Err(ReadError::at(line.line, cause));
        }
        if is_total && lone > answers as i32 {
            collector.notice(format!(
                "the last number, {lone}, is read as a total of solutions, and not as a board"
            ));
        }
    }
    Ok(())
}
