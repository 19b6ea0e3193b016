//! Lists of squares, by name as in `a3 b5 c2` or as pairs as in `(1, 2), (2, 4)`. They hold queens,
//! unless a label such as `Pawns:` says otherwise.

use itertools::Itertools;

use super::{
    classify::{self, words},
    collector::Collector,
    error::ReadError,
    parameters,
    pieces::{self, Listed, Notation, Pair},
    text::{Line, after_in_any_case},
};
use crate::board::{Piece, TypedSquare};

const LABELS: [(&str, Piece); 3] =
    [("queen", Piece::Queen), ("pawn", Piece::Pawn), ("hole", Piece::Hole)];
const BRACKETS: [char; 6] = ['(', ')', '[', ']', '{', '}'];

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    // The pieces under each side, after those that have none above them.
    let mut lists: Vec<(Option<usize>, Vec<Listed>)> = vec![(None, Vec::new())];
    let mut remarks = Vec::new();
    let mut labelled = None;
    for &line in lines {
        let (label, text) = line.text.split_once([':', '=']).unwrap_or(("", line.text));
        // A label holds for the lines under it too.
        let named = LABELS.iter().find(|(name, _)| after_in_any_case(label, name).is_some());
        let piece = named.map(|&(_, piece)| piece).or(labelled.filter(|_| label.is_empty()));
        let side = classify::lone_number(parameters::assigned_side(line.text).unwrap_or(line.text));
        let groups = text.split(BRACKETS).map(|group| squares(Line { text: group, ..line }, piece));
        if classify::is_labelled_empty_row(line.text) {
            return None;
        } else if side.is_some() {
            lists.push((side, Vec::new()));
        } else if let Some(squares) = groups.collect::<Option<Vec<_>>>() {
            labelled = piece;
            lists.last_mut()?.1.extend(squares.concat());
        } else {
            remarks.push(classify::is_filler(line.text).then_some(line)?);
        }
    }
    // Besides the sides, numbers alone may only count the boards or close them.
    let (lists, bare): (Vec<_>, Vec<_>) = lists.into_iter().partition(|(_, list)| !list.is_empty());
    let all = lists.iter().flat_map(|(_, list)| list).copied().collect_vec();
    let is_list = bare.len() <= 3
        && bare
            .iter()
            .filter_map(|&(number, _)| number)
            .all(|number| [0, lists.len()].contains(&number))
        && lists.iter().map(|(side, _)| side.is_some()).all_equal()
        && !all.is_empty()
        && are_squares(&all, labelled.is_some(), lines)
        && !classify::has_grid(remarks.iter().copied(), collector.symbols);
    is_list.then(|| {
        remarks.into_iter().try_for_each(refuse_mistyped)?;
        lists.into_iter().try_for_each(|(side, list)| add(list, side, collector))
    })
}

/// The pair or the names that are all of `group`.
fn squares(group: Line, piece: Option<Piece>) -> Option<Vec<Listed>> {
    let listed = |first, second, notation| {
        let at = Pair { first, second, line: group.number };
        Listed { piece: piece.unwrap_or(Piece::Queen), at, notation }
    };
    if let Some((Ok(row), Ok(column))) = words(group.text).map(str::parse).collect_tuple() {
        return Some(vec![listed(row, column, Notation::From(1))]);
    }
    let name = |word: &str| {
        let bare = word.strip_prefix('Q').filter(|rest| rest.starts_with(char::is_lowercase));
        match bare.unwrap_or(word).parse().ok()? {
            TypedSquare::Chess { column, rank } if word.len() < 7 => {
                Some(listed(rank, column + 1, Notation::Chess))
            }
            _ => None,
        }
    };
    words(group.text).map(name).collect()
}

/// Whether these are squares, and not sizes, two columns of digits, or words such as `S12`.
fn are_squares(all: &[Listed], is_labelled: bool, lines: &[Line]) -> bool {
    if all.iter().any(|square| square.notation == Notation::Chess) {
        return is_labelled || (all.len() >= 3 && 4 * all.len() >= pieces::least_side(all));
    }
    // Rows of digits have none past 2, though their size lines do.
    let high = all.iter().filter(|square| square.at.first.max(square.at.second) > 2).count();
    let has_tuples = lines.iter().any(|line| line.text.contains('('));
    match (is_labelled, has_tuples) {
        (true, true) => true,
        (true, false) => high > 0,
        (false, true) => high > 0 && all.len() >= 2,
        (false, false) => high >= 2 && 3 * high >= all.len(),
    }
}

/// Fails if `remark` may be squares with a word among them.
fn refuse_mistyped(remark: Line) -> Result<(), ReadError> {
    let has_squares =
        |text: &&str| squares(Line { text, ..remark }, None).is_some_and(|all| !all.is_empty());
    let is_label =
        |(name, _): &(&str, Piece)| after_in_any_case(remark.text, &format!("{name}s:")).is_some();
    let last = words(remark.text).last().unwrap_or_default();
    let is_squares =
        remark.text.split(BRACKETS).chain(words(remark.text)).any(|text| has_squares(&text))
            || (LABELS.iter().any(is_label) && last.parse::<usize>().is_err() && last != "none")
            || (remark.text.contains(char::is_numeric)
                && !remark.text.contains(char::is_uppercase)
                && words(remark.text).count() == 2);
    let cause = "this line has something that is no square; write squares as b4 or (1, 2), or \
                 begin the line with // if it is a remark";
    if is_squares { Err(remark.error(cause)) } else { Ok(()) }
}

fn add(
    mut list: Vec<Listed>,
    side: Option<usize>,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let Pair { first, second, line } = list[0].at;
    let mut pairs =
        list.iter_mut().filter(|square| square.notation != Notation::Chess).collect_vec();
    if !pairs.is_empty() {
        let origin = usize::from(pairs.iter().all(|pair| pair.at.first.min(pair.at.second) > 0));
        pairs.iter_mut().for_each(|pair| pair.notation = Notation::From(origin));
        collector.notice(format!(
            "each pair is read as a row and a column, from {origin} at the top left"
        ));
    }
    if side.is_none()
        && first >= second
        && pairs.len() == second + 1
        && pairs.len() != first
        && pairs[1..].iter().all(|pair| pair.at.line > line)
    {
        let cause = "these numbers could be a square, or the side and the number of squares; put \
                     the side alone on the first line";
        return Err(ReadError::at(line, cause));
    }
    pieces::add_boards(&list, side, "put it on a line above", collector)
}
