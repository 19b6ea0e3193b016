//! The workers, ledger, memory and instruction set with which a plan is run.

use std::cell::Cell;

use serde::{Serialize, de::DeserializeOwned};

use crate::{
    Error,
    schedule::{Job, WorkerPool},
    store::Ledger,
    vector::Isa,
};

pub(crate) struct Resources<'a> {
    pub pool: WorkerPool,
    pub ledger: &'a Ledger,
    /// The bytes that tables may take.
    pub memory: usize,
    pub isa: Isa,
    /// Time spent building the `visibility` engine's index.
    pub index_seconds: Cell<Option<f64>>,
}

impl<'a> Resources<'a> {
    pub fn new(pool: WorkerPool, ledger: &'a Ledger, memory: usize) -> Self {
        Self { pool, ledger, memory, isa: Isa::best(), index_seconds: Cell::default() }
    }

    /// Does `job`, which the ledger knows as `stage`.
    pub(super) fn run<J: Job<Total: Serialize + DeserializeOwned>>(
        &self,
        stage: &str,
        job: &J,
    ) -> Result<J::Total, Error> {
        self.ledger.run(&self.pool, stage, job)
    }

    pub(super) fn build_index<T: Send>(&self, build: impl FnOnce() -> T + Send) -> T {
        let start = self.pool.control().seconds();
        let index = self.pool.install(build);
        self.index_seconds.set(Some(self.pool.control().seconds() - start));
        index
    }
}
