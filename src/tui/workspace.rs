//! What all views share, and how they ask things of the `App`.

use std::path::PathBuf;

use super::{
    actions::Action, drafts::Drafts, editor::Editor, notice::Notice, options::ScreenOptions,
    run::Runs, sections::ViewId, source::BoardSource, widgets::Spot,
};
use crate::{Error, board::Place, format::Document, problem::Question};

/// What a view asks of the `App`, since it cannot reach other views itself.
#[derive(Clone, Copy, Debug)]
pub(super) enum Request {
    Perform(Action),
    /// Brings a view to the front, and chooses something in it as a click would.
    Choose(ViewId, Spot),
    /// Stops the other views' background work, which would spoil a measurement.
    StopBackgroundWork,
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
    /// How many boards have been opened, which tells a new board from an edited one.
    pub openings: u64,
    /// Carried out after the event in hand.
    pub requests: Vec<Request>,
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

    pub fn grow(&mut self, by: isize) -> Result<(), Error> {
        let board = self.editor.board();
        self.resize(
            board.rows().saturating_add_signed(by),
            board.columns().saturating_add_signed(by),
        )
    }

    /// Resizes the board, and says so if pieces fall off it.
    pub fn resize(&mut self, rows: usize, columns: usize) -> Result<(), Error> {
        let before = self.editor.board().clone();
        match self.editor.resize(rows, columns)?[..] {
            [] => {}
            [square] => {
                let piece = before.get(square).map(|piece| piece.to_string()).unwrap_or_default();
                let name = square.name(before.rows());
                self.notice.say(format!("the {piece} on {name} no longer fits; u brings it back"));
            }
            ref lost => {
                self.notice.say(format!("{} pieces no longer fit; u brings them back", lost.len()))
            }
        }
        Ok(())
    }

    /// Puts `document` in the editor, and keeps an unsaved board as a draft.
    pub fn open(&mut self, document: Document, path: Option<PathBuf>) -> Result<(), Error> {
        let unsaved = self.editor.is_unsaved().then(|| self.editor.document().clone());
        self.editor.open(document)?;
        self.editor.mark_clean(path);
        self.openings += 1;
        self.editor.cursor = Default::default();
        if let Some(unsaved) = unsaved {
            let is_kept = self.drafts.keep(&unsaved).is_ok();
            let kept = if is_kept { " It is also listed under o." } else { "" };
            self.notice.say(format!("In section 1, u brings your unsaved board back.{kept}"));
        }
        Ok(())
    }
}
