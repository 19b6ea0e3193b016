//! The solution on the board: the one that stepping has reached, or any that `find` gave.

use ratatui::text::Line;

use super::most::MostQueens;
use crate::{
    Count, Error,
    board::{Place, Square},
    engine::{Cursor, Direction},
    problem::{
        Handle, Problem, Question, RunOptions,
        find::{FindOutcome, FindRequest},
        list::StepRequest,
    },
    tui::{
        browser::{Browser, Jump, Listing},
        run::Run,
        widgets::Canvas,
        workspace::Workspace,
    },
};

/// When the first solution in order has taken this many seconds, any solution is looked for too.
const SLOW_FIRST: f64 = 0.05;
/// A preview that has some solution gives up on the first in order after this many seconds.
const PREVIEW_TIME_LIMIT: f64 = 1.0;

/// What `find` has said.
#[derive(PartialEq)]
enum FindResult {
    Unknown,
    Solution(Vec<Square>),
    NoSolution,
}

pub(super) struct Solutions {
    browser: Browser<Cursor>,
    found: FindResult,
    finding: Option<Run<FindOutcome>>,
    most: MostQueens,
    /// Whether the first solution was asked for by the program and not by a key.
    is_preview: bool,
}

impl Listing<Cursor> for Workspace {
    fn start(
        &self,
        from: Option<Cursor>,
        direction: Direction,
        skip: Count,
    ) -> Result<Handle<Cursor>, Error> {
        let question = self.settled_question();
        StepRequest { question, options: self.options.background(), from, direction, skip }
            .start(&RunOptions::default())
    }

    fn is_on_one(cursor: &Cursor) -> bool {
        cursor.solution().is_some()
    }
}

impl Solutions {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            browser: Browser::default(),
            found: FindResult::Unknown,
            finding: None,
            most: MostQueens::after_an_edit(workspace),
            is_preview: false,
        }
    }

    /// The queens to show, without the fixed ones.
    pub fn shown(&self) -> Option<&[Square]> {
        self.solution().or(self.most.shown())
    }

    fn solution(&self) -> Option<&[Square]> {
        let found = match &self.found {
            FindResult::Solution(queens) => Some(&queens[..]),
            FindResult::Unknown | FindResult::NoSolution => None,
        };
        self.browser.shown().and_then(Cursor::solution).or(found)
    }

    /// Whether looking for a solution has shown that there is none.
    pub fn is_empty(&self) -> bool {
        self.browser.is_empty() || self.found == FindResult::NoSolution
    }

    pub fn is_searching(&self) -> bool {
        self.is_seeking_a_solution() || self.most.is_searching()
    }

    fn is_seeking_a_solution(&self) -> bool {
        self.browser.is_busy() || self.finding.is_some()
    }

    pub fn is_slow(&self) -> bool {
        self.browser.is_slow() || self.most.is_slow()
    }

    pub fn stop(&mut self) {
        self.finding = None;
        self.browser.stop();
        self.most.stop();
    }

    pub fn put_away(&mut self) {
        self.most.put_away();
        self.browser = Browser::default();
        if self.found != FindResult::NoSolution {
            self.found = FindResult::Unknown;
        }
    }

    /// Shows the first solution, unless one is there or on its way.
    pub fn preview(&mut self) {
        if self.solution().is_none() && !self.is_seeking_a_solution() {
            self.browser.go_to_first();
            self.is_preview = true;
        }
    }

    pub fn jump(&mut self, jump: Jump, length: Option<Count>) -> Result<(), Error> {
        self.is_preview = false;
        self.browser.jump(jump, length)
    }

    pub fn go_to(&mut self, number: Count, length: Option<Count>) -> Result<(), Error> {
        self.is_preview = false;
        self.browser.go_to(number, length)
    }

    /// Leaves the order, and looks for any solution.
    pub fn find_any(&mut self, workspace: &Workspace) -> Result<(), Error> {
        self.browser = Browser::default();
        self.start_finding(workspace)
    }

    fn start_finding(&mut self, workspace: &Workspace) -> Result<(), Error> {
        if MostQueens::is_open(workspace) {
            return self.most.search_on(workspace);
        }
        let request =
            FindRequest::new(workspace.settled_question(), workspace.options.background());
        self.finding = Some(request.start(&RunOptions::default())?.into());
        Ok(())
    }

    pub fn tick(&mut self, workspace: &mut Workspace) {
        self.browser.receive::<Workspace>(&mut workspace.notice);
        let started = self.browser.start_next(workspace);
        workspace.notice.accept(started);
        let waited = self.browser.seconds_moving();
        self.most.tick(workspace);
        let has_nothing =
            self.shown().is_none() && self.finding.is_none() && !self.most.is_searching();
        if waited > SLOW_FIRST && has_nothing {
            let started = self.start_finding(workspace);
            workspace.notice.accept(started);
        }
        if let Some(found) = Run::finish(&mut self.finding, &mut workspace.notice) {
            let added = found.queens().map(|queens| workspace.editor.board().not_fixed(queens));
            self.found = added.map_or(FindResult::NoSolution, FindResult::Solution);
        }
        let has_a_stand_in = self.found != FindResult::Unknown || self.most.shown().is_some();
        if self.is_preview && has_a_stand_in && waited > PREVIEW_TIME_LIMIT {
            self.browser.stop();
        }
        if self.browser.shown().is_some() || self.is_empty() {
            self.finding = None;
        }
    }

    /// The best board and the bound, while a count has not told the most queens.
    pub fn lines(&self, canvas: &Canvas) -> Vec<Line<'static>> {
        self.most.lines(canvas)
    }

    /// The queens of the best board that the search for the most has found.
    pub fn most_placed(&self) -> usize {
        self.most.placed()
    }

    pub fn summary(&self) -> Option<String> {
        self.most.summary()
    }

    /// What the board's frame says about the solution on it.
    pub fn note(&self, question: &Question, length: Option<Count>) -> String {
        if self.solution().is_none()
            && let Some(note) = self.most.note()
        {
            return note;
        }
        let is_shown = self.shown().is_some();
        let is_asked = !self.is_preview;
        match self.browser.position(length) {
            None if is_shown && self.is_searching() && is_asked => {
                "one out of order; searching…".to_owned()
            }
            _ if self.browser.is_slow() && is_asked => "searching in order…".to_owned(),
            Some(position) if question.place == Place::All => {
                format!("{position} with the most queens")
            }
            Some(position) if question.unique => format!("solution {position}, images too"),
            Some(position) => format!("solution {position}"),
            None if is_shown => "a solution, out of order".to_owned(),
            None if self.is_searching() => "searching…".to_owned(),
            None => String::new(),
        }
    }
}
