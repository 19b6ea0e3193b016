//! The Race view: the schedulers side by side on the edited board.

mod draw;
mod standings;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use standings::Standings;

use crate::{
    Error,
    format::Format,
    lab::{Race, RaceRequest},
    problem::{
        Problem, Question, RunOptions,
        count::{CountRequest, Sums},
    },
    tui::{
        keys::{Binding, common},
        run::{PaceChange, Run},
        settings::Setting,
        view::View,
        widgets::Canvas,
        workspace::{Errand, Workspace},
    },
};

const NAME: &str = "Race";

/// Brings the view to the front, and starts a race.
pub(super) fn ask_for(workspace: &mut Workspace) {
    workspace.errands.extend([Errand::Show(NAME), Errand::Press(NAME, KeyCode::Enter)]);
}

#[derive(Clone, Copy)]
pub(super) struct StartRace;

pub(super) struct RaceView {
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
        self.entrants =
            race.start()?.into_iter().map(|handle| workspace.runs.show(handle)).collect();
        if is_hurried { workspace.runs.change_pace(PaceChange::Finish) } else { Ok(()) }
    }
}

impl View for RaceView {
    type Action = StartRace;

    fn name(&self) -> &'static str {
        NAME
    }

    fn bindings(&self) -> Vec<Binding<StartRace>> {
        let mut bindings =
            vec![Binding::enter("start a race; also C", "race", StartRace).key('C', StartRace)];
        bindings.extend(common::pace());
        bindings.extend([common::threads().hint("workers"), common::depth().hint("depth")]);
        bindings.extend(common::navigation());
        bindings.extend([
            common::resize(),
            common::scatter(),
            common::undo(),
            common::cancel(),
            common::pause(),
            common::engine(Setting::Engine),
        ]);
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, StartRace: StartRace, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.clear_the_cores();
        workspace.errands.push(Errand::Quieten);
        let request = RaceRequest {
            count: CountRequest {
                question: self.question.clone(),
                options: workspace.options.count,
            },
            crew: workspace.options.watched().crew,
        };
        let settling = workspace.runs.prepare(request.start(&RunOptions::default())?);
        *self = Self { settling: Some(settling), ..Self::new(workspace) };
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        if self.entrants.is_empty() {
            return draw::invite(canvas, area, self.settling.is_some());
        }
        let watches: Vec<_> = self.entrants.iter().map(Run::watch).collect();
        draw::draw(canvas, area, &Standings::new(&watches), self.question.board.rows());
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

    fn export_name(&self) -> &'static str {
        "race.csv"
    }

    fn export(&self, _: Format, _: &Workspace) -> Option<String> {
        let watches: Vec<_> = self.entrants.iter().map(Run::watch).collect();
        Standings::new(&watches).csv()
    }
}
