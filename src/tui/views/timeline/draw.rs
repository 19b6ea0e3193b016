//! Draws the Timeline view: a lane for each worker over time.

use ratatui::{
    layout::{Position, Rect},
    text::Line,
};

use super::{task, window::TimeWindow};
use crate::{
    figures::{duration, percent},
    schedule::{Snapshot, WorkerKind, WorkerSnapshot},
    tui::{
        run::WatchedRun,
        widgets::{
            Canvas, Click, Spot, axis, centred, elided,
            lane::{self, WorkerLanes},
            progress, take_bottom, take_left, take_right, take_top, workers,
        },
    },
};

pub(super) const INTRODUCTION: &str = "After a solve, each worker gets a lane here that shows its \
    tasks one after another, and when it was idle.";
/// The columns left and right of the lanes.
const NAME: u16 = 10;
const SHARES: u16 = 20;
const FEW_SHARES: u16 = 5;
const TALLEST_LANE: u16 = 8;
const TALLEST_ACTIVITY: u16 = 5;

/// Draws the lanes of all `runs` on one time axis, with the cursor in `watch`, which is one of them.
pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    window: &TimeWindow,
    watch: &WatchedRun,
    runs: &[&WatchedRun],
) {
    let Some(timeline) = watch.monitor.timeline() else { return };
    let board = watch.board.as_ref();
    let run = watch.snapshot();
    let task = window.task(timeline, run.seconds);
    let foot_height = match area.height {
        ..14 => 0,
        14..32 => 6,
        _ => 10,
    };
    let mut foot = take_bottom(&mut area, foot_height);
    if foot.width >= 76 {
        let width = foot.width * 9 / 20;
        draw_balance(canvas, take_right(&mut foot, width), watch);
    }
    task::draw(canvas, foot, &watch.monitor, window.lane, task, board);

    let longest = runs.iter().map(|other| other.snapshot().seconds).fold(0.0, f64::max);
    let period = window.period_within(run.seconds, longest);
    let height = area.height.div_ceil(runs.len() as u16);
    for (number, &other) in (1..).zip(runs) {
        let Some(timeline) = other.monitor.timeline() else { continue };
        let window = std::ptr::eq(other, watch).then_some(window);
        let heading = (runs.len() > 1)
            .then(|| format!("Run {number} · {}", duration(other.snapshot().seconds)));
        let inner = draw_frame(canvas, take_top(&mut area, height), other, heading, window);
        let lanes = WorkerLanes { monitor: &other.monitor, timeline, period, rows: other.rows() };
        let chosen = window.and(task).map(|task| task.start);
        LaneChart { lanes, window, run: other.snapshot(), chosen }.draw(canvas, inner);
    }
}

/// A `heading` tells one of several runs from the others. Returns the room inside.
fn draw_frame(
    canvas: &mut Canvas,
    area: Rect,
    watch: &WatchedRun,
    heading: Option<String>,
    window: Option<&TimeWindow>,
) -> Rect {
    let run = watch.snapshot();
    let shows_threads = run.kind == WorkerKind::Threads;
    let mut title = match heading {
        Some(heading) => format!("{heading} · {}", elided(watch.name(), area.width / 2)),
        None => {
            let state = progress::state(watch, "running", "finished").to_lowercase();
            format!("{} over time · {state}", if shows_threads { "Threads" } else { "Tasks" })
        }
    };
    if let Some(window) = window.filter(|window| window.zoom > 0) {
        title += &format!(" · zoom ×{}", 1u32 << window.zoom);
    }
    let note = if window.is_some() {
        progress::pace_note(run, area.width / 3)
    } else {
        "r moves the cursor here".to_owned()
    };
    let inner = canvas.panel(area, &title, &note);
    let mut symbols = lane::symbols(canvas.theme);
    if shows_threads {
        symbols[0].meaning = "on a core";
        symbols[2].meaning = "waiting for a core";
    }
    let count = match run.is_foreign() {
        true => 2 + usize::from(shows_threads),
        false => 3 + usize::from(canvas.shows_details),
    };
    canvas.legend(area, &symbols[..count], note.chars().count());
    inner
}

/// Another program's idle threads would swell the figure, and its report leaves them out.
fn imbalance(watch: &WatchedRun) -> Option<f64> {
    let run = watch.snapshot();
    let has_tasks = run.kind != WorkerKind::Threads;
    match &watch.report {
        Some(report) => report.imbalance(),
        None => (has_tasks && run.workers.len() > 1).then(|| run.imbalance()),
    }
}

fn draw_balance(canvas: &mut Canvas, area: Rect, watch: &WatchedRun) {
    let run = watch.snapshot();
    let mut lines = vec![canvas.figures([(progress::time_label(run), duration(run.seconds))])];
    lines.extend(workers::shortage(run).map(|warning| Line::styled(warning, canvas.theme.gold())));
    if canvas.shows_details && !run.is_foreign() {
        lines.extend(workers::scheduling(canvas, run));
        lines.push(canvas.aside(format!("{}, {}", run.scheduler, run.method.detail)));
    } else if run.was_paced && run.pace.is_none() {
        lines.push("Only a part of the run was slowed, so its times say little of balance.".into());
    } else if let Some(imbalance) = imbalance(watch).map(percent) {
        lines.push(
            format!("The busiest worker worked {imbalance} longer than the average one.").into(),
        );
        lines.push(
            format!("The workers were idle for {} of the time.", percent(run.idle_share())).into(),
        );
    }
    let inner = canvas.panel(area, "Balance", if canvas.takes_keys { "D details" } else { "" });
    canvas.whole_lines(inner, lines);
}

/// The lanes with their labels, the axis and the cursor.
struct LaneChart<'a> {
    lanes: WorkerLanes<'a>,
    /// `None` in a run that does not have the cursor.
    window: Option<&'a TimeWindow>,
    run: &'a Snapshot,
    /// When the task at the cursor starts.
    chosen: Option<f64>,
}

/// One band of the plot, cut into its three columns.
struct Band {
    name: Rect,
    plot: Rect,
    shares: Rect,
}

impl Band {
    fn new(mut area: Rect, has_details: bool) -> Self {
        let shares = match area.width {
            ..56 => 0,
            _ if has_details => SHARES,
            _ => FEW_SHARES,
        };
        Self { name: take_left(&mut area, NAME), shares: take_right(&mut area, shares), plot: area }
    }
}

impl LaneChart<'_> {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect) {
        let has_details = canvas.shows_details && self.run.kind != WorkerKind::Named;
        let lanes = self.run.lanes().count().max(1) as u16;
        let ruler = Band::new(take_bottom(&mut area, 1), has_details);
        axis::draw(canvas, ruler.plot, self.lanes.period);
        let heading = Band::new(take_top(&mut area, 1), has_details);
        let names = if heading.shares.width == SHARES { " busy  cpu wait idle" } else { " busy" };
        canvas.line(heading.shares, canvas.aside(names));
        self.draw_cursor(canvas, heading.plot);

        let least_activity = if area.height >= 8 { (area.height / 5).max(2) + 1 } else { 0 };
        let each = ((area.height - least_activity) / lanes).clamp(1, TALLEST_LANE);
        let shown = lanes.min((area.height - least_activity) / each);
        let first = self.window.map_or(0, |window| window.lane + 1).saturating_sub(shown.into());
        for (number, worker) in self.run.lanes().enumerate().skip(first).take(shown.into()) {
            let mut band = take_top(&mut area, each);
            band.height -= u16::from(each > 2);
            self.draw_lane(canvas, &Band::new(band, has_details), number, worker);
        }
        if least_activity > 0 {
            take_top(&mut area, u16::from(each <= 2));
            self.draw_activity(
                canvas,
                &Band::new(take_bottom(&mut area, TALLEST_ACTIVITY), has_details),
            );
        }
    }

    fn draw_cursor(&self, canvas: &mut Canvas, area: Rect) {
        let Some(window) = self.window.filter(|_| !area.is_empty()) else { return };
        let seconds = window.seconds(self.run.seconds);
        let x = area.x + self.lanes.period.column(seconds, area.width);
        canvas.put(Position::new(x, area.y), '↓', canvas.theme.key());
        let label = duration(seconds);
        let width = label.len() as u16;
        let left = if x + 2 + width <= area.right() { x + 2 } else { x.saturating_sub(width + 1) };
        canvas.line(
            Rect { x: left, width, ..area }.intersection(area),
            Line::styled(label, canvas.theme.accent()),
        );
    }

    fn draw_lane(&self, canvas: &mut Canvas, band: &Band, number: usize, worker: &WorkerSnapshot) {
        let has_cursor = self.window.is_some_and(|window| window.lane == number);
        let middle = |area: Rect| Rect { y: area.y + area.height / 2, height: 1, ..area };
        let name = Some(workers::label(self.run, number, NAME - 1))
            .filter(|name| name.chars().count() < NAME.into());
        let name = name.unwrap_or_else(|| number.to_string());
        let label = format!("{name:>9}{}", if has_cursor { '▸' } else { ' ' });
        canvas.line(middle(band.name), Line::styled(label, canvas.theme.series(number).bold()));
        let waiting = worker.totals.waiting / self.run.seconds.max(1e-9);
        let shares =
            [worker.busy_share, worker.cpu_share, waiting, 1.0 - worker.busy_share - waiting];
        canvas.clipped_line(
            middle(band.shares),
            shares.map(|part| format!("{:>5}", percent(part.clamp(0.0, 1.0)))).concat(),
        );
        self.lanes.draw(canvas, band.plot, number, self.chosen.filter(|_| has_cursor));
        for (column, place) in (0..).zip(band.plot.columns()).filter(|_| self.window.is_some()) {
            let seconds = self.lanes.period.seconds(column, band.plot.width);
            canvas.targets.add(place, Click::Spot(Spot::Moment { lane: number, seconds }));
        }
    }

    fn draw_activity(&self, canvas: &mut Canvas, band: &Band) {
        let mut name = band.name;
        let top = format!("{:>9}", self.run.workers.len());
        canvas.line(take_top(&mut name, 1), canvas.aside(top));
        if name.height > 1 {
            canvas.line(take_bottom(&mut name, 1), canvas.aside("        0"));
        }
        canvas.line(centred(name, NAME, 1), canvas.aside("busy now"));
        self.lanes.draw_activity(canvas, band.plot);
    }
}
