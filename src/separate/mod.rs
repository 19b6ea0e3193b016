//! The N+k queens problem: N+k queens and k pawns on an N×N board, with the pawns free to stand anywhere.

mod halves;
mod row;
#[cfg(test)]
mod tests;
mod walker;

pub(crate) use walker::Walker;

use crate::{
    Count, Error,
    rule::{Rule, Rules},
    schedule::{Crew, Method},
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

    /// The arrangements; with `unique`, up to the eight symmetries of the square.
    pub fn count(
        self,
        unique: bool,
        rules: Rules,
        memory: usize,
        crew: &Crew,
        ledger: &Ledger,
    ) -> Result<Count, Error> {
        let detail = "each half chooses its pawns".to_owned();
        crew.announce(Method { engine: "join", unit: "lookups", detail, estimate: None });
        if self.is_crowded() {
            return Ok(Count::default());
        }
        let mut sum = ledger.run(
            crew,
            "halves",
            &halves::Halves::new(self, rules.has(Rule::Symmetry), memory / crew.threads()),
        )?;
        if unique && !sum.is_zero() {
            // Burnside's lemma: the families are the average of what each symmetry leaves unchanged.
            sum += &ledger.run(&crew.portion(0.0), "symmetric", &walker::Symmetric(self))?;
            sum.0 /= 8u8;
        }
        Ok(sum)
    }
}
