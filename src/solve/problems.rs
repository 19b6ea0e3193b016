//! Starts the two problems that have solvers of their own: peaceable armies and N+k queens.

use std::sync::Arc;

use super::{Handle, Setup, tuning::memory_or_default};
use crate::{
    Count, Error,
    engine::Direction,
    format,
    peace::{Campaign, Outcome, PeaceEngine, Standing},
    rule::{Rule, Rules},
    schedule::Meter,
    separate::{Separation, Walker},
};

/// Tasks mean something else without symmetry, so checkpoints must say which they are.
fn symmetry_note(rules: Rules) -> &'static str {
    if rules.has(Rule::Symmetry) { "" } else { ", no symmetry" }
}

impl Campaign {
    /// Improvements show in `standing` as they come. A cancelled search still gives its best board.
    pub fn start(&self, standing: Arc<Standing>, setup: &Setup) -> Result<Handle<Outcome>, Error> {
        self.validate()?;
        let (board, engine) = (
            &self.board,
            if self.engine == PeaceEngine::Backtrack { "backtrack" } else { "lines" },
        );
        let problem = format!(
            "peace {}x{}, {engine}{}\n{}",
            board.rows(),
            board.columns(),
            symmetry_note(self.rules),
            format::grid(board)
        );
        let campaign = self.clone();
        Handle::start(setup, &problem, move |crew, ledger| campaign.run(standing, crew, ledger))
    }
}

impl Separation {
    pub fn start(
        self,
        unique: bool,
        rules: Rules,
        memory: Option<usize>,
        setup: &Setup,
    ) -> Result<Handle<Count>, Error> {
        let problem = format!("separate n {} k {}{}", self.side, self.pawns, symmetry_note(rules));
        Handle::start(setup, &problem, move |crew, ledger| {
            self.count(unique, rules, memory_or_default(memory), crew, ledger)
        })
    }
}

impl Walker {
    /// Passes over `skip` arrangements and gives the walker where it stopped.
    pub fn start_move(mut self, direction: Direction, skip: u128) -> Result<Handle<Self>, Error> {
        Handle::start(&Setup::default(), "", move |crew, _| {
            let meter = &mut Meter::alone(crew.control().clone());
            for _ in 0..=skip {
                if !self.advance(direction, meter)? {
                    break;
                }
            }
            Ok(self)
        })
    }
}
