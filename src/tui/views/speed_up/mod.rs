//! The Speed-up view: the work and span of the latest run, and what more workers could give.

use ratatui::{layout::Rect, text::Line};

use crate::{
    figures::duration,
    lab::{Chart, Slide, WorkSpan},
    schedule::Snapshot,
    tui::{
        actions::Action,
        export::{Exportable, FileEnding},
        run::Phase,
        view::View,
        widgets::{Canvas, Hint, chart, take_left, take_top, wrapped_height},
        workspace::Workspace,
    },
};

const INTRODUCTION: &str = "A run's work is the time of all its tasks together. Its span is the \
    longest chain of tasks that must follow each other. Between them they bound the speed-up on \
    any number of cores.\n\nThey are shown here when a run has ended.";
/// From this width on, both charts stand side by side.
const WIDE: u16 = 150;

/// What is worked out once for a finished run.
struct Analysis {
    run_number: u64,
    work_span: WorkSpan,
    /// The bounds, and the replay under each scheduler.
    charts: [Chart; 2],
}

#[derive(Default)]
pub(in crate::tui) struct SpeedUpView {
    analysis: Option<Analysis>,
    page: usize,
}

impl SpeedUpView {
    pub fn turn_page(&mut self, by: isize) {
        self.page = (self.page as isize + by).rem_euclid(2) as usize;
    }

    fn keep_up(&mut self, workspace: &Workspace) {
        let run_number = workspace.runs.latest_number();
        let finished =
            workspace.runs.latest().filter(|watch| watch.borrow().phase == Phase::Finished);
        self.analysis.take_if(|analysis| analysis.run_number != run_number || finished.is_none());
        if self.analysis.is_none() {
            self.analysis =
                finished.and_then(|watch| watch.borrow().work_span()).map(|work_span| {
                    let charts = [work_span.chart(), work_span.replay().chart()];
                    Analysis { run_number, work_span, charts }
                });
        }
    }
}

fn draw_figures(canvas: &mut Canvas, area: &mut Rect, work_span: &WorkSpan, run: &Snapshot) {
    let lines = vec![
        canvas.figures([
            ("work", duration(work_span.work)),
            ("span", duration(work_span.span)),
            ("parallelism", format!("{:.1}", work_span.parallelism())),
            ("speed-up", format!("{:.2}", work_span.speed_up())),
        ]),
        Line::from(work_span.summary()),
    ];
    let height = wrapped_height(&lines, area.width.saturating_sub(4)) + 2;
    let note = match run.pace {
        Some(_) => "times are in slow motion",
        None if run.was_paced => "only a part was slowed, which distorts these",
        None => "",
    };
    let inner = canvas.panel(take_top(area, height), "Work and span", note);
    canvas.text(inner, lines);
}

impl View for SpeedUpView {
    fn draw(&mut self, canvas: &mut Canvas, mut area: Rect, workspace: &Workspace) {
        self.keep_up(workspace);
        let Some((analysis, watch)) = self.analysis.as_ref().zip(workspace.runs.latest()) else {
            return super::invite_a_run(canvas, area, "Speed-up", INTRODUCTION, workspace);
        };
        draw_figures(canvas, &mut area, &analysis.work_span, watch.borrow().snapshot());
        if area.width >= WIDE {
            let half = area.width / 2;
            for (page, place) in [take_left(&mut area, half), area].into_iter().enumerate() {
                let note = if page == self.page { "E exports this one" } else { "" };
                chart::draw(canvas, place, &analysis.charts[page], note);
            }
        } else {
            let note = format!("chart {} of 2", self.page + 1);
            chart::draw(canvas, area, &analysis.charts[self.page], &note);
        }
    }

    fn hints(&self, workspace: &Workspace) -> Vec<Hint> {
        super::inspecting_hints(workspace, &[Hint::of(Action::SpeedUp(1), "other chart")])
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        self.analysis.take_if(|_| workspace.runs.latest().is_none());
    }

    fn show(&mut self, workspace: &mut Workspace) {
        self.keep_up(workspace);
    }

    fn exportable(&self, _: &Workspace) -> Option<Exportable> {
        self.analysis.as_ref().map(|_| Exportable::slide("speed-up"))
    }

    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        let slide = Slide::Chart(&self.analysis.as_ref()?.charts[self.page]);
        Some(slide.export(ending.slide_format()?, &super::caption_of_latest(workspace)?))
    }
}
