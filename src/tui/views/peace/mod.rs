//! The Peace view: a search for armies, and queens placed by hand.

mod draw;
mod hand;
mod history;

use std::{sync::Arc, time::Duration};

use hand::HandPlaced;
use ratatui::layout::Rect;

use crate::{
    Count, Error,
    board::{Board, Piece, Square},
    figures::grouped,
    format::Picture,
    lab::Caption,
    problem::{
        Problem,
        peace::{Armies, BestArmies, PeaceOutcome, PeaceRequest},
    },
    tui::{
        actions::{Action, Army, EditAction, PeaceAction},
        browser::{Autoplay, Browse, Jump},
        export::{Exportable, FileEnding},
        run::Run,
        sections::ViewId,
        view::View,
        widgets::{Canvas, Hint, board},
        workspace::Workspace,
    },
};

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
enum PeaceAim {
    Size,
    EveryBoard,
}

/// Every optimal board, at least one.
struct OptimalBoards {
    boards: Vec<Armies>,
    shown: usize,
}

#[derive(Default)]
pub(in crate::tui) struct PeaceView {
    /// The editor's board as it was last seen.
    edited: Board,
    /// The same without its fixed queens, which have no colour.
    board: Board,
    best_armies: Arc<BestArmies>,
    run: Option<Run<PeaceOutcome>>,
    is_proved: bool,
    optimal: Option<OptimalBoards>,
    by_hand: HandPlaced,
    autoplay: Autoplay,
}

impl PeaceView {
    pub fn new(workspace: &Workspace) -> Self {
        let edited = workspace.editor.board().clone();
        Self { board: edited.without(Piece::Queen), edited, ..Self::default() }
    }

    fn armies(&self) -> Armies {
        let optimal = self.optimal.as_ref().map(|optimal| &optimal.boards[optimal.shown]);
        self.by_hand.armies().or(optimal).cloned().unwrap_or_else(|| self.best_armies.best())
    }

    fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_running)
    }

    /// Puts a queen of one colour on `square`, or takes her off.
    fn toggle(&mut self, square: Square, army: Army) -> Result<(), Error> {
        if let Some(piece) = self.board.get(square) {
            return Err(Error::new(format!("a queen cannot stand on a {piece}")));
        }
        let mut armies = self.armies();
        let (ours, theirs) = match army {
            Army::White => (&mut armies.white, &mut armies.black),
            Army::Black => (&mut armies.black, &mut armies.white),
        };
        theirs.retain(|&queen| queen != square);
        if ours.contains(&square) {
            ours.retain(|&queen| queen != square);
        } else {
            ours.push(square);
        }
        self.by_hand.set(Some(armies));
        Ok(())
    }

    fn start(&mut self, aim: PeaceAim, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.cancel_and_wait();
        // A listing after a proof keeps the proof's history.
        let keeps_proof = aim == PeaceAim::EveryBoard && self.is_proved;
        let best_armies = if keeps_proof { self.best_armies.clone() } else { Arc::default() };
        let options = &workspace.options;
        let request = PeaceRequest {
            board: self.board.clone(),
            engine: options.peace_engine,
            rules: options.count.rules,
            all: aim == PeaceAim::EveryBoard,
            time_limit: options.time_limit,
            best_armies: best_armies.clone(),
        };
        self.run = None;
        let handle = request.start(&options.watched())?;
        let subject = format!("peaceable armies, {}", board::facts(&self.board).join(", "));
        let caption = Caption {
            subject,
            settings: String::new(),
            board: Some(self.board.clone()),
            warning: None,
        };
        self.run = Some(workspace.runs.feature(ViewId::Peace, handle, caption, None));
        self.is_proved = keeps_proof;
        self.best_armies = best_armies;
        self.optimal = None;
        self.by_hand.set(None);
        Ok(())
    }

    fn jump(&mut self, jump: Jump, workspace: &mut Workspace) -> Result<(), Error> {
        let is_running = self.is_running();
        let Some(OptimalBoards { boards, shown }) = &mut self.optimal else {
            if is_running {
                return Err(Error::new(
                    "the optimal boards are known only when the search has ended",
                ));
            }
            return self.start(PeaceAim::EveryBoard, workspace);
        };
        *shown = match jump {
            Jump::Next => (*shown + 1) % boards.len(),
            Jump::Previous => (*shown + boards.len() - 1) % boards.len(),
            Jump::First => 0,
            Jump::Last => boards.len() - 1,
            Jump::Random => fastrand::usize(..boards.len()),
        };
        self.by_hand.set(None);
        Ok(())
    }

    pub fn act(&mut self, action: PeaceAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            PeaceAction::Start => self
                .start(PeaceAim::Size, workspace)
                .map_err(|error| workspace.options.with_advice(error))?,
            PeaceAction::Toggle(army) => self.toggle(workspace.editor.cursor, army)?,
            // The queens placed by hand come first, then the board.
            PeaceAction::Undo => {
                if !self.by_hand.undo() {
                    workspace.editor.undo()?;
                }
            }
            PeaceAction::Redo => {
                if !self.by_hand.redo() {
                    workspace.editor.redo()?;
                }
            }
            PeaceAction::Clear if self.armies() == Armies::default() => workspace.editor.clear()?,
            PeaceAction::Clear => self.by_hand.set(Some(Armies::default())),
            PeaceAction::Browse(Browse::Jump(jump)) => {
                self.autoplay.stop();
                self.jump(jump, workspace)?;
            }
            PeaceAction::Browse(Browse::Autoplay) => self.autoplay.toggle(),
        }
        Ok(())
    }

    /// Whether `action` starts a search, and so ends any other run.
    pub fn would_search(&self, action: PeaceAction) -> bool {
        match action {
            PeaceAction::Start => true,
            PeaceAction::Browse(_) => self.optimal.is_none() && !self.is_running(),
            PeaceAction::Toggle(_) | PeaceAction::Undo | PeaceAction::Redo | PeaceAction::Clear => {
                false
            }
        }
    }
}

impl View for PeaceView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        draw::draw(canvas, area, self, workspace.editor.cursor);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let peace = Action::Peace;
        let [white, black] =
            [Army::White, Army::Black].map(|army| peace(PeaceAction::Toggle(army)));
        let [grow, shrink] = [1, -1].map(|by| Action::Edit(EditAction::Resize(by)));
        let mut hints = vec![
            Hint::of(peace(PeaceAction::Start), "solve"),
            super::stepping_hint(|way| Action::Peace(PeaceAction::Browse(way)), "best boards"),
            Hint::pair(white, black, "put a queen"),
            Hint::pair(grow, shrink, "size"),
        ];
        hints.retain(|_| !self.is_running());
        hints
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        if *workspace.editor.board() != self.edited {
            let fresh = Self::new(workspace);
            *self = Self { by_hand: self.by_hand.carried_to(&fresh.board), ..fresh };
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        if self.autoplay.is_due(&workspace.notice) && workspace.runs.control().is_none() {
            let stepped = self.jump(Jump::Next, workspace);
            workspace.notice.accept(stepped);
        }
        if let Some(outcome) = self.run.as_mut().and_then(|run| run.poll(&mut workspace.notice)) {
            self.is_proved |= outcome.is_proved();
            self.optimal = outcome.boards.map(|boards| OptimalBoards { boards, shown: 0 });
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        self.autoplay.next_tick()
    }

    fn is_worth_stopping(&self) -> bool {
        self.autoplay.is_on()
    }

    fn stop(&mut self) {
        self.autoplay.stop();
    }

    fn hide(&mut self) {
        self.autoplay.stop();
    }

    fn go_to(&mut self, number: Count, _: &mut Workspace) -> Result<(), Error> {
        let optimal = self
            .optimal
            .as_mut()
            .ok_or_else(|| Error::new("press n first, to list the optimal boards"))?;
        let length = optimal.boards.len();
        let number = number.to_u128().filter(|number| (1..=length as u128).contains(number));
        let number = number
            .ok_or_else(|| Error::new(format!("the boards run from 1 to {}", grouped(length))))?;
        optimal.shown = number as usize - 1;
        self.by_hand.set(None);
        Ok(())
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        Some(Exportable { noun: "armies", endings: &[FileEnding::Svg, FileEnding::Txt] })
    }

    fn export(&self, ending: FileEnding, _: &Workspace) -> Option<String> {
        let armies = self.armies();
        Some(if ending == FileEnding::Svg {
            Picture { white: &armies.white, black: &armies.black, ..Picture::of(&self.board) }.svg()
        } else {
            armies.grid(&self.board)
        })
    }

    fn unsaved_part(&self) -> Option<&'static str> {
        (self.armies() != Armies::default()).then_some("the armies")
    }

    fn summary(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let size = self.best_armies.best().size();
        if size > 0 {
            let proof = if self.is_proved { "proved" } else { "unproved" };
            lines.push(format!("peaceable armies of {size}, {proof}"));
        }
        if let Some(armies) = self.by_hand.armies().filter(|armies| **armies != Armies::default()) {
            lines.push("queens placed by hand:".to_owned());
            lines.extend(armies.grid(&self.board).lines().map(str::to_owned));
        }
        lines
    }
}
