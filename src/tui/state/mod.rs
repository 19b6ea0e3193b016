//! What each view remembers, apart from how it is drawn.

mod browser;
mod editor;
mod lab;
mod peace;
mod run;
mod separate;
mod solve;
mod timeline;
mod trace;

pub(super) use browser::{Browser, Request};
pub(super) use editor::Editor;
pub(super) use lab::LabView;
pub(super) use peace::PeaceView;
pub(super) use run::{Phase, Watched};
pub(super) use separate::SeparateView;
pub(super) use solve::SolveView;
pub(super) use timeline::TimelineView;
pub(super) use trace::{Play, TraceView};
