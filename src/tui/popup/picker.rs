//! The boards that can be opened: presets, a file, and drafts.

use crossterm::event::KeyCode;
use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Chooser, Popup, Purpose, Reply, list, window};
use crate::{
    Error,
    figures::{counted, duration},
    format::{self, Document, presets},
    tui::{
        drafts::{Draft, Drafts},
        source::BoardSource,
        widgets::{
            Canvas, Hint,
            board::{self, Scene},
            take_left, take_top,
        },
        workspace::Workspace,
    },
};

pub(super) const HINTS: &[Hint] = &[
    Hint::plain("↑↓", "choose"),
    Hint::plain("enter", "open"),
    Hint::plain("f", "file"),
    Hint::plain("y", "symbols"),
    Hint::plain("esc", "close"),
];

/// A row of the picker.
pub(in crate::tui) struct PickerRow {
    name: String,
    blurb: String,
    /// `None` stands for another popup.
    pub document: Option<Document>,
}

impl PickerRow {
    fn of_draft(draft: Draft) -> Option<Self> {
        Some(Self {
            name: "unsaved".into(),
            blurb: format!(
                "A board that you left unsaved {} ago.",
                duration(draft.age.as_secs_f64())
            ),
            document: Some(format::load(&draft.path).ok()?),
        })
    }

    fn row(&self) -> list::Row {
        let size =
            |document: &Document| format!("{}×{}", document.board.rows(), document.board.columns());
        list::Row {
            text: self.name.clone(),
            aside: self.document.as_ref().map(size).unwrap_or_default(),
        }
    }
}

pub(in crate::tui) struct Picker {
    pub offers: Vec<PickerRow>,
    selected: usize,
}

impl Picker {
    pub(in crate::tui) fn new(drafts: &Drafts) -> Self {
        let presets = presets::ALL.iter().map(|preset| PickerRow {
            name: preset.name.into(),
            blurb: preset.blurb().into(),
            document: Some(preset.document()),
        });
        let file = PickerRow {
            name: "a file…".into(),
            blurb: "Type the name of a board file. You can also paste a board into the window."
                .into(),
            document: None,
        };
        let drafts = drafts.list().into_iter().filter_map(PickerRow::of_draft);
        Self { offers: presets.chain([file]).chain(drafts).collect(), selected: 0 }
    }

    /// Puts the way back to the file's other boards first, if it has several.
    pub(in crate::tui) fn with_boards_of(mut self, source: &BoardSource) -> Self {
        if let Some(collection) = source.several() {
            let boards = counted(collection.entries.len(), "board");
            let blurb = format!("Choose another of the {boards} that were opened last.");
            self.offers
                .insert(0, PickerRow { name: "another board…".into(), blurb, document: None });
        }
        self
    }

    pub(super) fn key(&mut self, key: KeyCode, workspace: &mut Workspace) -> Result<Reply, Error> {
        Ok(match (key, &self.offers[self.selected].document) {
            (KeyCode::Esc | KeyCode::Char('q'), _) => Reply::Close,
            (KeyCode::Char('f' | '/'), _) => Popup::asking(Purpose::Open, ""),
            (KeyCode::Char('y'), _) => {
                Popup::asking(Purpose::Symbols, &workspace.source.symbols.to_string())
            }
            (KeyCode::Enter, None) => {
                match Chooser::of(&workspace.source).filter(|_| self.selected == 0) {
                    Some(chooser) => Reply::Become(Popup::Chooser(chooser)),
                    None => Popup::asking(Purpose::Open, ""),
                }
            }
            (KeyCode::Enter, Some(document)) => {
                workspace.open(document.clone(), None)?;
                workspace.source.origin = None;
                Reply::Close
            }
            _ => {
                self.selected = list::moved(self.selected, self.offers.len(), key);
                Reply::Stay
            }
        })
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let mut inner = window(canvas, area, Size::new(80, 24), "Open");
        list::draw(
            canvas,
            take_left(&mut inner, 22),
            self.offers.iter(),
            PickerRow::row,
            self.selected,
        );
        take_left(&mut inner, 2);
        let offer = &self.offers[self.selected];
        canvas.text(take_top(&mut inner, 2), vec![Line::from(offer.blurb.as_str())]);
        if let Some(document) =
            offer.document.as_ref().filter(|document| document.board.require_countable().is_ok())
        {
            board::draw(canvas, inner, &Scene::new(&document.board, None));
        }
    }
}
