//! The board: squares as large as there is room for, scrolled when there is not.

mod clashes;
mod miniature;
mod scene;
mod tile;

pub(in crate::tui) use clashes::clash_lines;
pub(in crate::tui) use miniature::Miniature;
use ratatui::{layout::Rect, style::Style, text::Line};
pub(in crate::tui) use scene::{Caption, Scene, Token};

use super::{Canvas, centred, take_left, targets::BoardPlacement};
use crate::board::{Board, Square, file_name};

/// The width that the panels beside the board need.
const SIDE_PANEL: u16 = 37;
/// The width that the words on the frame need.
const NARROWEST: u16 = 28;
/// In a narrower window the header may have no room for the size, so the frame gives it.
const NARROW_WINDOW: u16 = 90;
const TALLEST_SQUARE: u16 = 5;
/// The columns for rank numbers.
const GUTTER: u16 = 3;
/// What the frame and the file letters take.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 3;

/// The words on the frame of a board.
#[derive(Default)]
pub(in crate::tui) struct FrameWords<'a> {
    pub title: &'a str,
    pub note: &'a str,
    /// Takes the note's place in a window too narrow for other panels, unless it is empty.
    pub brief: &'a str,
}

/// Whether other panels fit beside the board's in `area`.
pub(in crate::tui) fn has_side(area: Rect) -> bool {
    area.width >= SIDE_PANEL + 24 && area.height >= 8
}

/// The least height of a panel that shows every row of `board`.
pub(in crate::tui) fn least_height(board: &Board) -> u16 {
    board.rows() as u16 + FRAME_HEIGHT
}

/// The rows that a square takes if the board's panel is cut from `area`.
pub(in crate::tui) fn scale_in(board: &Board, area: Rect) -> u16 {
    scale(board, widest(area).saturating_sub(FRAME_WIDTH), area.height.saturating_sub(FRAME_HEIGHT))
}

fn widest(area: Rect) -> u16 {
    if has_side(area) { area.width - SIDE_PANEL.max(area.width * 3 / 10) } else { area.width }
}

fn scale(board: &Board, width: u16, height: u16) -> u16 {
    let by_width = width.saturating_sub(GUTTER) / (2 * board.columns() as u16);
    by_width.min(height / board.rows() as u16).clamp(1, TALLEST_SQUARE)
}

/// Draws the board's panel at the left of `area`, and leaves in `area` the room for other panels.
/// In a narrow window there is none. Returns the rows that a square takes.
pub(in crate::tui) fn panel(
    canvas: &mut Canvas,
    area: &mut Rect,
    scene: &Scene,
    words: FrameWords,
) -> u16 {
    let board = scene.board;
    let has_side = has_side(*area);
    let most = widest(*area);
    let scale = scale_in(board, *area);
    let needed = 2 * scale * board.columns() as u16 + GUTTER + FRAME_WIDTH + 1;
    let wanted =
        needed.max((area.width * 2 / 5).min(2 * area.height - area.height / 7).max(NARROWEST));
    let frame = take_left(area, if has_side { wanted.min(most) } else { most });
    let note = if has_side || words.brief.is_empty() { words.note } else { words.brief };
    let inner = if frame.height >= 5 { canvas.panel(frame, words.title, note) } else { frame };
    if frame.height >= 5 && canvas.buffer.area.width < NARROW_WINDOW {
        let size = canvas.aside(format!("{}×{}", board.rows(), board.columns()));
        canvas.footnote(frame, size, note.chars().count());
    }
    draw(canvas, inner, scene);
    scale
}

pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect, scene: &Scene) {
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
        let scale = scale(board, area.width, height);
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
            canvas.line(
                Rect::new(area.x - GUTTER, area.y + down * scale + (scale - 1) / 2, GUTTER, 1),
                Line::styled(format!("{:>2}{more}", scene.board.rows() - row), style),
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
            canvas.line(
                Rect::new(area.x + (2 * across + 1) * scale - 1, area.bottom(), 2, 1),
                Line::styled(name, style),
            );
        }
    }
}

fn label_style(canvas: &Canvas, has_cursor: bool) -> Style {
    if has_cursor { canvas.theme.key() } else { canvas.theme.dim() }
}
