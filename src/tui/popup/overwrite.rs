//! The question before a file is replaced.

use crossterm::event::KeyCode;
use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Destination, Popup, Purpose, Reply, window};
use crate::{
    format::printable,
    tui::widgets::{Canvas, Hint},
};

pub(super) const HINTS: &[Hint] = &[
    Hint::plain("y", "replace it"),
    Hint::plain("n", "choose another name"),
    Hint::plain("esc", "cancel"),
];

pub(in crate::tui) struct Overwrite(pub(super) Destination);

impl Overwrite {
    pub(super) fn key(&self, key: KeyCode) -> Reply {
        let Destination { path, writing } = &self.0;
        match key {
            KeyCode::Esc | KeyCode::Char('q') => Reply::Close,
            KeyCode::Char('y' | 'Y') => Reply::Write(self.0.clone()),
            KeyCode::Char('n' | 'N') => {
                Popup::asking(Purpose::Write(*writing), &path.display().to_string())
            }
            _ => Reply::Stay,
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let inner = window(canvas, area, Size::new(60, 5), "Replace the file?");
        let name = printable(&self.0.path.to_string_lossy());
        let lines = vec![
            Line::from(format!("{name} exists already.")),
            canvas.aside("y replaces it; n asks for another name"),
        ];
        canvas.text(inner, lines);
    }
}
