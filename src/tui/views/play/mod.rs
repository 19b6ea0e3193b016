//! The Play view: solving the edited board by hand.

mod attempt;
mod board;
mod moves;
mod panels;
mod target;

use std::time::Duration;

use attempt::Attempt;
use moves::MoveRecord;
use ratatui::layout::Rect;
use target::QueenTarget;

use crate::{
    Error,
    board::{Attacks, Board, Piece, Square},
    figures::counted,
    format,
    problem::{
        Question,
        analysis::{Advice, AnalysisRequest, PositionAnalysis},
    },
    tui::{
        actions::{Action, PlayAction},
        background::BackgroundRun,
        export::FileEnding,
        view::{FRAME, View},
        widgets::{Canvas, Hint, Spot},
        workspace::Workspace,
    },
};

/// How much the board gives away.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Spoilers {
    /// The squares that are attacked, and those that lead to no solution.
    #[default]
    DeadSquares,
    /// Also the completions through each other square.
    Numbers,
    Nothing,
}

/// How far the board has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PlayState {
    Clashing,
    /// The number of queens to reach is not known yet.
    TargetUnknown,
    Unfinished,
    Solved,
}

pub(in crate::tui) struct PlayView {
    question: Question,
    /// The workspace's count of opened boards, as last seen. A newly opened board starts clean.
    openings: u64,
    /// The length of the editor's history when this puzzle came to the front.
    first_step: usize,
    attempt: Attempt,
    record: MoveRecord,
    target: QueenTarget,
    analysis: Option<PositionAnalysis>,
    /// The work on the analysis.
    study: Option<BackgroundRun<PositionAnalysis>>,
    spoilers: Spoilers,
    /// The square that the latest hint points at.
    hinted: Option<Square>,
    /// Whether a hint was asked for before there was one to give.
    is_hint_due: bool,
    /// It starts no work while another view is shown.
    is_in_front: bool,
}

impl PlayView {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            question: workspace.question(),
            openings: workspace.openings,
            first_step: 0,
            attempt: Attempt::default(),
            record: MoveRecord::default(),
            target: QueenTarget::Unknown,
            analysis: None,
            study: None,
            spoilers: Spoilers::default(),
            hinted: None,
            is_hint_due: false,
            is_in_front: false,
        }
    }

    /// The board with the person's queens on it.
    fn position(&self) -> Board {
        self.question.board.with_queens(self.attempt.queens())
    }

    /// Fixed ones included.
    fn queens_on_board(&self) -> usize {
        self.question.board.pieces(Piece::Queen).count() + self.attempt.queens().len()
    }

    fn state(&self) -> PlayState {
        if Attacks::on(&self.position()).pair_count() > 0 {
            return PlayState::Clashing;
        }
        match self.target.queens() {
            None => PlayState::TargetUnknown,
            Some(queens) if self.queens_on_board() < queens => PlayState::Unfinished,
            Some(_) => PlayState::Solved,
        }
    }

    /// Forgets what was known of the last position, and looks at this one.
    fn moved(&mut self, workspace: &mut Workspace) {
        self.analysis = None;
        self.study = None;
        self.hinted = None;
        self.is_hint_due = false;
        self.look_ahead(workspace);
    }

    /// Starts whatever work the position lacks.
    fn look_ahead(&mut self, workspace: &mut Workspace) {
        if !self.is_in_front {
            return;
        }
        self.target.settle(workspace);
        let is_missing = self.study.is_none() && self.analysis.is_none();
        let Some(queens) =
            self.target.queens().filter(|_| is_missing && self.state() == PlayState::Unfinished)
        else {
            return;
        };
        let request = |updates| AnalysisRequest {
            board: self.question.board.clone(),
            placed: self.attempt.queens().to_vec(),
            queens,
            options: workspace.options.background(),
            updates,
        };
        self.study = workspace.notice.accept(BackgroundRun::start(request));
    }

    fn toggle_queen(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        let square = workspace.editor.cursor;
        let name = square.name(self.question.board.rows());
        match self.question.board.get(square) {
            Some(Piece::Queen) => {
                return Err(Error::new(format!("the queen on {name} is fixed: f frees her")));
            }
            Some(piece) => {
                return Err(Error::new(format!("no queen can stand on the {piece} on {name}")));
            }
            None => {}
        }
        // A record is there to be beaten.
        let is_full =
            matches!(self.target, QueenTarget::Settled(queens) if self.queens_on_board() >= queens);
        if is_full && !self.attempt.queens().contains(&square) {
            return Err(Error::new(
                "all the queens are on the board: lift one first, or ] asks for more",
            ));
        }
        self.attempt.toggle(square);
        self.moved(workspace);
        Ok(())
    }

    /// Points at a square, or makes the move if it has just done so.
    fn hint(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        if let Some(square) = self.hinted {
            workspace.editor.cursor = square;
            return self.toggle_queen(workspace);
        }
        let latest = self.attempt.queens().last().copied();
        match self.state() {
            PlayState::Solved => return Err(Error::new("the board is solved: c clears it")),
            PlayState::Clashing => {
                let attacked: Vec<Square> = Attacks::on(&self.position()).attacked().collect();
                let queen = self.attempt.queens().iter().rfind(|queen| attacked.contains(queen));
                let queen = queen
                    .ok_or_else(|| Error::new("fixed queens attack each other: f frees one"))?;
                self.point_at(*queen, "lift the queen on", "she is attacked", workspace);
            }
            PlayState::TargetUnknown | PlayState::Unfinished => match self.advice() {
                Some(Advice::Place(square)) => {
                    self.point_at(square, "try", "it leads to a solution", workspace)
                }
                Some(Advice::TakeBack(queen)) => self.point_at(
                    queen,
                    "lift the queen on",
                    "without her it can be finished",
                    workspace,
                ),
                Some(Advice::GoBack) => {
                    let latest = latest.ok_or_else(|| {
                        Error::new("this board has no solution: [ asks for fewer queens")
                    })?;
                    self.point_at(
                        latest,
                        "lift the queen on",
                        "more may have to follow",
                        workspace,
                    );
                }
                None if self.is_busy() => self.is_hint_due = true,
                None if self.analysis.is_some() => {
                    return Err(Error::new("no hint: a short search met no solution from here"));
                }
                None => {
                    self.look_ahead(workspace);
                    self.is_hint_due = self.is_busy();
                }
            },
        }
        Ok(())
    }

    fn advice(&self) -> Option<Advice> {
        self.analysis.as_ref()?.advice
    }

    fn point_at(&mut self, square: Square, deed: &str, reason: &str, workspace: &mut Workspace) {
        let name = square.name(self.question.board.rows());
        workspace.notice.say(format!("{deed} {name}: {reason}; n again does it"));
        workspace.editor.cursor = square;
        self.hinted = Some(square);
        self.attempt.hints += 1;
    }

    fn is_busy(&self) -> bool {
        self.study.is_some() || self.target.is_seeking()
    }

    /// `3 of 8 queens`.
    fn progress(&self) -> String {
        let placed = self.queens_on_board();
        match self.target.queens() {
            Some(queens) if placed <= queens => format!("{placed} of {}", counted(queens, "queen")),
            _ => counted(placed, "queen"),
        }
    }

    pub fn act(&mut self, action: PlayAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            PlayAction::Queen => return self.toggle_queen(workspace),
            PlayAction::Hint => return self.hint(workspace),
            PlayAction::NextSpoilers => {
                self.spoilers = match self.spoilers {
                    Spoilers::DeadSquares => Spoilers::Numbers,
                    Spoilers::Numbers => Spoilers::Nothing,
                    Spoilers::Nothing => Spoilers::DeadSquares,
                };
                return Ok(());
            }
            // Past the history of the queens lies that of the edits made in this view.
            PlayAction::Undo if !self.attempt.undo() => {
                return match workspace.editor.steps() > self.first_step {
                    true => workspace.editor.undo(),
                    false => Err(Error::new("there is no move to take back")),
                };
            }
            PlayAction::Redo if !self.attempt.redo() => return workspace.editor.redo(),
            PlayAction::Undo | PlayAction::Redo => {}
            PlayAction::Clear => self.attempt.clear(),
        }
        self.moved(workspace);
        Ok(())
    }
}

impl View for PlayView {
    fn draw(&mut self, canvas: &mut Canvas, mut area: Rect, workspace: &Workspace) {
        board::draw(canvas, &mut area, self, workspace.editor.cursor);
        panels::draw(canvas, area, self, workspace.editor.cursor);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let play = Action::Play;
        vec![
            Hint::of(play(PlayAction::Queen), "queen"),
            Hint::of(play(PlayAction::Hint), "hint"),
            Hint::of(play(PlayAction::Undo), "undo"),
            Hint::of(play(PlayAction::NextSpoilers), "marks"),
            Hint::of(play(PlayAction::Clear), "clear"),
            Hint::of(Action::Open, "open"),
        ]
    }

    fn takes_clicks_on_squares(&self) -> bool {
        true
    }

    fn choose(&mut self, spot: Spot, workspace: &mut Workspace) -> Result<(), Error> {
        match spot {
            Spot::Square(square) => {
                workspace.editor.cursor = square;
                self.toggle_queen(workspace)
            }
            Spot::Worker(_) | Spot::Cell(_) | Spot::Moment { .. } => Ok(()),
        }
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        let question = workspace.question();
        let is_another_puzzle =
            std::mem::replace(&mut self.openings, workspace.openings) != self.openings;
        if question != self.question || is_another_puzzle {
            if is_another_puzzle {
                self.attempt = Attempt::default();
                self.first_step = workspace.editor.steps();
            }
            self.attempt = self.attempt.carried_to(&question.board);
            self.question = question;
            self.record = MoveRecord::default();
            self.target = QueenTarget::Unknown;
            self.moved(workspace);
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        if self.target.tick(workspace) {
            self.look_ahead(workspace);
        }
        if let Some(latest) = BackgroundRun::latest(&mut self.study, &mut workspace.notice) {
            let analysis = self.analysis.insert(latest.result());
            if let Some(completions) = analysis.completions.clone() {
                self.record.note(self.attempt.queens(), completions);
            }
        }
        if self.is_hint_due && (self.advice().is_some() || !self.is_busy()) {
            self.is_hint_due = false;
            let given = self.hint(workspace);
            workspace.notice.accept(given);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        self.is_busy().then_some(FRAME)
    }

    fn stop(&mut self) {
        self.target.stop();
        self.is_hint_due = false;
        // What it had got to would look like all that can be known.
        if self.study.take().is_some() {
            self.analysis = None;
        }
    }

    fn dismiss(&mut self) -> bool {
        self.hinted.take().is_some()
    }

    fn show(&mut self, workspace: &mut Workspace) {
        self.is_in_front = true;
        self.first_step = workspace.editor.steps();
        self.look_ahead(workspace);
    }

    fn hide(&mut self) {
        self.is_in_front = false;
        self.stop();
    }

    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        Some(workspace.editor.write_with(self.attempt.queens(), ending.board_format()))
    }

    fn unsaved_part(&self) -> Option<&'static str> {
        (!self.attempt.queens().is_empty()).then_some("the queens placed by hand")
    }

    fn summary(&self) -> Vec<String> {
        if self.attempt.queens().is_empty() {
            return Vec::new();
        }
        let heading =
            if self.state() == PlayState::Solved { "solved by hand" } else { "placed by hand" };
        let grid = format::grid(&self.position());
        [format!("{heading}:")].into_iter().chain(grid.lines().map(str::to_owned)).collect()
    }
}
