//! The estimate that follows each edit, and the count that starts by itself when that is quick.

use ratatui::text::Line;

use crate::{
    problem::{
        Problem, RunOptions,
        count::{CountRequest, Sums},
        estimate::EstimateRequest,
    },
    schedule::{Estimate, Method},
    tui::{run::Run, workspace::Workspace},
};

/// A count that is expected to take one core less than this many seconds starts by itself.
const QUICK: f64 = 1.5;
/// A count that started by itself gives up after this many seconds.
const PATIENCE: f64 = 5.0;
/// Nobody will wait for a count that takes one core this many seconds.
const HOPELESS: f64 = 1e7;

pub(super) struct LiveCount {
    request: CountRequest,
    method: Option<Method>,
    estimating: Option<Run<Method>>,
    counting: Option<Run<Sums>>,
}

impl LiveCount {
    pub fn new(workspace: &Workspace) -> Self {
        let request = CountRequest {
            question: workspace.question(),
            options: workspace.options.background(),
        };
        let start = || EstimateRequest(request.clone()).start(&RunOptions::default()).ok();
        let estimating = workspace.options.live.then(start).flatten().map(Run::from);
        Self { request, method: None, estimating, counting: None }
    }

    fn estimate(&self) -> Option<Estimate> {
        self.method.as_ref()?.estimate
    }

    /// The engine that the count took, or would take.
    pub fn engine(&self) -> Option<&'static str> {
        Some(self.method.as_ref()?.engine)
    }

    /// Whether it has work under way.
    pub fn is_busy(&self) -> bool {
        self.is_counting()
    }

    /// Whether an exact count may be about to arrive.
    pub fn is_counting(&self) -> bool {
        self.estimating.is_some() || self.counting.is_some()
    }

    pub fn is_hopeless(&self) -> bool {
        self.estimate().is_some_and(|estimate| estimate.seconds > HOPELESS)
    }

    pub fn stop_counting(&mut self) {
        self.counting = None;
    }

    /// The count, once, when it ends. One starts only if `is_wanted`.
    pub fn tick(&mut self, is_wanted: bool, workspace: &mut Workspace) -> Option<Sums> {
        if let Some(method) = Run::finish(&mut self.estimating, &mut workspace.notice) {
            self.method = Some(method);
            if is_wanted && self.estimate().is_some_and(|estimate| estimate.seconds < QUICK) {
                self.counting =
                    self.request.clone().start(&RunOptions::default()).ok().map(Run::from);
            }
        }
        self.counting.take_if(|run| run.seconds() > PATIENCE);
        Run::finish(&mut self.counting, &mut workspace.notice)
    }

    /// What the result panel says while there is no exact count.
    pub fn estimate_lines(&self, threads: usize) -> Vec<Line<'static>> {
        let estimate = self.estimate().filter(|_| !self.is_counting());
        estimate
            .map(|estimate| format!("Estimate: {}", estimate.describe(threads)).into())
            .into_iter()
            .collect()
    }
}
