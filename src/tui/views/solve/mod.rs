//! The Solve view: everything that is known about one question. An edit replaces it whole, so a
//! result can never outlive its board.

mod answer;
mod draw;
mod layout;
mod live;
mod maps;
mod most;
mod result;
mod solutions;
mod solving;
mod welcome;

use std::time::Duration;

use answer::Answer;
use live::LiveCount;
use maps::Maps;
use ratatui::layout::Rect;
use solutions::Solutions;
use solving::Solving;

use crate::{
    Count, Error,
    board::{Piece, Place, Square},
    engine::Engine,
    problem::{
        Question, RunOptions,
        count::{CountOptions, CountRequest},
    },
    tui::{
        actions::{Action, EditAction, RaceAction, SolveAction},
        browser::{Autoplay, Browse, Jump},
        export::{Exportable, FileEnding},
        run::WatchedRun,
        sections::ViewId,
        view::{FRAME, View},
        widgets::{Canvas, Hint, Spot},
        workspace::{Request, Workspace},
    },
};

pub(in crate::tui) struct SolveView {
    pub question: Question,
    answer: Option<Answer>,
    live: LiveCount,
    solving: Solving,
    /// Whether the person has turned from the run to its solutions.
    is_browsing: bool,
    /// The worker that the person has chosen to see on the board.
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
            solving: Solving::default(),
            is_browsing: false,
            following: None,
            solutions: Solutions::new(workspace),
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

    fn start(
        &mut self,
        options: CountOptions,
        run: RunOptions,
        workspace: &mut Workspace,
    ) -> Result<(), Error> {
        let count = CountRequest { question: self.question.clone(), options };
        self.solving.start(count, run, workspace)?;
        self.is_browsing = false;
        self.following = None;
        self.maps.stop();
        if !self.has_none() {
            self.solutions.preview();
        }
        Ok(())
    }

    fn start_search(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        let options = workspace.options.count;
        // The scalar search is slow enough to watch on the boards that `auto` answers at once.
        let engine = if options.engine.is_search() { options.engine } else { Engine::Bitmask };
        // A checkpoint would resume with the engine that it began with.
        let run = RunOptions { checkpoint: None, ..workspace.options.watched() };
        self.start(CountOptions { engine, ..options }, run, workspace)
    }

    /// The worker of a running solve whose position is on the board: the chosen one, or else the
    /// first that is busy. There is none while the board shows solutions or a map.
    fn followed(&self, watch: &WatchedRun) -> Option<usize> {
        let first_busy = watch.snapshot().workers.iter().position(|worker| worker.place.is_some());
        let is_board_free = !self.is_browsing && !self.maps.is_shown();
        is_board_free.then(|| self.following.or(first_busy).unwrap_or(0))
    }

    /// Puts `worker`'s position on the board. After the last worker comes the first.
    fn follow(&mut self, worker: usize) -> Result<(), Error> {
        if !self.solving.is_running() {
            return Err(Error::new("only a running solve has positions to show: enter starts one"));
        }
        let workers = self.solving.watch().map_or(1, |watch| watch.snapshot().workers.len());
        self.following = Some(worker % workers);
        self.is_browsing = false;
        self.maps.hide();
        Ok(())
    }

    /// The board is wanted for solutions.
    fn turn_to_solutions(&mut self) {
        self.maps.hide();
        self.following = None;
        self.is_browsing = true;
    }

    fn jump(&mut self, jump: Jump) -> Result<(), Error> {
        if self.has_none() {
            return Err(Error::new("there are no solutions to step through"));
        }
        self.turn_to_solutions();
        self.solutions.jump(jump, self.length())
    }

    fn take_counts(&mut self, workspace: &mut Workspace) {
        let is_wanted = self.answer.is_none() && !self.solving.needs_the_cores();
        if !is_wanted {
            self.live.stop_counting();
        }
        let live = self.live.tick(is_wanted, workspace);
        let watched = self.solving.tick(workspace);
        let Some(sums) = watched.or(live) else { return };
        if !matches!(self.question.place, Place::Exactly(_)) {
            workspace.most_queens = Some(sums.most_queens());
        }
        self.answer = Some(Answer::new(&self.question, &sums));
    }

    pub fn act(&mut self, action: SolveAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            SolveAction::Start => {
                let started =
                    self.start(workspace.options.count, workspace.options.watched(), workspace);
                started.map_err(|error| workspace.options.with_advice(error))
            }
            SolveAction::StartSearch => self.start_search(workspace),
            SolveAction::NextWorker => {
                let followed = self.solving.watch().and_then(|watch| self.followed(&watch));
                self.follow(followed.map_or(0, |worker| worker + 1))
            }
            SolveAction::Find => {
                self.turn_to_solutions();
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
}

impl View for SolveView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        draw::draw(canvas, area, self, workspace);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let solve = Action::Solve;
        let stepping =
            super::stepping_hint(|way| Action::Solve(SolveAction::Browse(way)), "solutions");
        let pawn = Hint::of(Action::Edit(EditAction::Toggle(Piece::Pawn)), "pawn");
        let start = Hint::of(solve(SolveAction::Start), "solve");
        if self.solving.is_running() {
            return vec![Hint::of(solve(SolveAction::NextWorker), "next worker"), stepping];
        }
        let first = match self.solving.watch().is_some() || self.solution().is_some() {
            true => [stepping, pawn, start],
            false => [Hint::plain("arrows", "move"), pawn, start],
        };
        let [grow, shrink] = [1, -1].map(|by| Action::Edit(EditAction::Resize(by)));
        let more = [
            Hint::pair(grow, shrink, "size"),
            Hint::of(Action::Race(RaceAction::Start), "race"),
            Hint::of(Action::Open, "open"),
            Hint::of(Action::Edit(EditAction::Undo), "undo"),
            Hint::of(Action::Settings, "settings"),
            Hint::of(Action::Export, "export"),
        ];
        [&first[..], &more].concat()
    }

    fn choose(&mut self, spot: Spot, workspace: &mut Workspace) -> Result<(), Error> {
        match spot {
            Spot::Worker(worker) => self.follow(worker)?,
            Spot::Cell(_) => workspace.requests.push(Request::Choose(ViewId::Tree, spot)),
            Spot::Moment { .. } | Spot::Square(_) => {}
        }
        Ok(())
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
        self.live.forget_sample_below(self.solutions.most_placed());
    }

    fn next_tick(&self) -> Option<Duration> {
        let is_busy = self.live.is_busy() || self.solutions.is_searching() || self.maps.is_busy();
        is_busy.then_some(FRAME).or(self.autoplay.next_tick())
    }

    fn is_worth_stopping(&self) -> bool {
        self.solutions.is_slow() || self.autoplay.is_on()
    }

    fn stop(&mut self) {
        self.live.stop_counting();
        self.solutions.stop();
        self.maps.stop();
        self.autoplay.stop();
    }

    fn dismiss(&mut self) -> bool {
        let was_covered = self.solution().is_some() || self.maps.is_shown();
        // What is still being worked out stays as far as it has come, until the next Esc.
        if !self.solutions.is_searching() && !self.maps.is_busy() {
            self.solutions.put_away();
            self.maps.hide();
        }
        self.stop();
        was_covered
    }

    fn hide(&mut self) {
        self.autoplay.stop();
    }

    fn go_to(&mut self, number: Count, _: &mut Workspace) -> Result<(), Error> {
        self.turn_to_solutions();
        self.solutions.go_to(number, self.length())
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        Some(self.maps.exportable().unwrap_or(Exportable::BOARD))
    }

    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        if self.maps.is_shown() {
            return self.maps.export(ending, &self.question.board);
        }
        Some(
            workspace.editor.write_with(self.solution().unwrap_or_default(), ending.board_format()),
        )
    }

    fn summary(&self) -> Vec<String> {
        self.verdict().or(self.solutions.summary()).into_iter().collect()
    }
}
