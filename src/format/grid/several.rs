//! Finds where one grid ends and the next begins.
//!
//! A size line or a title begins a board. Whether a blank line does is for `parts` to judge.

use itertools::Itertools;

use super::{
    layout::{Gap, GridLayout, Kind, RowBlock},
    parts::{self, Judgement, Stretch},
    single,
};
use crate::{
    board::Board,
    figures::counted,
    format::{
        error::ReadError,
        reading::{Extent, Reading},
        shapes::{self, Size},
        text::Line,
    },
};

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Result<(), ReadError> {
    let layout = GridLayout::of(lines);
    let mut blocks = layout.blocks();
    if blocks.is_empty() {
        let number = |line: Option<&Line>| line.map_or(1, |line| line.number);
        let extent = Extent { first: number(lines.first()), last: number(lines.last()) };
        return reading.add(extent, single::read(lines, None));
    }
    let count = take_count(&layout, &mut blocks);
    let sections = sections(&blocks);
    reading.expect(sections.len().max(count.map_or(0, |count| count.boards.min(2))))?;
    let before = reading.entries().len();
    for section in sections {
        read_section(&layout, section, reading)?;
    }
    check_tail(&layout, blocks[blocks.len() - 1].lines.end)?;
    let found = reading.entries().len() - before;
    match count {
        Some(BoardCount { boards, line }) if boards != found => {
            let cause = format!(
                "this line promises {}, but the file has {found}",
                counted(boards, "board")
            );
            Err(ReadError::whole(cause).near(line))
        }
        _ => Ok(()),
    }
}

/// The number of boards that leads a contest's file.
#[derive(Clone, Copy)]
struct BoardCount {
    boards: usize,
    line: usize,
}

/// Takes the first line off the first block, if it counts the boards and is no size.
fn take_count(layout: &GridLayout, blocks: &mut Vec<RowBlock>) -> Option<BoardCount> {
    let first = &blocks[0];
    let mut sizes = layout.sizes_above(first).collect_vec().into_iter();
    let (index, own) = sizes.next()?;
    let line = layout.lines[index];
    let boards = shapes::lone_number(line.text)?;
    let is_labels = |index: usize| {
        let labels = shapes::column_labels(layout.lines[index].text);
        labels.is_some_and(|count| count > 1 && count == first.size.columns)
    };
    let sized_boards = blocks.iter().filter(|block| block.gap == Gap::Size).count();
    let second = sizes.find(|&(index, _)| !is_labels(index));
    match second {
        Some((_, size)) if size == own && sized_boards == 1 => return None,
        Some(_) => {}
        None if own.columns == first.size.columns => return None,
        None if boards == 1 => {}
        None if blocks.len() == boards && blocks.iter().all(|block| block.size.rows > 1) => {
            blocks.iter_mut().for_each(|block| block.gap = Gap::Size);
        }
        None => *blocks = cut_into_squares(layout, blocks, boards)?,
    }
    blocks[0].lines.start = index + 1;
    Some(BoardCount { boards, line: line.number })
}

/// The one run of rows as that many square `boards`, if it has just the rows for them.
fn cut_into_squares(
    layout: &GridLayout,
    blocks: &[RowBlock],
    boards: usize,
) -> Option<Vec<RowBlock>> {
    let [whole] = blocks else { return None };
    let side = whole.size.columns;
    let lines = &layout.lines[whole.first_row..=whole.last_row];
    let is_unbroken = lines.len() == whole.size.rows
        && lines.iter().all(|line| shapes::marks(line.text).count() == side);
    let square = |number: usize| {
        let first_row = whole.first_row + number * side;
        let lines = first_row..first_row + side;
        RowBlock {
            first_row,
            last_row: lines.end - 1,
            lines,
            size: Size::square(side),
            gap: Gap::Size,
        }
    };
    (side > 1 && is_unbroken && side.checked_mul(boards) == Some(whole.size.rows))
        .then(|| (0..boards).map(square).collect())
}

/// The stretches that size lines and titles begin.
fn sections(blocks: &[RowBlock]) -> Vec<&[RowBlock]> {
    let mut sections = Vec::new();
    for sized in blocks.chunk_by(|_, next| next.gap < Gap::Size) {
        // Words among the rows of what would be one square board are rather a row gone wrong.
        let rows = row_count(sized);
        let columns = sized[0].size.columns;
        let is_one = sized.iter().all(|block| block.size.columns == columns)
            && (rows..=rows + 1).contains(&columns)
            && !sized.iter().any(|block| block.size.is_square());
        sections.extend(sized.chunk_by(|_, next| is_one || next.gap < Gap::Words));
    }
    sections
}

fn row_count(blocks: &[RowBlock]) -> usize {
    blocks.iter().map(|block| block.size.rows).sum()
}

/// Blocks that are read as one board.
#[derive(Clone, Copy)]
struct BlockGroup<'a> {
    layout: &'a GridLayout<'a>,
    blocks: &'a [RowBlock],
}

impl BlockGroup<'_> {
    fn first(self) -> RowBlock {
        self.blocks[0].clone()
    }

    fn last(self) -> RowBlock {
        self.blocks[self.blocks.len() - 1].clone()
    }

    fn read(self) -> Result<Board, ReadError> {
        let GridLayout { lines, kinds } = self.layout;
        let end = self.last().lines.end;
        let next = (end..lines.len()).find(|&index| kinds[index] != Kind::Blank);
        let words_below =
            next.filter(|&index| kinds[index] == Kind::Words).map(|index| lines[index]);
        let heading = self.first().lines.start..self.first().first_row;
        if let Some(closing) = heading.clone().find(|&index| kinds[index] == Kind::Closing)
            && kinds[..heading.start].contains(&Kind::Row)
        {
            return Err(
                lines[closing].error("this line closes the boards, but more rows follow it")
            );
        }
        single::read(&lines[heading.start..end], words_below)
    }

    fn extent(self) -> Extent {
        let size_line = self.layout.sizes_above(&self.blocks[0]).last().map(|(index, _)| index);
        let first = size_line.unwrap_or(self.first().first_row);
        Extent {
            first: self.layout.lines[first].number,
            last: self.layout.lines[self.last().last_row].number,
        }
    }

    fn guessed_size(self) -> Size {
        Size { rows: row_count(self.blocks), columns: self.first().size.columns }
    }
}

/// Reads `section` as one board, or as several that blank lines or borders part.
fn read_section(
    layout: &GridLayout,
    section: &[RowBlock],
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let whole = BlockGroup { layout, blocks: section };
    let gap = section[1..].iter().map(|block| block.gap).max();
    let is_sized = layout.sizes_above(&section[0]).any(|(_, size)| size.rows == row_count(section));
    let is_ruled = gap == Some(Gap::Border) && row_count(section) == section.len();
    let Some(gap) = gap.filter(|&gap| gap < Gap::Words && !is_sized && !is_ruled) else {
        return reading.add(whole.extent(), whole.read());
    };
    let groups = section.chunk_by(|_, next| next.gap < gap);
    let candidates = groups.map(|blocks| BlockGroup { layout, blocks }).collect_vec();
    // One board has no more parts than rows, so more than this can only be too many boards.
    Reading::refuse_too_many(candidates.len())?;
    let part = |candidate: &BlockGroup| Stretch::new(candidate.read(), candidate.guessed_size());
    let parts = candidates.iter().map(part).collect_vec();
    match parts::judge(&parts, gap, || whole.read(), reading) {
        Judgement::One(board) => reading.add(whole.extent(), board),
        Judgement::Several => {
            reading.expect(parts.len())?;
            let mut boards = candidates.into_iter().zip(parts);
            boards.try_for_each(|(candidate, part)| reading.add(candidate.extent(), part.board))
        }
    }
}

/// After the last board come only words and a closing 0. A size there has lost its board.
fn check_tail(layout: &GridLayout, start: usize) -> Result<(), ReadError> {
    match layout.kinds.get(start) {
        Some(Kind::Size(size)) => {
            Err(layout.lines[start]
                .error(format!("the size line says {size}, but no grid follows it")))
        }
        _ => Ok(()),
    }
}
