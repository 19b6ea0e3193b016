//! The Trace view: a search played at any speed, in either direction.

use std::time::{Duration, Instant};

use crate::engine::{Move, Tracer};

/// Steps a second; the last is as fast as it goes.
const SPEEDS: [f64; 10] = [1.0, 3.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5, 1e6, f64::INFINITY];
/// The longest that one frame's steps may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(12);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Play {
    Stopped,
    Forward,
    Backward,
    ToSolution,
}

pub(crate) struct TraceView {
    /// Made when the view is first shown for a question.
    pub tracer: Option<Tracer>,
    pub play: Play,
    speed: usize,
    /// When the steps that are due were last taken.
    stepped: Instant,
}

impl Default for TraceView {
    fn default() -> Self {
        Self { tracer: None, play: Play::Stopped, speed: 2, stepped: Instant::now() }
    }
}

impl TraceView {
    pub fn reset(&mut self) {
        (self.tracer, self.play) = (None, Play::Stopped);
    }

    pub fn speed(&self) -> f64 {
        if self.play == Play::ToSolution { f64::INFINITY } else { SPEEDS[self.speed] }
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
    }

    /// Starts playing, or stops if it already plays that way.
    pub fn toggle(&mut self, play: Play) {
        self.play = if self.play == play { Play::Stopped } else { play };
        self.stepped = Instant::now();
    }

    /// Takes one step, and stops playing at either end.
    pub fn step(&mut self, forward: bool) {
        let Some(tracer) = &mut self.tracer else { return };
        let moved = if forward { tracer.forward() } else { tracer.backward() };
        let arrived = tracer.is_solution() && matches!(tracer.last_move(), Some(Move::Place(_)));
        if !moved || (arrived && self.play == Play::ToSolution) {
            self.play = Play::Stopped;
        }
    }

    pub fn poll(&mut self) {
        let now = Instant::now();
        let due = ((now - self.stepped).as_secs_f64() * self.speed()) as u64;
        if due > 0 {
            self.stepped = now.min(
                self.stepped
                    + Duration::from_secs_f64((due as f64 / self.speed().min(1e9)).min(1e6)),
            );
        }
        for step in 0..due {
            if self.play == Play::Stopped
                || self.tracer.is_none()
                || (step % 64 == 63 && now.elapsed() > SLICE)
            {
                break;
            }
            self.step(self.play != Play::Backward);
        }
    }
}
