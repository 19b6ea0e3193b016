//! The timeline on a slide: one run's lanes, or two runs' on one time axis.

use serde_json::{Value, json};

use super::{
    Caption, RunLanes, frame,
    lanes::{self, AXIS_HEIGHT, TimeAxis},
    records::Records,
    svg::{Area, Font, INK, MUTED, Svg},
};
use crate::{
    figures::{duration, percent},
    schedule::Span,
};

const HEADING_HEIGHT: f64 = 44.0;
const TALLEST_LANE: f64 = 96.0;
const LABEL_HEIGHT: f64 = 18.0;
const WIDEST_NAME: f64 = 220.0;
const SHARE_WIDTH: f64 = 76.0;

pub(super) fn svg(runs: &[RunLanes], caption: &Caption) -> String {
    let all_lanes = runs.iter().flat_map(|run| &run.lanes);
    let lanes = all_lanes.clone().count();
    let widths = all_lanes.clone().map(|lane| Font::new(20.0, INK).width(&lane.name));
    let name_width = widths.fold(0.0, f64::max).min(WIDEST_NAME);
    frame::slide(
        "What each worker did, and when",
        caption,
        &lanes::keys(runs, all_lanes),
        |svg, whole| {
            let headings = HEADING_HEIGHT * runs.len() as f64;
            let room = whole.height() - AXIS_HEIGHT - headings;
            let lane_height = (room / lanes.max(1) as f64).min(TALLEST_LANE);
            let area = Area {
                left: whole.left + name_width + 16.0,
                right: whole.right - SHARE_WIDTH,
                bottom: whole.top + headings + lane_height * lanes as f64,
                ..whole
            };
            let axis = TimeAxis::draw(svg, area, runs, lanes);
            let mut top = area.top;
            for run in runs {
                draw_heading(svg, Area { top, bottom: top + HEADING_HEIGHT, ..whole }, run);
                top += HEADING_HEIGHT;
                // Where lanes are too thin for a label each, every so many have one.
                let stride = (LABEL_HEIGHT / lane_height).ceil() as usize;
                let font = Font::new((0.9 * lane_height).clamp(15.0, 20.0), INK);
                let seconds = run.snapshot.seconds;
                for (number, lane) in run.lanes.iter().enumerate() {
                    let slot = Area { top, bottom: top + lane_height, ..area };
                    axis.draw_lane(svg, slot, lane, seconds);
                    if number.is_multiple_of(stride) {
                        let busy: f64 = lane.spans.iter().map(|span| span.busy).sum();
                        let share = percent((busy / seconds.max(1e-12)).clamp(0.0, 1.0).abs());
                        svg.fitted_text((whole.left, slot.middle()), &lane.name, font, name_width);
                        svg.text((whole.right, slot.middle()), &share, font.right_aligned());
                    }
                    top = slot.bottom;
                }
            }
        },
    )
}

fn draw_heading(svg: &mut Svg, area: Area, run: &RunLanes) {
    let time = duration(run.snapshot.seconds);
    let heading = if run.name.is_empty() { time } else { format!("{}: {time}", run.name) };
    let font = Font::new(22.0, INK).bold();
    svg.fitted_text((area.left, area.middle()), &heading, font, area.width() - SHARE_WIDTH);
    svg.text((area.right, area.middle()), "busy", Font::new(20.0, MUTED).right_aligned());
}

pub(super) fn records(runs: &[RunLanes]) -> Records {
    let mut rows = Vec::new();
    for run in runs {
        for lane in &run.lanes {
            rows.extend(lane.spans.iter().map(|span| {
                let times = [span.start, span.end, span.busy, span.waiting];
                let [start, end, busy, waiting] = times.map(|time| (time * 1e9).round() / 1e9);
                let Span { tasks, nodes, steals, .. } = span;
                json!([run.name, lane.name, start, end, busy, waiting, tasks, nodes, steals])
            }));
        }
    }
    let columns = &[
        "run",
        "worker",
        "start_seconds",
        "end_seconds",
        "busy_seconds",
        "waiting_seconds",
        "tasks",
        "nodes",
        "steals",
    ];
    Records { columns, rows }
}

/// One run's own trace, or several runs' as one process each.
pub(super) fn chrome_trace(runs: &[RunLanes]) -> String {
    if let [only] = runs {
        return only.chrome_trace.clone();
    }
    let mut events = Vec::new();
    for (process, run) in (1..).zip(runs) {
        let trace: Value = serde_json::from_str(&run.chrome_trace).unwrap_or_default();
        for event in trace["traceEvents"].as_array().into_iter().flatten() {
            let mut event = event.as_object().cloned().unwrap_or_default();
            event.insert("pid".to_owned(), json!(process));
            events.push(event);
        }
    }
    let other_data = json!({"version": env!("CARGO_PKG_VERSION")});
    json!({"otherData": other_data, "displayTimeUnit": "ms", "traceEvents": events}).to_string()
        + "\n"
}
