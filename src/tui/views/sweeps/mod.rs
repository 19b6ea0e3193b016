//! The Sweeps view: timed sweeps as tables and charts.

mod draw;

use std::sync::Arc;

use parking_lot::Mutex;
use ratatui::layout::Rect;

use crate::{
    Error,
    lab::{Axis, Chart, Experiment, ExperimentReport, LabRequest, Slide, Table},
    problem::{Problem, Question, RunOptions, count::CountRequest},
    tui::{
        actions::{Action, SweepsAction},
        export::{Exportable, FileEnding},
        run::{Phase, Run},
        sections::ViewId,
        settings::{Setting, cycled},
        view::View,
        widgets::{Canvas, Hint},
        workspace::{Request, Workspace},
    },
};

/// More sweeps than this on one chart could not be told apart.
const MOST_EARLIER: usize = 3;

enum Page {
    Chart(Chart),
    Table(Table),
}

pub(in crate::tui) struct SweepsView {
    question: Question,
    axis: Axis,
    /// Which chart or table is in front; it wraps round.
    page: isize,
    report: Arc<Mutex<ExperimentReport>>,
    run: Option<Run<()>>,
    /// The finished sweeps before it on this board, which the charts show too.
    earlier: Vec<ExperimentReport>,
}

impl SweepsView {
    pub fn new(workspace: &Workspace) -> Self {
        Self {
            question: workspace.question(),
            axis: Axis::default(),
            page: 0,
            report: Arc::default(),
            run: None,
            earlier: Vec::new(),
        }
    }

    /// The first chart, the tables, and then the other charts.
    fn pages(&self, report: &ExperimentReport) -> Vec<Page> {
        let reports: Vec<&ExperimentReport> = self.earlier.iter().chain([report]).collect();
        let mut pages: Vec<Page> =
            ExperimentReport::overlaid(&reports).into_iter().map(Page::Chart).collect();
        pages.splice(1..1, report.tables().into_iter().map(Page::Table));
        pages
    }

    fn page_in(&self, pages: &[Page]) -> usize {
        self.page.rem_euclid(pages.len() as isize) as usize
    }

    fn start(&mut self, workspace: &mut Workspace) -> Result<(), Error> {
        workspace.runs.cancel_and_wait();
        workspace.requests.push(Request::StopBackgroundWork);
        let last = std::mem::take(&mut self.report);
        if self.run.take().is_some_and(|run| run.watch().phase == Phase::Finished) {
            self.earlier.push(last.lock().clone());
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_EARLIER));
        }
        let options = &workspace.options;
        let count = CountRequest { question: self.question.clone(), options: options.count };
        let experiment = Experiment {
            repeats: options.repeats,
            ..Experiment::along(self.axis, count, options.run.pool)
        };
        let request = LabRequest { experiment, report: self.report.clone() };
        self.run =
            Some(workspace.runs.follow(ViewId::Sweeps, request.start(&RunOptions::default())?));
        Ok(())
    }

    pub fn act(&mut self, action: SweepsAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            SweepsAction::Start => self.start(workspace)?,
            SweepsAction::Vary(by) => self.axis = cycled(self.axis, by),
            SweepsAction::Page(by) => self.page += by,
            SweepsAction::ForgetEarlier => self.earlier.clear(),
        }
        Ok(())
    }
}

impl View for SweepsView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Workspace) {
        draw::draw(canvas, area, self);
    }

    fn hints(&self, _: &Workspace) -> Vec<Hint> {
        let sweeps = Action::Sweeps;
        let mut hints = vec![
            Hint::of(sweeps(SweepsAction::Start), "run"),
            Hint::pair(sweeps(SweepsAction::Vary(-1)), sweeps(SweepsAction::Vary(1)), "vary"),
        ];
        if !self.report.lock().measurements.is_empty() {
            hints.insert(
                0,
                Hint::pair(sweeps(SweepsAction::Page(1)), sweeps(SweepsAction::Page(-1)), "charts"),
            );
            hints.push(Hint::of(Action::Export, "export"));
            hints.push(Hint::of(Action::changing(Setting::Scheduler), "scheduler"));
        }
        hints.extend(
            (!self.earlier.is_empty())
                .then_some(Hint::of(sweeps(SweepsAction::ForgetEarlier), "clear earlier")),
        );
        hints
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        if workspace.question() != self.question {
            *self = Self { axis: self.axis, ..Self::new(workspace) };
        }
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        if let Some(run) = &mut self.run {
            run.poll(&mut workspace.notice);
        }
    }

    /// The chart in front; where a table is in front, all the measurements.
    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        let report = self.report.lock();
        report.measurements.first()?;
        let pages = self.pages(&report);
        Some(match pages[self.page_in(&pages)] {
            Page::Chart(_) => Exportable::slide("chart"),
            Page::Table(_) => Exportable { noun: "measurements", endings: &[FileEnding::Csv] },
        })
    }

    fn export(&self, ending: FileEnding, _: &Workspace) -> Option<String> {
        let report = self.report.lock();
        let pages = self.pages(&report);
        Some(match &pages[self.page_in(&pages)] {
            Page::Chart(chart) => {
                Slide::Chart(chart).export(ending.slide_format()?, &report.caption())
            }
            Page::Table(_) => report.csv(),
        })
    }
}
