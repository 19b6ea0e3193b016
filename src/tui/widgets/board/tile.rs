//! Draws one square, at any size.

use ratatui::layout::{Position, Rect};

use super::scene::{Scene, Tile};
use crate::{
    board::Square,
    tui::{
        theme::{Ink, Palette, Theme, Tint},
        widgets::{Canvas, Sprite},
    },
};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, scene: &Scene, square: Square) {
    let theme = canvas.theme;
    let tile = &scene.tiles[scene.board.index(square)];
    let is_cursor = scene.cursor == Some(square);
    let is_dark = (square.row + square.column) % 2 == 1;
    let ink = match tile.token {
        Some(token) if is_cursor && token.figure == Sprite::Dot => Ink::White,
        Some(token) => token.ink,
        None if tile.caption.is_some() || is_cursor => Ink::White,
        None => Ink::Faint,
    };
    let tint = if is_cursor && tile.tint != Tint::Conflict { Tint::Cursor } else { tile.tint };
    let is_piece = tile.token.is_some_and(|token| {
        matches!(token.figure, Sprite::Queen | Sprite::OtherQueen | Sprite::Pawn)
    });
    let is_plain = matches!(tint, Tint::Plain | Tint::Behind | Tint::InHand) && ink != Ink::Faint;
    // A piece one character large is easily missed, so its colour fills its square.
    let is_filled = area.height == 1 && is_piece && is_plain && theme.palette != Palette::None;
    let style = if is_filled { theme.filled_square(ink) } else { theme.square(tint, is_dark, ink) };
    // The cursor has a shape as well as a colour, where that would not crowd a piece or a figure.
    let is_bare =
        tile.token.is_none_or(|token| token.figure == Sprite::Dot) && tile.caption.is_none();
    for position in area.positions() {
        let at = Position::new(position.x - area.x, position.y - area.y);
        let symbol = match symbol(tile, at, area.height, theme) {
            ' ' if is_cursor && is_bare => cursor_part(at, area.height, theme),
            _ if is_cursor && is_bare && area.height == 1 => cursor_part(at, 1, theme),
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
        let is_large = scale > 1 && token.figure != Sprite::Cross;
        let is_drawn = !theme.ascii && (is_large || token.figure == Sprite::Hole);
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
        Some(_) if tile.is_starred && at == Position::new(middle.x, middle.y + 1) => '*',
        // Without colour there are no tints and no chequer, so squares need a mark.
        None if at == middle && theme.palette == Palette::None => tile.tint.letter().unwrap_or('·'),
        None if at == middle && theme.ascii => tile.tint.letter().unwrap_or(' '),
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
