//! The views: one folder each, and their registration.

mod lab;
mod peace;
mod separate;
pub(super) mod solve;
mod timeline;
mod trace;

use super::{view::AnyView, workspace::Workspace};

/// In the order of their tabs and digit keys. The screen opens on the first.
pub(super) fn all(workspace: &Workspace) -> Vec<Box<dyn AnyView>> {
    vec![
        Box::new(solve::SolveView::new(workspace)),
        Box::new(timeline::TimelineView::default()),
        Box::new(trace::TraceView::new(workspace)),
        Box::new(lab::LabView::new(workspace)),
        Box::new(peace::PeaceView::new(workspace)),
        Box::new(separate::SeparateView::new(workspace)),
    ]
}
