//! Names what is no board here: tables in markup, grids of coloured regions, and grids in symbols
//! that are not known.

use itertools::Itertools;

use super::{
    classify::{self, marks},
    collector::Collector,
    error::ReadError,
    symbols,
    text::Line,
};

/// Why `lines` that no reader knows hold no board.
pub(super) fn no_board(lines: &[Line]) -> ReadError {
    let mut error = ReadError::new(
        "there is no board here in a known format: a grid, FEN, PGN, JSON, a list of rows, columns \
         or squares, a parameter file or ASP atoms; docs/formats.md describes them",
    );
    error.line = lines.iter().find(|line| !line.is_blank()).map(|line| line.number);
    unknown_symbols(lines).unwrap_or(error)
}

/// The fault of a grid in other symbols: three or more lines of one width in a few characters.
pub(super) fn unknown_symbols(lines: &[Line]) -> Option<ReadError> {
    let width = |line: &Line| marks(line.text).take(classify::TOO_MANY_CELLS).count();
    let is_grid = |rows: &&[Line]| {
        let alphabet = rows.iter().flat_map(|row| marks(row.text)).unique();
        rows.len() >= 3 && width(&rows[0]) >= 3 && alphabet.take(5).count() < 5
    };
    let grid = lines.chunk_by(|above, below| width(above) == width(below)).find(is_grid)?;
    grid.iter().find_map(|row| {
        let (column, mark) =
            marks(row.text).find_position(|&mark| symbols::usual(mark).is_none())?;
        Some(row.error(symbols::refusal(mark, column)))
    })
}

/// Refuses tables in markup, some of whose lines could pass for rows.
pub(super) fn read(lines: &[Line], _: &mut Collector) -> Option<Result<(), ReadError>> {
    lines.iter().find_map(markup).map(Err)
}

fn markup(line: &Line) -> Option<ReadError> {
    let text = line.text.contains(['\\', '<']).then(|| line.text.to_lowercase())?;
    let has_any = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    let name = if text.contains("\\begin{") && has_any(&["array}", "{tabular", "matrix}"]) {
        "a LaTeX table"
    } else if has_any(&["<table", "<tr>", "<td>"]) {
        "an HTML table"
    } else if has_any(&["<svg"]) {
        "an SVG picture"
    } else {
        return None;
    };
    Some(line.error(format!(
        "this is {name}, which is not read; write the board as a grid, one row a line, with . for \
         free, P for a pawn and Q for a queen"
    )))
}

/// The refusal of a grid of coloured regions, as in the puzzle with one queen to a colour.
pub(super) fn regions(lines: &[Line]) -> Option<ReadError> {
    let filled = lines.iter().filter(|line| marks(line.text).next().is_some()).take(128);
    let filled = filled.map(|line| (line, classify::cells(line.text))).collect_vec();
    let rows = filled
        .chunk_by(|above, below| above.1.len() == below.1.len())
        .max_by_key(|rows| rows.len())?;
    let (side, width) = (rows.len(), rows[0].1.len());
    let areas = rows.iter().flat_map(|(_, row)| row).counts();
    let beside = rows.iter().flat_map(|(_, row)| row.iter().tuple_windows());
    let above =
        rows.iter().tuple_windows().flat_map(|((_, upper), (_, lower))| upper.iter().zip(lower));
    let alike = beside.chain(above).filter(|(one, other)| one == other).count();
    // There is about a colour for each row, each in a patch, and none is the free squares of a board.
    let is_regions = side >= 3
        && side.abs_diff(width) <= 1
        && areas.len() >= (side - 1).max(3)
        && 2 * alike >= side * width
        && areas.iter().all(|(colour, area)| {
            !colour.contains(symbols::is_free) && (**colour != "0" || 2 * area < side * width)
        });
    is_regions.then(|| {
        rows[0].0.error(
        "this looks like a grid of coloured regions, which is a different puzzle: boards here have \
         only free squares, pawns, holes and queens. If these characters stand for those, say so \
         with --symbols",
    )
    })
}
