//! The Trace view: one search on the board, step by step.

mod draw;
mod player;

use std::time::Duration;

use player::{Play, Player};
use ratatui::layout::Rect;

use crate::{
    Error,
    board::Puzzle,
    engine::{Direction, Engine, Tracer},
    format::Format,
    problem::Question,
    rule::Rules,
    tui::{
        keys::{Binding, Group, common},
        settings::Setting,
        view::{EAGER, FRAME, View},
        widgets::Canvas,
        workspace::Workspace,
    },
};

/// Above this many steps a second, a frame's slice of time is not enough.
const BRISK: f64 = 1e4;

#[derive(Clone, Copy)]
pub(super) enum TraceAction {
    Toggle(Play),
    Step(Direction),
    Speed(isize),
    Restart,
}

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

pub(super) struct TraceView {
    subject: Subject,
    /// Made when it is first needed.
    tracer: Option<Tracer>,
    player: Player,
}

impl TraceView {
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
}

impl View for TraceView {
    type Action = TraceAction;

    fn name(&self) -> &'static str {
        "Trace"
    }

    fn bindings(&self) -> Vec<Binding<TraceAction>> {
        let run = |label, help| Binding::new(Group::Run, label, help);
        let mut bindings = vec![
            common::cursor(),
            common::pawn(),
            Binding::enter("play or stop", "play", TraceAction::Toggle(Play::Forward)),
            run("n/p", "one step on, back")
                .hint("step")
                .key('n', TraceAction::Step(Direction::Forward))
                .key('p', TraceAction::Step(Direction::Backward)),
            run("[/]", "slower, faster").hint("speed").dial(TraceAction::Speed),
            run("N", "run to next solution")
                .hint("solution")
                .key('N', TraceAction::Toggle(Play::ToSolution)),
            run("b", "play backwards").hint("back").key('b', TraceAction::Toggle(Play::Backward)),
            run("g", "start again").key('g', TraceAction::Restart),
        ];
        bindings.extend(common::navigation());
        bindings.extend([
            common::hole(),
            common::fixed_queen(),
            common::resize(),
            common::typed_size(),
            common::typed_queens(),
            common::undo(),
            common::clear(),
            common::scatter(),
            common::mirror(),
            common::cancel(),
            common::engine(Setting::Engine),
        ]);
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: TraceAction, workspace: &mut Workspace) -> Result<(), Error> {
        self.prepare(workspace);
        match action {
            TraceAction::Toggle(play) => self.player.toggle(play),
            TraceAction::Step(direction) => {
                self.stop();
                if let Some(tracer) = &mut self.tracer {
                    self.player.step(tracer, direction);
                }
            }
            TraceAction::Speed(by) => self.player.change_speed(by),
            TraceAction::Restart => self.restart(),
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        self.prepare(workspace);
        if let Some(tracer) = &self.tracer {
            draw::draw(canvas, area, tracer, &self.player, &workspace.editor);
        }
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

    fn patience(&self) -> Option<Duration> {
        let between_frames = if self.player.speed() > BRISK { EAGER } else { FRAME };
        (self.player.play != Play::Stopped).then_some(between_frames)
    }

    fn stop(&mut self) {
        self.player.play = Play::Stopped;
    }

    fn hide(&mut self) {
        self.stop();
    }

    fn export(&self, format: Format, workspace: &Workspace) -> Option<String> {
        let queens = self.tracer.as_ref().map(|tracer| &tracer.queens[..]);
        Some(workspace.editor.write_with(queens.unwrap_or_default(), format))
    }
}
