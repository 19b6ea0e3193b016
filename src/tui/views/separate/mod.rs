//! The N+k view: the count, and the arrangements one by one.

mod draw;
mod gallery;

use std::time::Duration;

use gallery::FirstBoards;
use ratatui::layout::Rect;

use crate::{
    Count, Error,
    board::{Board, Piece, Place},
    engine::Direction,
    figures::counted,
    format::Document,
    lab::Caption,
    problem::{
        Handle, Problem, RunOptions,
        separate::{ArrangementCursor, ArrangementStepRequest, SeparateRequest, Separation},
    },
    tui::{
        actions::{Action, SeparateAction},
        browser::{Autoplay, Browse, Browser, Jump, Listing},
        export::{Exportable, FileEnding},
        run::Run,
        sections::ViewId,
        view::{FRAME, View},
        widgets::{Canvas, Hint},
        workspace::{Request, Workspace},
    },
};

pub(in crate::tui) struct SeparateView {
    separation: Separation,
    unique: bool,
    run: Option<Run<Count>>,
    count: Option<Count>,
    browser: Browser<ArrangementCursor>,
    first: FirstBoards,
    autoplay: Autoplay,
}

impl Listing<ArrangementCursor> for Separation {
    fn start(
        &self,
        from: Option<ArrangementCursor>,
        direction: Direction,
        skip: Count,
    ) -> Result<Handle<ArrangementCursor>, Error> {
        let from = from.unwrap_or_else(|| ArrangementCursor::new(*self));
        let skip = skip.to_u128().unwrap_or(u128::MAX);
        ArrangementStepRequest { from, direction, skip }.start(&RunOptions::default())
    }

    fn is_on_one(cursor: &ArrangementCursor) -> bool {
        cursor.board().is_some()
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
            first: FirstBoards::default(),
            autoplay: Autoplay::default(),
        }
    }

    /// Starts to look for the boards that the view lacks.
    fn show_boards(&mut self) {
        if self.browser.shown().is_none() && !self.has_none() {
            self.browser.go_to_first();
        }
        if self.first.boards.is_empty() {
            self.first = FirstBoards::start(&self.separation);
        }
    }

    fn change_to(&mut self, separation: Separation) {
        *self = Self::of(separation, self.unique);
        self.show_boards();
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
        workspace.runs.cancel_and_wait();
        let options = &workspace.options;
        let request = SeparateRequest {
            separation: self.separation,
            unique: self.unique,
            rules: options.count.rules,
            memory: options.count.memory,
        };
        self.run = None;
        let handle = request.start(&options.watched())?;
        let Separation { side, pawns } = self.separation;
        let subject = format!(
            "{} and {} on {side}×{side}",
            counted(side + pawns, "queen"),
            counted(pawns, "pawn")
        );
        let caption = Caption { subject, settings: String::new(), board: None, warning: None };
        self.run = Some(workspace.runs.feature(ViewId::Separate, handle, caption, None));
        self.show_boards();
        Ok(())
    }

    fn jump(&mut self, jump: Jump) -> Result<(), Error> {
        if self.has_none() {
            return Err(Error::new("there are no solutions to step through"));
        }
        self.browser.jump(jump, self.length())
    }

    fn take_into_the_editor(&self, workspace: &mut Workspace) -> Result<(), Error> {
        let whole =
            self.arrangement().ok_or_else(|| Error::new("press n first, to show a board"))?;
        let mut document = Document::from(whole.without(Piece::Queen));
        document.place = Some(Place::Exactly(whole.pieces(Piece::Queen).count()));
        workspace.open(document, None)?;
        workspace.editor.replace_board(whole)?;
        workspace.requests.push(Request::Perform(Action::Show(ViewId::Solve)));
        workspace.notice.say("taken into the editor; u frees the queens and keeps the pawns");
        Ok(())
    }

    pub fn act(&mut self, action: SeparateAction, workspace: &mut Workspace) -> Result<(), Error> {
        let Separation { side, pawns } = self.separation;
        match action {
            SeparateAction::Start => {
                self.start(workspace).map_err(|error| workspace.options.with_advice(error))?
            }
            SeparateAction::Side(by) => {
                self.change_to(Separation::new(side.saturating_add_signed(by), pawns)?)
            }
            SeparateAction::Pawns(by) => {
                self.change_to(Separation::new(side, pawns.saturating_add_signed(by))?)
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
}

impl View for SeparateView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        draw::draw(canvas, area, self);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let separate = Action::Separate;
        let mut hints = vec![
            Hint::of(separate(SeparateAction::Start), "count"),
            super::stepping_hint(|way| Action::Separate(SeparateAction::Browse(way)), "boards"),
            Hint::pair(separate(SeparateAction::Side(1)), separate(SeparateAction::Side(-1)), "N"),
            Hint::pair(
                separate(SeparateAction::Pawns(-1)),
                separate(SeparateAction::Pawns(1)),
                "k",
            ),
            Hint::of(separate(SeparateAction::Take), "copy to the editor"),
        ];
        hints.retain(|_| !self.run.as_ref().is_some_and(Run::is_running));
        hints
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
            self.first.stop();
        }
        self.first.tick(&self.separation, notice);
        self.browser.receive::<Separation>(notice);
        notice.accept(self.browser.start_next(&self.separation));
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.browser.is_busy() || self.first.is_busy())
            .then_some(FRAME / 3)
            .or(self.autoplay.next_tick())
    }

    fn is_worth_stopping(&self) -> bool {
        self.browser.is_slow() || self.autoplay.is_on()
    }

    fn stop(&mut self) {
        self.browser.stop();
        self.first.stop();
        self.autoplay.stop();
    }

    fn show(&mut self, _: &mut Workspace) {
        self.show_boards();
    }

    fn hide(&mut self) {
        self.stop();
    }

    fn go_to(&mut self, number: Count, _: &mut Workspace) -> Result<(), Error> {
        self.browser.go_to(number, self.length())
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        self.arrangement().map(|_| Exportable::BOARD)
    }

    fn export(&self, ending: FileEnding, _: &Workspace) -> Option<String> {
        Some(Document::from(self.arrangement()?).write(ending.board_format()))
    }
}
