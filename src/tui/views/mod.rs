//! The views: one folder each, and their registration.

mod lab;
mod peace;
mod play;
mod race;
mod separate;
pub(super) mod solve;
mod timeline;
mod trace;
mod tree;

use crossterm::event::KeyCode;

use super::{
    view::AnyView,
    workspace::{Errand, Workspace},
};
use crate::board::Board;

/// In the order of their tabs and digit keys. The screen opens on the first.
pub(super) fn all(workspace: &Workspace) -> Vec<Box<dyn AnyView>> {
    vec![
        Box::new(solve::SolveView::new(workspace)),
        Box::new(timeline::TimelineView::default()),
        Box::new(trace::TraceView::new(workspace)),
        Box::new(lab::LabView::new(workspace)),
        Box::new(peace::PeaceView::new(workspace)),
        Box::new(separate::SeparateView::new(workspace)),
        Box::new(tree::TreeView::default()),
        Box::new(race::RaceView::new(workspace)),
        Box::new(play::PlayView::new(workspace)),
    ]
}

/// Starts the latest run again, or else a solve. The views that only look at runs use this.
fn run_again(workspace: &mut Workspace) {
    let view = workspace.runs.latest_view().unwrap_or(solve::NAME);
    workspace.errands.push(Errand::Press(view, KeyCode::Enter));
}

/// Starts a solve with a search engine.
fn watch_a_search(workspace: &mut Workspace) {
    workspace.errands.push(Errand::Press(solve::NAME, KeyCode::Char('w')));
}

/// The board that the latest run's tasks are positions on, if they are.
fn board_of_latest(workspace: &Workspace) -> Option<&Board> {
    (workspace.runs.latest_view() == Some(solve::NAME)).then(|| workspace.editor.board())
}
