//! The keys of the Solve view.

use super::maps::MapKind;
use crate::tui::{
    browser::Browse,
    keys::{Binding, Group, Moment, common},
    settings::Setting,
};

#[derive(Clone, Copy)]
pub(in crate::tui) enum SolveAction {
    Start,
    Watch,
    Follow,
    Tree,
    Race,
    Find,
    Map(MapKind),
    Browse(Browse),
}

pub(super) fn bindings() -> Vec<Binding<SolveAction>> {
    let mut bindings = vec![
        common::cursor(),
        common::pawn(),
        Binding::enter("solve", "solve", SolveAction::Start),
    ];
    bindings.extend(common::pace());
    bindings.extend([
        Binding::new(Group::Run, "v", "follow a worker")
            .hint_when(Moment::Running, "follow")
            .key('v', SolveAction::Follow),
        common::step(SolveAction::Browse),
    ]);
    bindings.extend(common::navigation());
    bindings.extend([
        common::hole().with(common::fixed_queen(), "x/f", "a hole, a fixed queen"),
        common::resize(),
        common::queens(),
        common::typed_size().with(common::typed_queens(), "S/K", "type a size, the queens"),
        common::undo(),
        common::clear().with(common::scatter(), "c/*", "clear, scatter pawns"),
        common::mirror(),
        Binding::new(Group::Run, "w", "watch a search engine")
            .hint("watch")
            .key('w', SolveAction::Watch),
        common::cancel(),
        common::pause(),
        common::engine(Setting::Engine),
        common::scheduler(),
        common::threads(),
        common::depth(),
        Binding::new(Group::Solutions, "V", "explore the search tree").key('V', SolveAction::Tree),
        Binding::new(Group::Run, "C", "race the schedulers")
            .hint("race")
            .key('C', SolveAction::Race),
    ]);
    bindings.extend(common::jumps(SolveAction::Browse));
    bindings.extend([
        Binding::new(Group::Solutions, "F", "find any solution, fast").key('F', SolveAction::Find),
        Binding::new(Group::Solutions, "H", "heat map")
            .hint("heat")
            .key('H', SolveAction::Map(MapKind::Heat)),
        Binding::new(Group::Solutions, "P", "pawn map")
            .hint("pawn map")
            .key('P', SolveAction::Map(MapKind::Pawns)),
    ]);
    bindings.extend(common::closing());
    bindings
}
