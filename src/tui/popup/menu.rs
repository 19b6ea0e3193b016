//! The menu of all settings.

use crossterm::event::KeyCode;
use itertools::Itertools;
use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Popup, Reply, list, window};
use crate::{
    Error,
    format::printable,
    tui::{
        actions::{Action, key_name},
        settings::Setting,
        widgets::{Canvas, Hint, take_top},
        workspace::Workspace,
    },
};

pub(super) const HINTS: &[Hint] = &[
    Hint::plain("↑↓", "choose"),
    Hint::plain("←→", "change"),
    Hint::plain("enter", "type"),
    Hint::plain("esc", "close"),
];

#[derive(Default)]
pub(in crate::tui) struct Menu {
    selected: usize,
}

impl Menu {
    pub(super) fn at(selected: usize) -> Self {
        Self { selected }
    }

    pub(super) fn key(&mut self, key: KeyCode, workspace: &mut Workspace) -> Result<Reply, Error> {
        let settings = Setting::all();
        let setting = settings[self.selected];
        match key {
            KeyCode::Esc | KeyCode::Char('q' | 'm') => return Ok(Reply::Close),
            KeyCode::Enter | KeyCode::Char(' ') if setting.is_typed() => {
                return Ok(Popup::asking_from_menu(
                    setting,
                    &setting.value(workspace),
                    self.selected,
                ));
            }
            KeyCode::Left | KeyCode::Char('h' | '-') => setting.nudge(workspace, -1)?,
            KeyCode::Right | KeyCode::Enter | KeyCode::Char('l' | '+' | ' ') => {
                setting.nudge(workspace, 1)?
            }
            _ => self.selected = list::moved(self.selected, settings.len(), key),
        }
        Ok(Reply::Stay)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        let settings = Setting::all();
        let mut inner = window(canvas, area, Size::new(72, settings.len() as u16 + 4), "Settings");
        let row = |&setting: &Setting| {
            let keys =
                [Action::Nudge(setting, -1), Action::Nudge(setting, 1), Action::Ask(setting)]
                    .map(|action| action.key_in(action.view_from(canvas.view)));
            list::Row {
                text: format!(
                    "{:<18}{}",
                    setting.to_string(),
                    printable(&setting.described(workspace))
                ),
                aside: keys.into_iter().flatten().map(key_name).join(" "),
            }
        };
        let rows = settings.iter().map(row).collect_vec();
        let height = inner.height.saturating_sub(2);
        list::draw(
            canvas,
            take_top(&mut inner, height),
            rows.into_iter(),
            |row| row,
            self.selected,
        );
        take_top(&mut inner, 1);
        canvas
            .line(inner, Line::styled(settings[self.selected].explanation(), canvas.theme.gold()));
    }
}
