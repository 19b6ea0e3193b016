//! Plays a traced search at any speed, in either direction.

use std::time::{Duration, Instant};

use crate::engine::{Direction, Move, Tracer};

/// Steps a second; the last is as fast as it goes.
const SPEEDS: [f64; 10] = [1.0, 3.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5, 1e6, f64::INFINITY];
/// The longest that one frame's steps may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(12);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Play {
    Stopped,
    Forward,
    Backward,
    ToSolution,
}

pub(super) struct Player {
    pub play: Play,
    /// An index into `SPEEDS`.
    speed: usize,
    /// When the steps that are due were last taken.
    stepped: Instant,
}

impl Default for Player {
    fn default() -> Self {
        Self { play: Play::Stopped, speed: 2, stepped: Instant::now() }
    }
}

impl Player {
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
    pub fn step(&mut self, tracer: &mut Tracer, direction: Direction) {
        let has_moved = match direction {
            Direction::Forward => tracer.forward(),
            Direction::Backward => tracer.backward(),
        };
        let has_arrived =
            tracer.is_solution() && matches!(tracer.last_move(), Some(Move::Place(_)));
        if !has_moved || (has_arrived && self.play == Play::ToSolution) {
            self.play = Play::Stopped;
        }
    }

    /// Takes the steps that have come due.
    pub fn catch_up(&mut self, tracer: &mut Tracer) {
        let now = Instant::now();
        let due = ((now - self.stepped).as_secs_f64() * self.speed()) as u64;
        let worth = (due as f64 / self.speed().min(1e9)).min(1e6);
        self.stepped = now.min(self.stepped + Duration::from_secs_f64(worth));
        let direction =
            if self.play == Play::Backward { Direction::Backward } else { Direction::Forward };
        for step in 0..due {
            let is_late = step % 64 == 63 && now.elapsed() > SLICE;
            if self.play == Play::Stopped || is_late {
                break;
            }
            self.step(tracer, direction);
        }
    }
}
