//! The N+k queens problem: counts the ways to place N+k queens and k pawns on an N×N board, with
//! the pawns free to stand anywhere.
//!
//! N+k queens need N+k row segments and N+k column segments, which k pawns can only just provide.
//! So every row and every column reads queen, pawn, queen and so on, and ends with a queen. This is
//! one of the 16 *arrangements* for N = 6 and k = 1:
//!
//! ```text
//! . . . Q . .
//! Q . . P . Q
//! . . Q . . .
//! -----------
//! . . . . Q .
//! . Q . . . .
//! . . . Q . .
//! ```
//!
//! The count is by meet in the middle: [`halves`] lists the boards above and below the cut, and
//! counts the pairs that fit. Here the top half *takes* columns a, c and f, whose last piece in it
//! is a queen. The pawn has freed column d again, so the bottom half must take b, d and e.
//! [`cursor`] goes through whole arrangements instead, to show them and to count the symmetric
//! ones.

mod cursor;
mod halves;
mod row;
#[cfg(test)]
mod tests;

pub(crate) use cursor::ArrangementCursor;

use super::{Problem, memory::memory_or_default};
use crate::{
    Count, Error,
    engine::Direction,
    rule::{Rule, Rules},
    schedule::{Meter, Method, WorkerPool},
    store::Ledger,
};

/// Both kinds of diagonal across a cut must fit in one word.
pub(crate) const MAX_SIDE: usize = 32;

/// One instance of the problem: N is `side`, and k is `pawns`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Separation {
    pub side: usize,
    pub pawns: usize,
}

impl Separation {
    pub fn new(side: usize, pawns: usize) -> Result<Self, Error> {
        if !(1..=MAX_SIDE).contains(&side) {
            return Err(Error::new(format!(
                "N = {side} is not possible: separate takes sides from 1 to {MAX_SIDE}"
            )));
        }
        Ok(Self { side, pawns })
    }

    /// Whether there are more queens than 2×2 blocks, each of which holds at most one.
    fn is_crowded(self) -> bool {
        self.side.saturating_add(self.pawns) > self.side.div_ceil(2).pow(2)
    }
}

/// Counts the arrangements.
pub(crate) struct SeparateRequest {
    pub separation: Separation,
    /// Count up to the eight symmetries of the square.
    pub unique: bool,
    pub rules: Rules,
    /// The bytes that lists may take.
    pub memory: Option<usize>,
}

impl Problem for SeparateRequest {
    type Outcome = Count;

    fn identity(&self) -> String {
        let Separation { side, pawns } = self.separation;
        format!("separate n {side} k {pawns}{}", self.rules.symmetry_note())
    }

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<Count, Error> {
        let Self { separation, unique, rules, memory } = self;
        let memory = memory_or_default(memory);
        let detail = "each half chooses its pawns".to_owned();
        pool.announce(Method { engine: "join", unit: "lookups", detail, ..Method::default() });
        if separation.is_crowded() {
            return Ok(Count::default());
        }
        let halves =
            halves::HalfJoin::new(separation, rules.has(Rule::Symmetry), memory / pool.threads());
        let mut sum = ledger.run(pool, "halves", &halves)?;
        if unique && !sum.is_zero() {
            // Burnside's lemma: the count up to symmetry is the mean, over the eight symmetries, of
            // the arrangements that each leaves unchanged.
            sum += &ledger.run(
                &pool.with_share(0.0),
                "symmetric",
                &cursor::SymmetricCount(separation),
            )?;
            sum.0 /= 8u8;
        }
        Ok(sum)
    }
}

/// Passes over `skip` arrangements, and gives the cursor where it stopped.
pub(crate) struct ArrangementStepRequest {
    pub from: ArrangementCursor,
    pub direction: Direction,
    pub skip: u128,
}

impl Problem for ArrangementStepRequest {
    type Outcome = ArrangementCursor;

    fn solve(self, pool: &WorkerPool, _: &Ledger) -> Result<ArrangementCursor, Error> {
        let mut cursor = self.from;
        let meter = &mut Meter::alone(pool.control().clone());
        for _ in 0..=self.skip {
            if !cursor.advance(self.direction, meter)? {
                break;
            }
        }
        Ok(cursor)
    }
}
