//! The workers, ledger, memory and instruction set with which a plan is run.

use std::cell::Cell;

use serde::{Serialize, de::DeserializeOwned};

use crate::{
    Error,
    schedule::{Crew, Job},
    store::Ledger,
    vector::Isa,
};

pub(crate) struct Resources<'a> {
    pub crew: Crew,
    pub ledger: &'a Ledger,
    /// The bytes that tables may take.
    pub memory: usize,
    pub isa: Isa,
    /// Time spent building the `visibility` engine's index.
    pub index_seconds: Cell<Option<f64>>,
}

impl<'a> Resources<'a> {
    pub fn new(crew: Crew, ledger: &'a Ledger, memory: usize) -> Self {
        Self { crew, ledger, memory, isa: Isa::best(), index_seconds: Cell::default() }
    }

    /// Does `job`, which the ledger knows as `stage`.
    pub(super) fn run<J: Job<Total: Serialize + DeserializeOwned>>(
        &self,
        stage: &str,
        job: &J,
    ) -> Result<J::Total, Error> {
        self.ledger.run(&self.crew, stage, job)
    }

    pub(super) fn build_index<T: Send>(&self, build: impl FnOnce() -> T + Send) -> T {
        let start = self.crew.control().seconds();
        let index = self.crew.install(build);
        self.index_seconds.set(Some(self.crew.control().seconds() - start));
        index
    }
}
