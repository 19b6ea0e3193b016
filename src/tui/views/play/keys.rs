//! The keys of the Play view.

use crossterm::event::KeyCode;

use crate::tui::keys::{Binding, Group, common};

#[derive(Clone, Copy)]
pub(in crate::tui) enum PlayAction {
    Queen,
    Hint,
    NextSpoilers,
    Undo,
    Redo,
    Clear,
}

pub(super) fn bindings() -> Vec<Binding<PlayAction>> {
    let mut bindings = vec![
        common::cursor(),
        Binding::new(Group::Solutions, "enter", "put or lift a queen")
            .hint("queen")
            .key(KeyCode::Enter, PlayAction::Queen),
        Binding::new(Group::Solutions, "n", "hint; again to take it")
            .hint("hint")
            .key('n', PlayAction::Hint),
        Binding::new(Group::Solutions, "u/r", "undo, redo")
            .hint("undo")
            .key('u', PlayAction::Undo)
            .key('r', PlayAction::Redo),
        Binding::new(Group::Solutions, "H", "marks, numbers, nothing")
            .hint("marks")
            .key('H', PlayAction::NextSpoilers),
        Binding::new(Group::Solutions, "c", "lift all your queens")
            .hint("clear")
            .key('c', PlayAction::Clear),
    ];
    bindings.extend(common::navigation());
    bindings.extend([
        common::pawn(),
        common::hole(),
        common::fixed_queen(),
        common::resize(),
        common::typed_size(),
        common::queens(),
        common::typed_queens(),
        common::scatter(),
        common::mirror(),
        common::cancel(),
    ]);
    bindings.extend(common::closing());
    bindings
}
