//! What all views share, and how they ask things of the `App`.

use std::path::PathBuf;

use crossterm::event::KeyCode;

use super::{
    drafts::Drafts, editor::Editor, notice::Notice, options::ScreenOptions, run::Runs,
    source::BoardSource, widgets::Spot,
};
use crate::{Error, board::Place, format::Document, problem::Question};

/// Something that reaches beyond the view that wants it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Errand {
    /// Brings the view of this name to the front.
    Show(&'static str),
    /// Presses a key in the view of this name, wherever it is.
    Press(&'static str, KeyCode),
    /// Chooses something in the view of this name, as a click there would.
    Choose(&'static str, Spot),
    /// Stops the other views' background work, which would spoil a measurement.
    Quieten,
}

pub(super) struct Workspace {
    pub editor: Editor,
    pub options: ScreenOptions,
    pub runs: Runs,
    pub notice: Notice,
    pub drafts: Drafts,
    pub source: BoardSource,
    /// The most queens that fit the edited board, once a count under `max` or `all` has told.
    pub most_queens: Option<usize>,
    /// Carried out after the event in hand.
    pub errands: Vec<Errand>,
}

impl Workspace {
    pub fn question(&self) -> Question {
        Question::about(self.editor.document(), self.options.unique)
    }

    /// The question, with `max` or `all` replaced by the most queens that fit once that is known.
    pub fn settled_question(&self) -> Question {
        let question = self.question();
        Question { place: self.most_queens.map_or(question.place, Place::Exactly), ..question }
    }

    /// Puts `document` in the editor, and keeps an unsaved board as a draft.
    pub fn open(&mut self, document: Document, path: Option<PathBuf>) -> Result<(), Error> {
        let unsaved = self.editor.is_unsaved().then(|| self.editor.document().clone());
        self.editor.open(document)?;
        self.editor.mark_clean(path);
        self.editor.cursor = Default::default();
        if let Some(unsaved) = unsaved {
            let is_kept = self.drafts.keep(&unsaved).is_ok();
            let kept = if is_kept { ", and it is kept under o" } else { "" };
            self.notice.say(format!("opened; u brings your unsaved board back{kept}"));
        }
        Ok(())
    }
}
