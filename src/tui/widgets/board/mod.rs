//! The board: squares as large as there is room for, and halved or scrolled when there is not.

mod clashes;
mod frame;
mod miniature;
mod scene;
mod tile;

pub(in crate::tui) use clashes::clash_lines;
pub(in crate::tui) use frame::{
    FrameWords, Room, facts, frame_size, has_side, panel, panel_in, question_facts,
};
pub(in crate::tui) use miniature::Miniature;
use ratatui::{
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
};
pub(in crate::tui) use scene::{Scene, SquareText, Token};

use super::{Canvas, centred, targets::BoardPlacement};
use crate::board::{Board, Square, file_name};

const TALLEST_SQUARE: u16 = 5;
/// The columns for rank numbers.
const GUTTER: u16 = 3;

/// The rows that a square takes in `area`, which holds the labels too; 0 if not all squares fit.
fn scale(board: &Board, area: Rect) -> u16 {
    let by_width = area.width.saturating_sub(GUTTER) / (2 * board.columns() as u16);
    by_width.min(area.height.saturating_sub(1) / board.rows() as u16).min(TALLEST_SQUARE)
}

/// Whether `board` is drawn in `area` with two squares to a cell, which takes colour.
fn is_halved(canvas: &Canvas, board: &Board, area: Rect) -> bool {
    let fits = board.columns() as u16 + GUTTER <= area.width
        && board.rows().div_ceil(2) < area.height.into();
    fits && scale(board, area) == 0 && canvas.shrinks_boards && !canvas.theme.is_lettered()
}

/// Draws the whole board with two squares to a cell, and the cursor's rank and file beside it.
fn draw_halved(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let board = scene.board;
    let whole = centred(area, board.columns() as u16 + GUTTER, board.rows().div_ceil(2) as u16 + 1);
    let area = Rect::new(whole.x + GUTTER, whole.y, whole.width - GUTTER, whole.height - 1);
    miniature::draw_halves(canvas, area, scene);
    if let Some(cursor) = scene.cursor {
        let rank = Rect::new(whole.x, area.y + cursor.row as u16 / 2, GUTTER, 1);
        canvas.line(
            rank,
            Line::styled(format!("{:>2}▸", board.rows() - cursor.row), canvas.theme.key()),
        );
        canvas.put(
            Position::new(area.x + cursor.column as u16, area.bottom()),
            '▴',
            canvas.theme.key(),
        );
        canvas.targets.board = Some(BoardPlacement { area, scale: 0, first: Square::default() });
    }
}

pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    if is_halved(canvas, scene.board, area) {
        return draw_halved(canvas, area, scene);
    }
    let Some(visible) = VisiblePart::new(area, scene, canvas.scrolled_to) else { return };
    let BoardPlacement { area, scale, first } = visible.placement;
    for (down, row) in (0..).zip(first.row..first.row + visible.rows) {
        for (across, column) in (0..).zip(first.column..first.column + visible.columns) {
            let tile =
                Rect::new(area.x + across * 2 * scale, area.y + down * scale, 2 * scale, scale);
            tile::draw(canvas, tile, scene, Square::new(row, column));
        }
    }
    visible.draw_ranks(canvas, scene);
    visible.draw_files(canvas, scene);
    if scene.cursor.is_some() {
        canvas.targets.board = Some(visible.placement);
    }
}

/// The squares that fit.
struct VisiblePart {
    placement: BoardPlacement,
    rows: usize,
    columns: usize,
}

impl VisiblePart {
    /// Scrolls no further from `before` than it takes to keep the cursor in sight.
    fn new(area: Rect, scene: &Scene, before: Square) -> Option<Self> {
        let board = scene.board;
        let height = area.height.saturating_sub(1);
        let scale = scale(board, area).max(1);
        let rows = usize::from(height / scale).min(board.rows());
        let columns =
            usize::from(area.width.saturating_sub(GUTTER) / (2 * scale)).min(board.columns());
        if rows == 0 || columns == 0 {
            return None;
        }
        let focus = scene.cursor.unwrap_or_default();
        let scroll = |first: usize, focus: usize, shown: usize, all: usize| {
            first.clamp((focus + 1).saturating_sub(shown), focus).min(all - shown)
        };
        let first = Square::new(
            scroll(before.row, focus.row, rows, board.rows()),
            scroll(before.column, focus.column, columns, board.columns()),
        );
        let whole = centred(area, 2 * scale * columns as u16 + GUTTER, scale * rows as u16 + 1);
        let area = Rect::new(whole.x + GUTTER, whole.y, whole.width - GUTTER, whole.height - 1);
        Some(Self { placement: BoardPlacement { area, scale, first }, rows, columns })
    }

    fn draw_ranks(&self, canvas: &mut Canvas, scene: &Scene) {
        let BoardPlacement { area, scale, first } = self.placement;
        let end = first.row + self.rows;
        for (down, row) in (0..).zip(first.row..end) {
            let more = if row == first.row && row > 0 {
                '↑'
            } else if row + 1 == end && end < scene.board.rows() {
                '↓'
            } else {
                ' '
            };
            let style = label_style(canvas, scene.cursor.is_some_and(|cursor| cursor.row == row));
            let place =
                Rect::new(area.x - GUTTER, area.y + down * scale + (scale - 1) / 2, GUTTER, 1);
            let rank = (scene.board.rows() - row).to_string();
            let indent = if rank.len() == 1 { " " } else { "" };
            canvas.line(
                place,
                vec![
                    indent.into(),
                    Span::styled(rank, style),
                    Span::styled(more.to_string(), canvas.theme.dim()),
                ],
            );
        }
    }

    fn draw_files(&self, canvas: &mut Canvas, scene: &Scene) {
        let BoardPlacement { area, scale, first } = self.placement;
        let end = first.column + self.columns;
        let focus = scene.cursor.unwrap_or_default();
        for (across, column) in (0..).zip(first.column..end) {
            let name = match file_name(column) {
                _ if column == first.column && column > 0 => "←".to_owned(),
                _ if column + 1 == end && end < scene.board.columns() => "→".to_owned(),
                // Names of two letters would run together in the smallest squares.
                name if name.len() > 1 && scale == 1 && column % 2 != focus.column % 2 => {
                    String::new()
                }
                name => name,
            };
            let style =
                label_style(canvas, scene.cursor.is_some_and(|cursor| cursor.column == column));
            let place = Rect::new(area.x + (2 * across + 1) * scale - 1, area.bottom(), 2, 1);
            canvas.blank(place);
            canvas.line(place, Span::styled(name, style));
        }
    }
}

/// The cursor's labels are underlined, so that it can be found without colour.
fn label_style(canvas: &Canvas, has_cursor: bool) -> Style {
    if has_cursor { canvas.theme.key().underlined() } else { canvas.theme.dim() }
}
