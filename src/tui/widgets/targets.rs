//! Where the last frame put the things that the mouse can hit.

use ratatui::layout::{Position, Rect};

use crate::{board::Square, schedule::CellId, tui::actions::Action};

/// Where the squares of a board are on the screen.
#[derive(Clone, Copy, Debug)]
pub(in crate::tui) struct BoardPlacement {
    pub area: Rect,
    /// A square is this many rows tall, and twice as many columns wide. At 0 it is half a cell.
    pub scale: u16,
    /// The square at the top left, which is another when the board is scrolled.
    pub first: Square,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::tui) enum Click {
    Action(Action),
    Spot(Spot),
}

/// Something in a view that can be chosen.
#[derive(Clone, Copy, Debug)]
pub(in crate::tui) enum Spot {
    Square(Square),
    Worker(usize),
    Cell(CellId),
    Moment { lane: usize, seconds: f64 },
}

#[derive(Default)]
pub(in crate::tui) struct ClickTargets {
    /// The board that has the editor's cursor.
    pub(super) board: Option<BoardPlacement>,
    clicks: Vec<(Rect, Click)>,
    /// The lines that lost words for lack of room.
    #[cfg(test)]
    pub shortened: Vec<String>,
}

impl ClickTargets {
    pub fn add(&mut self, area: Rect, click: Click) {
        self.clicks.push((area, click));
    }

    pub fn click_at(&self, position: Position) -> Option<Click> {
        self.clicks.iter().rev().find(|(area, _)| area.contains(position)).map(|&(_, click)| click)
    }

    pub fn square_at(&self, position: Position) -> Option<Square> {
        let BoardPlacement { area, scale, first } =
            self.board.filter(|board| board.area.contains(position))?;
        let offset = Position::new(position.x - area.x, position.y - area.y);
        let (down, across) = match scale {
            0 => (2 * offset.y, offset.x),
            _ => (offset.y / scale, offset.x / (2 * scale)),
        };
        Some(Square::new(first.row + usize::from(down), first.column + usize::from(across)))
    }
}
