//! Sends each key where it belongs.

use crossterm::event::{self, KeyCode, KeyEvent};

use super::{App, Exit};
use crate::{
    Error,
    tui::{keys, notice::Notice, popup::Reply, view::Routing},
};

impl App {
    pub(super) fn input(&mut self, input: event::Event) -> Result<(), Error> {
        match input {
            _ if self.exit.is_some() => Ok(()),
            event::Event::Key(key) => self.key(key),
            event::Event::Mouse(mouse) if self.popup.is_none() => self.mouse(mouse),
            event::Event::Paste(text) => {
                self.workspace.notice = Notice::None;
                self.paste(&text)
            }
            _ => Ok(()),
        }
    }

    fn key(&mut self, key: KeyEvent) -> Result<(), Error> {
        self.workspace.notice = Notice::None;
        let is_control = keys::is_control(key);
        match key.code {
            KeyCode::Char('c') if is_control => self.exit = Some(Exit::Interrupted),
            KeyCode::Char('z') if is_control => self.wants_suspension = true,
            _ if self.popup.is_some() => self.popup_key(key)?,
            code if is_control => self
                .workspace
                .notice
                .say(format!("ctrl-{} does nothing here; ? lists the keys", name(code))),
            code => self.press(self.front, code)?,
        }
        Ok(())
    }

    /// Presses `key` in the view at `place`.
    pub(super) fn press(&mut self, place: usize, key: KeyCode) -> Result<(), Error> {
        match self.views[place].press(key, &mut self.workspace) {
            Routing::Done(outcome) => outcome,
            Routing::Common(common) => self.act(common),
            Routing::Unbound => {
                let advice = self.advice_on(key);
                self.workspace.notice.say(format!("{} does nothing here; {advice}", name(key)));
                Ok(())
            }
        }
    }

    /// Why the person may have pressed a key that has no binding.
    fn advice_on(&self, key: KeyCode) -> &'static str {
        let is_bound = |letter: char| {
            self.front().legends().iter().any(|legend| legend.keys.contains(&KeyCode::Char(letter)))
        };
        match key {
            KeyCode::Char(letter) if letter.is_alphabetic() && !letter.is_ascii() => {
                "the keys need a Latin keyboard layout"
            }
            KeyCode::Char(letter) if is_bound(letter.to_ascii_lowercase()) => "is Caps Lock on?",
            _ => "? lists the keys",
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

fn name(key: KeyCode) -> String {
    match key {
        KeyCode::Char(character) if character != ' ' => character.to_string(),
        named => named.to_string().to_lowercase(),
    }
}
