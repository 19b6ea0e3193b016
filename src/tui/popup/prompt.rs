//! A line to type.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::{
    layout::{Rect, Size},
    text::Span,
};

use super::{Destination, Popup, Purpose, Reply, Writing, window};
use crate::{
    Count, Error,
    format::{self, printable},
    tui::{
        keys::is_control,
        paths::{complete, expand},
        widgets::{Canvas, Hint, take_top},
        workspace::Workspace,
    },
};

pub(super) const HINTS: &[Hint] = &[Hint::new("enter", "accept"), Hint::new("esc", "cancel")];
/// The most characters that one paste adds.
const LONGEST_PASTE: usize = 4096;

pub(in crate::tui) struct Prompt {
    purpose: Purpose,
    text: String,
    /// Whether `text` is still the suggestion, which typing replaces.
    is_suggestion: bool,
    /// The menu row to go back to.
    menu_row: Option<usize>,
}

impl Purpose {
    fn title(self) -> String {
        match self {
            Self::Open => "Open a file".into(),
            Self::Write(Writing::Save) => "Save the board".into(),
            Self::Write(Writing::Export) => "Export".into(),
            Self::GoTo => "Go to".into(),
            Self::Set(setting) => format!("Set {setting}"),
        }
    }

    /// What to type.
    fn explanation(self) -> &'static str {
        match self {
            Self::Open => "grid, CSV, FEN, JSON, CSPLib or ASP; tab completes",
            Self::Write(Writing::Save) => "a grid, or .fen or .json",
            Self::Write(Writing::Export) => "boards: .svg, .txt, .fen, .json; lab: .svg, .csv",
            Self::GoTo => "a number, from 1",
            Self::Set(setting) => setting.explanation(),
        }
    }
}

impl Prompt {
    pub(in crate::tui) fn new(purpose: Purpose, suggestion: &str) -> Self {
        Self { purpose, text: suggestion.to_owned(), is_suggestion: true, menu_row: None }
    }

    pub(super) fn returning_to(self, menu_row: usize) -> Self {
        Self { menu_row: Some(menu_row), ..self }
    }

    pub fn insert(&mut self, text: &str) {
        if std::mem::take(&mut self.is_suggestion) {
            self.text.clear();
        }
        self.text.extend(text.chars().filter(|c| !c.is_control()).take(LONGEST_PASTE));
    }

    pub(super) fn key(&mut self, key: KeyEvent, workspace: &mut Workspace) -> Result<Reply, Error> {
        if let KeyCode::Char(character) = key.code
            && !is_control(key)
        {
            self.insert(&character.to_string());
            return Ok(Reply::Stay);
        }
        self.is_suggestion = false;
        match key.code {
            KeyCode::Esc => return Ok(self.leave()),
            KeyCode::Enter => return self.submit(workspace),
            KeyCode::Char('u') => self.text.clear(),
            KeyCode::Backspace => {
                self.text.pop();
            }
            KeyCode::Tab => {
                if let Some(longer) = complete(&self.text) {
                    self.text = longer;
                }
            }
            _ => {}
        }
        Ok(Reply::Stay)
    }

    fn leave(&self) -> Reply {
        self.menu_row.map_or(Reply::Close, Popup::menu_at)
    }

    fn submit(&self, workspace: &mut Workspace) -> Result<Reply, Error> {
        let text = self.text.trim();
        match self.purpose {
            Purpose::Set(setting) => setting.set(workspace, text)?,
            Purpose::GoTo => {
                let number = Count::parse(&text.replace([',', ' '], "")).map_err(Error::new)?;
                return Ok(Reply::GoTo(number));
            }
            Purpose::Open => {
                let path = regular_file(text)?;
                workspace.open(format::load(&path)?, Some(path))?;
            }
            Purpose::Write(writing) => {
                let destination = Destination { path: regular_file(text)?, writing };
                return Ok(if destination.path.exists() {
                    Popup::confirming(destination)
                } else {
                    Reply::Write(destination)
                });
            }
        }
        Ok(self.leave())
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let mut inner = window(canvas, area, Size::new(60, 4), &self.purpose.title());
        let typed: Vec<char> = printable(&self.text).chars().collect();
        let hidden = typed.len().saturating_sub(inner.width.saturating_sub(4).into());
        let visible: String = typed[hidden..].iter().collect();
        let style = if self.is_suggestion { theme.selected() } else { theme.strong() };
        canvas.line(
            take_top(&mut inner, 1),
            vec![Span::styled("> ", theme.key()), Span::styled(visible, style), Span::raw("_")],
        );
        canvas.line(inner, canvas.aside(self.purpose.explanation()));
    }
}

/// The path that `text` names, which need not exist yet.
fn regular_file(text: &str) -> Result<PathBuf, Error> {
    if text.is_empty() || text == "-" {
        return Err(Error::new("type the name of a file"));
    }
    let path = expand(text);
    // Reading a pipe or a device could wait for ever, with the screen frozen.
    if path.exists() && !path.is_file() {
        return Err(Error::new(format!("{text} is not a regular file")));
    }
    Ok(path)
}
