//! The board: square cells as large as there is room for, scrolled when there is not.

use ratatui::{
    layout::{Position, Rect},
    text::Line,
};

use super::{
    parts::{Canvas, centred, take_left},
    sprites::Figure,
};
use crate::{
    board::{Board, Piece, Square, file_name},
    tui::theme::{Ink, Palette, Tint},
};

/// The width that the panels beside the board need.
const SIDE_PANEL: u16 = 37;
const TALLEST_CELL: u16 = 5;
/// The columns for rank numbers, and the rows and columns that the frame takes.
const GUTTER: u16 = 3;
const FRAME: (u16, u16) = (4, 3);

/// How one square is drawn.
#[derive(Clone, Default)]
pub(super) struct Cell {
    pub tint: Tint,
    /// With its ink, and its letter in ASCII.
    pub figure: Option<(Figure, Ink, char)>,
    /// Text for an empty square: in full, and in two characters.
    pub label: Option<(String, String)>,
}

const QUEEN: Option<(Figure, Ink, char)> = Some((Figure::Queen, Ink::Queen, 'Q'));
pub(super) const DOT: Option<(Figure, Ink, char)> = Some((Figure::Dot, Ink::Faint, '+'));

/// A board with everything that a view has put on it.
pub(super) struct Scene<'a> {
    board: &'a Board,
    cells: Vec<Cell>,
    cursor: Option<Square>,
}

impl<'a> Scene<'a> {
    pub fn new(board: &'a Board, cursor: Option<Square>) -> Self {
        let figure = |piece| match piece {
            Piece::Pawn => (Figure::Pawn, Ink::Pawn, 'P'),
            Piece::Hole => (Figure::Hole, Ink::Faint, 'x'),
            Piece::Queen => (Figure::OtherQueen, Ink::Fixed, 'F'),
        };
        Self {
            board,
            cursor,
            cells: board
                .squares()
                .map(|square| Cell { figure: board.get(square).map(figure), ..Cell::default() })
                .collect(),
        }
    }

    pub fn cell(&mut self, square: Square) -> &mut Cell {
        &mut self.cells[self.board.index(square)]
    }

    pub fn add_queens(&mut self, queens: impl IntoIterator<Item = Square>) {
        queens.into_iter().for_each(|queen| self.cell(queen).figure = QUEEN);
    }

    /// Shows the lines that a queen on `from` would attack.
    pub fn add_attacks(&mut self, from: Square) {
        for square in self.board.attacks(from) {
            let cell = self.cell(square);
            (cell.tint, cell.figure) = (Tint::Attacked, cell.figure.or(DOT));
        }
    }
}

/// Where the squares are on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    area: Rect,
    /// A cell is this many rows tall, and twice as many columns wide.
    scale: u16,
    /// The square at the top left, which is another when the board is scrolled.
    first: Square,
}

impl Grid {
    /// Whether the cells have room for the full text of a label.
    pub fn is_roomy(self) -> bool {
        self.scale > 1
    }

    pub fn square_at(self, position: Position) -> Option<Square> {
        let (row, column) = (
            position.y.wrapping_sub(self.area.y) / self.scale,
            position.x.wrapping_sub(self.area.x) / (2 * self.scale),
        );
        self.area.contains(position).then(|| {
            Square::new(self.first.row + usize::from(row), self.first.column + usize::from(column))
        })
    }
}

fn scale(board: &Board, width: u16, height: u16) -> u16 {
    (width.saturating_sub(GUTTER) / (2 * board.columns() as u16))
        .min(height / board.rows() as u16)
        .clamp(1, TALLEST_CELL)
}

/// Draws the board's panel at the left of `area`, and leaves in `area` the room for other panels.
/// In a narrow window there is none, and `brief` takes the place of `note`.
pub(super) fn panel(
    canvas: &mut Canvas,
    area: &mut Rect,
    scene: &Scene,
    previous: Option<Grid>,
    title: &str,
    [note, brief]: [&str; 2],
) -> Option<Grid> {
    let (board, beside) = (scene.board, area.width >= SIDE_PANEL + 24 && area.height >= 8);
    let most = if beside { area.width - SIDE_PANEL.max(area.width * 3 / 10) } else { area.width };
    let scale = scale(board, most.saturating_sub(FRAME.0), area.height.saturating_sub(FRAME.1));
    let wanted =
        (2 * scale * board.columns() as u16 + GUTTER + FRAME.0 + 1).max(area.width * 2 / 5);
    let frame = take_left(area, if beside { wanted.min(most) } else { most });
    let inner = if frame.height >= 5 {
        canvas.panel(frame, title, if beside || brief.is_empty() { note } else { brief })
    } else {
        frame
    };
    draw(canvas, inner, scene, previous)
}

pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    scene: &Scene,
    previous: Option<Grid>,
) -> Option<Grid> {
    let board = scene.board;
    let scale = scale(board, area.width, area.height.saturating_sub(1));
    let rows = usize::from(area.height.saturating_sub(1) / scale).min(board.rows());
    let columns = usize::from(area.width.saturating_sub(GUTTER) / (2 * scale)).min(board.columns());
    if rows == 0 || columns == 0 {
        return None;
    }
    // Scroll no further than it takes to keep the cursor in sight.
    let (before, focus) =
        (previous.map(|grid| grid.first).unwrap_or_default(), scene.cursor.unwrap_or_default());
    let scroll = |first: usize, focus: usize, shown: usize, all: usize| {
        first.clamp((focus + 1).saturating_sub(shown), focus).min(all - shown)
    };
    let first = Square::new(
        scroll(before.row, focus.row, rows, board.rows()),
        scroll(before.column, focus.column, columns, board.columns()),
    );
    let whole = centred(area, 2 * scale * columns as u16 + GUTTER, scale * rows as u16 + 1);
    let grid = Grid {
        area: Rect::new(whole.x + GUTTER, whole.y, whole.width - GUTTER, whole.height - 1),
        scale,
        first,
    };

    let theme = canvas.theme;
    let label_style =
        |current: bool| if current && scene.cursor.is_some() { theme.key() } else { theme.dim() };
    for (down, row) in (0..).zip(first.row..first.row + rows) {
        let y = grid.area.y + down * scale;
        let more = (down == 0 && row > 0, usize::from(down) + 1 == rows && row + 1 < board.rows());
        let mark = if more.0 {
            '↑'
        } else if more.1 {
            '↓'
        } else {
            ' '
        };
        canvas.line(
            Rect::new(whole.x, y + (scale - 1) / 2, GUTTER, 1),
            Line::styled(format!("{:>2}{mark}", board.rows() - row), label_style(row == focus.row)),
        );
        for (across, column) in (0..).zip(first.column..first.column + columns) {
            cell(
                canvas,
                Rect::new(grid.area.x + across * 2 * scale, y, 2 * scale, scale),
                scene,
                Square::new(row, column),
            );
        }
    }
    for (across, column) in (0..).zip(first.column..first.column + columns) {
        let name = match file_name(column) {
            _ if across == 0 && column > 0 => "←".to_owned(),
            _ if usize::from(across) + 1 == columns && column + 1 < board.columns() => {
                "→".to_owned()
            }
            // Names of two letters would run together in the smallest cells.
            name if name.len() > 1 && scale == 1 && column % 2 != focus.column % 2 => String::new(),
            name => name,
        };
        canvas.line(
            Rect::new(grid.area.x + (2 * across + 1) * scale - 1, grid.area.bottom(), 2, 1),
            Line::styled(name, label_style(column == focus.column)),
        );
    }
    Some(grid)
}

fn cell(canvas: &mut Canvas, area: Rect, scene: &Scene, square: Square) {
    let (theme, Cell { tint, figure, label }) =
        (canvas.theme, &scene.cells[scene.board.index(square)]);
    let (scale, is_cursor, dark) =
        (area.height, scene.cursor == Some(square), (square.row + square.column) % 2 == 1);
    let ink =
        figure.map_or(if label.is_some() { Ink::White } else { Ink::Faint }, |(_, ink, _)| ink);
    let style = theme.square(
        if is_cursor && *tint != Tint::Conflict { Tint::Cursor } else { *tint },
        dark,
        ink,
    );
    let (middle, sprites) = ((scale - 1, (scale - 1) / 2), scale > 1 && !theme.ascii);
    let text: Vec<char> = label
        .iter()
        .flat_map(|(full, short)| if scale > 1 { full } else { short }.chars())
        .collect();
    let text_start = (2 * usize::from(scale)).saturating_sub(text.len()) / 2;
    for Position { x, y } in area.positions() {
        let at = (x - area.x, y - area.y);
        let mut symbol = match *figure {
            Some((figure, ..)) if sprites || (figure == Figure::Hole && !theme.ascii) => {
                figure.part(at.0, at.1, scale)
            }
            Some((figure, _, letter)) if at == middle => {
                if theme.ascii {
                    letter
                } else {
                    figure.glyph()
                }
            }
            None if at.1 == middle.1 && !text.is_empty() => {
                text.get(usize::from(at.0).wrapping_sub(text_start)).copied().unwrap_or(' ')
            }
            // Without colour there is no chequer, so free squares need a mark.
            None if at == middle && theme.palette == Palette::None => '·',
            _ => ' ',
        };
        // The cursor has a shape as well as a colour.
        if is_cursor && symbol == ' ' {
            symbol = match (at, theme.ascii) {
                ((0, 0), _) if scale == 1 => '[',
                ((1, 0), _) if scale == 1 => ']',
                ((0, _), true) => '[',
                ((x, _), true) if x == 2 * scale - 1 => ']',
                ((0, 0), _) => '┌',
                ((0, y), _) if y == scale - 1 => '└',
                ((x, 0), _) if x == 2 * scale - 1 => '┐',
                ((x, y), _) if (x, y) == (2 * scale - 1, scale - 1) => '┘',
                _ => ' ',
            };
        }
        let is_letter = symbol.is_ascii_alphabetic() && figure.is_some();
        canvas.buffer[(x, y)].set_char(symbol).set_style(if is_letter {
            style.bold()
        } else {
            style
        });
    }
}
