//! The N+k queens problem: N+k queens and k pawns on an N×N board, with the pawns free to stand anywhere.

mod halves;
mod row;
#[cfg(test)]
mod tests;
mod walker;

pub(crate) use walker::Walker;

use super::{Problem, memory::memory_or_default};
use crate::{
    Count, Error,
    engine::Direction,
    rule::{Rule, Rules},
    schedule::{Crew, Meter, Method},
    store::Ledger,
};

/// Both kinds of diagonal across a cut must fit in one word.
pub(crate) const MAX_SIDE: usize = 32;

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

    /// Whether the queens cannot even keep apart: each 2 by 2 block holds at most one.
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

    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<Count, Error> {
        let Self { separation, unique, rules, memory } = self;
        let memory = memory_or_default(memory);
        let detail = "each half chooses its pawns".to_owned();
        crew.announce(Method { engine: "join", unit: "lookups", detail, ..Method::default() });
        if separation.is_crowded() {
            return Ok(Count::default());
        }
        let halves =
            halves::Halves::new(separation, rules.has(Rule::Symmetry), memory / crew.threads());
        let mut sum = ledger.run(crew, "halves", &halves)?;
        if unique && !sum.is_zero() {
            // Burnside's lemma: the families are the average of what each symmetry leaves unchanged.
            sum += &ledger.run(&crew.portion(0.0), "symmetric", &walker::Symmetric(separation))?;
            sum.0 /= 8u8;
        }
        Ok(sum)
    }
}

/// Passes over `skip` arrangements, and gives the walker where it stopped.
pub(crate) struct WalkRequest {
    pub from: Walker,
    pub direction: Direction,
    pub skip: u128,
}

impl Problem for WalkRequest {
    type Outcome = Walker;

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<Walker, Error> {
        let mut walker = self.from;
        let meter = &mut Meter::alone(crew.control().clone());
        for _ in 0..=self.skip {
            if !walker.advance(self.direction, meter)? {
                break;
            }
        }
        Ok(walker)
    }
}
