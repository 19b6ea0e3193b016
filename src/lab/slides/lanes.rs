//! Workers' lanes on a time axis, which the race and the timeline are both made of.

use super::{
    frame::LegendKey,
    svg::{AMBER, Area, BLUE, FAINT, Font, GREY, INK, MUTED, Svg},
};
use crate::{
    lab::chart::{AxisUnit, ChartAxis, Point},
    schedule::{Monitor, Snapshot, Span, WorkerKind},
};

/// Neighbouring spans are drawn as one block until there are about this many on a slide.
const MOST_BLOCKS: f64 = 3000.0;
const NARROWEST_BLOCK: f64 = 3.0;
/// The height that the time axis takes below the lanes.
pub(super) const AXIS_HEIGHT: f64 = 40.0;

/// A run as a race or a timeline shows it.
#[derive(Clone)]
pub(crate) struct RunLanes {
    pub name: String,
    pub snapshot: Snapshot,
    /// The workers, then the emitter if there is one.
    pub lanes: Vec<LaneSpans>,
    pub chrome_trace: String,
}

#[derive(Clone)]
pub(crate) struct LaneSpans {
    pub name: String,
    pub spans: Vec<Span>,
}

impl RunLanes {
    /// The lanes are empty unless the run keeps a timeline.
    pub fn of(name: &str, monitor: &Monitor) -> Self {
        let snapshot = monitor.snapshot().clone();
        let lane = |lane| LaneSpans {
            name: snapshot.lane_name(lane),
            spans: monitor.timeline().map(|timeline| timeline.spans(lane)).unwrap_or_default(),
        };
        let lanes = (0..snapshot.lanes().count()).map(lane).collect();
        Self { name: name.to_owned(), snapshot, lanes, chrome_trace: monitor.chrome_trace() }
    }
}

/// The legend for `lanes`, which are of `runs`. Another program's threads have no tasks.
pub(super) fn keys<'a>(
    runs: &[RunLanes],
    lanes: impl Iterator<Item = &'a LaneSpans> + Clone,
) -> Vec<LegendKey<'static>> {
    let mut spans = lanes.flat_map(|lane| &lane.spans);
    let (working, waiting) = if runs.iter().any(|run| run.snapshot.kind == WorkerKind::Threads) {
        ("working", "waiting for a core")
    } else {
        ("working on a task", "waiting on a queue")
    };
    let mut keys = vec![LegendKey::swatch(working, BLUE), LegendKey::swatch("idle", FAINT)];
    if spans.clone().any(is_waiting) {
        keys.push(LegendKey::swatch(waiting, AMBER));
    }
    if spans.any(|span| span.steals > 0) {
        let sample = |svg: &mut Svg, (x, y): Point| draw_steal(svg, (x + 10.0, y - 5.0), 10.0);
        keys.push(LegendKey { name: "stolen task".to_owned(), sample: Box::new(sample) });
    }
    keys
}

fn is_waiting(span: &Span) -> bool {
    span.waiting > span.busy
}

fn draw_steal(svg: &mut Svg, (x, top): Point, size: f64) {
    svg.polygon(&[(x - 0.6 * size, top), (x + 0.6 * size, top), (x, top + size)], INK, "none");
}

/// The time axis that all the lanes of a slide share.
pub(super) struct TimeAxis {
    ruler: ChartAxis,
    /// Where the lanes are.
    area: Area,
    /// Spans are joined until they last this many seconds.
    grain: f64,
}

impl TimeAxis {
    /// Draws the axis below `area`, which is to hold `lanes` lanes of `runs`.
    pub fn draw(svg: &mut Svg, area: Area, runs: &[RunLanes], lanes: usize) -> Self {
        let seconds = runs.iter().map(|run| run.snapshot.seconds).fold(0.0, f64::max);
        let ruler = ChartAxis::from_zero(seconds, AxisUnit::Seconds, 10).ending_at(seconds);
        svg.line(
            &[(area.left, area.bottom + 8.0), (area.right, area.bottom + 8.0)],
            GREY,
            2.0,
            "none",
        );
        for tick in ruler.ticks() {
            let (x, y) = area.place((tick.at, 0.0));
            svg.line(&[(x, y + 8.0), (x, y + 15.0)], GREY, 2.0, "none");
            svg.text((x, y + 30.0), &tick.label, Font::new(20.0, MUTED).centred());
        }
        let grain = seconds * (NARROWEST_BLOCK / area.width()).max(lanes as f64 / MOST_BLOCKS);
        Self { ruler, area, grain }
    }

    pub fn x(&self, seconds: f64) -> f64 {
        self.area.place((self.ruler.position(seconds), 0.0)).0
    }

    /// Draws `lane` of a run that took `seconds`, in the row that `slot` gives it.
    pub fn draw_lane(&self, svg: &mut Svg, slot: Area, lane: &LaneSpans, seconds: f64) {
        let gap = if slot.height() < 4.0 { 0.0 } else { (0.09 * slot.height()).min(5.0) };
        let row = Area { top: slot.top + gap, bottom: slot.bottom - gap, ..self.area };
        svg.rect(Area { right: self.x(seconds), ..row }, FAINT);
        let blocks = self.blocks(&lane.spans);
        for block in &blocks {
            let left = self.x(block.start);
            let right = self.x(block.end);
            // A line of the background parts two tasks that are wide enough to tell apart.
            let parting = if right - left > 2.0 * NARROWEST_BLOCK { 1.2 } else { -0.4 };
            let share = (block.busy + block.waiting) / (block.end - block.start).max(1e-12);
            let top = row.bottom - row.height() * share.min(1.0);
            let fill = if is_waiting(block) { AMBER } else { BLUE };
            svg.rect(Area { left, top, right: right - parting, ..row }, fill);
        }
        let size = (0.45 * row.height()).min(10.0);
        for block in blocks.iter().filter(|block| block.steals > 0 && size >= 3.0) {
            draw_steal(svg, (self.x(block.start), row.top), size);
        }
    }

    /// The spans, with neighbours joined where they are too short to see, or are one long wait.
    fn blocks(&self, spans: &[Span]) -> Vec<Span> {
        let mut blocks: Vec<Span> = Vec::new();
        for span in spans {
            match blocks.last_mut() {
                Some(last) if self.joins(last, span) => {
                    last.end = last.end.max(span.end);
                    last.busy += span.busy;
                    last.waiting += span.waiting;
                    last.steals += span.steals;
                }
                _ => blocks.push(*span),
            }
        }
        blocks
    }

    fn joins(&self, block: &Span, next: &Span) -> bool {
        let waits_on = is_waiting(block) && is_waiting(next) && next.start - block.end < self.grain;
        waits_on || next.end - block.start < self.grain
    }
}
