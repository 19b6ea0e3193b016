//! The Timeline view: which part of a run is in sight.

const MAX_ZOOM: i32 = 20;

#[derive(Default)]
pub(super) struct TimeWindow {
    /// Each step halves the time in sight.
    pub zoom: i32,
    /// The middle of the window in seconds, or `None` to stay at the end of the run.
    centre: Option<f64>,
    pub first_lane: usize,
}

impl TimeWindow {
    /// The first and last second in sight, of a run that is `seconds` long so far.
    pub fn window(&self, seconds: f64) -> (f64, f64) {
        let seconds = seconds.max(1e-6);
        let length = seconds / 2f64.powi(self.zoom);
        let start = self
            .centre
            .map_or(seconds, |centre| centre - length / 2.0)
            .clamp(0.0, seconds - length);
        (start, start + length)
    }

    pub fn change_zoom(&mut self, by: isize) {
        self.zoom = (self.zoom + by as i32).clamp(0, MAX_ZOOM);
    }

    pub fn pan(&mut self, (down, right): (isize, isize), seconds: f64, lanes: usize) {
        self.first_lane = self.first_lane.saturating_add_signed(down).min(lanes.saturating_sub(1));
        let (start, end) = self.window(seconds);
        let shift = right as f64 * (end - start) / 4.0;
        if right != 0 {
            self.centre = (end + shift < seconds).then_some((start + end) / 2.0 + shift);
        }
    }
}
