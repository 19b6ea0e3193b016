//! The bounds that work and span put on a speed-up.
//!
//! No schedule beats the number of workers or work ÷ span. A greedy one, which leaves no worker idle
//! while a task is ready, takes at most (work − span) ÷ workers + span, as Graham and Brent showed.

use super::chart::{Point, Series, SeriesKind};

/// In seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    /// The sum of the tasks.
    pub work: f64,
    /// The longest chain of tasks that must run one after another.
    pub span: f64,
}

impl Bounds {
    /// Work ÷ span: the speed-up that no number of workers can pass.
    pub fn parallelism(self) -> f64 {
        if self.span > 0.0 { (self.work / self.span).max(1.0) } else { 1.0 }
    }

    pub fn upper(self, workers: f64) -> f64 {
        self.parallelism().min(workers)
    }

    /// The speed-up that a greedy scheduler reaches at least, if handing out tasks costs nothing.
    pub fn lower(self, workers: f64) -> f64 {
        let parallelism = self.parallelism();
        parallelism / ((parallelism - 1.0) / workers + 1.0)
    }

    /// Both bounds at each number of workers up to `most`.
    pub(super) fn series(self, most: usize) -> Vec<Series> {
        let line = |bound: fn(Self, f64) -> f64| {
            (1..=most).map(|workers| (workers as f64, bound(self, workers as f64))).collect()
        };
        Self::named(line(Self::upper), line(Self::lower))
    }

    /// The two lines under the names that every chart gives them.
    pub fn named(upper: Vec<Point>, lower: Vec<Point>) -> Vec<Series> {
        vec![
            Series::new("upper bound", SeriesKind::UpperBound, upper),
            Series::new("greedy lower bound", SeriesKind::LowerBound, lower),
        ]
    }
}
