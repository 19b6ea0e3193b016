//! Draws one square, at any size.

use ratatui::layout::{Position, Rect};

use super::scene::{Scene, Tile};
use crate::{
    board::Square,
    tui::{
        theme::{Ink, Palette, Theme, Tint},
        widgets::{Canvas, Figure},
    },
};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, scene: &Scene, square: Square) {
    let theme = canvas.theme;
    let tile = &scene.tiles[scene.board.index(square)];
    let is_cursor = scene.cursor == Some(square);
    let is_dark = (square.row + square.column) % 2 == 1;
    let ink = match tile.token {
        Some(token) => token.ink,
        None if tile.caption.is_some() => Ink::White,
        None => Ink::Faint,
    };
    let tint = if is_cursor && tile.tint != Tint::Conflict { Tint::Cursor } else { tile.tint };
    let style = theme.square(tint, is_dark, ink);
    for position in area.positions() {
        let at = Position::new(position.x - area.x, position.y - area.y);
        let symbol = match symbol(tile, at, area.height, theme) {
            // The cursor has a shape as well as a colour.
            ' ' if is_cursor => cursor_part(at, area.height, theme),
            symbol => symbol,
        };
        let is_letter = symbol.is_ascii_alphabetic() && tile.token.is_some();
        canvas.buffer[position].set_char(symbol).set_style(if is_letter {
            style.bold()
        } else {
            style
        });
    }
}

/// The character `at` a place within a square that is `scale` rows tall.
fn symbol(tile: &Tile, at: Position, scale: u16, theme: Theme) -> char {
    if let Some(badge) = tile.badge.filter(|_| at == Position::new(2 * scale - 1, 0)) {
        return badge;
    }
    let middle = Position::new(scale - 1, (scale - 1) / 2);
    if let Some(token) = tile.token {
        let is_drawn = !theme.ascii && (scale > 1 || token.figure == Figure::Hole);
        return if is_drawn {
            token.figure.part(at.x, at.y, scale)
        } else if at != middle {
            ' '
        } else if theme.ascii {
            token.letter
        } else {
            token.figure.glyph()
        };
    }
    match &tile.caption {
        Some(caption) if at.y == middle.y => {
            let text = if scale > 1 { &caption.full } else { &caption.short };
            let start = (2 * usize::from(scale)).saturating_sub(text.chars().count()) / 2;
            usize::from(at.x)
                .checked_sub(start)
                .and_then(|index| text.chars().nth(index))
                .unwrap_or(' ')
        }
        // Without colour there is no chequer, so free squares need a mark.
        None if at == middle && theme.palette == Palette::None => {
            if tile.tint == Tint::Behind {
                ':'
            } else {
                '·'
            }
        }
        _ => ' ',
    }
}

fn cursor_part(at: Position, scale: u16, theme: Theme) -> char {
    let is_left = at.x == 0;
    let is_right = at.x == 2 * scale - 1;
    let brackets = if scale == 1 || theme.ascii {
        ['[', ']']
    } else if at.y == 0 {
        ['┌', '┐']
    } else if at.y == scale - 1 {
        ['└', '┘']
    } else {
        return ' ';
    };
    match brackets {
        [opening, _] if is_left => opening,
        [_, closing] if is_right => closing,
        _ => ' ',
    }
}
