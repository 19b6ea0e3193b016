//! The Timeline view: a lane for each worker of the latest run, over time.

mod draw;
mod task;
mod window;

use ratatui::layout::Rect;
use window::TimeWindow;

use crate::{
    Error,
    format::Format,
    schedule::{Snapshot, Timeline},
    tui::{
        keys::{Binding, Group, Heading, Moment, common},
        view::View,
        widgets::{Canvas, Spot},
        workspace::Workspace,
    },
};

#[derive(Clone, Copy)]
pub(super) enum TimelineAction {
    Rerun,
    Watch,
    Zoom(isize),
    Move(Heading),
    /// To the next (1) or previous (-1) task.
    Step(isize),
}

#[derive(Default)]
pub(super) struct TimelineView {
    /// The run that the window belongs to.
    run_number: u64,
    window: TimeWindow,
}

impl TimelineView {
    /// With a new run the cursor starts again.
    fn keep_up(&mut self, workspace: &Workspace) {
        let run_number = workspace.runs.latest_number();
        if run_number != self.run_number {
            *self = Self { run_number, ..Self::default() };
        }
    }

    /// Lets `change` move the cursor, if there is a timeline.
    fn steer(
        &mut self,
        workspace: &Workspace,
        change: impl FnOnce(&mut TimeWindow, &Timeline, &Snapshot),
    ) {
        let Some(watch) = workspace.runs.latest() else { return };
        let watch = watch.borrow();
        if let Some(timeline) = watch.monitor.timeline() {
            change(&mut self.window, timeline, watch.snapshot());
        }
    }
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
            Binding::new(Group::Run, "arrows", "move the cursor, and pan")
                .hint("move")
                .arrows(TimelineAction::Move),
            Binding::new(Group::Run, "n/p", "next, previous task")
                .hint_when(Moment::AtRest, "task")
                .key('n', TimelineAction::Step(1))
                .key('p', TimelineAction::Step(-1)),
        ];
        bindings.extend(common::pace());
        bindings.extend(common::navigation());
        bindings.extend([
            common::resize(),
            common::undo(),
            Binding::new(Group::Run, "w", "watch a search engine")
                .hint("watch")
                .key('w', TimelineAction::Watch),
            common::cancel(),
            common::pause(),
        ]);
        bindings.extend(common::method());
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: TimelineAction, workspace: &mut Workspace) -> Result<(), Error> {
        self.keep_up(workspace);
        match action {
            TimelineAction::Rerun => super::run_again(workspace),
            TimelineAction::Watch => super::watch_a_search(workspace),
            TimelineAction::Zoom(by) => self.window.change_zoom(by),
            TimelineAction::Move(Heading { down, right }) => {
                self.steer(workspace, |window, timeline, run| {
                    if right == 0 {
                        window.change_lane(down, run.lanes().count());
                    } else {
                        window.pan(right, timeline, run.seconds);
                    }
                })
            }
            TimelineAction::Step(by) => self
                .steer(workspace, |window, timeline, run| window.step(by, timeline, run.seconds)),
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        self.keep_up(workspace);
        match workspace.runs.latest() {
            Some(watch) => draw::draw(
                canvas,
                area,
                &self.window,
                &watch.borrow(),
                super::board_of_latest(workspace),
            ),
            None => draw::invite(canvas, area),
        }
    }

    fn choose(&mut self, spot: Spot, workspace: &mut Workspace) -> Result<(), Error> {
        self.keep_up(workspace);
        if let Spot::Moment { lane, seconds } = spot {
            self.steer(workspace, |window, _, run| {
                window.go_to(lane.min(run.lanes().count() - 1), seconds)
            });
        }
        Ok(())
    }

    fn edited(&mut self, _: &mut Workspace) {}

    fn export_name(&self) -> &'static str {
        "trace.json"
    }

    fn export(&self, _: Format, workspace: &Workspace) -> Option<String> {
        Some(workspace.runs.latest()?.borrow().monitor.chrome_trace())
    }
}
