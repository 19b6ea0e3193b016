//! The search for the most queens: its best board and its bound, as they come.

use std::sync::Arc;

use ratatui::text::{Line, Span};

use crate::{
    Error,
    board::Square,
    figures::{counted, grouped},
    problem::{
        Problem, RunOptions,
        find::{BestBoard, FindOutcome, FindRequest, SharedBounds},
    },
    tui::{run::Run, widgets::Canvas, workspace::Workspace},
};

/// The search that follows an edit gives up after this many seconds.
const TIME_LIMIT: f64 = 3.0;
/// A shorter search than this many seconds is not worth a word about stopping it.
const BRIEF: f64 = 0.3;

struct MostSearch {
    run: Run<FindOutcome>,
    bounds: Arc<SharedBounds>,
    /// Whether the person started it, so that it has no time limit.
    is_asked: bool,
}

#[derive(Default)]
pub(super) struct MostQueens {
    search: Option<MostSearch>,
    /// Over all the searches of this board.
    best: Option<BestBoard>,
    /// The best board's queens without the fixed ones, while it is on the board.
    shown: Option<Vec<Square>>,
}

impl MostQueens {
    /// Searches for a short while, if the most queens are wanted and work may start by itself.
    pub fn after_an_edit(workspace: &Workspace) -> Self {
        let mut most = Self::default();
        if workspace.options.live && Self::is_open(workspace) {
            // A board that is no puzzle gets its message from whatever the person starts.
            let _ = most.start(Some(TIME_LIMIT), workspace);
        }
        most
    }

    /// Whether the question is about the most queens, and their number is not known.
    pub fn is_open(workspace: &Workspace) -> bool {
        workspace.settled_question().place.wants_the_most()
    }

    /// Searches until there is a proof or the person stops it.
    pub fn search_on(&mut self, workspace: &Workspace) -> Result<(), Error> {
        self.show_best(workspace);
        if self.is_asked() { Ok(()) } else { self.start(None, workspace) }
    }

    fn start(&mut self, time_limit: Option<f64>, workspace: &Workspace) -> Result<(), Error> {
        let request = FindRequest::new(workspace.question(), workspace.options.background());
        let bounds = request.bounds.clone();
        // A new search need not prove or find again what an earlier one did.
        self.best.iter().for_each(|best| bounds.resume_from(best));
        let run = FindRequest { time_limit, ..request }.start(&RunOptions::default())?.into();
        self.search = Some(MostSearch { run, bounds, is_asked: time_limit.is_none() });
        Ok(())
    }

    pub fn shown(&self) -> Option<&[Square]> {
        self.shown.as_deref()
    }

    pub fn placed(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.queens.len())
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    fn is_asked(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.is_asked)
    }

    pub fn is_slow(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.run.seconds() > BRIEF)
    }

    pub fn stop(&mut self) {
        self.search = None;
    }

    pub fn put_away(&mut self) {
        self.shown = None;
    }

    pub fn tick(&mut self, workspace: &mut Workspace) {
        let Some(search) = &mut self.search else { return };
        search.run.poll(&mut workspace.notice);
        let latest = search.bounds.best_board();
        self.search.take_if(|search| !search.run.is_running());
        if latest != self.best {
            self.best = latest;
            self.show_best(workspace);
        }
        if let Some(best) = self.best.as_ref().filter(|best| best.is_proved()) {
            workspace.most_queens = Some(best.bound);
        }
    }

    fn show_best(&mut self, workspace: &Workspace) {
        self.shown =
            self.best.as_ref().map(|best| workspace.editor.board().not_fixed(&best.queens));
    }

    /// What the board's frame says while the best board is on it.
    pub fn note(&self) -> Option<String> {
        let best = self.best.as_ref().filter(|_| self.shown.is_some())?;
        let rank = if best.is_proved() { "the most" } else { "best so far" };
        Some(format!("{}, {rank}", counted(best.queens.len(), "queen")))
    }

    /// The best board beside the bound, for the result panel.
    pub fn lines(&self, canvas: &Canvas) -> Vec<Line<'static>> {
        let Some(best) = &self.best else { return Vec::new() };
        let theme = canvas.theme;
        let queens = counted(best.queens.len(), "queen");
        if best.is_proved() {
            return vec![Line::styled(format!("{queens}, proved the most"), theme.gold().bold())];
        }
        let standing = Line::from(vec![
            Span::styled(queens, theme.gold().bold()),
            Span::raw(format!(", at most {} fit", grouped(best.bound))),
        ]);
        let state = match &self.search {
            Some(search) => {
                format!("unproved; searching for {:.0} s", search.run.seconds().floor())
            }
            None => "unproved; F searches on".to_owned(),
        };
        vec![standing, canvas.aside(state)]
    }

    /// A line for when the screen closes.
    pub fn summary(&self) -> Option<String> {
        self.best.as_ref().map(BestBoard::describe)
    }
}
