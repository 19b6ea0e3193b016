//! Reads the lines of one grid. Its rows must make a rectangle, which every size line and line of
//! labels must match. Where a line could be either decoration or a row, the reader says so.

use itertools::Itertools;

use super::{
    legend::Legend,
    remarks,
    roles::{GridLine, Role},
    rows::{self, GridRow},
};
use crate::{
    board::{Board, Piece, Square},
    format::{
        Entry,
        classify::{self, Size},
        error::ReadError,
        symbols::{self, Cell},
        text::Line,
    },
};

const CLARIFY: &str = "add a size line such as 6x9, or mark free squares with dots";

/// What a run of rows holds.
pub(super) struct Grid {
    /// One, or several that stand side by side.
    pub boards: Vec<Entry>,
    pub notices: Vec<String>,
}

/// `below` is the remark that follows the lines, if one does.
pub(super) fn read(
    lines: &[GridLine],
    below: Option<Line>,
    legend: &Legend,
) -> Result<Grid, ReadError> {
    if let Some(closing) = lines.iter().find(|line| line.role == Role::Closing) {
        return Err(closing.line.error("this line closes the boards, but more rows follow it"));
    }
    // Blank lines and borders next to the rows go with them, since they may be rows too.
    let is_margin = |line: &GridLine| line.is_filled() && !line.is_row();
    let first_row = lines.iter().position(GridLine::is_row).unwrap_or(0);
    let start = lines[..first_row].iter().rposition(is_margin).map_or(0, |last| last + 1);
    let end = lines.iter().rposition(GridLine::is_row).unwrap_or(0);
    let (titles, measures): (Vec<&GridLine>, _) = (lines[..start].iter().chain(&lines[end..]))
        .filter(|line| is_margin(line))
        .partition(|line| line.role == Role::Remark);
    let measures = measures.iter().map(|measure| measure.line).collect_vec();
    let is_barred = lines.iter().any(|line| line.line.text.contains('|'));
    let body = lines[start..end].iter().chain(lines[end..].iter().filter(|line| !is_margin(line)));
    let body = body.map(|line| line.line).filter(|line| !classify::is_border(line.text, is_barred));

    let mut rows = rows::split(&body.collect_vec())?;
    trim_to_measures(&mut rows, &measures);
    let cells: Vec<Vec<Cell>> = rows.iter().map(GridRow::pieces).try_collect()?;
    let size = Size { rows: rows.len(), columns: common_width(&rows)? };
    rows::check_labels(&rows)?;
    measures.iter().try_for_each(|&measure| check_measure(measure, size))?;
    refuse_dark_squares_as_pieces(&rows)?;
    let board = Board::from_rows(&cells)?;

    let is_sized = measures.iter().any(|line| classify::size(line.text) == Some(size));
    let above =
        lines[..start].last().filter(|line| line.role == Role::Remark).map(|title| title.line);
    let mut notices = remarks::check(above, below, is_sized, &rows, legend)?;
    if !is_sized && (measures.is_empty() || rows[0].label.is_none()) {
        refuse_padding(&rows, above.is_some())?;
    }
    let width = width_side_by_side(&rows, &board).filter(|_| !is_sized).unwrap_or(size.columns);
    if width < size.columns {
        notices.push(format!(
            "wide gaps are read as parting boards of {}x{width}; for one board, put the size line \
             {size} above it",
            size.rows
        ));
    }
    let entry = |left: usize| {
        let cells = cells.iter().map(|row| row[left..][..width].to_vec()).collect_vec();
        let cell = |square: Square| rows[square.row].cells[left + square.column];
        Board::from_rows(&cells)
            .map(|board| legend.entry(board, titles.iter().map(|title| title.line), cell))
    };
    Ok(Grid { boards: (0..size.columns).step_by(width).map(entry).try_collect()?, notices })
}

/// Drops the empty cells and rows that lie past a size that the `measures` give.
fn trim_to_measures(rows: &mut Vec<GridRow>, measures: &[Line]) {
    let labels = measures.iter().filter(|line| classify::words(line.text).nth(1).is_some());
    let labelled = labels.filter_map(|line| classify::column_labels(line.text)).max();
    let size =
        measures.iter().find_map(|line| classify::size(line.text)).filter(|_| labelled.is_none());
    let height = size.map_or(rows.len(), |size| size.rows.max(1));
    while rows.len() > height && rows.pop_if(|row| row.is_empty()).is_some() {}
    if let Some(width) = labelled.or(size.map(|size| size.columns))
        && rows.iter().map(|row| row.cells.len()).all_equal()
        && rows.iter().all(|row| row.cells.iter().skip(width).all(|cell| cell.is_empty()))
    {
        rows.iter_mut().for_each(|row| row.cells.truncate(width));
    }
}

fn check_measure(line: Line, grid: Size) -> Result<(), ReadError> {
    let is_near =
        |size: Size| size.rows.abs_diff(grid.rows) <= 1 || size.columns.abs_diff(grid.columns) <= 1;
    Err(line.error(match (classify::size(line.text), classify::column_labels(line.text)) {
        (size, labels) if size == Some(grid) || labels == Some(grid.columns) => return Ok(()),
        (Some(size), None) if is_near(size) => {
            format!("the size line says {size}, but the grid is {grid}")
        }
        _ => format!(
            "this line does not match the grid, which is {grid}; correct it, or begin it with //"
        ),
    }))
}

/// The length of the rows. If they differ, the commonest is taken to be right.
fn common_width(rows: &[GridRow]) -> Result<usize, ReadError> {
    let widths = || rows.iter().map(|row| row.cells.len());
    let first = widths().next().unwrap_or(0);
    let width = (widths().counts().into_iter())
        .max_by_key(|&(width, rows_with_it)| (rows_with_it, width == first, width))
        .map_or(first, |(width, _)| width);
    match rows.iter().find(|row| row.cells.len() != width) {
        Some(odd) => Err(odd.line.error(format!(
            "this row has {} squares, but other rows have {width}; all rows must be equally long",
            odd.cells.len()
        ))),
        None => Ok(width),
    }
}

/// Dark and light squares are both free where they alternate. Elsewhere one of them means more.
fn refuse_dark_squares_as_pieces(rows: &[GridRow]) -> Result<(), ReadError> {
    let free = rows.iter().enumerate().flat_map(|(index, row)| {
        let cells =
            row.cells.iter().enumerate().filter(|(_, cell)| cell.contains(symbols::is_free));
        cells.map(move |(column, &cell)| (cell == "⬛", (index + column) % 2 == 0))
    });
    if free.clone().map(|(is_dark, _)| is_dark).all_equal()
        || free.map(|(is_dark, is_even)| is_dark == is_even).all_equal()
    {
        return Ok(());
    }
    Err(rows[0].line.error(
        "the dark squares of this grid do not alternate as on a chessboard; say what they mean \
         with --symbols, such as '⬛=pawn' or '⬛=free'",
    ))
}

/// Fails if empty cells at an edge are all that keeps a table of pieces from being square.
fn refuse_padding(rows: &[GridRow], is_titled: bool) -> Result<(), ReadError> {
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    let (height, width) = (rows.len(), first.cells.len());
    let empty = rows.iter().filter(|row| row.is_empty()).count();
    let (row, doubt) = if height == width {
        return Ok(());
    } else if is_titled && first.is_empty() {
        (first, "this empty row could be a gap under the title or a row of free squares")
    } else if empty == height {
        return Ok(());
    } else if width == height + 1 && rows.iter().all(|row| row.cells[height].is_empty()) {
        (first, "the empty last cell of each row could be a trailing separator or a free square")
    } else if height > width && empty >= height - width && last.is_empty() {
        (last, "this empty row could be padding or a row of free squares")
    } else {
        return Ok(());
    };
    Err(row.line.error(format!("{doubt}; {CLARIFY}")))
}

/// The width of each board, if wider gaps at even steps part the rows into boards side by side.
fn width_side_by_side(rows: &[GridRow], whole: &Board) -> Option<usize> {
    let gaps = |row: &GridRow| {
        let squares = row.line.text.chars().positions(|mark| symbols::usual(mark).is_some());
        squares.tuple_windows().map(|(left, right)| right - left).collect_vec()
    };
    let first = gaps(&rows[0]);
    let usual = *first.first()?;
    let width = 1 + first.iter().position(|&gap| gap > usual)?;
    let wide = first[width - 1];
    let is_parted = |gaps: Vec<usize>| {
        gaps.len() + 1 == whole.columns()
            && (1..).zip(gaps).all(|(column, gap)| (column % width == 0) == (gap > usual))
    };
    // One more space may only make a long row easier to read, unless the parts are solutions.
    let queens = whole.pieces(Piece::Queen).counts_by(|queen| queen.column / width);
    let are_solutions = queens.len() == whole.columns() / width && queens.values().all_equal();
    let are_boards = (wide > usual + 1) || (are_solutions && width == whole.rows());
    (are_boards
        && whole.rows() > 1
        && whole.rows() != whole.columns()
        && whole.columns().is_multiple_of(width)
        && rows.iter().map(gaps).all(is_parted))
    .then_some(width)
}
