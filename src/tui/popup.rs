//! The windows that open over a view, and their keys.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::{
    app::App,
    files::{Choice, complete, expand},
    keys,
    settings::Setting,
};
use crate::{Count, Error, format};

pub(super) enum Popup {
    Help { scroll: u16 },
    Picker { choices: Vec<Choice>, selected: usize },
    Menu { selected: usize },
    Prompt(Prompt),
    Overwrite { path: PathBuf, purpose: Purpose },
}

pub(super) struct Prompt {
    pub purpose: Purpose,
    pub text: String,
    /// Whether `text` is still the suggestion, which typing replaces.
    pub suggested: bool,
    /// The menu row to go back to.
    menu: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    Open,
    Save,
    Export,
    GoTo,
    Set(Setting),
}

impl Purpose {
    /// A title, and what to type.
    pub fn wording(self) -> (String, &'static str) {
        match self {
            Self::Open => {
                ("Open a file".into(), "grid, CSV, FEN, JSON, CSPLib or ASP; tab completes")
            }
            Self::Save => ("Save the board".into(), "a grid, or .fen or .json"),
            Self::Export => ("Export".into(), "boards: .svg, .txt, .fen, .json; lab: .svg, .csv"),
            Self::GoTo => ("Go to".into(), "a number, from 1"),
            Self::Set(setting) => (format!("Set {setting}"), setting.explanation()),
        }
    }
}

/// The row that an arrow key leads to, in a list that wraps round.
fn moved(selected: usize, length: usize, key: KeyCode) -> usize {
    match key {
        KeyCode::Down | KeyCode::Char('j') | KeyCode::Tab => (selected + 1) % length,
        KeyCode::Up | KeyCode::Char('k') | KeyCode::BackTab => (selected + length - 1) % length,
        KeyCode::Home => 0,
        KeyCode::End => length - 1,
        _ => selected,
    }
}

impl App {
    pub fn ask(&mut self, purpose: Purpose, suggestion: String) {
        self.popup =
            Some(Popup::Prompt(Prompt { purpose, text: suggestion, suggested: true, menu: None }));
    }

    pub fn popup_key(&mut self, key: KeyEvent) -> Result<(), Error> {
        let Some(popup) = self.popup.take() else { return Ok(()) };
        match (popup, key.code) {
            (Popup::Prompt(prompt), _) => self.prompt_key(prompt, key)?,
            (Popup::Help { .. }, KeyCode::Char('q')) => self.exit = Some(super::app::Exit::Quit),
            (_, KeyCode::Esc | KeyCode::Char('q')) | (Popup::Menu { .. }, KeyCode::Char('m')) => {}
            (Popup::Help { scroll }, KeyCode::Down | KeyCode::Char('j')) => {
                self.popup = Some(Popup::Help { scroll: scroll + 1 })
            }
            (Popup::Help { scroll }, KeyCode::Up | KeyCode::Char('k')) => {
                self.popup = Some(Popup::Help { scroll: scroll.saturating_sub(1) })
            }
            (Popup::Help { .. }, _) => {}
            (Popup::Picker { .. }, KeyCode::Char('f' | '/')) => {
                self.ask(Purpose::Open, String::new())
            }
            (Popup::Picker { mut choices, selected }, KeyCode::Enter) => {
                match choices.swap_remove(selected).document {
                    Some(document) => self.open(document, None)?,
                    None => self.ask(Purpose::Open, String::new()),
                }
            }
            (Popup::Picker { choices, selected }, code) => {
                self.popup =
                    Some(Popup::Picker { selected: moved(selected, choices.len(), code), choices })
            }
            (Popup::Menu { selected }, code) => {
                let settings = Setting::all();
                let setting = settings[selected];
                self.popup = Some(Popup::Menu { selected: moved(selected, settings.len(), code) });
                match code {
                    KeyCode::Enter | KeyCode::Char(' ') if setting.is_typed() => {
                        self.popup = Some(Popup::Prompt(Prompt {
                            purpose: Purpose::Set(setting),
                            text: setting.value(self),
                            suggested: true,
                            menu: Some(selected),
                        }));
                    }
                    KeyCode::Left | KeyCode::Char('h' | '-') => setting.nudge(self, -1)?,
                    KeyCode::Right | KeyCode::Enter | KeyCode::Char('l' | '+' | ' ') => {
                        setting.nudge(self, 1)?
                    }
                    _ => {}
                }
            }
            (Popup::Overwrite { path, purpose }, KeyCode::Char('y' | 'Y')) => {
                self.write(path, purpose)?
            }
            (Popup::Overwrite { path, purpose }, KeyCode::Char('n' | 'N')) => {
                self.ask(purpose, path.display().to_string())
            }
            (popup @ Popup::Overwrite { .. }, _) => self.popup = Some(popup),
        }
        Ok(())
    }

    fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent) -> Result<(), Error> {
        let mut outcome = Ok(());
        match key.code {
            KeyCode::Esc | KeyCode::Enter => {
                self.popup = prompt.menu.map(|selected| Popup::Menu { selected });
                if key.code == KeyCode::Enter {
                    outcome = self.submit(prompt.purpose, prompt.text.trim());
                }
                // After a mistake the text stays, to be corrected.
                if outcome.is_ok() {
                    return outcome;
                }
            }
            KeyCode::Char('u') if keys::is_control(key) => prompt.text.clear(),
            KeyCode::Char(character) if !keys::is_control(key) && !character.is_control() => {
                prompt.text.truncate(if prompt.suggested { 0 } else { prompt.text.len() });
                prompt.text.push(character);
            }
            KeyCode::Backspace => _ = prompt.text.pop(),
            KeyCode::Tab => prompt.text = complete(&prompt.text).unwrap_or(prompt.text),
            _ => {}
        }
        self.popup = Some(Popup::Prompt(Prompt { suggested: false, ..prompt }));
        outcome
    }

    fn submit(&mut self, purpose: Purpose, text: &str) -> Result<(), Error> {
        let path = expand(text);
        match purpose {
            Purpose::Set(setting) => setting.set(self, text),
            Purpose::GoTo => {
                self.go_to(Count::parse(&text.replace([',', ' '], "")).map_err(Error::new)?)
            }
            _ if text.is_empty() || text == "-" => Err(Error::new("type the name of a file")),
            // Reading a pipe or a device could wait for ever, with the screen frozen.
            _ if path.exists() && !path.is_file() => {
                Err(Error::new(format!("{text} is not a regular file")))
            }
            Purpose::Open => self.open(format::load(&path)?, Some(path)),
            Purpose::Save | Purpose::Export if path.exists() => {
                self.popup = Some(Popup::Overwrite { path, purpose });
                Ok(())
            }
            Purpose::Save | Purpose::Export => self.write(path, purpose),
        }
    }
}
