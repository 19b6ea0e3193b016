//! Draws the Timeline view: a lane for each worker over time.

use ratatui::{
    layout::{Position, Rect},
    text::Line,
};

use super::{task, window::TimeWindow};
use crate::{
    figures::{duration, percent},
    schedule::{Snapshot, WorkerView},
    tui::{
        run::Watch,
        widgets::{
            Canvas, Click, Spot, axis, centred,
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
const TALLEST_LANE: u16 = 6;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, window: &TimeWindow, watch: &Watch) {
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
        draw_balance(canvas, take_right(&mut foot, width), run);
    }
    task::draw(canvas, foot, &watch.monitor, window.lane, task, board);

    let mut title = format!(
        "Tasks over time · {}",
        progress::state(watch, "running", "finished").to_lowercase()
    );
    if window.zoom > 0 {
        title += &format!(" · zoom ×{}", 1u32 << window.zoom);
    }
    let note = progress::pace_note(run, area.width / 3);
    let inner = canvas.panel(area, &title, &note);
    let symbols = lane::symbols(canvas.theme);
    canvas.legend(area, &symbols[..if canvas.shows_details { 4 } else { 3 }], note.chars().count());
    let lanes = WorkerLanes {
        monitor: &watch.monitor,
        timeline,
        period: window.period(run.seconds),
        rows: watch.rows(),
    };
    LaneChart { lanes, window, run, chosen: task.map(|task| task.start) }.draw(canvas, inner);
}

fn draw_balance(canvas: &mut Canvas, area: Rect, run: &Snapshot) {
    let mut lines = vec![canvas.figures([(progress::time_label(run), duration(run.seconds))])];
    lines.extend(workers::shortage(run).map(|warning| Line::styled(warning, canvas.theme.gold())));
    if canvas.shows_details {
        lines.extend(workers::scheduling(canvas, run));
        lines.push(canvas.aside(format!("{}, {}", run.scheduler, run.method.detail)));
    } else if run.workers.len() > 1 {
        let imbalance = percent(run.imbalance());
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
    window: &'a TimeWindow,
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
        let has_details = canvas.shows_details;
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
        let first = (self.window.lane + 1).saturating_sub(shown.into());
        for (number, worker) in self.run.lanes().enumerate().skip(first).take(shown.into()) {
            let mut band = take_top(&mut area, each);
            band.height -= u16::from(each > 2);
            self.draw_lane(canvas, &Band::new(band, has_details), number, worker);
        }
        if least_activity > 0 {
            take_top(&mut area, u16::from(each <= 2));
            self.draw_activity(canvas, &Band::new(area, has_details));
        }
    }

    fn draw_cursor(&self, canvas: &mut Canvas, area: Rect) {
        if area.is_empty() {
            return;
        }
        let seconds = self.window.seconds(self.run.seconds);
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

    fn draw_lane(&self, canvas: &mut Canvas, band: &Band, number: usize, worker: &WorkerView) {
        let has_cursor = number == self.window.lane;
        let middle = |area: Rect| Rect { y: area.y + area.height / 2, height: 1, ..area };
        let name =
            Some(self.run.lane_name(number)).filter(|name| name.chars().count() < NAME.into());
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
        for (column, place) in (0..).zip(band.plot.columns()) {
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
