//! The best board and the upper bound, which the methods push together and front ends watch.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::graph::Graph;
use crate::{
    board::Square,
    figures::{counted, grouped},
};

/// The largest placement that is known, and how much larger one could be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BestBoard {
    /// In reading order, the fixed ones included.
    pub queens: Vec<Square>,
    /// No placement has more queens than this.
    pub bound: usize,
}

impl BestBoard {
    pub fn is_proved(&self) -> bool {
        self.queens.len() == self.bound
    }

    /// `42 queens, proved the most`, or `207 queens, unproved: at most 216 fit`.
    pub fn describe(&self) -> String {
        let queens = counted(self.queens.len(), "queen");
        if self.is_proved() {
            format!("{queens}, proved the most")
        } else {
            format!("{queens}, unproved: at most {} fit", grouped(self.bound))
        }
    }
}

/// What settled a search, or last brought it forward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display)]
pub(super) enum Evidence {
    #[default]
    #[strum(to_string = "counting the segments")]
    Segments,
    #[strum(to_string = "local search")]
    LocalSearch,
    #[strum(to_string = "most constrained line, with restarts")]
    Dive,
    #[strum(to_string = "linear relaxation")]
    Relaxation,
    #[strum(to_string = "branch and bound")]
    Branching,
    #[strum(to_string = "counting the solutions")]
    Count,
}

#[derive(Default)]
struct Latest {
    queens: Vec<Square>,
    evidence: Evidence,
}

/// All numbers of queens here include the fixed ones. When a number is asked for, the bound starts
/// there and so says nothing about more.
pub(crate) struct Bracket {
    latest: Mutex<Latest>,
    best: AtomicUsize,
    bound: AtomicUsize,
}

impl Default for Bracket {
    fn default() -> Self {
        Self { latest: Mutex::default(), best: 0.into(), bound: usize::MAX.into() }
    }
}

impl Bracket {
    /// `None` until the search has begun.
    pub fn best_board(&self) -> Option<BestBoard> {
        let mut queens = self.latest.lock().queens.clone();
        queens.sort_unstable();
        let bound = self.bound();
        (bound != usize::MAX).then_some(BestBoard { queens, bound })
    }

    /// Starts from what an earlier search for the most queens on the same board has shown.
    pub fn resume_from(&self, best: &BestBoard) {
        self.offer(best.queens.clone(), Evidence::LocalSearch);
        self.limit(best.bound, Evidence::Branching);
    }

    pub(super) fn best(&self) -> usize {
        self.best.load(Relaxed)
    }

    pub(super) fn bound(&self) -> usize {
        self.bound.load(Relaxed)
    }

    /// How far the best board is from the bound.
    pub(super) fn gap(&self) -> usize {
        self.bound().saturating_sub(self.best())
    }

    pub(super) fn evidence(&self) -> Evidence {
        self.latest.lock().evidence
    }

    /// Takes in what a board shows at a glance: its fixed queens, and how many segments it has.
    pub(super) fn start_from(&self, graph: &Graph) {
        self.offer(graph.fixed.clone(), Evidence::Segments);
        self.limit(graph.fixed.len() + graph.capacity(), Evidence::Segments);
    }

    /// Keeps `queens` if they are the most yet.
    pub(super) fn offer(&self, queens: Vec<Square>, evidence: Evidence) {
        let mut latest = self.latest.lock();
        if queens.len() > latest.queens.len() {
            self.best.store(queens.len(), Relaxed);
            *latest = Latest { queens, evidence };
        }
    }

    /// Takes in a proof that no more than `bound` queens fit.
    pub(super) fn limit(&self, bound: usize, evidence: Evidence) {
        let mut latest = self.latest.lock();
        if self.bound.fetch_min(bound, Relaxed) > bound {
            latest.evidence = evidence;
        }
    }
}
