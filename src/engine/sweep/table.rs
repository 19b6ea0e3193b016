//! The table of frontier states between two stages.

use super::words::{Key, Ways};
use crate::schedule::Total;

/// The numbers of queens that one entry covers. With one-word keys and counts, an entry is a cache line.
pub(super) const SPAN: usize = 6;

/// About how many keys [`StateTable::sample`] gives.
const SAMPLE: usize = 4096;

/// A frontier state with its ways for a run of numbers of queens. A longer run takes several entries.
#[derive(Clone, Copy)]
pub(super) struct StateEntry<const WORDS: usize, const LIMBS: usize> {
    pub key: Key<WORDS>,
    /// The first number of the run.
    pub queens: u32,
    pub length: u32,
    pub ways: [Ways<LIMBS>; SPAN],
}

/// The fewest and the most queens among some entries.
#[derive(Clone, Copy)]
pub(super) struct QueenRange {
    pub fewest: u32,
    pub most: u32,
}

impl QueenRange {
    pub fn with(self, other: Self) -> Self {
        Self { fewest: self.fewest.min(other.fewest), most: self.most.max(other.most) }
    }
}

impl Default for QueenRange {
    /// The empty range.
    fn default() -> Self {
        Self { fewest: u32::MAX, most: 0 }
    }
}

/// The entries that one task produced, sorted by the next stage's buckets.
pub(super) struct TablePart<const WORDS: usize, const LIMBS: usize> {
    pub entries: Vec<StateEntry<WORDS, LIMBS>>,
    /// Where each bucket starts, and where the last ends.
    pub starts: Vec<u32>,
    /// The bucket of the previous table that the task took in.
    pub source: usize,
}

impl<const WORDS: usize, const LIMBS: usize> TablePart<WORDS, LIMBS> {
    fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.starts[..])
    }

    pub fn bucket(&self, bucket: usize) -> &[StateEntry<WORDS, LIMBS>] {
        &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize]
    }

    /// A copy with the entries whose keys it `keeps`.
    pub fn filtered(&self, keeps: impl Fn(Key<WORDS>) -> bool) -> Self {
        let count = self.entries.iter().filter(|entry| keeps(entry.key)).count();
        let mut entries = Vec::with_capacity(count);
        let mut starts = vec![0];
        for bucket in 0..self.starts.len() - 1 {
            entries.extend(self.bucket(bucket).iter().filter(|entry| keeps(entry.key)));
            starts.push(entries.len() as u32);
        }
        Self { entries, starts, source: self.source }
    }
}

/// The states between two stages, in one part for each task that made them.
#[derive(Default)]
pub(super) struct StateTable<const WORDS: usize, const LIMBS: usize> {
    pub parts: Vec<TablePart<WORDS, LIMBS>>,
    pub queens: QueenRange,
}

impl<const WORDS: usize, const LIMBS: usize> Total for StateTable<WORDS, LIMBS> {
    fn absorb(&mut self, other: Self) {
        self.parts.extend(other.parts);
        self.queens = self.queens.with(other.queens);
    }
}

impl<const WORDS: usize, const LIMBS: usize> StateTable<WORDS, LIMBS> {
    /// The empty board: one way to place no queen.
    pub fn start() -> Self {
        Self::end(0, 1)
    }

    /// The completions of a finished board: in each of `buckets`, one way for `queens` queens.
    pub fn end(queens: usize, buckets: usize) -> Self {
        let queens = queens as u32;
        let mut entry = StateEntry { key: Key::EMPTY, queens, length: 1, ways: [Ways::ZERO; SPAN] };
        entry.ways[0] = Ways::ONE;
        let part = TablePart {
            entries: vec![entry; buckets],
            starts: (0..=buckets as u32).collect(),
            source: 0,
        };
        Self { parts: vec![part], queens: QueenRange { fewest: queens, most: queens } }
    }

    pub fn len(&self) -> usize {
        self.parts.iter().map(|part| part.entries.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.parts.iter().map(TablePart::bytes).sum()
    }

    pub fn buckets(&self) -> usize {
        self.parts.first().map_or(0, |part| part.starts.len() - 1)
    }

    /// The entries of one bucket, as a run from each part that has some.
    pub fn bucket(&self, bucket: usize) -> Vec<&[StateEntry<WORDS, LIMBS>]> {
        let runs = self.parts.iter().map(|part| part.bucket(bucket));
        runs.filter(|entries| !entries.is_empty()).collect()
    }

    /// The keys of a few thousand entries from all over the table.
    pub fn sample(&self) -> Vec<Key<WORDS>> {
        let entries = self.parts.iter().flat_map(|part| &part.entries);
        entries.step_by(1 + self.len() / SAMPLE).map(|entry| entry.key).collect()
    }

    /// The ways to place `queens` queens, over all states.
    pub fn ways(&self, queens: usize) -> Ways<LIMBS> {
        let entries = self.parts.iter().flat_map(|part| &part.entries);
        entries
            .filter_map(|entry| entry.ways.get(queens.checked_sub(entry.queens as usize)?))
            .fold(Ways::ZERO, |sum, &ways| sum.plus(ways))
    }
}
