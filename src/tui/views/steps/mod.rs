//! The Steps view: one search on the board, step by step.

mod draw;
mod player;

use std::time::Duration;

use player::{Play, Player};
use ratatui::layout::Rect;

use crate::{
    board::Puzzle,
    engine::{Direction, Engine, Tracer},
    problem::Question,
    rule::Rules,
    tui::{
        actions::{Action, StepsAction},
        export::FileEnding,
        view::{EAGER, FRAME, View},
        widgets::{Canvas, Hint},
        workspace::Workspace,
    },
};

/// Above this many steps a second, a frame's slice of time is not enough.
const BRISK: f64 = 1e4;

/// All that decides a trace.
#[derive(PartialEq)]
struct Subject {
    question: Question,
    engine: Engine,
    rules: Rules,
}

impl Subject {
    fn of(workspace: &Workspace) -> Self {
        let options = workspace.options.count;
        Self { question: workspace.question(), engine: options.engine, rules: options.rules }
    }
}

pub(in crate::tui) struct StepsView {
    subject: Subject,
    /// Made when it is first needed.
    tracer: Option<Tracer>,
    player: Player,
}

impl StepsView {
    pub fn new(workspace: &Workspace) -> Self {
        Self { subject: Subject::of(workspace), tracer: None, player: Player::default() }
    }

    fn prepare(&mut self, workspace: &Workspace) {
        if self.tracer.is_none() {
            let question = workspace.settled_question();
            let puzzle = Puzzle::new(&question.board, question.usual_queens()).ok();
            self.tracer =
                puzzle.map(|puzzle| Tracer::new(puzzle, self.subject.engine, self.subject.rules));
        }
    }

    fn restart(&mut self) {
        self.tracer = None;
        self.stop();
    }

    pub fn act(&mut self, action: StepsAction, workspace: &Workspace) {
        self.prepare(workspace);
        match action {
            StepsAction::Play => self.player.toggle(Play::Forward),
            StepsAction::PlayBackward => self.player.toggle(Play::Backward),
            StepsAction::PlayToSolution => self.player.toggle(Play::ToSolution),
            StepsAction::Step(direction) => {
                self.stop();
                if let Some(tracer) = &mut self.tracer {
                    self.player.step(tracer, direction);
                }
            }
            StepsAction::Speed(by) => self.player.change_speed(by),
            StepsAction::Restart => self.restart(),
        }
    }
}

impl View for StepsView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        self.prepare(workspace);
        if let Some(tracer) = &self.tracer {
            draw::draw(canvas, area, tracer, &self.player, workspace);
        } else {
            canvas.invitation(area, "Steps", "Fixed queens attack each other, so there is no search to show. Mend the board in section 1.", &[]);
        }
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let steps = Action::Steps;
        let [next, previous] =
            [Direction::Forward, Direction::Backward].map(|way| steps(StepsAction::Step(way)));
        vec![
            Hint::of(
                steps(StepsAction::Play),
                if self.is_worth_stopping() { "stop" } else { "play" },
            ),
            Hint::pair(next, previous, "step"),
            Hint::pair(
                steps(StepsAction::Speed(-1)),
                steps(StepsAction::Speed(1)),
                "slower, faster",
            ),
            Hint::of(steps(StepsAction::PlayToSolution), "to a solution"),
        ]
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        let subject = Subject::of(workspace);
        if subject != self.subject {
            self.subject = subject;
            self.restart();
        }
    }

    fn tick(&mut self, _: &mut Workspace) {
        if let Some(tracer) = &mut self.tracer {
            self.player.catch_up(tracer);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        let between_frames = if self.player.speed() > BRISK { EAGER } else { FRAME };
        (self.player.play != Play::Stopped).then_some(between_frames)
    }

    fn is_worth_stopping(&self) -> bool {
        self.player.play != Play::Stopped
    }

    fn stop(&mut self) {
        self.player.play = Play::Stopped;
    }

    fn hide(&mut self) {
        self.stop();
    }

    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        let queens = self.tracer.as_ref().map(|tracer| &tracer.queens[..]);
        Some(workspace.editor.write_with(queens.unwrap_or_default(), ending.board_format()))
    }
}
