//! The engines: each splits a count into tasks and does one task.

mod batch;
mod cursor;
mod join;
mod parts;
mod plan;
mod route;
mod search;
mod survey;
mod sweep;
#[cfg(test)]
mod tests;

use std::cell::Cell;

pub(crate) use cursor::{Cursor, Direction};
use plan::Outlook;
pub(crate) use plan::{Brief, Forecast};
pub(crate) use search::{Invariant, Move, Tracer};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Error,
    board::Symmetry,
    rule::Rule,
    schedule::{Crew, Job},
    store::Ledger,
    vector::Isa,
};

/// How solutions are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub(crate) enum Engine {
    /// Whichever is estimated to be fastest.
    #[default]
    Auto,
    Simd,
    Bitmask,
    Lookahead,
    Visibility,
    Join,
    Sweep,
}

impl Engine {
    /// Whether it places queens one at a time, so that its work is nodes and its tasks have a depth.
    pub fn is_search(self) -> bool {
        matches!(self, Self::Simd | Self::Bitmask | Self::Lookahead | Self::Visibility)
    }

    /// The rules that can be switched off in it.
    pub fn rules(self) -> &'static [Rule] {
        match self {
            Self::Visibility => &[Rule::Symmetry, Rule::RowSkip, Rule::AtMost],
            Self::Lookahead => &[Rule::Symmetry, Rule::Rows, Rule::Columns],
            Self::Sweep => &[],
            Self::Auto | Self::Simd | Self::Bitmask | Self::Join => &[Rule::Symmetry],
        }
    }

    fn unit(self) -> &'static str {
        match self {
            Self::Join => "lookups",
            Self::Sweep => "states",
            _ => "nodes",
        }
    }
}

/// What a plan is carried out with.
pub(crate) struct Bench<'a> {
    pub crew: Crew,
    pub ledger: &'a Ledger,
    /// The bytes that tables may take.
    pub memory: usize,
    pub isa: Isa,
    /// Time spent building the `visibility` engine's index.
    pub index_seconds: Cell<Option<f64>>,
}

impl<'a> Bench<'a> {
    pub fn new(crew: Crew, ledger: &'a Ledger, memory: usize) -> Self {
        Self { crew, ledger, memory, isa: Isa::best(), index_seconds: Cell::default() }
    }

    fn run<J: Job<Total: Serialize + DeserializeOwned>>(
        &self,
        stage: &str,
        job: &J,
    ) -> Result<J::Total, Error> {
        self.ledger.run(&self.crew, stage, job)
    }

    fn build_index<T: Send>(&self, build: impl FnOnce() -> T + Send) -> T {
        let start = self.crew.control().seconds();
        let index = self.crew.install(build);
        self.index_seconds.set(Some(self.crew.control().seconds() - start));
        index
    }
}

/// The way that the rows of a board turned by `turn` run over the original.
fn direction_name(turn: Symmetry) -> &'static str {
    match (turn.transpose, turn.flip_rows) {
        (false, false) => "top down",
        (false, true) => "bottom up",
        (true, false) => "left to right",
        (true, true) => "right to left",
    }
}
