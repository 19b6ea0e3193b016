//! How many queens finish the board.

use crate::{
    board::Place,
    problem::{
        Problem, RunOptions,
        find::{FindOutcome, FindRequest},
    },
    tui::{run::Run, workspace::Workspace},
};

/// The seconds that the search for the most queens is given.
const TIME_LIMIT: f64 = 2.0;

#[derive(Default)]
pub(super) enum QueenTarget {
    #[default]
    Unknown,
    Seeking(Run<FindOutcome>),
    /// The number that was asked for, or the most that fit.
    Settled(usize),
    /// The most that a search has placed; more may fit.
    Record(usize),
}

impl QueenTarget {
    pub fn queens(&self) -> Option<usize> {
        match *self {
            Self::Settled(queens) | Self::Record(queens) => Some(queens),
            Self::Unknown | Self::Seeking(_) => None,
        }
    }

    pub fn is_seeking(&self) -> bool {
        matches!(self, Self::Seeking(_))
    }

    /// Reads the number off the question, or starts to look for it.
    pub fn settle(&mut self, workspace: &Workspace) {
        if let Place::Exactly(queens) = workspace.settled_question().place {
            *self = Self::Settled(queens);
        } else if matches!(self, Self::Unknown) {
            let request = FindRequest::new(workspace.question(), workspace.options.background());
            let request = FindRequest { time_limit: Some(TIME_LIMIT), ..request };
            // It is refused only if fixed queens attack each other, which the board shows.
            if let Ok(handle) = request.start(&RunOptions::default()) {
                *self = Self::Seeking(handle.into());
            }
        }
    }

    /// Says whether the number has just come.
    pub fn tick(&mut self, workspace: &mut Workspace) -> bool {
        let Self::Seeking(run) = self else { return false };
        *self = match run.poll(&mut workspace.notice) {
            Some(FindOutcome::Most(best)) if best.is_proved() => Self::Settled(best.bound),
            Some(FindOutcome::Most(best)) => Self::Record(best.queens.len()),
            _ if run.is_running() => return false,
            _ => Self::Unknown,
        };
        self.queens().is_some()
    }

    pub fn stop(&mut self) {
        if self.is_seeking() {
            *self = Self::Unknown;
        }
    }
}
