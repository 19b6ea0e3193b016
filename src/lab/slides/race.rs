//! The race on a slide: each scheduler's workers on one time axis.

use serde_json::json;

use super::{
    Caption, RunLanes, frame,
    lanes::{self, AXIS_HEIGHT, LaneSpans, TimeAxis},
    records::Records,
    svg::{Area, Font, INK, MUTED, RED},
};
use crate::figures::{duration, percent};

/// Times within this factor of each other are a tie.
const TIE: f64 = 1.03;
const NAME_WIDTH: f64 = 130.0;
const TIME_WIDTH: f64 = 130.0;

pub(super) fn svg(runs: &[RunLanes], caption: &Caption) -> String {
    let by_time = |a: &&RunLanes, b: &&RunLanes| a.snapshot.seconds.total_cmp(&b.snapshot.seconds);
    let ends = runs.iter().min_by(by_time).zip(runs.iter().max_by(by_time));
    let ends = ends.filter(|(first, last)| last.snapshot.seconds > TIE * first.snapshot.seconds);
    let title = ends.map_or("The schedulers tie".to_owned(), |(first, last)| {
        match last.snapshot.seconds / first.snapshot.seconds {
            ratio @ ..1.5 => {
                format!("{} takes {} longer than {}", last.name, percent(ratio - 1.0), first.name)
            }
            ratio => format!("{} takes {ratio:.1} times as long as {}", last.name, first.name),
        }
    });
    let keys = lanes::keys(runs, runs.iter().flat_map(workers));
    frame::slide(&title, caption, &keys, |svg, whole| {
        let area = Area {
            left: whole.left + NAME_WIDTH,
            right: whole.right - TIME_WIDTH,
            bottom: whole.bottom - AXIS_HEIGHT,
            ..whole
        };
        let axis = TimeAxis::draw(svg, area, runs, runs.iter().flat_map(workers).count());
        let height = area.height() / runs.len() as f64;
        for (number, run) in runs.iter().enumerate() {
            let top = area.top + height * number as f64;
            let group = Area::at(area.left, top + 24.0, area.width(), height - 34.0);
            let seconds = run.snapshot.seconds;
            let lane_height = group.height() / workers(run).len() as f64;
            for (worker, lane) in workers(run).iter().enumerate() {
                let top = group.top + lane_height * worker as f64;
                let slot = Area { top, bottom: top + lane_height, ..group };
                axis.draw_lane(svg, slot, lane, seconds);
            }
            let has_lost = ends.is_some_and(|(_, last)| std::ptr::eq(last, run));
            let heading = Font::new(26.0, if has_lost { RED } else { INK }).bold();
            let note = Font::new(17.0, MUTED);
            let middle = group.middle();
            svg.fitted_text((whole.left, middle), &run.name, heading, NAME_WIDTH - 10.0);
            svg.text((area.left, top + 10.0), run.snapshot.scheduler.policy().idea, note);
            let finish = axis.x(seconds);
            svg.line(&[(finish, group.top), (finish, group.bottom)], INK, 2.0, "none");
            svg.text((finish + 14.0, middle - 12.0), &duration(seconds), heading);
            let idle = format!("{} idle", percent(run.snapshot.idle_share()));
            svg.text((finish + 14.0, middle + 16.0), &idle, note);
        }
    })
}

/// The lanes without the emitter's.
fn workers(run: &RunLanes) -> &[LaneSpans] {
    &run.lanes[..run.snapshot.workers.len().min(run.lanes.len())]
}

pub(super) fn records(runs: &[RunLanes]) -> Records {
    let row = |RunLanes { name, snapshot: run, .. }: &RunLanes| {
        let threads = run.workers.len();
        json!([
            name,
            threads,
            run.pace,
            run.nodes(),
            run.seconds,
            run.idle_share(),
            run.imbalance()
        ])
    };
    let columns =
        &["scheduler", "threads", "pace", "nodes", "paced_seconds", "idle_share", "imbalance"];
    Records { columns, rows: runs.iter().map(row).collect() }
}
