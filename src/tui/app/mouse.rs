//! Clicks on sections, hints and panels, and painting on the board.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::App;
use crate::{
    Error,
    board::{Piece, Square},
    tui::{
        notice::Notice,
        widgets::{Click, Spot},
    },
};

/// A drag of the mouse over the board.
pub(super) struct Stroke {
    piece: Option<Piece>,
    /// Whether it has made a step of history yet.
    is_recorded: bool,
}

impl App {
    pub(super) fn mouse(&mut self, mouse: MouseEvent) -> Result<(), Error> {
        let position = Position::new(mouse.column, mouse.row);
        // The board may have shrunk since it was drawn.
        let square = self
            .targets
            .square_at(position)
            .filter(|&square| self.workspace.editor.board().contains(square));
        match (mouse.kind, square) {
            (MouseEventKind::Down(MouseButton::Left), Some(square))
                if self.front().takes_clicks_on_squares() =>
            {
                self.workspace.notice = Notice::None;
                self.views.get_mut(self.front).choose(Spot::Square(square), &mut self.workspace)
            }
            (MouseEventKind::Down(button), Some(square)) => self.begin_stroke(button, square),
            (MouseEventKind::Down(_), None) => self.click(position),
            (MouseEventKind::Drag(_), Some(square)) => self.extend_stroke(square),
            (MouseEventKind::Up(_), _) => {
                self.stroke = None;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn click(&mut self, position: Position) -> Result<(), Error> {
        let Some(click) = self.targets.click_at(position) else { return Ok(()) };
        self.workspace.notice = Notice::None;

        match click {
            Click::Action(action) => self.perform(action)?,
            Click::Spot(spot) => {
                self.views.get_mut(self.front).choose(spot, &mut self.workspace)?
            }
        }
        Ok(())
    }

    fn begin_stroke(&mut self, button: MouseButton, square: Square) -> Result<(), Error> {
        self.workspace.notice = Notice::None;
        let editor = &mut self.workspace.editor;
        editor.cursor = square;
        let piece = if button == MouseButton::Left { Piece::Pawn } else { Piece::Hole };
        self.stroke = Some(Stroke { piece: editor.toggled(piece), is_recorded: false });
        self.extend_stroke(square)
    }

    fn extend_stroke(&mut self, square: Square) -> Result<(), Error> {
        let editor = &mut self.workspace.editor;
        editor.cursor = square;
        if let Some(stroke) = &mut self.stroke
            && editor.board().get(square) != stroke.piece
        {
            editor.paint(stroke.piece)?;
            if stroke.is_recorded {
                editor.join_steps();
            }
            stroke.is_recorded = true;
        }
        Ok(())
    }
}
