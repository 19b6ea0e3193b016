//! Sends each key where it belongs.

use crossterm::event::{self, KeyCode, KeyEvent};
use strum::VariantArray;

use super::{App, Exit};
use crate::{
    Error,
    tui::{
        actions::{self, Action, is_alt, is_control, key_name},
        notice::Notice,
        popup::Reply,
        sections::ViewId,
    },
};

impl App {
    pub(super) fn input(&mut self, input: event::Event) -> Result<(), Error> {
        match input {
            _ if self.exit.is_some() => Ok(()),
            event::Event::Key(key) => self.key(key),
            event::Event::Mouse(_) if self.tour.is_some() => Ok(()),
            event::Event::Mouse(mouse) if self.popup.is_none() => self.mouse(mouse),
            event::Event::Paste(text) => {
                self.workspace.notice = Notice::None;
                self.tour = None;
                self.paste(&text)
            }
            _ => Ok(()),
        }
    }

    fn key(&mut self, key: KeyEvent) -> Result<(), Error> {
        self.workspace.notice = Notice::None;
        match key.code {
            KeyCode::Char('c') if is_control(key) => self.exit = Some(Exit::Interrupted),
            KeyCode::Char('z') if is_control(key) => self.wants_suspension = true,
            code if self.tour.is_some() => self.tour_key(code)?,
            _ if self.popup.is_some() => self.popup_key(key)?,
            code if is_control(key) || is_alt(key) => {
                let held = if is_alt(key) { "alt" } else { "ctrl" };
                let name = key_name(code);
                self.workspace
                    .notice
                    .say(format!("{held}-{name} does nothing here; ? lists the keys"));
            }
            code => match Action::of_key(code, self.front) {
                Some(action) => self.perform(action)?,
                None => {
                    let advice = self.advice_on(code);
                    self.workspace
                        .notice
                        .say(format!("{} does nothing here; {advice}", key_name(code)));
                }
            },
        }
        Ok(())
    }

    fn tour_key(&mut self, key: KeyCode) -> Result<(), Error> {
        if let Some(mut tour) = self.tour.take()
            && tour.key(key)?
        {
            self.tour = Some(tour);
        }
        Ok(())
    }

    /// Why the person may have pressed a key that has no action here.
    fn advice_on(&self, key: KeyCode) -> String {
        let is_bound = |letter| Action::of_key(KeyCode::Char(letter), self.front).is_some();
        let elsewhere = ViewId::VARIANTS.iter().find_map(|&view| {
            let command = actions::command_of_key(key, view)?;
            Some(format!("in {view} it is \"{}\"", command.name))
        });
        match (key, elsewhere) {
            (KeyCode::Char(letter), _) if letter.is_alphabetic() && !letter.is_ascii() => {
                "the keys need a Latin keyboard layout".to_owned()
            }
            (KeyCode::Char(letter), _) if is_bound(letter.to_ascii_lowercase()) => {
                "is Caps Lock on?".to_owned()
            }
            (_, elsewhere) => elsewhere.unwrap_or_else(|| "? lists the keys".to_owned()),
        }
    }

    fn popup_key(&mut self, key: KeyEvent) -> Result<(), Error> {
        let Some(popup) = &mut self.popup else { return Ok(()) };
        if (is_alt(key) || is_control(key)) && !popup.takes_text() {
            return Ok(());
        }
        // After a mistake the popup stays, to be corrected.
        match popup.key(key, &mut self.workspace)? {
            Reply::Stay => {}
            Reply::Close => self.popup = None,
            Reply::Become(next) => self.popup = Some(next),
            Reply::Perform(action) => {
                self.popup = None;
                self.perform(action)?;
            }
            Reply::EndRun(postponed) => {
                self.popup = None;
                self.end_run_for(postponed)?;
            }
            Reply::GoTo(number) => {
                self.views.get_mut(self.front).go_to(number, &mut self.workspace)?;
                self.popup = None;
            }
            Reply::Program(prompt, text) => {
                self.views.program.answer(prompt, &text, &mut self.workspace)?;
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
