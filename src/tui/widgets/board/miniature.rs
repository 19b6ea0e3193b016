//! A board without frame or labels, in as much detail as its room allows.

use ratatui::{
    layout::{Position, Rect, Size},
    style::{Color, Style},
};

use super::{Scene, scene::Tile, tile};
use crate::{
    board::{Board, Square},
    schedule::BoardOverlay,
    tui::{
        theme::{Ink, Theme, Tint},
        widgets::{Canvas, Sprite},
    },
};

const LARGEST_SQUARE: u16 = 3;

/// From the coarsest to the finest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// Only the queens, as this many braille dots along the longer side.
    Dots(u16),
    /// Two squares to a character.
    Halves,
    /// Squares that are this many rows tall.
    Squares(u16),
}

/// A way to draw one board small. The greater of two shows more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::tui) struct Miniature {
    detail: Detail,
    pub width: u16,
    pub height: u16,
}

impl Miniature {
    /// The finest that fits `room`, if any is worth drawing.
    pub fn fit(board: &Board, room: Size) -> Option<Self> {
        let rows = board.rows() as u16;
        let columns = board.columns() as u16;
        let scale = (room.width / (2 * columns)).min(room.height / rows).min(LARGEST_SQUARE);
        if scale > 0 {
            let detail = Detail::Squares(scale);
            return Some(Self { detail, width: 2 * scale * columns, height: scale * rows });
        }
        if columns <= room.width && rows <= 2 * room.height {
            return Some(Self { detail: Detail::Halves, width: columns, height: rows.div_ceil(2) });
        }
        let side = rows.max(columns);
        let dots = side.min(2 * room.width).min(4 * room.height);
        let along =
            |squares: u16| (u32::from(squares) * u32::from(dots)).div_ceil(side.into()) as u16;
        (dots >= side.min(8)).then(|| Self {
            detail: Detail::Dots(dots),
            width: along(columns).div_ceil(2),
            height: along(rows).div_ceil(4),
        })
    }

    /// Whether it shows pawns and holes as well as queens.
    pub fn shows_pieces(self) -> bool {
        self.detail >= Detail::Halves
    }

    pub fn has_whole_squares(self) -> bool {
        self.detail > Detail::Halves
    }

    /// Draws `overlay` on `board` with its top left corner `at`. The queens are in `ink`.
    pub fn draw(
        self,
        canvas: &mut Canvas,
        at: Position,
        board: &Board,
        overlay: &BoardOverlay,
        ink: Ink,
    ) {
        let area = Rect::new(at.x, at.y, self.width, self.height);
        let scene = || {
            let mut scene = Scene::new(board, None);
            scene.add_overlay(overlay, ink);
            scene
        };
        match self.detail {
            Detail::Dots(dots) => draw_dots(canvas, area, &DotGrid::new(board, dots), overlay, ink),
            Detail::Halves => draw_halves(canvas, area, &scene()),
            Detail::Squares(scale) => draw_squares(canvas, area, &scene(), scale),
        }
    }
}

fn draw_squares(canvas: &mut Canvas, area: Rect, scene: &Scene, scale: u16) {
    for square in scene.board.squares() {
        let x = area.x + 2 * scale * square.column as u16;
        let y = area.y + scale * square.row as u16;
        tile::draw(canvas, Rect::new(x, y, 2 * scale, scale), scene, square);
    }
}

pub(super) fn draw_halves(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let theme = canvas.theme;
    for position in area.positions() {
        let upper = Square::new(2 * usize::from(position.y - area.y), (position.x - area.x).into());
        let lower = Square::new(upper.row + 1, upper.column);
        let tile =
            |square| scene.board.contains(square).then(|| &scene.tiles[scene.board.index(square)]);
        let cell = &mut canvas.buffer[position];
        if theme.is_lettered() {
            let tiles = [upper, lower].map(tile);
            let ink = tiles.iter().flatten().filter_map(|tile| tile.token).map(|token| token.ink);
            let style = match ink.max_by_key(|ink| matches!(ink, Ink::Worker(_))) {
                Some(Ink::Worker(number)) => theme.series(number).bold(),
                Some(_) => theme.strong(),
                None => theme.dim(),
            };
            cell.set_char(pair_letter(tiles, theme)).set_style(style);
            continue;
        }
        let colour = |square: Square| {
            let tile = tile(square)?;
            let is_dark = (square.row + square.column) % 2 == 1;
            let style =
                theme.square(tile.tint, is_dark, tile.token.map_or(Ink::Faint, |token| token.ink));
            match tile.token.map(|token| token.figure) {
                _ if scene.cursor == Some(square) => {
                    theme.square(Tint::Cursor, is_dark, Ink::Faint).bg
                }
                Some(Sprite::Hole) => Some(Color::Black),
                Some(Sprite::Dot) | None => style.bg,
                Some(_) => style.fg,
            }
        };
        cell.set_char('▀').set_style(Style {
            fg: colour(upper),
            bg: colour(lower),
            ..Style::new()
        });
    }
}

/// One character for two squares, one above the other.
fn pair_letter(tiles: [Option<&Tile>; 2], theme: Theme) -> char {
    let is_queen = |tile: Option<&Tile>| {
        let figure = tile.and_then(|tile| tile.token).map(|token| token.figure);
        matches!(figure, Some(Sprite::Queen | Sprite::OtherQueen))
    };
    let [upper, lower, both] = if theme.ascii { ['^', 'v', 'X'] } else { ['▀', '▄', '█'] };
    match tiles.map(is_queen) {
        [true, true] => both,
        [true, false] => upper,
        [false, true] => lower,
        [false, false] => {
            let tiles = || tiles.into_iter().flatten();
            let piece = tiles().find_map(|tile| Some(tile.token?.figure.glyph()));
            piece.or_else(|| tiles().rev().find_map(|tile| tile.tint.letter())).unwrap_or('·')
        }
    }
}

/// Puts squares on braille dots, several on one if need be.
struct DotGrid {
    side: usize,
    dots: usize,
}

impl DotGrid {
    fn new(board: &Board, dots: u16) -> Self {
        Self { side: board.rows().max(board.columns()), dots: dots.into() }
    }

    fn dot(&self, square: Square) -> Position {
        let along = |index: usize| (index * self.dots / self.side) as u16;
        Position::new(along(square.column), along(square.row))
    }
}

fn draw_dots(canvas: &mut Canvas, area: Rect, grid: &DotGrid, overlay: &BoardOverlay, ink: Ink) {
    /// The bit of each dot of a braille character, by row and column.
    const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let theme = canvas.theme;
    let place = |dot: Position| usize::from(dot.y / 4 * area.width + dot.x / 2);
    let mut tints = vec![Tint::Plain; area.area() as usize];
    for (squares, tint) in [
        (&overlay.behind, Tint::Behind),
        (&overlay.edge, Tint::Edge),
        (&overlay.marked, Tint::InHand),
    ] {
        squares.iter().for_each(|&square| tints[place(grid.dot(square))] = tint);
    }
    let mut patterns = vec![0; tints.len()];
    for dot in overlay.chosen.iter().map(|&square| grid.dot(square)) {
        patterns[place(dot)] |= BITS[usize::from(dot.y % 4)][usize::from(dot.x % 2)];
    }
    for ((position, pattern), tint) in area.positions().zip(patterns).zip(tints) {
        let symbol = match (pattern, tint) {
            (0, _) if !theme.is_lettered() => ' ',
            (0, _) => tint.letter().unwrap_or('·'),
            _ => char::from_u32(0x2800 + pattern).unwrap_or(' '),
        };
        canvas.buffer[position].set_char(symbol).set_style(theme.square(tint, true, ink).bold());
    }
}
