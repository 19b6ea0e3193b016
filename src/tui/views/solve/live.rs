//! The estimate that follows each edit, and the count that starts by itself when that is quick.

use ratatui::text::Line;

use crate::{
    board::Place,
    figures::{counted, duration},
    problem::{
        Problem, RunOptions,
        count::{CountRequest, Sums},
        estimate::{MethodRequest, SampleRequest, SolutionEstimate},
    },
    schedule::{Estimate, Method},
    tui::{
        background::{BackgroundRun, EFFORT},
        run::Run,
        workspace::Workspace,
    },
};

/// A count that is expected to take one core less than this many seconds starts by itself.
const QUICK: f64 = 1.5;
/// A count that started by itself gives up after this many seconds.
const TIME_LIMIT: f64 = 5.0;
/// Nobody will wait for a count that takes one core this many seconds.
const OUT_OF_REACH: f64 = 1e7;

pub(super) struct LiveCount {
    request: CountRequest,
    method: Option<Method>,
    sample: Option<SolutionEstimate>,
    planning: Option<Run<Method>>,
    sampling: Option<BackgroundRun<SolutionEstimate>>,
    counting: Option<Run<Sums>>,
}

impl LiveCount {
    pub fn new(workspace: &Workspace) -> Self {
        let request = CountRequest {
            question: workspace.question(),
            options: workspace.options.background(),
        };
        let mut live = Self {
            request,
            method: None,
            sample: None,
            planning: None,
            sampling: None,
            counting: None,
        };
        if workspace.options.live {
            // Side by side, since either can be the slower.
            let planning = MethodRequest(live.request.clone()).start(&RunOptions::default());
            live.planning = planning.ok().map(Run::from);
            live.start_sampling();
        }
        live
    }

    fn start_sampling(&mut self) {
        let question = self.request.question.clone();
        self.sampling =
            BackgroundRun::start(|updates| SampleRequest { question, effort: EFFORT, updates })
                .ok();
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
        self.is_counting() || self.sampling.is_some()
    }

    /// Whether an exact count may be about to arrive.
    pub fn is_counting(&self) -> bool {
        self.planning.is_some() || self.counting.is_some()
    }

    pub fn is_out_of_reach(&self) -> bool {
        self.estimate().is_some_and(|estimate| estimate.seconds > OUT_OF_REACH)
    }

    /// Leaves the cores to others. The estimate stays as far as it has come.
    pub fn stop_counting(&mut self) {
        self.counting = None;
        self.sampling = None;
    }

    /// The count, once, when it ends. One starts only if `is_wanted`.
    pub fn tick(&mut self, is_wanted: bool, workspace: &mut Workspace) -> Option<Sums> {
        if let Some(latest) = BackgroundRun::latest(&mut self.sampling, &mut workspace.notice) {
            self.sample = Some(latest.result());
            self.sampling.take_if(|job| job.has_sampled_enough());
        }
        if let Some(method) = Run::finish(&mut self.planning, &mut workspace.notice) {
            self.method = Some(method);
            if is_wanted && self.estimate().is_some_and(|estimate| estimate.seconds < QUICK) {
                self.counting =
                    self.request.clone().start(&RunOptions::default()).ok().map(Run::from);
            }
        }
        // A first estimate is enough to wait for a quick count with.
        if self.counting.is_some() && self.sample.is_some() {
            self.sampling = None;
        }
        if self.counting.take_if(|run| run.seconds() > TIME_LIMIT).is_some() {
            self.start_sampling();
        }
        Run::finish(&mut self.counting, &mut workspace.notice)
    }

    /// A sample of the most queens says nothing once a board with more `queens` is known.
    pub fn forget_sample_below(&mut self, queens: usize) {
        if self.request.question.place == Place::Max {
            self.sample.take_if(|sample| sample.queens < queens);
        }
    }

    /// What the result panel says while there is no exact count.
    pub fn estimate_lines(&self, threads: usize) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        if let Some(sample) = self.sample {
            let figure = sample
                .solutions
                .map_or("no solution was sampled".to_owned(), |count| count.describe());
            lines.push(format!("Estimate: {figure}"));
            if self.request.question.place == Place::Max {
                let caveat = if sample.may_fit_more { "; more may fit" } else { "" };
                lines.push(format!("with {}{caveat}", counted(sample.queens, "queen")));
            }
        }
        if let Some(estimate) = self.estimate().filter(|_| !self.is_counting()) {
            lines.push(format!("about {} to count", duration(estimate.seconds_on(threads))));
        }
        lines.into_iter().map(Line::from).collect()
    }
}
