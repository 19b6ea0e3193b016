//! The views: one folder each, and their registration.

mod peace;
mod play;
mod program;
mod race;
mod separate;
mod solve;
mod speed_up;
mod steps;
mod sweeps;
mod timeline;
mod tree;

use ratatui::layout::Rect;
use strum::VariantArray;

use super::{
    actions::Action,
    browser::{Browse, Jump},
    sections::ViewId,
    view::View,
    widgets::{Canvas, Hint},
    workspace::Workspace,
};
use crate::lab::Caption;

pub(super) struct Views {
    pub solve: solve::SolveView,
    pub program: program::ProgramView,
    pub tree: tree::TreeView,
    pub timeline: timeline::TimelineView,
    pub speed_up: speed_up::SpeedUpView,
    pub steps: steps::StepsView,
    pub race: race::RaceView,
    pub sweeps: sweeps::SweepsView,
    pub play: play::PlayView,
    pub peace: peace::PeaceView,
    pub separate: separate::SeparateView,
}

impl Views {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            solve: solve::SolveView::new(workspace),
            program: program::ProgramView::default(),
            tree: tree::TreeView::default(),
            timeline: timeline::TimelineView::default(),
            speed_up: speed_up::SpeedUpView::default(),
            steps: steps::StepsView::new(workspace),
            race: race::RaceView::new(workspace),
            sweeps: sweeps::SweepsView::new(workspace),
            play: play::PlayView::new(workspace),
            peace: peace::PeaceView::new(workspace),
            separate: separate::SeparateView::new(workspace),
        }
    }

    pub fn get(&self, id: ViewId) -> &dyn View {
        match id {
            ViewId::Solve => &self.solve,
            ViewId::Program => &self.program,
            ViewId::Tree => &self.tree,
            ViewId::Timeline => &self.timeline,
            ViewId::SpeedUp => &self.speed_up,
            ViewId::Steps => &self.steps,
            ViewId::Race => &self.race,
            ViewId::Sweeps => &self.sweeps,
            ViewId::Play => &self.play,
            ViewId::Peace => &self.peace,
            ViewId::Separate => &self.separate,
        }
    }

    pub fn get_mut(&mut self, id: ViewId) -> &mut dyn View {
        match id {
            ViewId::Solve => &mut self.solve,
            ViewId::Program => &mut self.program,
            ViewId::Tree => &mut self.tree,
            ViewId::Timeline => &mut self.timeline,
            ViewId::SpeedUp => &mut self.speed_up,
            ViewId::Steps => &mut self.steps,
            ViewId::Race => &mut self.race,
            ViewId::Sweeps => &mut self.sweeps,
            ViewId::Play => &mut self.play,
            ViewId::Peace => &mut self.peace,
            ViewId::Separate => &mut self.separate,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &dyn View> {
        ViewId::VARIANTS.iter().map(|&id| self.get(id))
    }

    pub fn for_each(&mut self, mut visit: impl FnMut(&mut dyn View)) {
        ViewId::VARIANTS.iter().for_each(|&id| visit(self.get_mut(id)));
    }
}

/// The keys that step through a view's results.
fn stepping_hint(action: fn(Browse) -> Action, words: &'static str) -> Hint {
    Hint::pair(action(Browse::Jump(Jump::Next)), action(Browse::Jump(Jump::Previous)), words)
}

/// What a view of the latest run shows until there is one.
fn invite_a_run(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    introduction: &str,
    workspace: &Workspace,
) {
    if let Some(watch) =
        workspace.runs.latest().filter(|watch| watch.borrow().snapshot().is_foreign())
    {
        let has_tasks = watch.borrow().monitor.map().is_some();
        let text = if has_tasks { introduction } else { program::EVENT_LINES };
        return canvas.invitation(
            area,
            title,
            text,
            &[Hint::of(Action::Back, "back to your program")],
        );
    }
    let keys = [
        Hint::of(Action::RunAgain, "solve the board now"),
        Hint::of(Action::Open, "open another board"),
    ];
    canvas.invitation(area, title, introduction, &keys);
}

/// The key bar of a view of the latest run: its own `hints` once there is a run.
fn inspecting_hints(workspace: &Workspace, hints: &[Hint]) -> Vec<Hint> {
    match workspace.runs.latest() {
        None => vec![Hint::of(Action::RunAgain, "solve")],
        Some(_) => {
            let again = workspace
                .runs
                .control()
                .is_none()
                .then_some(Hint::of(Action::RunAgain, "run again"));
            [hints, &[Hint::of(Action::Export, "export")]]
                .concat()
                .into_iter()
                .chain(again)
                .collect()
        }
    }
}

/// The board and the settings of the latest run, for a slide.
fn caption_of_latest(workspace: &Workspace) -> Option<Caption> {
    workspace.runs.latest()?.borrow().caption()
}
