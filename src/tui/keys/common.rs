//! The bindings that several views have.

use crossterm::event::KeyCode;

use super::{
    Binding, Common,
    Group::{Board, Program, Run, Solutions},
    KeyAction, Moment,
};
use crate::{
    board::Piece,
    tui::{
        browser::{Browse, Jump},
        run::PaceChange,
        settings::Setting,
    },
};

pub(in crate::tui) fn cursor<A: Copy>() -> Binding<A> {
    Binding::new(Board, "arrows", "move; also hjkl, mouse")
        .hint_when(Moment::AtRest, "move")
        .bind_arrows(|heading| KeyAction::Common(Common::Move(heading)))
}

pub(in crate::tui) fn pawn<A: Copy>() -> Binding<A> {
    Binding::new(Board, "space", "put or remove a pawn")
        .hint_when(Moment::AtRest, "pawn")
        .common(' ', Common::Toggle(Piece::Pawn))
}

pub(in crate::tui) fn hole<A: Copy>() -> Binding<A> {
    Binding::new(Board, "x", "put or remove a hole").common('x', Common::Toggle(Piece::Hole))
}

pub(in crate::tui) fn fixed_queen<A: Copy>() -> Binding<A> {
    Binding::new(Board, "f", "fix a queen, or free her").common('f', Common::Toggle(Piece::Queen))
}

pub(in crate::tui) fn resize<A: Copy>() -> Binding<A> {
    Binding::new(Board, "+/-", "grow, shrink")
        .hint("size")
        .common('+', Common::Resize(1))
        .common('=', Common::Resize(1))
        .common('-', Common::Resize(-1))
}

pub(in crate::tui) fn typed_size<A: Copy>() -> Binding<A> {
    Binding::new(Board, "S", "type a size, as 6x9").common('S', Common::Ask(Setting::Size))
}

pub(in crate::tui) fn queens<A: Copy>() -> Binding<A> {
    Binding::new(Board, "[/]", "fewer, more queens")
        .hint("queens")
        .common('[', Common::Nudge(Setting::Queens, -1))
        .common(']', Common::Nudge(Setting::Queens, 1))
}

pub(in crate::tui) fn typed_queens<A: Copy>() -> Binding<A> {
    Binding::new(Board, "K", "type queens, max or all").common('K', Common::Ask(Setting::Queens))
}

pub(in crate::tui) fn undo<A: Copy>() -> Binding<A> {
    Binding::new(Board, "u/r", "undo, redo")
        .hint("undo")
        .common('u', Common::Undo)
        .common('r', Common::Redo)
}

pub(in crate::tui) fn clear<A: Copy>() -> Binding<A> {
    Binding::new(Board, "c", "clear").common('c', Common::Clear)
}

pub(in crate::tui) fn scatter<A: Copy>() -> Binding<A> {
    Binding::new(Board, "*", "scatter random pawns").common('*', Common::Scatter)
}

pub(in crate::tui) fn mirror<A: Copy>() -> Binding<A> {
    Binding::new(Board, "M", "mirror painting").common('M', Common::Nudge(Setting::Mirror, 1))
}

pub(in crate::tui) fn cancel<A: Copy>() -> Binding<A> {
    Binding::new(Run, "esc", "cancel, close").common(KeyCode::Esc, Common::Cancel)
}

pub(in crate::tui) fn pause<A: Copy>() -> Binding<A> {
    Binding::new(Run, "z", "pause, resume").common('z', Common::Pause)
}

pub(in crate::tui) fn pace<A: Copy>() -> [Binding<A>; 2] {
    [
        Binding::new(Run, ",/.", "slower, faster")
            .hint_when(Moment::Running, "pace")
            .common(',', Common::Pace(PaceChange::Slower))
            .common('.', Common::Pace(PaceChange::Faster)),
        Binding::new(Run, "!", "finish at full speed")
            .hint_when(Moment::Running, "finish")
            .common('!', Common::Pace(PaceChange::Finish)),
    ]
}

/// The settings that decide how a count is run.
pub(in crate::tui) fn method<A: Copy>() -> [Binding<A>; 4] {
    [engine(Setting::Engine), scheduler(), threads(), depth()]
}

pub(in crate::tui) fn engine<A: Copy>(setting: Setting) -> Binding<A> {
    Binding::new(Run, "e", "next engine").hint("engine").common('e', Common::Nudge(setting, 1))
}

pub(in crate::tui) fn scheduler<A: Copy>() -> Binding<A> {
    Binding::new(Run, "d", "next scheduler")
        .hint("scheduler")
        .common('d', Common::Nudge(Setting::Scheduler, 1))
}

pub(in crate::tui) fn threads<A: Copy>() -> Binding<A> {
    Binding::new(Run, "t/T", "more, fewer threads")
        .common('t', Common::Nudge(Setting::Threads, 1))
        .common('T', Common::Nudge(Setting::Threads, -1))
}

pub(in crate::tui) fn depth<A: Copy>() -> Binding<A> {
    Binding::new(Run, "</>", "split depth")
        .common('<', Common::Nudge(Setting::Depth, -1))
        .common('>', Common::Nudge(Setting::Depth, 1))
}

pub(in crate::tui) fn step<A: Copy>(browse: fn(Browse) -> A) -> Binding<A> {
    Binding::new(Solutions, "n/p", "next, previous")
        .hint("step")
        .key('n', browse(Browse::Jump(Jump::Next)))
        .key('p', browse(Browse::Jump(Jump::Previous)))
}

/// The ways through a list of results, besides `step`.
pub(in crate::tui) fn jumps<A: Copy>(browse: fn(Browse) -> A) -> [Binding<A>; 3] {
    let jump = |jump| browse(Browse::Jump(jump));
    [
        Binding::new(Solutions, "g/G", "first, last")
            .key('g', jump(Jump::First))
            .key(KeyCode::Home, jump(Jump::First))
            .key('G', jump(Jump::Last))
            .key(KeyCode::End, jump(Jump::Last)),
        Binding::new(Solutions, "i", "go to a number").common('i', Common::GoTo),
        Binding::new(Solutions, "R/a", "a random one, autoplay")
            .key('R', jump(Jump::Random))
            .key('a', browse(Browse::Autoplay)),
    ]
}

/// The ways to other boards, views and settings.
pub(in crate::tui) fn navigation<A: Copy>() -> [Binding<A>; 3] {
    let mut views = Binding::new(Program, "tab", "next view; also its number")
        .hint("view")
        .common(KeyCode::Tab, Common::NextView(1))
        .common(KeyCode::BackTab, Common::NextView(-1));
    for (place, digit) in ('1'..='9').enumerate() {
        views = views.common(digit, Common::ShowView(place));
    }
    [
        Binding::new(Program, "o", "open a preset or file").hint("open").common('o', Common::Open),
        views,
        Binding::new(Program, "m", "menu of all settings")
            .hint("menu")
            .common('m', Common::Settings),
    ]
}

/// These end every view's table, since the key bar always keeps its last two hints.
pub(in crate::tui) fn closing<A: Copy>() -> [Binding<A>; 4] {
    [
        Binding::new(Program, "s", "save the board").hint("save").common('s', Common::Save),
        Binding::new(Program, "E", "export what is shown").common('E', Common::Export),
        Binding::new(Program, "?", "this help").hint("help").common('?', Common::Help),
        Binding::new(Program, "q", "quit").hint("quit").common('q', Common::Quit),
    ]
}
