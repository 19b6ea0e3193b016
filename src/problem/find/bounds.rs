//! The best board so far and the upper bound. All methods improve them, and front ends watch them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::graph::SegmentGraph;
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

/// The method that last improved the best board or the bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display)]
pub(super) enum FindMethod {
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

/// The best board so far.
#[derive(Default)]
struct Incumbent {
    queens: Vec<Square>,
    method: FindMethod,
}

/// A lower bound, which is the best board so far, and an upper bound on the queens that fit.
///
/// Both include the fixed queens. When a number of queens is asked for, the upper bound starts at
/// that number, and so says nothing about whether more would fit.
pub(crate) struct SharedBounds {
    incumbent: Mutex<Incumbent>,
    best: AtomicUsize,
    bound: AtomicUsize,
}

impl Default for SharedBounds {
    fn default() -> Self {
        Self { incumbent: Mutex::default(), best: 0.into(), bound: usize::MAX.into() }
    }
}

impl SharedBounds {
    /// `None` until the search has begun.
    pub fn best_board(&self) -> Option<BestBoard> {
        let mut queens = self.incumbent.lock().queens.clone();
        queens.sort_unstable();
        let bound = self.bound();
        (bound != usize::MAX).then_some(BestBoard { queens, bound })
    }

    /// Starts from what an earlier search for the most queens on the same board has shown.
    pub fn resume_from(&self, best: &BestBoard) {
        self.offer(best.queens.clone(), FindMethod::LocalSearch);
        self.limit(best.bound, FindMethod::Branching);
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

    pub(super) fn method(&self) -> FindMethod {
        self.incumbent.lock().method
    }

    /// Sets the bounds that need no search: the fixed queens below, and the number of segments
    /// above.
    pub(super) fn start_from(&self, graph: &SegmentGraph) {
        self.offer(graph.fixed.clone(), FindMethod::Segments);
        self.limit(graph.fixed.len() + graph.capacity(), FindMethod::Segments);
    }

    /// Keeps `queens` if they are the most yet.
    pub(super) fn offer(&self, queens: Vec<Square>, method: FindMethod) {
        let mut incumbent = self.incumbent.lock();
        if queens.len() > incumbent.queens.len() {
            self.best.store(queens.len(), Relaxed);
            *incumbent = Incumbent { queens, method };
        }
    }

    /// Records a proof that no more than `bound` queens fit.
    pub(super) fn limit(&self, bound: usize, method: FindMethod) {
        let mut incumbent = self.incumbent.lock();
        if self.bound.fetch_min(bound, Relaxed) > bound {
            incumbent.method = method;
        }
    }
}
