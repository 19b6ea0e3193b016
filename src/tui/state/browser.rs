//! Stepping through a list that is never stored, and whose length may be unknown.

use std::collections::VecDeque;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::run::Run;
use crate::{Count, Error, engine::Direction, figures::grouped, problem::Handle};

/// Keys pressed faster than the moves are made wait their turn, up to this many.
const MAX_WAITING: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Next,
    Previous,
    First,
    Last,
    Random,
}

/// A list to browse.
pub(crate) trait Source<C> {
    /// Starts moving from `from`, or from outside the list.
    fn start(&self, from: Option<C>, direction: Direction, skip: Count)
    -> Result<Handle<C>, Error>;
    fn is_on_one(cursor: &C) -> bool;
}

#[derive(Clone)]
enum Goal {
    Step(Direction),
    /// From 0 at the start, or from -1 at the end.
    Index(BigInt),
}

pub(crate) struct Browser<C> {
    /// With its index, as in [`Goal::Index`].
    shown: Option<(C, BigInt)>,
    moving: Option<(Run<C>, Goal)>,
    waiting: VecDeque<Goal>,
    /// Whether the list turned out to have nothing in it.
    pub empty: bool,
}

impl<C> Default for Browser<C> {
    fn default() -> Self {
        Self { shown: None, moving: None, waiting: VecDeque::new(), empty: false }
    }
}

impl<C: Clone> Browser<C> {
    pub fn shown(&self) -> Option<&C> {
        self.shown.as_ref().map(|(cursor, _)| cursor)
    }

    pub fn is_busy(&self) -> bool {
        self.moving.is_some() || !self.waiting.is_empty()
    }

    /// How long the move under way has taken.
    pub fn seconds_moving(&self) -> f64 {
        self.moving.as_ref().map_or(0.0, |(run, _)| run.seconds())
    }

    pub fn stop(&mut self) {
        self.moving = None;
        self.waiting.clear();
    }

    /// Such as `3 of 92`.
    pub fn position(&self, length: Option<Count>) -> Option<String> {
        let (_, index) = self.shown.as_ref()?;
        Some(match length.map(|length| BigInt::from(length.0)) {
            Some(length) => format!(
                "{} of {}",
                grouped(if index.is_negative() { &length + index + 1 } else { index + 1 }),
                grouped(length)
            ),
            None if index.is_negative() => format!("{} from the end", grouped(-index)),
            None => grouped(index + 1),
        })
    }

    pub fn request(&mut self, request: Request, length: Option<Count>) -> Result<(), Error> {
        let goal = match request {
            Request::Next => Goal::Step(Direction::Forward),
            Request::Previous => Goal::Step(Direction::Backward),
            Request::First => Goal::Index(0.into()),
            Request::Last => Goal::Index((-1).into()),
            Request::Random => {
                let length = length
                    .ok_or_else(|| {
                        Error::new("a random pick needs the count of all solutions first")
                    })?
                    .0;
                // With 128 bits to spare, the remainder is as good as uniform.
                let words = (0..length.bits() / 32 + 5).map(|_| fastrand::u32(..)).collect();
                Goal::Index((BigUint::new(words) % length.max(1u8.into())).into())
            }
        };
        self.aim(goal);
        Ok(())
    }

    /// `number` counts from 1.
    pub fn go_to(&mut self, number: Count, length: Option<Count>) -> Result<(), Error> {
        match length {
            _ if number.is_zero() => return Err(Error::new("the first one is number 1")),
            Some(length) if number > length => {
                return Err(Error::new(format!("there are only {}", grouped(length))));
            }
            _ => self.aim(Goal::Index(BigInt::from(number.0) - 1)),
        }
        Ok(())
    }

    fn aim(&mut self, goal: Goal) {
        if matches!(goal, Goal::Index(_)) {
            self.stop();
        }
        if self.waiting.len() < MAX_WAITING {
            self.waiting.push_back(goal);
        }
    }

    pub fn poll<S: Source<C>>(&mut self, source: &S, trouble: &mut Vec<Error>) {
        if let Some((run, goal)) = self.moving.take() {
            let mut slot = Some(run);
            match Run::finish(&mut slot, trouble) {
                Some(cursor) => self.arrive(S::is_on_one(&cursor).then_some(cursor), goal, trouble),
                None => self.moving = slot.map(|run| (run, goal)),
            }
        }
        if self.moving.is_none()
            && let Some(goal) = self.waiting.pop_front()
        {
            let goal = match goal {
                Goal::Step(direction) if self.shown.is_none() => Self::end(direction),
                goal => goal,
            };
            let started = match &goal {
                Goal::Step(direction) => {
                    source.start(self.shown().cloned(), *direction, Count::default())
                }
                Goal::Index(index) if index.is_negative() => source.start(
                    None,
                    Direction::Backward,
                    Count((index + 1u8).magnitude().clone()),
                ),
                Goal::Index(index) => {
                    source.start(None, Direction::Forward, Count(index.magnitude().clone()))
                }
            };
            self.moving = started
                .map_err(|error| trouble.push(error))
                .ok()
                .map(|handle| (handle.into(), goal));
        }
    }

    /// Where a walk in `direction` enters the list.
    fn end(direction: Direction) -> Goal {
        Goal::Index(if direction == Direction::Forward { 0 } else { -1 }.into())
    }

    fn arrive(&mut self, cursor: Option<C>, goal: Goal, trouble: &mut Vec<Error>) {
        match (cursor, goal) {
            (Some(cursor), Goal::Index(index)) => self.shown = Some((cursor, index)),
            (Some(cursor), Goal::Step(direction)) => {
                let index = self.shown.take().map(|(_, index)| index).unwrap_or_default();
                self.shown = Some((
                    cursor,
                    if direction == Direction::Forward { index + 1 } else { index - 1 },
                ));
            }
            // Stepping off one end comes round to the other.
            (None, Goal::Step(direction)) => self.waiting.push_front(Self::end(direction)),
            (None, Goal::Index(index)) if index.is_zero() || index == (-1).into() => {
                self.empty = true;
                self.waiting.clear();
            }
            (None, Goal::Index(index)) => {
                trouble.push(Error::new(format!("there is no number {}", grouped(index + 1))))
            }
        }
    }
}
