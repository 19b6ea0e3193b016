//! A line to type.

use std::path::PathBuf;

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use ratatui::layout::{Rect, Size};
use tui_input::backend::crossterm::to_input_request;

use super::{Destination, Popup, Purpose, Reply, Writing, field, open, window};
use crate::{
    Count, Error,
    format::{Symbols, printable},
    tui::{
        actions::ProgramPrompt,
        paths,
        source::Origin,
        widgets::{Canvas, Hint, elided, take_top},
        workspace::Workspace,
    },
};

const HINTS: &[Hint] =
    &[Hint::plain("tab", "complete"), Hint::plain("enter", "accept"), Hint::plain("esc", "cancel")];

pub(in crate::tui) struct Prompt {
    purpose: Purpose,
    line: tui_input::Input,
    /// Whether the line is still the suggestion, which typing replaces.
    is_suggestion: bool,
    /// What Tab found, if it could not finish the name.
    matches: Option<String>,
    /// A line under the explanation.
    note: Option<String>,
    /// The menu row to go back to.
    menu_row: Option<usize>,
}

impl Purpose {
    fn is_path(self) -> bool {
        match self {
            Self::Program(prompt) => prompt != ProgramPrompt::Input,
            _ => matches!(self, Self::Open | Self::Write(_)),
        }
    }

    fn title(self) -> String {
        match self {
            Self::Open => "Open a file".into(),
            Self::Symbols => "What characters mean in files and pastes".into(),
            Self::Write(Writing::Save) => "Save the board".into(),
            Self::Write(Writing::Export(exportable)) => format!("Export the {}", exportable.noun),
            Self::GoTo => "Go to".into(),
            Self::Set(setting) => format!("Set {setting}"),
            Self::Program(ProgramPrompt::Command) => "Watch your program".into(),
            Self::Program(ProgramPrompt::SavedRun) => "Open a saved run".into(),
            Self::Program(ProgramPrompt::RunToCompare) => "Compare with a saved run".into(),
            Self::Program(ProgramPrompt::Input) => "Input for your program".into(),
        }
    }

    /// What to type.
    fn explanation(self) -> String {
        match self {
            Self::Open => "grids, FEN, PGN, JSON, lists, CSPLib or ASP".into(),
            Self::Symbols => "such as X=pawn,*=queen; also free and hole".into(),
            Self::Write(Writing::Save) => "a grid, or .fen or .json".into(),
            Self::Write(Writing::Export(exportable)) => format!("as {}", exportable.choices()),
            Self::GoTo => "the number of a solution, from 1".into(),
            Self::Set(setting) => setting.explanation().into(),
            Self::Program(ProgramPrompt::Command) => {
                "a command such as ./a.out 8, without |, < or >".into()
            }
            Self::Program(ProgramPrompt::Input) => "one line, for its standard input".into(),
            Self::Program(_) => "a kept run, or a file of begin and end lines".into(),
        }
    }
}

impl Prompt {
    pub(in crate::tui) fn new(purpose: Purpose, suggestion: &str) -> Self {
        let line = tui_input::Input::new(printable(suggestion));
        Self { purpose, line, is_suggestion: true, matches: None, note: None, menu_row: None }
    }

    pub(in crate::tui) fn with_note(self, note: Option<String>) -> Self {
        Self { note, ..self }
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
        field::insert(&mut self.line, text);
    }

    pub(super) fn key(&mut self, key: KeyEvent, workspace: &mut Workspace) -> Result<Reply, Error> {
        self.matches = None;
        match key.code {
            KeyCode::Char(character) if field::typed(key).is_some() => {
                self.insert(&character.to_string())
            }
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
            Purpose::Program(prompt @ (ProgramPrompt::Command | ProgramPrompt::Input)) => {
                return Ok(Reply::Program(prompt, text.to_owned()));
            }
            Purpose::Program(prompt) => {
                return Ok(Reply::Program(prompt, regular_file(text)?.display().to_string()));
            }
            Purpose::Symbols => return set_symbols(text, workspace),
            Purpose::Write(writing) => {
                let destination = Destination { path: regular_file(text)?, writing };
                destination.check(workspace)?;
                return Ok(if destination.would_lose_a_file(workspace) {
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
        let height = 4 + u16::from(self.note.is_some());
        let mut inner = window(canvas, area, Size::new(60, height), &self.purpose.title());
        let style = if self.is_suggestion { theme.selected() } else { theme.strong() };
        field::draw(canvas, take_top(&mut inner, 1), ">", &self.line, style);
        let help = self.matches.clone().unwrap_or_else(|| self.purpose.explanation());
        canvas.line(take_top(&mut inner, 1), canvas.aside(help));
        if let Some(note) = &self.note {
            canvas.line(inner, canvas.aside(elided(note, inner.width)));
        }
    }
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
