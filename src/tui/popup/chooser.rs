//! Opening a file or a paste, and choosing one of its boards if it has several.

use std::rc::Rc;

use crossterm::event::KeyCode;
use itertools::Itertools;
use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Popup, Reply, list, window};
use crate::{
    Error,
    board::{Attacks, MAX_SIDE, Piece},
    figures::{counted, grouped},
    format::{Collection, Entry, Symbols},
    tui::{
        source::{BoardSource, Origin},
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
    Hint::plain("0-9", "by number"),
    Hint::plain("enter", "open"),
    Hint::plain("esc", "close"),
];

/// Opens the board at `origin`, or offers its boards. After an error nothing has changed.
pub(in crate::tui) fn open(
    origin: Origin,
    symbols: Symbols,
    workspace: &mut Workspace,
) -> Result<Option<Popup>, Error> {
    if let Origin::File(path) = &origin {
        workspace.options.check_outputs(Some(path))?;
    }
    let collection = Some(Rc::new(origin.read(&symbols)?));
    let source = BoardSource { symbols, origin: Some(origin), collection, chosen: 0 };
    match Chooser::of(&source) {
        Some(chooser) => {
            source.notice().into_iter().for_each(|notice| workspace.notice.say(notice));
            workspace.source = source;
            Ok(Some(Popup::Chooser(chooser)))
        }
        None => open_chosen(source, workspace).map(|()| None),
    }
}

fn open_chosen(source: BoardSource, workspace: &mut Workspace) -> Result<(), Error> {
    let Some(collection) = &source.collection else { return Ok(()) };
    workspace.open(collection.entries[source.chosen].document.clone(), source.path())?;
    source.notice().into_iter().for_each(|notice| workspace.notice.add(notice));
    workspace.source = source;
    Ok(())
}

pub(in crate::tui) struct Chooser {
    collection: Rc<Collection>,
    selected: usize,
    /// The number that the digits so far have spelled.
    typed: usize,
}

impl Chooser {
    /// `None` unless there are several boards.
    pub(in crate::tui) fn of(source: &BoardSource) -> Option<Self> {
        Some(Self { collection: source.several()?.clone(), selected: source.chosen, typed: 0 })
    }

    pub(super) fn key(&mut self, key: KeyCode, workspace: &mut Workspace) -> Result<Reply, Error> {
        let boards = self.collection.entries.len();
        let typed = std::mem::take(&mut self.typed);
        match key {
            KeyCode::Esc | KeyCode::Char('q') => return Ok(Reply::Close),
            KeyCode::Enter => {
                open_chosen(
                    BoardSource { chosen: self.selected, ..workspace.source.clone() },
                    workspace,
                )?;
                return Ok(Reply::Close);
            }
            KeyCode::Char(digit @ '0'..='9') => {
                let digit = digit as usize - '0' as usize;
                let longer = 10 * typed + digit;
                self.typed = if longer <= boards { longer } else { digit };
                self.selected = self.typed.clamp(1, boards) - 1;
            }
            _ => self.selected = list::moved(self.selected, boards, key),
        }
        Ok(Reply::Stay)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let entries = &self.collection.entries;
        let title = format!("Choose one of {}", counted(entries.len(), "board"));
        let mut inner = window(canvas, area, Size::new(80, 24), &title);
        let row = |(index, entry): (usize, &Entry)| {
            let board = &entry.document.board;
            list::Row {
                text: format!("board {}", index + 1),
                aside: format!("{}×{}", board.rows(), board.columns()),
            }
        };
        list::draw(
            canvas,
            take_left(&mut inner, 22),
            entries.iter().enumerate(),
            row,
            self.selected,
        );
        take_left(&mut inner, 2);
        let entry = &entries[self.selected];
        let board = &entry.document.board;
        let trouble = match board.require_countable() {
            Err(_) => format!("Past {MAX_SIDE} a side, only find, check and show take it."),
            Ok(()) => match Attacks::on(board).pair_count() {
                0 => String::new(),
                1 => "Two queens attack each other.".to_owned(),
                pairs => format!("{} pairs of queens attack each other.", grouped(pairs)),
            },
        };
        let lines = vec![Line::from(describe(entry)), Line::styled(trouble, canvas.theme.bad())];
        canvas.text(take_top(&mut inner, 2), lines);
        if board.require_countable().is_ok() {
            board::draw(canvas, inner, &Scene::new(board, None));
        }
    }
}

fn describe(entry: &Entry) -> String {
    let pieces = [Piece::Pawn, Piece::Hole, Piece::Queen].into_iter().filter_map(|piece| {
        let count = entry.document.board.pieces(piece).count();
        (count > 0).then(|| counted(count, &piece.to_string()))
    });
    let place = entry.document.place.map(|place| format!("{place} to place"));
    [format!("Line {}", grouped(entry.line))].into_iter().chain(pieces).chain(place).join(" · ")
}
