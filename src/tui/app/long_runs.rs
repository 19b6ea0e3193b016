//! Asks before an action or an edit would throw away a run that has lasted long.

use super::App;
use crate::{
    Error,
    problem::Question,
    tui::{
        actions::{
            Action, ProgramAction, ProgramPrompt, SeparateAction, SolveAction, SweepsAction,
        },
        editor::Editor,
        popup::{EndRun, Popup, Postponed},
        run::LongRun,
        sections::ViewId,
    },
};

/// What an edit would have to be taken back to.
pub(super) struct BeforeEdit {
    run: LongRun,
    question: Question,
    editor: Editor,
}

impl App {
    /// A run with a checkpoint can be resumed, so nothing of it is lost.
    fn run_at_stake(&self) -> Option<LongRun> {
        let is_saved = |run: &LongRun| {
            self.workspace.options.run.checkpoint.is_some()
                && run.owner == self.workspace.runs.latest_view()
                && run.owner != ViewId::Program
        };
        self.workspace.runs.long_run().filter(|run| !is_saved(run))
    }

    fn would_end(&self, action: Action, run: LongRun) -> bool {
        match action {
            Action::Program(ProgramAction::Ask(prompt)) => prompt != ProgramPrompt::Input,
            Action::Quit
            | Action::RunAgain
            | Action::Program(ProgramAction::Start)
            | Action::Race(_)
            | Action::Solve(SolveAction::Start | SolveAction::StartSearch)
            | Action::Sweeps(SweepsAction::Start)
            | Action::Separate(SeparateAction::Start) => true,
            Action::Separate(SeparateAction::Side(_) | SeparateAction::Pawns(_)) => {
                run.owner == ViewId::Separate
            }
            Action::Peace(action) => self.views.peace.would_search(action),
            _ => false,
        }
    }

    /// Opens the question if `action` needs it, and says whether it did.
    pub(super) fn asks_before(&mut self, action: Action) -> bool {
        let Some(run) = self.run_at_stake().filter(|&run| self.would_end(action, run)) else {
            return false;
        };
        self.popup = Some(Popup::EndRun(EndRun::new(run, Postponed::Action(action))));
        true
    }

    /// Edits come by keys, clicks, prompts and pastes, so they are taken back afterwards, in one place.
    pub(super) fn before_edit(&self) -> Option<BeforeEdit> {
        let run = self.run_at_stake().filter(|run| run.owner.follows_edits())?;
        let workspace = &self.workspace;
        Some(BeforeEdit { run, question: workspace.question(), editor: workspace.editor.clone() })
    }

    /// Takes back an edit that was made since `before`, and asks whether it is wanted.
    pub(super) fn ask_about_edit(&mut self, before: BeforeEdit) {
        if self.workspace.question() == before.question || self.run_at_stake().is_none() {
            return;
        }
        let workspace = &mut self.workspace;
        let edit = Postponed::Edit {
            editor: Box::new(std::mem::replace(&mut workspace.editor, before.editor)),
            unique: std::mem::replace(&mut workspace.options.unique, before.question.unique),
            notice: std::mem::take(&mut workspace.notice),
        };
        self.stroke = None;
        self.popup = Some(Popup::EndRun(EndRun::new(before.run, edit)));
    }

    pub(super) fn end_run_for(&mut self, postponed: Postponed) -> Result<(), Error> {
        self.workspace.runs.cancel();
        match postponed {
            Postponed::Action(action) => self.perform(action)?,
            Postponed::Edit { editor, unique, notice } => {
                self.workspace.editor = *editor;
                self.workspace.options.unique = unique;
                self.workspace.notice = notice;
            }
        }
        Ok(())
    }
}
