//! What the keys that views have in common do.

use super::{App, Exit};
use crate::{
    Error,
    tui::{
        keys::Common,
        popup::{Help, Menu, Picker, Popup, Prompt, Purpose, Writing},
    },
};

impl App {
    pub(super) fn act(&mut self, action: Common) -> Result<(), Error> {
        let workspace = &mut self.workspace;
        let editor = &mut workspace.editor;
        match action {
            Common::Move(heading) => editor.move_cursor(heading.down, heading.right),
            Common::Toggle(piece) => editor.paint(editor.toggled(piece))?,
            Common::Resize(by) => editor.grow(by)?,
            Common::Undo => editor.undo()?,
            Common::Redo => editor.redo()?,
            Common::Clear => editor.clear()?,
            Common::Scatter => editor.scatter()?,
            Common::Nudge(setting, by) => {
                setting.nudge(workspace, by)?;
                workspace.notice.say(format!("{setting}: {}", setting.value(workspace)));
            }
            Common::Ask(setting) => self.ask(Purpose::Set(setting), ""),
            Common::Cancel => self.cancel(),
            Common::Pause => {
                let control =
                    workspace.runs.control().ok_or_else(|| Error::new("nothing is running"))?;
                control.set_paused(!control.is_paused());
            }
            Common::Pace(change) => workspace.runs.change_pace(change)?,
            Common::GoTo => self.ask(Purpose::GoTo, ""),
            Common::Open => {
                self.popup = Some(Popup::Picker(
                    Picker::new(&workspace.drafts).with_boards_of(&workspace.source),
                ))
            }
            Common::Save => {
                let name = editor
                    .path
                    .as_ref()
                    .map_or("board.txt".into(), |path| path.display().to_string());
                self.ask(Purpose::Write(Writing::Save), &name);
            }
            Common::Export => self.ask(Purpose::Write(Writing::Export), self.front().export_name()),
            Common::Settings => self.popup = Some(Popup::Menu(Menu::default())),
            Common::NextView(by) => {
                let place = (self.front as isize + by).rem_euclid(self.views.len() as isize);
                self.show(place as usize);
            }
            Common::ShowView(place) => self.show(place),
            Common::Help => {
                let help = Help::new(self.front().name(), self.front().legends());
                self.popup = Some(Popup::Help(help));
            }
            Common::Quit => self.exit = Some(Exit::Quit),
        }
        Ok(())
    }

    fn ask(&mut self, purpose: Purpose, suggestion: &str) {
        self.popup = Some(Popup::Prompt(Prompt::new(purpose, suggestion)));
    }

    fn cancel(&mut self) {
        if self.workspace.runs.control().is_none() {
            self.views[self.front].dismiss();
        }
        self.workspace.runs.cancel();
        self.views.iter_mut().for_each(|view| view.stop());
    }
}
