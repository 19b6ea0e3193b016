//! The Timeline view: a lane for each worker of the latest run, over time.

mod draw;
mod window;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use window::TimeWindow;

use super::solve;
use crate::{
    Error,
    format::Format,
    tui::{
        keys::{Binding, Group, Heading, Moment, common},
        settings::Setting,
        view::View,
        widgets::Canvas,
        workspace::{Errand, Workspace},
    },
};

#[derive(Clone, Copy)]
pub(super) enum TimelineAction {
    Rerun,
    Watch,
    Zoom(isize),
    Pan(Heading),
}

#[derive(Default)]
pub(super) struct TimelineView {
    window: TimeWindow,
}

impl View for TimelineView {
    type Action = TimelineAction;

    fn name(&self) -> &'static str {
        "Timeline"
    }

    fn bindings(&self) -> Vec<Binding<TimelineAction>> {
        let mut bindings = vec![
            Binding::enter("solve", "solve", TimelineAction::Rerun),
            Binding::new(Group::Run, "[/]", "zoom out, in").hint("zoom").dial(TimelineAction::Zoom),
            Binding::new(Group::Run, "arrows", "pan, scroll the lanes")
                .hint_when(Moment::AtRest, "pan")
                .arrows(TimelineAction::Pan),
        ];
        bindings.extend(common::navigation());
        bindings.extend([
            common::resize(),
            common::undo(),
            Binding::new(Group::Run, "w", "watch a search engine")
                .hint("watch")
                .key('w', TimelineAction::Watch),
            common::cancel(),
            common::pause(),
            common::engine(Setting::Engine),
            common::scheduler(),
            common::threads(),
            common::depth(),
        ]);
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: TimelineAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            TimelineAction::Rerun => {
                self.window = TimeWindow::default();
                let view = workspace.runs.latest_view().unwrap_or(solve::NAME);
                workspace.errands.push(Errand::Press(view, KeyCode::Enter));
            }
            TimelineAction::Watch => {
                self.window = TimeWindow::default();
                workspace.errands.push(Errand::Press(solve::NAME, KeyCode::Char('w')));
            }
            TimelineAction::Zoom(by) => self.window.change_zoom(by),
            TimelineAction::Pan(heading) => {
                if let Some(watch) = workspace.runs.latest() {
                    let watch = watch.borrow();
                    let run = watch.snapshot();
                    self.window.pan((heading.down, heading.right), run.seconds, run.workers.len());
                }
            }
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        let watch = workspace.runs.latest();
        draw::draw(
            canvas,
            area,
            &self.window,
            watch.as_ref().map(|watch| watch.borrow()).as_deref(),
        );
    }

    fn edited(&mut self, _: &mut Workspace) {}

    fn export_name(&self) -> &'static str {
        "trace.json"
    }

    fn export(&self, _: Format, workspace: &Workspace) -> Option<String> {
        Some(workspace.runs.latest()?.borrow().monitor.chrome_trace())
    }
}
