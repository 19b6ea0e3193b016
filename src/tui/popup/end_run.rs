//! The question before a long run is lost.

use crossterm::event::KeyCode;
use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Reply, window};
use crate::{
    figures::duration,
    tui::{
        actions::Action,
        editor::Editor,
        notice::Notice,
        run::LongRun,
        widgets::{Canvas, Hint},
    },
};

pub(super) const HINTS: &[Hint] = &[Hint::plain("y", "stop it"), Hint::plain("n", "let it run")];

/// What would end the run, and waits for the answer.
pub(in crate::tui) enum Postponed {
    Action(Action),
    /// The question as it was edited, and what was said about that.
    Edit {
        editor: Box<Editor>,
        unique: bool,
        notice: Notice,
    },
}

pub(in crate::tui) struct EndRun {
    run: LongRun,
    /// `None` once it has been agreed to.
    postponed: Option<Postponed>,
}

impl EndRun {
    pub(in crate::tui) fn new(run: LongRun, postponed: Postponed) -> Self {
        Self { run, postponed: Some(postponed) }
    }

    pub(super) fn key(&mut self, key: KeyCode) -> Reply {
        match key {
            KeyCode::Char('y' | 'Y') => self.postponed.take().map_or(Reply::Close, Reply::EndRun),
            KeyCode::Char('n' | 'N') | KeyCode::Esc => Reply::Close,
            _ => Reply::Stay,
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let inner = window(canvas, area, Size::new(60, 5), "Stop the run?");
        let cause = match self.postponed {
            Some(Postponed::Action(Action::Quit)) => "Quitting",
            Some(Postponed::Edit { .. }) => "This edit",
            _ => "This",
        };
        let loss =
            format!("{cause} would lose a run that has lasted {}.", duration(self.run.seconds));
        canvas.text(inner, vec![Line::from(loss), canvas.aside("y stops it; n lets it run on")]);
    }
}
