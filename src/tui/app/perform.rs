//! Carries out an action, or hands it to the view that owns it.

use itertools::Itertools;
use strum::VariantArray;

use super::{App, Exit, tour::Tour};
use crate::{
    Error,
    format::presets,
    tui::{
        actions::{Action, EditAction, PeaceAction, ProgramAction, SeparateAction, SolveAction},
        popup::{ActionList, Help, Menu, Picker, Popup, Prompt, Purpose, Writing},
        sections::{Section, ViewId},
    },
};

impl App {
    /// Carries out `action` in a view that shows its effect, unless it has to ask first.
    pub(super) fn perform(&mut self, action: Action) -> Result<(), Error> {
        if self.asks_before(action) {
            return Ok(());
        }
        self.show(action.view_from(self.front));
        self.carry_out(action)
    }

    fn carry_out(&mut self, action: Action) -> Result<(), Error> {
        let workspace = &mut self.workspace;
        match action {
            Action::Edit(edit) => self.edit(edit)?,
            Action::Nudge(setting, by) => {
                setting.nudge(workspace, by)?;
                if !setting.is_seen_at_once() {
                    workspace.notice.say(format!("{setting}: {}", setting.described(workspace)));
                }
            }
            Action::Ask(setting) => self.ask(Purpose::Set(setting), ""),

            Action::RunAgain => self.carry_out(self.restarting_action())?,
            Action::OtherRun => self.views.program.show_other_run(workspace)?,
            Action::Pause if workspace.runs.running_view() == Some(ViewId::Program) => {
                return Err(Error::new(
                    "your program cannot be paused, since its clocks would run on",
                ));
            }
            Action::Pause => {
                let control =
                    workspace.runs.control().ok_or_else(|| Error::new("nothing is running"))?;
                control.set_paused(!control.is_paused());
            }
            Action::Pace(change) => workspace.runs.change_pace(change)?,
            Action::GoTo => self.ask(Purpose::GoTo, ""),

            Action::Solve(action) => self.views.solve.act(action, workspace)?,
            Action::Program(action) => {
                if let Some(prompt) = self.views.program.act(action, workspace)? {
                    self.popup = Some(Popup::Prompt(prompt));
                }
            }
            Action::Tree(action) => self.views.tree.act(action, workspace)?,
            Action::Timeline(action) => self.views.timeline.act(action, workspace),
            Action::SpeedUp(by) => self.views.speed_up.turn_page(by),
            Action::Steps(action) => self.views.steps.act(action, workspace),
            Action::Race(action) => self.views.race.act(action, workspace)?,
            Action::Sweeps(action) => self.views.sweeps.act(action, workspace)?,
            Action::Play(action) => self.views.play.act(action, workspace)?,
            Action::Peace(action) => self.views.peace.act(action, workspace)?,
            Action::Separate(action) => self.views.separate.act(action, workspace)?,

            Action::Show(view) => self.show(view),
            Action::ShowSection(section) => self.show_section(section),
            Action::NextView(by) => self.show_next_view(by),
            Action::Back => self.back(),
            Action::Open => {
                let picker = Picker::new(&workspace.drafts).with_boards_of(&workspace.source);
                self.popup = Some(Popup::Picker(picker));
            }
            Action::OpenPreset(place) => {
                workspace.open(presets::ALL[place].document(), None)?;
                workspace.source.origin = None;
            }
            Action::Save => {
                let path = workspace.editor.path.as_ref();
                let name = path.map_or("board.txt".into(), |path| path.display().to_string());
                self.ask(Purpose::Write(Writing::Save), &name);
            }
            Action::Export => {
                let exportable = self.exportable()?;
                self.ask(Purpose::Write(Writing::Export(exportable)), &exportable.suggested_name());
            }
            Action::Settings => self.popup = Some(Popup::Menu(Menu::default())),
            Action::ListActions => self.popup = Some(Popup::Actions(ActionList::new(self.front))),
            Action::Tour => self.tour = Some(Tour::start()?),
            Action::Help => self.popup = Some(Popup::Help(Help::new(self.front))),
            Action::Quit => self.exit = Some(Exit::Quit),
        }
        Ok(())
    }

    fn edit(&mut self, edit: EditAction) -> Result<(), Error> {
        let editor = &mut self.workspace.editor;
        match edit {
            EditAction::Move(heading) => editor.move_cursor(heading.down, heading.right),
            EditAction::Toggle(piece) => editor.paint(editor.toggled(piece))?,
            EditAction::Resize(by) => self.workspace.grow(by)?,
            EditAction::Undo => editor.undo()?,
            EditAction::Redo => editor.redo()?,
            EditAction::Clear => editor.clear()?,
            EditAction::Scatter => editor.scatter()?,
        }
        Ok(())
    }

    fn restarting_action(&self) -> Action {
        match self.workspace.runs.latest_view() {
            ViewId::Program => Action::Program(ProgramAction::Start),
            ViewId::Peace => Action::Peace(PeaceAction::Start),
            ViewId::Separate => Action::Separate(SeparateAction::Start),
            _ => Action::Solve(SolveAction::Start),
        }
    }

    fn ask(&mut self, purpose: Purpose, suggestion: &str) {
        self.popup = Some(Popup::Prompt(Prompt::new(purpose, suggestion)));
    }

    pub(super) fn show(&mut self, view: ViewId) {
        if view != self.front {
            self.views.get_mut(self.front).hide();
            self.front = view;
            self.last_shown.insert(view.section(), view);
            self.views.get_mut(view).show(&mut self.workspace);
        }
    }

    /// Opens a section where it was left. The first always opens on the board, unless a person's
    /// own program is what the other sections show.
    fn show_section(&mut self, section: Section) {
        let is_watching = self.workspace.runs.latest_view() == ViewId::Program;
        let left_at = self.last_shown.get(&section).filter(|&&view| {
            view != ViewId::Program || (is_watching && self.front != ViewId::Program)
        });
        let view = left_at.copied().or(section.views().next());
        view.into_iter().for_each(|view| self.show(view));
    }

    fn show_next_view(&mut self, by: isize) {
        let views = self.front.section().views().collect_vec();
        let place = views.iter().position(|&view| view == self.front).unwrap_or(0);
        self.show(views[(place as isize + by).rem_euclid(views.len() as isize) as usize]);
    }

    /// Whether Esc would stop something. It never stops a run from a view that did not start it.
    pub(super) fn back_would_stop(&self) -> bool {
        self.workspace.runs.running_view() == Some(self.front) || self.front().is_worth_stopping()
    }

    fn back(&mut self) {
        if self.back_would_stop() {
            if self.workspace.runs.running_view() == Some(self.front) {
                self.workspace.runs.cancel();
            }
            self.views.for_each(|view| view.stop());
        } else if !self.views.get_mut(self.front).dismiss() {
            let is_inspecting = self.front.shows_latest_run();
            self.show(if is_inspecting {
                self.workspace.runs.latest_view()
            } else {
                ViewId::Solve
            });
        }
    }

    pub(super) fn stop_background_work(&mut self) {
        for &view in ViewId::VARIANTS.iter().filter(|&&view| view != self.front) {
            self.views.get_mut(view).stop();
        }
    }
}
