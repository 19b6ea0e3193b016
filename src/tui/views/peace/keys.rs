//! The keys of the Peace view.

use crate::tui::{
    browser::Browse,
    keys::{Binding, Group, common},
    settings::Setting,
};

/// The colour of a queen that is placed by hand.
#[derive(Clone, Copy)]
pub(in crate::tui) enum Recruit {
    White,
    Black,
}

#[derive(Clone, Copy)]
pub(in crate::tui) enum PeaceAction {
    Start,
    Recruit(Recruit),
    Undo,
    Redo,
    Clear,
    Browse(Browse),
}

pub(super) fn bindings() -> Vec<Binding<PeaceAction>> {
    let mut bindings = vec![
        common::cursor(),
        common::pawn(),
        Binding::enter("solve", "solve", PeaceAction::Start),
        Binding::new(Group::Board, "w/b", "white, black queen")
            .hint("queen")
            .key('w', PeaceAction::Recruit(Recruit::White))
            .key('b', PeaceAction::Recruit(Recruit::Black)),
        common::step(PeaceAction::Browse),
    ];
    bindings.extend(common::pace());
    bindings.extend(common::navigation());
    bindings.extend([
        common::hole(),
        common::resize(),
        common::typed_size(),
        Binding::new(Group::Board, "u/r", "undo, redo")
            .hint("undo")
            .key('u', PeaceAction::Undo)
            .key('r', PeaceAction::Redo),
        Binding::new(Group::Board, "c", "clear").key('c', PeaceAction::Clear),
        common::scatter(),
        common::mirror(),
        common::cancel(),
        common::pause(),
        common::engine(Setting::PeaceEngine),
        common::scheduler(),
        common::threads(),
    ]);
    bindings.extend(common::jumps(PeaceAction::Browse));
    bindings.extend(common::closing());
    bindings
}
