//! The table of frontier states between two stages.

use super::words::{Key, Ways};
use crate::schedule::Total;

/// The numbers of queens that one entry covers. With one-word keys and counts, an entry is a cache line.
pub(super) const SPAN: usize = 6;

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

/// The fewest and the most queens of some entries.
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
    /// That of no entries.
    fn default() -> Self {
        Self { fewest: u32::MAX, most: 0 }
    }
}

/// What one task produced, sorted by the next stage's piles.
pub(super) struct Sheet<const WORDS: usize, const LIMBS: usize> {
    pub entries: Vec<StateEntry<WORDS, LIMBS>>,
    /// Where each pile starts, and where the last ends.
    pub starts: Vec<u32>,
    /// The pile that the task took in.
    pub source: usize,
}

impl<const WORDS: usize, const LIMBS: usize> Sheet<WORDS, LIMBS> {
    fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.starts[..])
    }

    pub fn pile(&self, pile: usize) -> &[StateEntry<WORDS, LIMBS>] {
        &self.entries[self.starts[pile] as usize..self.starts[pile + 1] as usize]
    }

    /// A copy with the entries whose keys it `keeps`.
    pub fn filtered(&self, keeps: impl Fn(Key<WORDS>) -> bool) -> Self {
        let count = self.entries.iter().filter(|entry| keeps(entry.key)).count();
        let mut entries = Vec::with_capacity(count);
        let mut starts = vec![0];
        for pile in 0..self.starts.len() - 1 {
            entries.extend(self.pile(pile).iter().filter(|entry| keeps(entry.key)));
            starts.push(entries.len() as u32);
        }
        Self { entries, starts, source: self.source }
    }
}

#[derive(Default)]
pub(super) struct StateTable<const WORDS: usize, const LIMBS: usize> {
    pub sheets: Vec<Sheet<WORDS, LIMBS>>,
    pub queens: QueenRange,
}

impl<const WORDS: usize, const LIMBS: usize> Total for StateTable<WORDS, LIMBS> {
    fn absorb(&mut self, other: Self) {
        self.sheets.extend(other.sheets);
        self.queens = self.queens.with(other.queens);
    }
}

impl<const WORDS: usize, const LIMBS: usize> StateTable<WORDS, LIMBS> {
    /// The empty board: one way to place no queen.
    pub fn start() -> Self {
        Self::end(0, 1)
    }

    /// The completions of a finished board: in each of `piles`, one way for `queens` queens.
    pub fn end(queens: usize, piles: usize) -> Self {
        let queens = queens as u32;
        let mut entry = StateEntry { key: Key::EMPTY, queens, length: 1, ways: [Ways::ZERO; SPAN] };
        entry.ways[0] = Ways::ONE;
        let sheet =
            Sheet { entries: vec![entry; piles], starts: (0..=piles as u32).collect(), source: 0 };
        Self { sheets: vec![sheet], queens: QueenRange { fewest: queens, most: queens } }
    }

    pub fn len(&self) -> usize {
        self.sheets.iter().map(|sheet| sheet.entries.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.sheets.iter().map(Sheet::bytes).sum()
    }

    pub fn piles(&self) -> usize {
        self.sheets.first().map_or(0, |sheet| sheet.starts.len() - 1)
    }

    /// The entries of one pile, in a stretch from each sheet that has some.
    pub fn pile(&self, pile: usize) -> Vec<&[StateEntry<WORDS, LIMBS>]> {
        let stretches = self.sheets.iter().map(|sheet| sheet.pile(pile));
        stretches.filter(|entries| !entries.is_empty()).collect()
    }

    /// The keys of a few thousand entries from all over the table.
    pub fn sample(&self) -> Vec<Key<WORDS>> {
        let entries = self.sheets.iter().flat_map(|sheet| &sheet.entries);
        entries.step_by(1 + self.len() / SAMPLE).map(|entry| entry.key).collect()
    }

    /// The ways to place `queens` queens, over all states.
    pub fn ways(&self, queens: usize) -> Ways<LIMBS> {
        let entries = self.sheets.iter().flat_map(|sheet| &sheet.entries);
        entries
            .filter_map(|entry| entry.ways.get(queens.checked_sub(entry.queens as usize)?))
            .fold(Ways::ZERO, |sum, &ways| sum.plus(ways))
    }
}
