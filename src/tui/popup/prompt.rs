//! A line to type.

use std::path::PathBuf;

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use ratatui::{
    layout::{Rect, Size},
    style::Modifier,
    text::Span,
};
use tui_input::{InputRequest, backend::crossterm::to_input_request};

use super::{Destination, Popup, Purpose, Reply, Writing, open, window};
use crate::{
    Count, Error,
    format::{Symbols, printable},
    tui::{
        keys::is_control,
        paths,
        source::Origin,
        widgets::{Canvas, Hint, take_left, take_top},
        workspace::Workspace,
    },
};

const HINTS: &[Hint] =
    &[Hint::new("tab", "complete"), Hint::new("enter", "accept"), Hint::new("esc", "cancel")];
/// The most characters that one paste adds.
const LONGEST_PASTE: usize = 4096;

pub(in crate::tui) struct Prompt {
    purpose: Purpose,
    line: tui_input::Input,
    /// Whether the line is still the suggestion, which typing replaces.
    is_suggestion: bool,
    /// What Tab found, if it could not finish the name.
    matches: Option<String>,
    /// The menu row to go back to.
    menu_row: Option<usize>,
}

impl Purpose {
    fn is_path(self) -> bool {
        matches!(self, Self::Open | Self::Write(_))
    }

    fn title(self) -> String {
        match self {
            Self::Open => "Open a file".into(),
            Self::Symbols => "What characters mean in files and pastes".into(),
            Self::Write(Writing::Save) => "Save the board".into(),
            Self::Write(Writing::Export) => "Export".into(),
            Self::GoTo => "Go to".into(),
            Self::Set(setting) => format!("Set {setting}"),
        }
    }

    /// What to type.
    fn explanation(self) -> &'static str {
        match self {
            Self::Open => "grids, FEN, PGN, JSON, lists, CSPLib or ASP",
            Self::Symbols => "such as X=pawn,*=queen; also free and hole",
            Self::Write(Writing::Save) => "a grid, or .fen or .json",
            Self::Write(Writing::Export) => "boards: .svg, .txt, .fen, .json; lab: .svg, .csv",
            Self::GoTo => "a number, from 1",
            Self::Set(setting) => setting.explanation(),
        }
    }
}

impl Prompt {
    pub(in crate::tui) fn new(purpose: Purpose, suggestion: &str) -> Self {
        let line = tui_input::Input::new(printable(suggestion));
        Self { purpose, line, is_suggestion: true, matches: None, menu_row: None }
    }

    pub(super) fn hints(&self) -> &'static [Hint] {
        if self.purpose.is_path() { HINTS } else { &HINTS[1..] }
    }

    pub(super) fn returning_to(self, menu_row: usize) -> Self {
        Self { menu_row: Some(menu_row), ..self }
    }

    pub fn insert(&mut self, text: &str) {
        if std::mem::take(&mut self.is_suggestion) {
            self.line.reset();
        }
        let is_plain = |character: &char| printable(&character.to_string()).chars().count() == 1;
        for character in text.chars().filter(is_plain).take(LONGEST_PASTE) {
            self.line.handle(InputRequest::InsertChar(character));
        }
    }

    pub(super) fn key(&mut self, key: KeyEvent, workspace: &mut Workspace) -> Result<Reply, Error> {
        self.matches = None;
        match key.code {
            KeyCode::Char(character) if !is_control(key) => self.insert(&character.to_string()),
            KeyCode::Esc => return Ok(self.leave()),
            KeyCode::Enter => {
                self.is_suggestion = false;
                return self.submit(workspace);
            }
            KeyCode::Tab if self.purpose.is_path() => self.complete(),
            _ => _ = to_input_request(&Input::Key(key)).map(|request| self.line.handle(request)),
        }
        self.is_suggestion = false;
        Ok(Reply::Stay)
    }

    fn complete(&mut self) {
        let Some(completion) = paths::complete(self.line.value()) else {
            self.matches = Some("no file begins with that".to_owned());
            return;
        };
        self.line = tui_input::Input::new(printable(&completion.text));
        self.matches =
            (completion.names.len() > 1).then(|| printable(&completion.names.join("  ")));
    }

    fn leave(&self) -> Reply {
        self.menu_row.map_or(Reply::Close, Popup::menu_at)
    }

    fn submit(&self, workspace: &mut Workspace) -> Result<Reply, Error> {
        let text = self.line.value().trim();
        match self.purpose {
            Purpose::Set(setting) => setting.set(workspace, text)?,
            Purpose::GoTo => {
                let number = Count::parse(&text.replace([',', ' '], "")).map_err(Error::new)?;
                return Ok(Reply::GoTo(number));
            }
            Purpose::Open => {
                let origin = Origin::File(regular_file(text)?);
                let next = open(origin, workspace.source.symbols.clone(), workspace)?;
                return Ok(next.map_or(Reply::Close, Reply::Become));
            }
            Purpose::Symbols => return set_symbols(text, workspace),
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
        let mut field = take_top(&mut inner, 1);
        canvas.line(take_left(&mut field, 2), Span::styled("> ", theme.key()));
        let hidden = self.line.visual_scroll(field.width.saturating_sub(1).into());
        let style = if self.is_suggestion { theme.selected() } else { theme.strong() };
        let (before, after) = self.line.value().split_at(self.cursor_byte());
        let (under_cursor, after) = after.split_at(after.chars().next().map_or(0, char::len_utf8));
        let cursor = match under_cursor {
            "" => Span::raw("_"),
            character => Span::styled(character, style.add_modifier(Modifier::REVERSED)),
        };
        let before = Span::styled(without_columns(before, hidden), style);
        canvas.line(field, vec![before, cursor, Span::styled(after, style)]);
        canvas.line(
            inner,
            canvas.aside(self.matches.as_deref().unwrap_or(self.purpose.explanation())),
        );
    }

    fn cursor_byte(&self) -> usize {
        self.line.value().chars().take(self.line.cursor()).map(char::len_utf8).sum()
    }
}

/// `text` without as many characters as fill its first `columns`.
fn without_columns(text: &str, columns: usize) -> &str {
    let mut passed = 0;
    text.trim_start_matches(|character: char| {
        let is_hidden = passed < columns;
        passed += Span::raw(character.to_string()).width();
        is_hidden
    })
}

/// Takes other meanings for characters, and reads the last file or paste again with them.
fn set_symbols(text: &str, workspace: &mut Workspace) -> Result<Reply, Error> {
    let definitions = text.trim_start_matches("--symbols").trim().trim_matches('\'');
    let symbols = match definitions {
        "" => Symbols::default(),
        definitions => definitions.parse().map_err(Error::new)?,
    };
    let Some(origin) = workspace.source.origin.clone() else {
        workspace.source.symbols = symbols;
        workspace.notice.say("the next file or paste will be read with these symbols");
        return Ok(Reply::Close);
    };
    Ok(open(origin, symbols, workspace)?.map_or(Reply::Close, Reply::Become))
}

/// The path that `text` names, which need not exist yet.
fn regular_file(text: &str) -> Result<PathBuf, Error> {
    if text.is_empty() || text == "-" {
        return Err(Error::new("type the name of a file"));
    }
    let path = paths::named(text);
    // Reading a pipe or a device could wait for ever, with the screen frozen.
    if path.exists() && !path.is_file() {
        return Err(Error::new(format!("{text} is not a regular file")));
    }
    Ok(path)
}
