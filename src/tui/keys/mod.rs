//! Key bindings. A view's table of them drives its handling, its key bar and its help.

pub(super) mod common;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{run::PaceChange, settings::Setting};
use crate::board::Piece;

/// One step of an arrow key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heading {
    pub down: isize,
    pub right: isize,
}

/// The actions that work on the editor, the settings or the screen as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Common {
    Move(Heading),
    Toggle(Piece),
    Resize(isize),
    Undo,
    Redo,
    Clear,
    Scatter,
    Nudge(Setting, isize),
    Ask(Setting),
    Cancel,
    Pause,
    Pace(PaceChange),

    GoTo,
    Open,
    Save,
    Export,
    Settings,
    NextView(isize),
    /// By its place among the views, from 0.
    ShowView(usize),
    Help,
    Quit,
}

#[derive(Clone, Copy)]
pub(super) enum KeyAction<A> {
    Own(A),
    Common(Common),
}

/// The sections of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(super) enum Group {
    Board,
    Run,
    Solutions,
    Program,
}

/// When a hint is in the key bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    Never,
    Always,
    /// While no run is under way.
    AtRest,
    /// While a run is under way whose pace can be changed.
    Running,
}

/// What the help and the key bar say about some keys.
#[derive(Clone, Debug)]
pub(super) struct Legend {
    /// The keys as they are shown.
    pub label: &'static str,
    pub keys: Vec<KeyCode>,
    pub group: Group,
    pub help: &'static str,
    /// Its word in the key bar.
    pub hint: &'static str,
    pub moment: Moment,
}

/// Keys that belong together, with what each does. `A` is the view's own action.
pub(super) struct Binding<A> {
    pub legend: Legend,
    /// For each of the legend's keys.
    actions: Vec<KeyAction<A>>,
}

/// A character, or a key with a name.
pub(super) trait IntoKey {
    fn into_key(self) -> KeyCode;
}

impl IntoKey for char {
    fn into_key(self) -> KeyCode {
        KeyCode::Char(self)
    }
}

impl IntoKey for KeyCode {
    fn into_key(self) -> KeyCode {
        self
    }
}

impl<A: Copy> Binding<A> {
    pub fn new(group: Group, label: &'static str, help: &'static str) -> Self {
        let legend =
            Legend { label, keys: Vec::new(), group, help, hint: "", moment: Moment::Never };
        Self { legend, actions: Vec::new() }
    }

    /// Enter, which starts whatever the view does.
    pub fn enter(help: &'static str, hint: &'static str, action: A) -> Self {
        Self::new(Group::Run, "enter", help)
            .hint_when(Moment::AtRest, hint)
            .key(KeyCode::Enter, action)
    }

    pub fn hint(self, hint: &'static str) -> Self {
        self.hint_when(Moment::Always, hint)
    }

    pub fn hint_when(mut self, moment: Moment, hint: &'static str) -> Self {
        self.legend.hint = hint;
        self.legend.moment = moment;
        self
    }

    pub fn key(self, key: impl IntoKey, action: A) -> Self {
        self.bind(key, KeyAction::Own(action))
    }

    pub fn common(self, key: impl IntoKey, common: Common) -> Self {
        self.bind(key, KeyAction::Common(common))
    }

    /// The arrows and `hjkl`.
    pub fn arrows(self, action: impl Fn(Heading) -> A) -> Self {
        self.bind_arrows(|heading| KeyAction::Own(action(heading)))
    }

    /// `[` for less and `]` for more.
    pub fn dial(self, action: impl Fn(isize) -> A) -> Self {
        self.key('[', action(-1)).key(']', action(1))
    }

    /// Takes in the keys of `other`, so that the two share one line of the help.
    pub fn with(mut self, other: Self, label: &'static str, help: &'static str) -> Self {
        self.legend.keys.extend(other.legend.keys);
        self.actions.extend(other.actions);
        self.legend.label = label;
        self.legend.help = help;
        self
    }

    fn bind(mut self, key: impl IntoKey, action: KeyAction<A>) -> Self {
        self.legend.keys.push(key.into_key());
        self.actions.push(action);
        self
    }

    fn bind_arrows(mut self, action: impl Fn(Heading) -> KeyAction<A>) -> Self {
        for (arrow, letter, heading) in [
            (KeyCode::Left, 'h', Heading { down: 0, right: -1 }),
            (KeyCode::Down, 'j', Heading { down: 1, right: 0 }),
            (KeyCode::Up, 'k', Heading { down: -1, right: 0 }),
            (KeyCode::Right, 'l', Heading { down: 0, right: 1 }),
        ] {
            self = self.bind(arrow, action(heading)).bind(letter, action(heading));
        }
        self
    }

    pub fn action_of(&self, key: KeyCode) -> Option<KeyAction<A>> {
        self.legend.keys.iter().position(|&bound| bound == key).map(|index| self.actions[index])
    }
}

/// Whether Ctrl is held. Some keyboards type characters with AltGr, which arrives as Ctrl with Alt.
pub(super) fn is_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}
