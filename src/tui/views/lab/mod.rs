//! The Lab view: timed sweeps as tables and charts.

mod draw;

use std::sync::Arc;

use parking_lot::Mutex;
use ratatui::layout::Rect;

use crate::{
    Error,
    format::Format,
    lab::{Axis, Experiment, LabRequest, Report},
    problem::{Problem, Question, RunOptions, count::CountRequest},
    tui::{
        keys::{Binding, Group, Heading, common},
        run::Run,
        settings::cycled,
        view::View,
        widgets::Canvas,
        workspace::{Errand, Workspace},
    },
};

#[derive(Clone, Copy)]
pub(super) enum LabAction {
    Start,
    Sweep(isize),
    Page(isize),
}

pub(super) struct LabView {
    question: Question,
    axis: Axis,
    /// Which chart or table is in front; it wraps round.
    page: isize,
    report: Arc<Mutex<Report>>,
    run: Option<Run<()>>,
}

impl LabView {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            question: workspace.question(),
            axis: Axis::default(),
            page: 0,
            report: Arc::default(),
            run: None,
        }
    }

    fn forget(&mut self) {
        self.run = None;
        self.report = Arc::default();
    }

    fn start(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.clear_the_cores();
        workspace.errands.push(Errand::Quieten);
        self.forget();
        let options = &workspace.options;
        let count = CountRequest { question: self.question.clone(), options: options.count };
        let experiment = Experiment {
            repeats: options.repeats,
            ..Experiment::along(self.axis, count, options.run.crew)
        };
        let request = LabRequest { experiment, report: self.report.clone() };
        self.run = Some(workspace.runs.follow(request.start(&RunOptions::default())?));
        Ok(())
    }
}

impl View for LabView {
    type Action = LabAction;

    fn name(&self) -> &'static str {
        "Lab"
    }

    fn bindings(&self) -> Vec<Binding<LabAction>> {
        let steer = |Heading { down, right }| {
            if down == 0 { LabAction::Sweep(right) } else { LabAction::Page(down) }
        };
        let mut bindings = vec![
            Binding::enter("run the experiment", "run", LabAction::Start),
            Binding::new(Group::Run, "[/]", "choose what to sweep")
                .hint("sweep")
                .dial(LabAction::Sweep),
            Binding::new(Group::Run, "n/p", "next, previous chart")
                .hint("chart")
                .key('n', LabAction::Page(1))
                .key('p', LabAction::Page(-1)),
            Binding::new(Group::Run, "arrows", "choose sweep, chart").arrows(steer),
        ];
        bindings.extend(common::navigation());
        bindings.extend([common::resize(), common::undo(), common::cancel(), common::pause()]);
        bindings.extend(common::method());
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: LabAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            LabAction::Start => self.start(workspace)?,
            LabAction::Sweep(by) => self.axis = cycled(self.axis, by),
            LabAction::Page(by) => self.page += by,
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        draw::draw(canvas, area, self);
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        let question = workspace.question();
        if question != self.question {
            self.question = question;
            self.forget();
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        if let Some(run) = &mut self.run {
            run.poll(&mut workspace.notice);
        }
    }

    fn export_name(&self) -> &'static str {
        "lab.svg"
    }

    fn export(&self, format: Format, _: &Workspace) -> Option<String> {
        let report = self.report.lock();
        report.measurements.first()?;
        Some(if format == Format::Svg { report.svg() } else { report.csv() })
    }
}
