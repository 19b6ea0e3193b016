//! The one table of key bindings, which drives the handling, the hint line and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{app::View, settings::Setting, state::Request};
use crate::board::Piece;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    /// Rows down and columns right.
    Move(isize, isize),
    Toggle(Piece),
    /// White if true.
    Recruit(bool),
    Resize(isize),
    Undo,
    Redo,
    Clear,
    Scatter,
    Nudge(Setting, isize),
    Ask(Setting),
    Start,
    Watch,
    Find,
    Cancel,
    Pause,
    Heat,
    Follow,
    Browse(Request),
    GoTo,
    Autoplay,
    /// Zoom, speed or whatever else the view has more or less of.
    Dial(isize),
    Rewind,
    NextSolution,
    Take,
    Open,
    Save,
    Export,
    Settings,
    NextView(isize),
    Show(View),
    Help,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray)]
pub(super) enum Group {
    Board,
    Run,
    Solutions,
    Program,
}

pub(super) struct Binding {
    /// The keys as they are shown.
    pub label: &'static str,
    keys: &'static [(KeyCode, Action)],
    views: &'static [View],
    pub group: Group,
    pub help: &'static str,
    /// Its word in the hint line, or empty to stay out of it.
    pub hint: &'static str,
}

use Action::*;
use Group::*;
use KeyCode::{BackTab, Char, Down, End, Enter, Esc, Home, Left, Right, Tab, Up};

const ALL: &[View] = <View as strum::VariantArray>::VARIANTS;
const EDITORS: &[View] = &[View::Solve, View::Trace, View::Peace];
const BROWSERS: &[View] = &[View::Solve, View::Peace, View::Separate];
const SOLVE: &[View] = &[View::Solve];
const QUEENS: &[View] = &[View::Solve, View::Trace];
const COUNTERS: &[View] = &[View::Solve, View::Timeline, View::Trace, View::Lab];
const CREWS: &[View] = &[View::Solve, View::Timeline, View::Lab, View::Peace, View::Separate];
const TIMELINE: &[View] = &[View::Timeline];
const TRACE: &[View] = &[View::Trace];
const LAB: &[View] = &[View::Lab];
const PEACE: &[View] = &[View::Peace];
const SEPARATE: &[View] = &[View::Separate];

const ARROWS: &[(KeyCode, Action)] = &[
    (Left, Move(0, -1)),
    (Down, Move(1, 0)),
    (Up, Move(-1, 0)),
    (Right, Move(0, 1)),
    (Char('h'), Move(0, -1)),
    (Char('j'), Move(1, 0)),
    (Char('k'), Move(-1, 0)),
    (Char('l'), Move(0, 1)),
];
const START: &[(KeyCode, Action)] = &[(Enter, Start)];
const STEP: &[(KeyCode, Action)] =
    &[(Char('n'), Browse(Request::Next)), (Char('p'), Browse(Request::Previous))];
const DIAL: &[(KeyCode, Action)] = &[(Char('['), Dial(-1)), (Char(']'), Dial(1))];
const ENDS: &[(KeyCode, Action)] = &[
    (Char('g'), Browse(Request::First)),
    (Home, Browse(Request::First)),
    (Char('G'), Browse(Request::Last)),
    (End, Browse(Request::Last)),
];
const VIEWS: &[(KeyCode, Action)] = &[
    (Tab, NextView(1)),
    (BackTab, NextView(-1)),
    (Char('1'), Show(View::Solve)),
    (Char('2'), Show(View::Timeline)),
    (Char('3'), Show(View::Trace)),
    (Char('4'), Show(View::Lab)),
    (Char('5'), Show(View::Peace)),
    (Char('6'), Show(View::Separate)),
];

const fn bind(
    label: &'static str,
    keys: &'static [(KeyCode, Action)],
    views: &'static [View],
    group: Group,
    help: &'static str,
    hint: &'static str,
) -> Binding {
    Binding { label, keys, views, group, help, hint }
}

/// Hints appear in this order, as far as there is room.
#[rustfmt::skip]
const BINDINGS: &[Binding] = &[
    bind("arrows", ARROWS, EDITORS, Board, "move; also hjkl, mouse", "move"),
    bind("space", &[(Char(' '), Toggle(Piece::Pawn))], EDITORS, Board, "put or remove a pawn", "pawn"),
    bind("enter", START, &[View::Solve, View::Timeline, View::Peace, View::Separate], Run, "solve", "solve"),
    bind("enter", START, TRACE, Run, "play or stop", "play"),
    bind("enter", START, LAB, Run, "run the experiment", "run"),
    bind("w/b", &[(Char('w'), Recruit(true)), (Char('b'), Recruit(false))], PEACE, Board, "white, black queen", "queen"),
    bind("n/p", STEP, BROWSERS, Solutions, "next, previous", "step"),
    bind("n/p", STEP, TRACE, Run, "one step on, back", "step"),
    bind("[/]", DIAL, LAB, Run, "choose what to sweep", "sweep"),
    bind("n/p", STEP, LAB, Run, "next, previous chart", "chart"),
    bind("[/]", DIAL, TIMELINE, Run, "zoom out, in", "zoom"),
    bind("arrows", ARROWS, TIMELINE, Run, "pan, scroll the lanes", "pan"),
    bind("arrows", ARROWS, LAB, Run, "choose sweep, chart", ""),
    bind("[/]", DIAL, TRACE, Run, "slower, faster", "speed"),
    bind("N", &[(Char('N'), NextSolution)], TRACE, Run, "run to next solution", "solution"),
    bind("b", &[(Char('b'), Rewind)], TRACE, Run, "play backwards", "back"),
    bind("g", &[(Char('g'), Browse(Request::First))], TRACE, Run, "start again", ""),
    bind("+/-", &[(Char('+'), Resize(1)), (Char('='), Resize(1)), (Char('-'), Resize(-1))], SEPARATE, Board, "larger, smaller N", "N"),
    bind("[/]", DIAL, SEPARATE, Board, "fewer, more pawns", "k"),
    bind("y", &[(Char('y'), Take)], SEPARATE, Solutions, "take into the editor", "edit"),
    bind("o", &[(Char('o'), Open)], ALL, Program, "open a preset or file", "open"),
    bind("tab", VIEWS, ALL, Program, "next view; also 1 to 6", "view"),
    bind("m", &[(Char('m'), Settings)], ALL, Program, "menu of all settings", "menu"),
    bind("x", &[(Char('x'), Toggle(Piece::Hole))], EDITORS, Board, "put or remove a hole", ""),
    bind("f", &[(Char('f'), Toggle(Piece::Queen))], QUEENS, Board, "fix a queen, or free her", ""),
    bind("+/-", &[(Char('+'), Resize(1)), (Char('='), Resize(1)), (Char('-'), Resize(-1))], &[View::Solve, View::Timeline, View::Trace, View::Lab, View::Peace], Board, "grow, shrink", "size"),
    bind("S", &[(Char('S'), Ask(Setting::Size))], EDITORS, Board, "type a size, as 6x9", ""),
    bind("[/]", &[(Char('['), Nudge(Setting::Queens, -1)), (Char(']'), Nudge(Setting::Queens, 1))], SOLVE, Board, "fewer, more queens", "queens"),
    bind("K", &[(Char('K'), Ask(Setting::Queens))], QUEENS, Board, "type queens, max or all", ""),
    bind("u/r", &[(Char('u'), Undo), (Char('r'), Redo)], ALL, Board, "undo, redo", "undo"),
    bind("c", &[(Char('c'), Clear)], EDITORS, Board, "clear", ""),
    bind("*", &[(Char('*'), Scatter)], EDITORS, Board, "scatter random pawns", ""),
    bind("M", &[(Char('M'), Nudge(Setting::Mirror, 1))], EDITORS, Board, "mirror painting", ""),
    bind("w", &[(Char('w'), Watch)], &[View::Solve, View::Timeline], Run, "watch a search engine", "watch"),
    bind("esc", &[(Esc, Cancel)], ALL, Run, "cancel, close", ""),
    bind("z", &[(Char('z'), Pause)], CREWS, Run, "pause, resume", ""),
    bind("e", &[(Char('e'), Nudge(Setting::Engine, 1))], COUNTERS, Run, "next engine", "engine"),
    bind("e", &[(Char('e'), Nudge(Setting::PeaceEngine, 1))], PEACE, Run, "next engine", "engine"),
    bind("d", &[(Char('d'), Nudge(Setting::Scheduler, 1))], CREWS, Run, "next scheduler", "scheduler"),
    bind("t/T", &[(Char('t'), Nudge(Setting::Threads, 1)), (Char('T'), Nudge(Setting::Threads, -1))], CREWS, Run, "more, fewer threads", ""),
    bind("</>", &[(Char('<'), Nudge(Setting::Depth, -1)), (Char('>'), Nudge(Setting::Depth, 1))], &[View::Solve, View::Timeline, View::Lab], Run, "split depth", ""),
    bind("v", &[(Char('v'), Follow)], SOLVE, Run, "follow a worker", ""),
    bind("g/G", ENDS, BROWSERS, Solutions, "first, last", ""),
    bind("i", &[(Char('i'), GoTo)], BROWSERS, Solutions, "go to a number", ""),
    bind("R", &[(Char('R'), Browse(Request::Random))], BROWSERS, Solutions, "a random one", ""),
    bind("a", &[(Char('a'), Autoplay)], BROWSERS, Solutions, "autoplay", ""),
    bind("F", &[(Char('F'), Find)], SOLVE, Run, "find any solution, fast", ""),
    bind("H", &[(Char('H'), Heat)], SOLVE, Solutions, "heat map", "heat"),
    bind("s", &[(Char('s'), Save)], ALL, Program, "save the board", "save"),
    bind("E", &[(Char('E'), Export)], ALL, Program, "export what is shown", ""),
    bind("?", &[(Char('?'), Help)], ALL, Program, "this help", "help"),
    bind("q", &[(Char('q'), Quit)], ALL, Program, "quit", "quit"),
];

pub(super) fn bindings(view: View) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.views.contains(&view))
}

pub(super) fn action(view: View, key: KeyEvent) -> Option<Action> {
    let action =
        bindings(view).flat_map(|binding| binding.keys).find(|(code, _)| *code == key.code);
    action.map(|&(_, action)| action).filter(|_| !is_control(key))
}

/// Whether Ctrl is held. Some keyboards type characters with AltGr, which arrives as Ctrl with Alt.
pub(super) fn is_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn no_key_means_two_things_in_one_view() {
        for &view in ALL {
            assert!(
                bindings(view).flat_map(|binding| binding.keys).map(|(code, _)| code).all_unique(),
                "{view}"
            );
        }
    }
}
