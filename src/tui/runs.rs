//! Starting, following and stopping the runs of each view.

use std::time::Duration;

use super::{
    app::{App, View},
    state::{Phase, Play, TimelineView},
};
use crate::{
    Error,
    engine::Engine,
    lab::Experiment,
    problem::peace::PeaceRequest,
    problem::{RunOptions, count::CountOptions},
};

impl App {
    pub fn start(&mut self) -> Result<(), Error> {
        let (tuning, setup) = (self.preferences.tuning, self.preferences.setup.clone());
        match if self.view == View::Timeline { self.latest } else { self.view } {
            View::Trace => {
                self.trace.toggle(Play::Forward);
                Ok(())
            }
            View::Lab => {
                self.clear_the_cores(self.latest);
                self.solve.stop_background();
                self.lab.start(Experiment::along(
                    self.lab.axis,
                    self.solve.question.clone(),
                    tuning,
                    setup.crew,
                    self.preferences.repeats,
                ))
            }
            View::Peace => self.start_peace(false),
            View::Separate => {
                self.clear_the_cores(View::Separate);
                self.separate.start(tuning, &setup)
            }
            View::Solve | View::Timeline => self.start_solve(tuning, &setup),
        }
    }

    /// Only one watched run has the cores at a time, so that its figures mean something.
    fn clear_the_cores(&mut self, next: View) {
        self.running().for_each(|run| run.control().cancel());
        // The old run holds the checkpoint's lock until it has saved.
        while self.preferences.setup.checkpoint.is_some() && self.running().next().is_some() {
            std::thread::sleep(Duration::from_millis(1));
            self.tick();
        }
        (self.latest, self.timeline) = (next, TimelineView::WHOLE);
    }

    pub fn start_solve(&mut self, tuning: CountOptions, setup: &RunOptions) -> Result<(), Error> {
        self.clear_the_cores(View::Solve);
        self.solve.start(tuning, setup)
    }

    pub fn start_peace(&mut self, all: bool) -> Result<(), Error> {
        self.clear_the_cores(View::Peace);
        let preferences = &self.preferences;
        let (engine, rules, time_limit) =
            (preferences.peace_engine, preferences.tuning.rules, preferences.time_limit);
        self.peace.start(
            &PeaceRequest {
                board: self.peace.board.clone(),
                engine,
                rules,
                all,
                time_limit,
                standing: Default::default(),
            },
            &preferences.setup,
        )
    }

    pub fn cancel(&mut self) {
        let busy = self.running().next().is_some()
            || self.solve.is_searching()
            || self.solve.heating.is_some();
        if !busy && self.autoplay.is_none() && self.view == View::Solve {
            // With nothing to stop, put the solution and the heat map away.
            (self.solve.browser, self.show_heat) = (Default::default(), false);
            self.solve.found.take_if(|found| found.is_some());
        }
        self.running().for_each(|run| run.control().cancel());
        self.solve.stop_background();
        self.separate.browser.stop();
        (self.autoplay, self.trace.play) = (None, Play::Stopped);
    }

    pub fn follow(&mut self) -> Result<(), Error> {
        let run = self
            .run_of(View::Solve)
            .filter(|run| run.phase() == Phase::Running)
            .map(|run| run.monitor().snapshot());
        let run = run.filter(|run| run.method.engine.parse().is_ok_and(Engine::is_search));
        let workers = run
            .ok_or_else(|| {
                Error::new("only a running search has positions to show: press w to start one")
            })?
            .workers
            .len();
        self.solve.following = Some(self.solve.following.map_or(0, |worker| worker + 1))
            .filter(|&worker| worker < workers);
        Ok(())
    }
}
