//! The Solve view: everything that is known about one question. An edit replaces it whole, so a
//! result can never outlive its board.

mod answer;
mod draw;
mod keys;
mod live;
mod maps;
mod result;
mod solutions;

use std::time::Duration;

use answer::Answer;
use keys::SolveAction;
use live::LiveCount;
use maps::Maps;
use ratatui::layout::Rect;
use solutions::Solutions;

use crate::{
    Count, Error,
    board::{Place, Square},
    engine::Engine,
    format::Format,
    problem::{
        Problem, Question, RunOptions,
        count::{CountOptions, CountRequest, Sums},
    },
    tui::{
        browser::{Autoplay, Browse, Jump},
        keys::Binding,
        run::Run,
        view::{FRAME, View},
        widgets::Canvas,
        workspace::Workspace,
    },
};

pub(super) const NAME: &str = "Solve";

pub(in crate::tui) struct SolveView {
    pub question: Question,
    answer: Option<Answer>,
    live: LiveCount,
    /// The count that the person started.
    run: Option<Run<Sums>>,
    /// The worker whose position is shown.
    following: Option<usize>,
    solutions: Solutions,
    maps: Maps,
    autoplay: Autoplay,
}

impl SolveView {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            question: workspace.question(),
            answer: None,
            live: LiveCount::new(workspace),
            run: None,
            following: None,
            solutions: Solutions::default(),
            maps: Maps::default(),
            autoplay: Autoplay::default(),
        }
    }

    /// The queens to show, without the fixed ones.
    pub fn solution(&self) -> Option<&[Square]> {
        self.solutions.shown()
    }

    /// How many solutions there are to step through, if that is known.
    fn length(&self) -> Option<Count> {
        self.answer.as_ref()?.listed()
    }

    fn has_none(&self) -> bool {
        self.answer.as_ref().is_some_and(Answer::is_none) || self.solutions.is_empty()
    }

    /// The result in a few words.
    fn verdict(&self) -> Option<String> {
        if self.has_none() {
            Some("No solutions".to_owned())
        } else {
            self.answer.as_ref().map(Answer::verdict)
        }
    }

    fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_running)
    }

    fn start(
        &mut self,
        options: CountOptions,
        run: &RunOptions,
        workspace: &mut Workspace,
    ) -> Result<(), Error> {
        let request = CountRequest { question: self.question.clone(), options };
        workspace.runs.clear_the_cores();
        request.validate()?;
        self.run = None;
        self.live.stop_counting();
        self.run = Some(workspace.runs.feature(NAME, request.start(run)?));
        if !self.has_none() {
            self.solutions.preview();
        }
        Ok(())
    }

    fn watch(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        let options = workspace.options.count;
        // The scalar search is slow enough to watch on the boards that `auto` answers at once.
        let engine = if options.engine.is_search() { options.engine } else { Engine::Bitmask };
        // A checkpoint would resume with the engine that it began with.
        let run = RunOptions { checkpoint: None, ..workspace.options.watched() };
        self.start(CountOptions { engine, ..options }, &run, workspace)
    }

    fn follow_next_worker(&mut self) -> Result<(), Error> {
        let watch = self.run.as_ref().map(Run::watch).filter(|watch| {
            watch.is_running()
                && watch.snapshot().method.engine.parse().is_ok_and(Engine::is_search)
        });
        let watch = watch.ok_or_else(|| {
            Error::new("only a running search has positions to show: press w to start one")
        })?;
        let next = self.following.map_or(0, |worker| worker + 1);
        self.following = (next < watch.snapshot().workers.len()).then_some(next);
        Ok(())
    }

    fn jump(&mut self, jump: Jump) -> Result<(), Error> {
        if self.has_none() {
            return Err(Error::new("there are no solutions to step through"));
        }
        self.maps.hide();
        self.following = None;
        self.solutions.jump(jump, self.length())
    }

    fn take_counts(&mut self, workspace: &mut Workspace) {
        let is_wanted = self.answer.is_none() && !self.is_running();
        let live = self.live.tick(is_wanted, workspace);
        let is_live = live.is_some();
        let watched = self.run.as_mut().and_then(|run| run.poll(&mut workspace.notice));
        let Some(sums) = watched.or(live) else { return };
        if !matches!(self.question.place, Place::Exactly(_)) {
            workspace.most_queens = Some(sums.most_queens());
        }
        self.answer = Some(Answer::new(&self.question, &sums));
        if is_live {
            self.maps.follow_quick_count(workspace);
        }
    }
}

impl View for SolveView {
    type Action = SolveAction;

    fn name(&self) -> &'static str {
        NAME
    }

    fn bindings(&self) -> Vec<Binding<SolveAction>> {
        keys::bindings()
    }

    fn act(&mut self, action: SolveAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            SolveAction::Start => {
                let started =
                    self.start(workspace.options.count, &workspace.options.watched(), workspace);
                started.map_err(|error| workspace.options.with_advice(error))
            }
            SolveAction::Watch => self.watch(workspace),
            SolveAction::Follow => self.follow_next_worker(),
            SolveAction::Find => {
                self.maps.hide();
                self.solutions.find_any(workspace)
            }
            SolveAction::Map(kind) => self.maps.toggle(kind, workspace),
            SolveAction::Browse(Browse::Jump(jump)) => {
                self.autoplay.stop();
                self.jump(jump)
            }
            SolveAction::Browse(Browse::Autoplay) => {
                self.autoplay.toggle();
                Ok(())
            }
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        draw::draw(canvas, area, self, workspace);
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        if workspace.question() != self.question {
            workspace.most_queens = None;
            *self = Self { maps: self.maps.for_another_board(), ..Self::new(workspace) };
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        if self.autoplay.is_due(&workspace.notice) && !self.solutions.is_searching() {
            workspace.notice.accept(self.jump(Jump::Next));
        }
        self.take_counts(workspace);
        self.maps.tick(workspace);
        if self.has_none() {
            self.solutions.stop();
        }
        self.solutions.tick(workspace);
    }

    fn patience(&self) -> Option<Duration> {
        let is_busy = self.live.is_busy() || self.solutions.is_searching() || self.maps.is_busy();
        is_busy.then_some(FRAME).or(self.autoplay.patience())
    }

    fn is_worth_cancelling(&self) -> bool {
        self.solutions.is_slow()
    }

    fn stop(&mut self) {
        self.live.stop_counting();
        self.solutions.stop();
        self.maps.stop();
        self.autoplay.stop();
    }

    /// With nothing to stop, puts the solution and the map away.
    fn dismiss(&mut self) {
        if !self.solutions.is_searching() && !self.maps.is_busy() && !self.autoplay.is_on() {
            self.solutions.put_away();
            self.maps.hide();
        }
    }

    fn hide(&mut self) {
        self.autoplay.stop();
    }

    fn go_to(&mut self, number: Count, _: &mut Workspace) -> Result<(), Error> {
        self.maps.hide();
        self.solutions.go_to(number, self.length())
    }

    fn export_name(&self) -> &'static str {
        self.maps.export_name().unwrap_or("board.svg")
    }

    fn export(&self, format: Format, workspace: &Workspace) -> Option<String> {
        let map = self.maps.svg(&self.question.board).filter(|_| format == Format::Svg);
        map.or_else(|| {
            Some(workspace.editor.write_with(self.solution().unwrap_or_default(), format))
        })
    }

    fn summary(&self) -> Vec<String> {
        self.verdict().into_iter().collect()
    }
}
