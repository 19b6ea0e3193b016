//! Stepping through a list that is never stored, and whose length may be unknown.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::{notice::Notice, run::Run};
use crate::{Count, Error, engine::Direction, figures::grouped, problem::Handle};

/// Keys pressed faster than the moves are made wait their turn, up to this many.
const MAX_WAITING: usize = 64;
/// A move that has taken this many seconds is worth a word.
const SLOW: f64 = 0.2;
const AUTOPLAY_STEP: Duration = Duration::from_millis(350);

/// What the stepping keys ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Browse {
    Jump(Jump),
    Autoplay,
}

/// Says when to take the next step by itself.
#[derive(Default)]
pub(super) struct Autoplay {
    due: Option<Instant>,
}

impl Autoplay {
    pub fn is_on(&self) -> bool {
        self.due.is_some()
    }

    pub fn toggle(&mut self) {
        self.due = if self.is_on() { None } else { Some(Instant::now()) };
    }

    pub fn stop(&mut self) {
        self.due = None;
    }

    pub fn next_tick(&self) -> Option<Duration> {
        self.due.map(|due| due.saturating_duration_since(Instant::now()))
    }

    /// Whether to take a step now. Any trouble ends the play.
    pub fn is_due(&mut self, notice: &Notice) -> bool {
        if notice.is_complaint() {
            self.stop();
        }
        let is_due = self.next_tick() == Some(Duration::ZERO);
        if is_due {
            self.due = Some(Instant::now() + AUTOPLAY_STEP);
        }
        is_due
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Jump {
    Next,
    Previous,
    First,
    Last,
    Random,
}

/// A list to browse.
pub(super) trait Listing<C> {
    /// Starts moving from `from`, or from outside the list.
    fn start(&self, from: Option<C>, direction: Direction, skip: Count)
    -> Result<Handle<C>, Error>;
    fn is_on_one(cursor: &C) -> bool;
}

#[derive(Clone)]
enum MoveTarget {
    Step(Direction),
    /// From 0 at the start, or from -1 at the end.
    Index(BigInt),
}

struct Shown<C> {
    cursor: C,
    /// As in [`MoveTarget::Index`].
    index: BigInt,
}

struct Movement<C> {
    run: Run<C>,
    target: MoveTarget,
}

pub(super) struct Browser<C> {
    shown: Option<Shown<C>>,
    moving: Option<Movement<C>>,
    waiting: VecDeque<MoveTarget>,
    is_empty: bool,
}

impl<C> Default for Browser<C> {
    fn default() -> Self {
        Self { shown: None, moving: None, waiting: VecDeque::new(), is_empty: false }
    }
}

impl<C: Clone> Browser<C> {
    pub fn shown(&self) -> Option<&C> {
        self.shown.as_ref().map(|shown| &shown.cursor)
    }

    /// Whether the list turned out to have nothing in it.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub fn is_slow(&self) -> bool {
        self.seconds_moving() > SLOW
    }

    pub fn is_busy(&self) -> bool {
        self.moving.is_some() || !self.waiting.is_empty()
    }

    /// How long the move under way has taken.
    pub fn seconds_moving(&self) -> f64 {
        self.moving.as_ref().map_or(0.0, |movement| movement.run.seconds())
    }

    pub fn stop(&mut self) {
        self.moving = None;
        self.waiting.clear();
    }

    /// Such as `3 of 92`.
    pub fn position(&self, length: Option<Count>) -> Option<String> {
        let index = &self.shown.as_ref()?.index;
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

    pub fn jump(&mut self, jump: Jump, length: Option<Count>) -> Result<(), Error> {
        let target = match jump {
            Jump::Next => MoveTarget::Step(Direction::Forward),
            Jump::Previous => MoveTarget::Step(Direction::Backward),
            Jump::First => MoveTarget::Index(0.into()),
            Jump::Last => MoveTarget::Index((-1).into()),
            Jump::Random => {
                let length = length
                    .ok_or_else(|| {
                        Error::new("a random pick needs the count of all solutions first")
                    })?
                    .0;
                // With 128 bits to spare, the remainder is as good as uniform.
                let words = (0..length.bits() / 32 + 5).map(|_| fastrand::u32(..)).collect();
                MoveTarget::Index((BigUint::new(words) % length.max(1u8.into())).into())
            }
        };
        self.aim(target);
        Ok(())
    }

    pub fn go_to_first(&mut self) {
        self.aim(MoveTarget::Index(0.into()));
    }

    /// `number` counts from 1.
    pub fn go_to(&mut self, number: Count, length: Option<Count>) -> Result<(), Error> {
        match length {
            _ if number.is_zero() => return Err(Error::new("the first one is number 1")),
            Some(length) if number > length => {
                return Err(Error::new(format!("there are only {}", grouped(length))));
            }
            _ => self.aim(MoveTarget::Index(BigInt::from(number.0) - 1)),
        }
        Ok(())
    }

    fn aim(&mut self, target: MoveTarget) {
        if matches!(target, MoveTarget::Index(_)) {
            self.stop();
        }
        if self.waiting.len() < MAX_WAITING {
            self.waiting.push_back(target);
        }
    }

    /// Takes in the move under way, if it has ended.
    pub fn receive<L: Listing<C>>(&mut self, notice: &mut Notice) {
        let Some(movement) = &mut self.moving else { return };
        let arrived = movement.run.poll(notice);
        let ended = self.moving.take_if(|movement| !movement.run.is_running());
        if let Some(cursor) = arrived
            && let Some(Movement { target, .. }) = ended
        {
            self.arrive(L::is_on_one(&cursor).then_some(cursor), target, notice);
        }
    }

    /// Starts the move that has waited longest, unless one is under way.
    pub fn start_next(&mut self, listing: &impl Listing<C>) -> Result<(), Error> {
        if self.moving.is_some() {
            return Ok(());
        }
        let target = match self.waiting.pop_front() {
            None => return Ok(()),
            Some(MoveTarget::Step(direction)) if self.shown.is_none() => Self::end(direction),
            Some(target) => target,
        };
        let distance = |index: &BigInt| Count(index.magnitude().clone());
        let handle = match &target {
            MoveTarget::Step(direction) => {
                listing.start(self.shown().cloned(), *direction, Count::default())
            }
            MoveTarget::Index(index) if index.is_negative() => {
                listing.start(None, Direction::Backward, distance(&(index + 1u8)))
            }
            MoveTarget::Index(index) => listing.start(None, Direction::Forward, distance(index)),
        }?;
        self.moving = Some(Movement { run: handle.into(), target });
        Ok(())
    }

    /// Where a walk in `direction` enters the list.
    fn end(direction: Direction) -> MoveTarget {
        MoveTarget::Index(if direction == Direction::Forward { 0 } else { -1 }.into())
    }

    fn arrive(&mut self, cursor: Option<C>, target: MoveTarget, notice: &mut Notice) {
        match (cursor, target) {
            (Some(cursor), MoveTarget::Index(index)) => self.shown = Some(Shown { cursor, index }),
            (Some(cursor), MoveTarget::Step(direction)) => {
                let index = self.shown.take().map(|shown| shown.index).unwrap_or_default();
                let index = if direction == Direction::Forward { index + 1 } else { index - 1 };
                self.shown = Some(Shown { cursor, index });
            }
            // Stepping off one end comes round to the other.
            (None, MoveTarget::Step(direction)) => self.waiting.push_front(Self::end(direction)),
            (None, MoveTarget::Index(index)) if index.is_zero() || index == (-1).into() => {
                self.is_empty = true;
                self.waiting.clear();
            }
            (None, MoveTarget::Index(index)) => {
                notice.complain(&Error::new(format!("there is no number {}", grouped(index + 1))))
            }
        }
    }
}
