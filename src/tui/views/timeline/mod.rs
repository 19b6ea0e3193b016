//! The Timeline view: a lane for each worker of the latest run, over time.

mod draw;
mod task;
mod window;

use ratatui::layout::Rect;
use window::TimeWindow;

use crate::{
    Error,
    lab::{Caption, RunLanes, Slide},
    schedule::{Snapshot, Timeline},
    tui::{
        actions::{Action, Heading, TimelineAction},
        export::{Exportable, FileEnding},
        run::WatchedRun,
        view::View,
        widgets::{Canvas, Hint, Spot},
        workspace::Workspace,
    },
};

#[derive(Default)]
pub(in crate::tui) struct TimelineView {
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
        // A program's lanes become fewer when its tasks take the place of its threads.
        self.steer(workspace, |window, _, run| window.change_lane(0, run.lanes().count()));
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

    pub fn act(&mut self, action: TimelineAction, workspace: &Workspace) {
        self.keep_up(workspace);
        match action {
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
    }
}

impl View for TimelineView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        self.keep_up(workspace);
        match workspace.runs.latest() {
            Some(watch) => {
                let runs = workspace.runs.side_by_side();
                let runs: Vec<_> = runs.iter().map(|run| run.borrow()).collect();
                let runs: Vec<&WatchedRun> = runs.iter().map(|run| &**run).collect();
                draw::draw(canvas, area, &self.window, &watch.borrow(), &runs)
            }
            None => super::invite_a_run(canvas, area, "Timeline", draw::INTRODUCTION, workspace),
        }
    }

    fn hints(&self, workspace: &Workspace) -> Vec<Hint> {
        let [zoom_in, zoom_out] = [1, -1].map(|by| Action::Timeline(TimelineAction::Zoom(by)));
        let own = [Hint::plain("arrows", "move"), Hint::pair(zoom_in, zoom_out, "zoom")];
        super::inspecting_hints(workspace, &own)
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

    fn dismiss(&mut self) -> bool {
        std::mem::take(&mut self.window.zoom) > 0
    }

    fn exportable(&self, workspace: &Workspace) -> Option<Exportable> {
        workspace.runs.latest().map(|_| Exportable::slide("timeline"))
    }

    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        let watch = workspace.runs.latest()?;
        let watch = watch.borrow();
        if ending == FileEnding::Json {
            return Some(watch.chrome_trace());
        }
        let runs = workspace.runs.side_by_side();
        let mut caption = watch.caption()?;
        if runs.len() > 1 {
            caption =
                Caption { subject: "Two runs on one time axis".to_owned(), ..Caption::default() };
        }
        let lanes: Vec<_> = runs
            .iter()
            .map(|run| RunLanes::of(run.borrow().name(), &run.borrow().monitor))
            .collect();
        Some(Slide::Timeline(&lanes).export(ending.slide_format()?, &caption))
    }
}
