//! Partitions a table in two by whether one frontier line is taken.
//!
//! This is a job so that the workers make the copies. The allocator keeps freed memory for the
//! thread that freed it, so the workers can reuse that of the last table, and the calling thread
//! cannot.

use parking_lot::Mutex;

use super::{
    table::{QueenRange, StateTable, TablePart},
    words::Key,
};
use crate::schedule::{Cancelled, Job, Meter, Total};

pub(super) struct PartitionJob<const WORDS: usize, const LIMBS: usize> {
    /// Each part is freed as soon as it is copied.
    parts: Vec<Mutex<Option<TablePart<WORDS, LIMBS>>>>,
    queens: QueenRange,
    line: Key<WORDS>,
}

/// The entries in which the line is taken, and those in which it is free.
#[derive(Default)]
pub(super) struct TableHalves<const WORDS: usize, const LIMBS: usize> {
    taken: StateTable<WORDS, LIMBS>,
    free: StateTable<WORDS, LIMBS>,
}

impl<const WORDS: usize, const LIMBS: usize> TableHalves<WORDS, LIMBS> {
    pub fn smaller_first(self) -> [StateTable<WORDS, LIMBS>; 2] {
        let mut tables = [self.taken, self.free];
        tables.sort_by_key(StateTable::len);
        tables
    }
}

impl<const WORDS: usize, const LIMBS: usize> Total for TableHalves<WORDS, LIMBS> {
    fn absorb(&mut self, other: Self) {
        self.taken.absorb(other.taken);
        self.free.absorb(other.free);
    }
}

impl<const WORDS: usize, const LIMBS: usize> PartitionJob<WORDS, LIMBS> {
    pub fn new(table: StateTable<WORDS, LIMBS>, slot: usize) -> Self {
        let parts = table.parts.into_iter().map(|part| Mutex::new(Some(part))).collect();
        Self { parts, queens: table.queens, line: Key::of(&[slot]) }
    }
}

impl<const WORDS: usize, const LIMBS: usize> Job for PartitionJob<WORDS, LIMBS> {
    /// A part's number.
    type Task = usize;
    type Scratch = ();
    type Total = TableHalves<WORDS, LIMBS>;

    fn task_count(&self) -> u64 {
        self.parts.len() as u64
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(&self, number: usize, (): &mut (), meter: &mut Meter) -> Result<Self::Total, Cancelled> {
        let part = self.parts[number].lock().take().expect("a task runs once");
        meter.work(part.entries.len() as u64)?;
        let branch = |wanted: Key<WORDS>| StateTable {
            parts: vec![part.filtered(|key| key.and(self.line) == wanted)],
            queens: self.queens,
        };
        Ok(TableHalves { taken: branch(self.line), free: branch(Key::EMPTY) })
    }
}
