//! What the workers are doing, as the solver describes it for the front end.

use super::cores;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Method {
    pub engine: &'static str,
    /// What the workers count, in the plural.
    pub unit: &'static str,
    /// The choices made, such as the direction and the split depth.
    pub detail: String,
    /// The queens that a search places before it is split into tasks.
    pub depth: Option<usize>,
    pub estimate: Option<Estimate>,
}

/// What the planner expects of a count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Estimate {
    pub solutions: f64,
    /// The time that one core needs.
    pub seconds: f64,
}

impl Estimate {
    /// The time that `threads` threads need on this machine.
    pub fn seconds_on(self, threads: usize) -> f64 {
        self.seconds / threads.min(cores()) as f64
    }
}
