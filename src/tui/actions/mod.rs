//! Everything that a person can ask the screen to do.
//!
//! `table` gives each action its name and its keys. Key presses, the key bar, the help, the menu
//! and the list that `:` opens are all read from that one table.

mod binding;
mod search;
mod table;

pub(super) use binding::{Binding, HelpGroup, NamedAction, is_alt, is_control, key_name};
use crossterm::event::KeyCode;
pub(super) use search::search;

use super::{
    browser::Browse,
    run::PaceChange,
    sections::{Section, ViewId},
    settings::Setting,
};
use crate::{board::Piece, engine::Direction};

/// One step of an arrow key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heading {
    pub down: isize,
    pub right: isize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Edit(EditAction),
    /// Steps a setting up (1) or down (-1).
    Nudge(Setting, isize),
    /// Asks for a setting's value.
    Ask(Setting),

    /// Starts the latest run again, and stays in the view that shows it.
    RunAgain,
    /// Goes over to the other of two compared runs.
    OtherRun,
    Pause,
    Pace(PaceChange),
    /// Asks for the number of a solution.
    GoTo,

    Solve(SolveAction),
    Program(ProgramAction),
    Tree(TreeAction),
    Timeline(TimelineAction),
    /// Turns to the next (1) or previous (-1) chart.
    SpeedUp(isize),
    Steps(StepsAction),
    Race(RaceAction),
    Sweeps(SweepsAction),
    Play(PlayAction),
    Peace(PeaceAction),
    Separate(SeparateAction),

    Show(ViewId),
    ShowSection(Section),
    NextView(isize),
    /// Stops what the view is doing, or else puts its result away, or else leaves it.
    Back,
    Open,
    /// By its place in the list of presets.
    OpenPreset(usize),
    Save,
    Export,
    Settings,
    ListActions,
    Tour,
    Help,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum EditAction {
    Move(Heading),
    Toggle(Piece),
    Resize(isize),
    Undo,
    Redo,
    Clear,
    Scatter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MapKind {
    Heat,
    Pawns,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SolveAction {
    Start,
    /// Solves with an engine that places one queen at a time.
    StartSearch,
    NextWorker,
    Find,
    Map(MapKind),
    Browse(Browse),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ProgramAction {
    /// Runs the last command again, or asks for the first.
    Start,
    Ask(ProgramPrompt),
    /// Turns to the next (1) or previous (-1) fault or page of findings.
    Page(isize),
    ShowInTree,
    /// Scrolls the output by so many lines.
    Scroll(isize),
    ToggleThreads,
}

/// What the view of a person's own program asks them to type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ProgramPrompt {
    Command,
    SavedRun,
    RunToCompare,
    Input,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TreeAction {
    Move(Heading),
    Zoom(isize),
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TimelineAction {
    Move(Heading),
    Zoom(isize),
    /// To the next (1) or previous (-1) task.
    Step(isize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StepsAction {
    Play,
    PlayBackward,
    PlayToSolution,
    Step(Direction),
    Speed(isize),
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RaceAction {
    Start,
    /// Opens a board whose tasks differ widely in size, and races on it.
    StartUneven,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SweepsAction {
    Start,
    /// Chooses the next (1) or previous (-1) setting to vary.
    Vary(isize),
    Page(isize),
    ForgetEarlier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PlayAction {
    Queen,
    Hint,
    NextSpoilers,
    Undo,
    Redo,
    Clear,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Army {
    White,
    Black,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PeaceAction {
    Start,
    Toggle(Army),
    Undo,
    Redo,
    Clear,
    Browse(Browse),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SeparateAction {
    Start,
    Side(isize),
    Pawns(isize),
    Take,
    Browse(Browse),
}

impl Action {
    /// The view that carries it out, if it is one view's own.
    fn owner(self) -> Option<ViewId> {
        Some(match self {
            Self::Solve(_) => ViewId::Solve,
            Self::Program(_) => ViewId::Program,
            Self::Tree(_) => ViewId::Tree,
            Self::Timeline(_) => ViewId::Timeline,
            Self::SpeedUp(_) => ViewId::SpeedUp,
            Self::Steps(_) => ViewId::Steps,
            Self::Race(_) => ViewId::Race,
            Self::Sweeps(_) => ViewId::Sweeps,
            Self::Play(_) => ViewId::Play,
            Self::Peace(_) => ViewId::Peace,
            Self::Separate(_) => ViewId::Separate,
            _ => return None,
        })
    }

    /// The view in which its effect can be seen, when it is asked for in `front`.
    pub fn view_from(self, front: ViewId) -> ViewId {
        let views = || self.bindings().flat_map(|binding| binding.views.iter().copied());
        let elsewhere = || views().next().filter(|_| !views().any(|view| view == front));
        self.owner().or_else(elsewhere).unwrap_or(front)
    }

    fn bindings(self) -> impl Iterator<Item = &'static Binding> {
        table::all().iter().filter(move |binding| binding.command(self).is_some())
    }

    /// Its first key in `view`.
    pub fn key_in(self, view: ViewId) -> Option<KeyCode> {
        let mut here = self.bindings().filter(|binding| binding.views.contains(&view));
        here.find_map(|binding| binding.command(self)?.keys.first().copied())
    }

    /// The action that `key` stands for in `view`.
    pub fn of_key(key: KeyCode, view: ViewId) -> Option<Self> {
        command_of_key(key, view).map(|command| command.action)
    }

    /// What Enter does in the menu, and what the setting's name does in the list of actions.
    pub fn changing(setting: Setting) -> Self {
        if setting.is_typed() { Self::Ask(setting) } else { Self::Nudge(setting, 1) }
    }
}

pub(super) fn command_of_key(key: KeyCode, view: ViewId) -> Option<&'static NamedAction> {
    bindings_in(view)
        .flat_map(|binding| &binding.commands)
        .find(|command| command.keys.contains(&key))
}

/// The bindings whose keys work in `view`.
pub(super) fn bindings_in(view: ViewId) -> impl Iterator<Item = &'static Binding> {
    table::all().iter().filter(move |binding| binding.views.contains(&view))
}
