//! Draws the Timeline view: a lane for each worker over time.

use ratatui::{
    layout::{Position, Rect},
    text::Line,
};

use super::{task, window::TimeWindow};
use crate::{
    board::Board,
    figures::{duration, percent},
    schedule::{Snapshot, WorkerView},
    tui::{
        run::Watch,
        widgets::{
            Canvas, Click, Hint, Spot, axis, centred,
            lane::{self, WorkerLanes},
            progress, take_bottom, take_left, take_right, take_top, workers, wrapped_height,
        },
    },
};

const INTRODUCTION: &str = "Each worker gets a lane that shows its tasks, when it waited or was \
    idle, and from whom it stole. Run something to fill them.";
const KEYS: &[Hint] = &[
    Hint::new("enter", "solve the board"),
    Hint::new("w", "solve it with a search engine"),
    Hint::new("d", "choose another scheduler"),
    Hint::new("o", "open a larger board, such as classroom"),
];
/// The columns left and right of the lanes.
const NAME: u16 = 8;
const SHARES: u16 = 20;
const FEW_SHARES: u16 = 10;
const TALLEST_LANE: u16 = 6;

pub(super) fn invite(canvas: &mut Canvas, area: Rect) {
    canvas.invitation(area, "Timeline", INTRODUCTION, KEYS);
}

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    window: &TimeWindow,
    watch: &Watch,
    board: Option<&Board>,
) {
    let Some(timeline) = watch.monitor.timeline() else { return invite(canvas, area) };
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

    let mut title = progress::title(watch, "Running", "Finished");
    if window.zoom > 0 {
        title += &format!(" · zoom ×{}", 1u32 << window.zoom);
    }
    let note = progress::pace_note(run, area.width / 3);
    let inner = canvas.panel(area, &title, &note);
    canvas.legend(area, &lane::symbols(canvas.theme), note.chars().count());
    let lanes = WorkerLanes {
        monitor: &watch.monitor,
        timeline,
        period: window.period(run.seconds),
        rows: board.map_or(0, Board::rows),
    };
    LaneChart { lanes, window, run, chosen: task.map(|task| task.start) }.draw(canvas, inner);
}

fn draw_balance(canvas: &mut Canvas, area: Rect, run: &Snapshot) {
    let mut lines = vec![
        canvas.figures([
            (progress::time_label(run), duration(run.seconds)),
            ("idle", percent(run.idle_share())),
        ]),
        canvas.figures([("imbalance", percent(run.imbalance()))]),
    ];
    lines.extend(workers::summary(canvas, run));
    lines
        .extend(workers::crowding(run).map(|crowding| canvas.aside(format!("workers {crowding}"))));
    lines.push(canvas.aside(&run.method.detail));
    lines.push(
        canvas
            .aside("Imbalance is how much longer the busiest worker worked than the average one."),
    );

    let inner = canvas.panel(area, "Balance", "");
    while wrapped_height(&lines, inner.width) > inner.height {
        lines.pop();
    }
    canvas.text(inner, lines);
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
    fn new(mut area: Rect) -> Self {
        let shares = match area.width {
            ..56 => 0,
            56..100 => FEW_SHARES,
            _ => SHARES,
        };
        Self { name: take_left(&mut area, NAME), shares: take_right(&mut area, shares), plot: area }
    }
}

impl LaneChart<'_> {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect) {
        let lanes = self.run.lanes().count() as u16;
        let ruler = Band::new(take_bottom(&mut area, 1));
        axis::draw(canvas, ruler.plot, self.lanes.period);
        let heading = Band::new(take_top(&mut area, 1));
        let names =
            if heading.shares.width == SHARES { " busy  cpu wait idle" } else { " busy  cpu" };
        canvas.line(heading.shares, canvas.aside(names));
        self.draw_cursor(canvas, heading.plot);

        let least_activity = if area.height >= 8 { (area.height / 5).max(2) + 1 } else { 0 };
        let each = ((area.height - least_activity) / lanes).clamp(1, TALLEST_LANE);
        let shown = lanes.min((area.height - least_activity) / each);
        let first = (self.window.lane + 1).saturating_sub(shown.into());
        for (number, worker) in self.run.lanes().enumerate().skip(first).take(shown.into()) {
            let mut band = take_top(&mut area, each);
            band.height -= u16::from(each > 2);
            self.draw_lane(canvas, &Band::new(band), number, worker);
        }
        if least_activity > 0 {
            take_top(&mut area, u16::from(each <= 2));
            self.draw_activity(canvas, &Band::new(area));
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
            if number < self.run.workers.len() { number.to_string() } else { "emitter".to_owned() };
        let label = format!("{name:>7}{}", if has_cursor { '▸' } else { ' ' });
        canvas.line(middle(band.name), Line::styled(label, canvas.theme.series(number).bold()));
        let waiting = worker.totals.waiting / self.run.seconds.max(1e-9);
        let shares =
            [worker.busy_share, worker.cpu_share, waiting, 1.0 - worker.busy_share - waiting];
        canvas.line(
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
        let top = format!("{:>7}", self.run.workers.len());
        canvas.line(take_top(&mut name, 1), canvas.aside(top));
        if name.height > 1 {
            canvas.line(take_bottom(&mut name, 1), canvas.aside("      0"));
        }
        canvas.line(centred(name, NAME, 1), canvas.aside(" active"));
        self.lanes.draw_activity(canvas, band.plot);
    }
}
