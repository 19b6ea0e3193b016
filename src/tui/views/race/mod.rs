//! The Race view: the schedulers side by side on the edited board.

mod draw;
mod standings;

use std::cell::Ref;

use ratatui::layout::Rect;
use standings::Standings;

use crate::{
    Error,
    format::presets::Preset,
    lab::{Caption, Race, RaceRequest, RunLanes, Slide},
    problem::{
        Problem, Question, RunOptions,
        count::{CountOptions, CountRequest, Sums},
    },
    schedule::Pace,
    tui::{
        actions::{Action, RaceAction},
        export::{Exportable, FileEnding},
        run::{PaceChange, Run, WatchedRun},
        sections::ViewId,
        settings::Setting,
        view::View,
        widgets::{Canvas, Hint},
        workspace::{Request, Workspace},
    },
};

/// The terms of the race on the uneven board: lanes that fit any window, for about six seconds.
const UNEVEN_WORKERS: usize = 4;
const UNEVEN_DEPTH: usize = 2;
const UNEVEN_PACE: f64 = 400.0;

pub(in crate::tui) struct RaceView {
    question: Question,
    /// The trial that settles the pace.
    settling: Option<Run<Race>>,
    /// One for each scheduler.
    entrants: Vec<Run<Sums>>,
}

impl RaceView {
    pub fn new(workspace: &Workspace) -> Self {
        Self { question: workspace.question(), settling: None, entrants: Vec::new() }
    }

    fn start(
        &mut self,
        race: Race,
        is_hurried: bool,
        workspace: &mut Workspace,
    ) -> Result<(), Error> {
        self.entrants = race
            .start()?
            .into_iter()
            .map(|handle| workspace.runs.show(ViewId::Race, handle))
            .collect();
        self.entrants.iter().for_each(|run| run.set_board(Some(self.question.board.clone())));
        if is_hurried { workspace.runs.change_pace(PaceChange::Finish) } else { Ok(()) }
    }

    pub fn act(&mut self, action: RaceAction, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.cancel_and_wait();
        workspace.requests.push(Request::StopBackgroundWork);
        let mut options = workspace.options.count;
        let mut pool = workspace.options.watched().pool;
        if action == RaceAction::StartUneven {
            let uneven = Preset::named("uneven").expect("the board is built in");
            workspace.open(uneven.document(), None)?;
            options = CountOptions { depth: Some(UNEVEN_DEPTH), ..CountOptions::default() };
            pool.threads = Some(UNEVEN_WORKERS);
            pool.pace = Pace::Rate(UNEVEN_PACE);
        }
        let request =
            RaceRequest { count: CountRequest { question: workspace.question(), options }, pool };
        let settling = workspace.runs.prepare(ViewId::Race, request.start(&RunOptions::default())?);
        *self = Self { settling: Some(settling), ..Self::new(workspace) };
        Ok(())
    }

    #[cfg(test)]
    pub fn nodes(&self) -> impl Iterator<Item = u64> {
        self.entrants.iter().map(|run| run.watch().snapshot().nodes())
    }

    /// Who lost and why, once all have finished.
    pub fn verdict(&self) -> Option<String> {
        let watches: Vec<_> = self.entrants.iter().map(Run::watch).collect();
        Standings::new(&watches).verdicts().into_iter().next()
    }
}

impl View for RaceView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        if self.entrants.is_empty() {
            return draw::invite(canvas, area, &self.question, self.settling.is_some());
        }
        let watches: Vec<_> = self.entrants.iter().map(Run::watch).collect();
        draw::draw(canvas, area, &Standings::new(&watches), &self.question);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let [more, fewer] = [1, -1].map(|by| Action::Nudge(Setting::Threads, by));
        let [larger, smaller] = [-1, 1].map(|by| Action::Nudge(Setting::Depth, by));
        if self.settling.is_some() || self.entrants.iter().any(Run::is_running) {
            return Vec::new();
        }
        let mut hints = vec![
            Hint::of(Action::Race(RaceAction::Start), "race"),
            Hint::of(Action::Race(RaceAction::StartUneven), "uneven board"),
            Hint::pair(more, fewer, "workers"),
            Hint::pair(larger, smaller, "task size"),
        ];
        if self.verdict().is_some() {
            hints.insert(1, Hint::of(Action::Export, "export"));
        }
        hints
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        if workspace.question() != self.question {
            *self = Self::new(workspace);
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        let is_hurried = self.settling.as_ref().is_some_and(Run::is_hurried);
        if let Some(race) = Run::finish(&mut self.settling, &mut workspace.notice) {
            let started = self.start(race, is_hurried, workspace);
            workspace.notice.accept(started);
        }
        for entrant in &mut self.entrants {
            entrant.poll(&mut workspace.notice);
        }
    }

    fn stop(&mut self) {
        self.settling = None;
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        self.verdict().map(|_| Exportable::slide("race"))
    }

    fn export(&self, ending: FileEnding, _: &Workspace) -> Option<String> {
        let watches: Vec<_> = self.entrants.iter().map(Run::watch).collect();
        let lanes = |watch: &Ref<WatchedRun>| {
            RunLanes::of(watch.snapshot().scheduler.into(), &watch.monitor)
        };
        let caption = Caption::of(&self.question, watches.first()?.settings_but_scheduler());
        Some(
            Slide::Race(&watches.iter().map(lanes).collect::<Vec<_>>())
                .export(ending.slide_format()?, &caption),
        )
    }
}
