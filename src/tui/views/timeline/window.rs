//! The Timeline's cursor, and the part of a run that is in sight around it.

use crate::{
    schedule::{Span, Timeline},
    tui::widgets::axis::Period,
};

const MAX_ZOOM: i32 = 20;
/// An arrow key passes over tasks until it has moved by this part of the period in sight.
const LEAST_STRIDE: f64 = 1.0 / 50.0;

#[derive(Default)]
pub(super) struct TimeWindow {
    /// Each step halves the time in sight.
    pub zoom: i32,
    /// The cursor's lane.
    pub lane: usize,
    /// The cursor's time, or `None` to stay at the end of the run.
    seconds: Option<f64>,
}

impl TimeWindow {
    /// The cursor's time, in a run that is `length` seconds long so far.
    pub fn seconds(&self, length: f64) -> f64 {
        self.seconds.unwrap_or(length)
    }

    /// What is in sight of a run that is `length` seconds long so far.
    pub fn period(&self, length: f64) -> Period {
        self.period_within(length, length)
    }

    /// The same, on an axis that is shared with a run of up to `longest` seconds.
    pub fn period_within(&self, length: f64, longest: f64) -> Period {
        let whole = Period::until(longest);
        let shown = whole.end / 2f64.powi(self.zoom);
        let start = (self.seconds(length) - shown / 2.0).clamp(0.0, whole.end - shown);
        Period { start, end: start + shown }
    }

    /// The task at the cursor, or else the nearest on its lane.
    pub fn task(&self, timeline: &Timeline, length: f64) -> Option<Span> {
        timeline.work_at(self.lane, self.seconds(length))
    }

    pub fn change_zoom(&mut self, by: isize) {
        self.zoom = (self.zoom + by as i32).clamp(0, MAX_ZOOM);
    }

    pub fn go_to(&mut self, lane: usize, seconds: f64) {
        self.lane = lane;
        self.seconds = Some(seconds);
    }

    pub fn change_lane(&mut self, by: isize, lanes: usize) {
        self.lane = self.lane.saturating_add_signed(by).min(lanes - 1);
    }

    /// Moves to the next (1) or previous (-1) task.
    pub fn step(&mut self, by: isize, timeline: &Timeline, length: f64) {
        let Some(task) = self.task(timeline, length) else { return };
        let next = if by > 0 {
            timeline.next_work(self.lane, task.start)
        } else {
            timeline.work_before(self.lane, task.start)
        };
        // Past the last task the cursor follows the run again.
        self.seconds = next.or((by < 0).then_some(task)).map(|task| (task.start + task.end) / 2.0);
    }

    /// Moves about a task to the right (1) or left (-1), but neither too little to see nor out of sight.
    pub fn pan(&mut self, by: isize, timeline: &Timeline, length: f64) {
        let from = self.seconds(length);
        let shown = self.period(length).length();
        self.step(by, timeline, length);
        let stride = (self.seconds(length) - from).abs().clamp(LEAST_STRIDE * shown, shown / 4.0);
        let to = (from + by as f64 * stride).max(0.0);
        self.seconds = (to < length).then_some(to);
    }
}
