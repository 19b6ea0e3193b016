//! The N+k view: the count, and the arrangements one by one.

mod draw;

use std::time::Duration;

use ratatui::layout::Rect;

use super::solve;
use crate::{
    Count, Error,
    board::{Board, Piece, Place},
    engine::Direction,
    figures::counted,
    format::{Document, Format},
    problem::{
        Handle, Problem, RunOptions,
        separate::{SeparateRequest, Separation, WalkRequest, Walker},
    },
    tui::{
        browser::{Autoplay, Browse, Browser, Jump, Listing},
        keys::{Binding, Group, common},
        run::Run,
        view::{FRAME, View},
        widgets::Canvas,
        workspace::{Errand, Workspace},
    },
};

const NAME: &str = "N+k";

#[derive(Clone, Copy)]
pub(super) enum SeparateAction {
    Start,
    Side(isize),
    Pawns(isize),
    Take,
    Browse(Browse),
}

pub(super) struct SeparateView {
    separation: Separation,
    unique: bool,
    run: Option<Run<Count>>,
    count: Option<Count>,
    browser: Browser<Walker>,
    autoplay: Autoplay,
}

impl Listing<Walker> for Separation {
    fn start(
        &self,
        from: Option<Walker>,
        direction: Direction,
        skip: Count,
    ) -> Result<Handle<Walker>, Error> {
        let from = from.unwrap_or_else(|| Walker::new(*self));
        let skip = skip.to_u128().unwrap_or(u128::MAX);
        WalkRequest { from, direction, skip }.start(&RunOptions::default())
    }

    fn is_on_one(walker: &Walker) -> bool {
        walker.board().is_some()
    }
}

impl SeparateView {
    pub fn new(workspace: &Workspace) -> Self {
        Self::of(Separation { side: 8, pawns: 1 }, workspace.options.unique)
    }

    fn of(separation: Separation, unique: bool) -> Self {
        Self {
            separation,
            unique,
            run: None,
            count: None,
            browser: Browser::default(),
            autoplay: Autoplay::default(),
        }
    }

    /// How many arrangements there are to step through, if that is known.
    fn length(&self) -> Option<Count> {
        self.count.clone().filter(|_| !self.unique)
    }

    fn has_none(&self) -> bool {
        self.browser.is_empty() || self.count.as_ref().is_some_and(Count::is_zero)
    }

    fn arrangement(&self) -> Option<Board> {
        self.browser.shown()?.board()
    }

    fn start(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.clear_the_cores();
        let options = &workspace.options;
        let request = SeparateRequest {
            separation: self.separation,
            unique: self.unique,
            rules: options.count.rules,
            memory: options.count.memory,
        };
        self.run = None;
        self.run = Some(workspace.runs.feature(NAME, request.start(&options.watched())?));
        if self.browser.shown().is_none() {
            self.browser.go_to_first();
        }
        Ok(())
    }

    fn jump(&mut self, jump: Jump) -> Result<(), Error> {
        if self.has_none() {
            return Err(Error::new("there are no solutions to step through"));
        }
        self.browser.jump(jump, self.length())
    }

    fn take_into_the_editor(&self, workspace: &mut Workspace) -> Result<(), Error> {
        let whole = self
            .arrangement()
            .ok_or_else(|| Error::new("press n first, to show an arrangement"))?;
        let mut document = Document::from(whole.without(Piece::Queen));
        document.place = Some(Place::Exactly(whole.pieces(Piece::Queen).count()));
        workspace.open(document, None)?;
        workspace.editor.replace_board(whole)?;
        workspace.errands.push(Errand::Show(solve::NAME));
        workspace.notice.say("taken into the editor; u frees the queens and keeps the pawns");
        Ok(())
    }
}

impl View for SeparateView {
    type Action = SeparateAction;

    fn name(&self) -> &'static str {
        NAME
    }

    fn bindings(&self) -> Vec<Binding<SeparateAction>> {
        let mut bindings = vec![
            Binding::enter("solve", "solve", SeparateAction::Start),
            common::step(SeparateAction::Browse),
            Binding::new(Group::Board, "+/-", "larger, smaller N")
                .hint("N")
                .key('+', SeparateAction::Side(1))
                .key('=', SeparateAction::Side(1))
                .key('-', SeparateAction::Side(-1)),
            Binding::new(Group::Board, "[/]", "fewer, more pawns")
                .hint("k")
                .dial(SeparateAction::Pawns),
            Binding::new(Group::Solutions, "y", "take into the editor")
                .hint("edit")
                .key('y', SeparateAction::Take),
        ];
        bindings.extend(common::pace());
        bindings.extend(common::navigation());
        bindings.extend([
            common::undo(),
            common::cancel(),
            common::pause(),
            common::scheduler(),
            common::threads(),
        ]);
        bindings.extend(common::jumps(SeparateAction::Browse));
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: SeparateAction, workspace: &mut Workspace) -> Result<(), Error> {
        let Separation { side, pawns } = self.separation;
        match action {
            SeparateAction::Start => {
                self.start(workspace).map_err(|error| workspace.options.with_advice(error))?
            }
            SeparateAction::Side(by) => {
                *self =
                    Self::of(Separation::new(side.saturating_add_signed(by), pawns)?, self.unique)
            }
            SeparateAction::Pawns(by) => {
                *self =
                    Self::of(Separation::new(side, pawns.saturating_add_signed(by))?, self.unique)
            }
            SeparateAction::Take => self.take_into_the_editor(workspace)?,
            SeparateAction::Browse(Browse::Jump(jump)) => {
                self.autoplay.stop();
                self.jump(jump)?;
            }
            SeparateAction::Browse(Browse::Autoplay) => self.autoplay.toggle(),
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        draw::draw(canvas, area, self);
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        if self.unique != workspace.options.unique {
            *self = Self::of(self.separation, workspace.options.unique);
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        let notice = &mut workspace.notice;
        if self.autoplay.is_due(notice) && !self.browser.is_busy() {
            notice.accept(self.jump(Jump::Next));
        }
        if let Some(count) = self.run.as_mut().and_then(|run| run.poll(notice)) {
            self.count = Some(count);
        }
        if self.has_none() {
            self.browser.stop();
        }
        self.browser.receive::<Separation>(notice);
        notice.accept(self.browser.start_next(&self.separation));
    }

    fn patience(&self) -> Option<Duration> {
        self.browser.is_busy().then_some(FRAME).or(self.autoplay.patience())
    }

    fn stop(&mut self) {
        self.browser.stop();
        self.autoplay.stop();
    }

    fn hide(&mut self) {
        self.autoplay.stop();
    }

    fn go_to(&mut self, number: Count, _: &mut Workspace) -> Result<(), Error> {
        self.browser.go_to(number, self.length())
    }

    fn facts(&self, _: &Workspace) -> Vec<String> {
        let Separation { side, pawns } = self.separation;
        vec![format!("{side}×{side}"), counted(pawns, "pawn"), counted(side + pawns, "queen")]
    }

    fn export(&self, format: Format, _: &Workspace) -> Option<String> {
        Some(Document::from(self.arrangement()?).write(format))
    }
}
