//! Sends each key and paste where it belongs.

use crossterm::event::{self, KeyCode, KeyEvent};

use super::{App, Exit};
use crate::{
    Error, format,
    tui::{
        keys,
        notice::Notice,
        popup::{Popup, Reply},
        view::Routing,
    },
};

impl App {
    pub(super) fn input(&mut self, input: event::Event) -> Result<(), Error> {
        match input {
            event::Event::Key(key) if self.exit.is_none() => self.key(key),
            event::Event::Mouse(mouse) if self.popup.is_none() => self.mouse(mouse),
            event::Event::Paste(text) => self.paste(&text),
            _ => Ok(()),
        }
    }

    fn paste(&mut self, text: &str) -> Result<(), Error> {
        if let Some(Popup::Prompt(prompt)) = &mut self.popup {
            prompt.insert(text);
            return Ok(());
        }
        let document = format::read(text.as_bytes())
            .map_err(|error| Error::new(format!("pasted text: {error}")))?;
        self.workspace.open(document, None)
    }

    fn key(&mut self, key: KeyEvent) -> Result<(), Error> {
        self.workspace.notice = Notice::None;
        let is_control = keys::is_control(key);
        match key.code {
            KeyCode::Char('c') if is_control => self.exit = Some(Exit::Interrupted),
            KeyCode::Char('z') if is_control => self.wants_suspension = true,
            _ if self.popup.is_some() => self.popup_key(key)?,
            _ if is_control => {}
            code => self.press(self.front, code)?,
        }
        Ok(())
    }

    /// Presses `key` in the view at `place`.
    pub(super) fn press(&mut self, place: usize, key: KeyCode) -> Result<(), Error> {
        match self.views[place].press(key, &mut self.workspace) {
            Routing::Done(outcome) => outcome,
            Routing::Common(common) => self.act(common),
            Routing::Unbound => Ok(()),
        }
    }

    fn popup_key(&mut self, key: KeyEvent) -> Result<(), Error> {
        let Some(popup) = &mut self.popup else { return Ok(()) };
        // After a mistake the popup stays, to be corrected.
        match popup.key(key, &mut self.workspace)? {
            Reply::Stay => {}
            Reply::Close => self.popup = None,
            Reply::Become(next) => self.popup = Some(next),
            Reply::Quit => self.exit = Some(Exit::Quit),
            Reply::GoTo(number) => {
                self.views[self.front].go_to(number, &mut self.workspace)?;
                self.popup = None;
            }
            Reply::Write(destination) => {
                self.write(destination)?;
                self.popup = None;
            }
        }
        Ok(())
    }
}
