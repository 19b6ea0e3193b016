//! The hash map in which equal states of one bucket merge.

use super::{
    table::{SPAN, StateEntry},
    words::{Key, Ways},
};
use crate::vector::prefetch;

/// The positions of the index for each entry that comes in. An entry has several successors.
const POSITIONS_PER_ENTRY: usize = 12;

/// A distinct state of one bucket, and the range of its counters that is in use.
#[derive(Clone, Copy)]
pub(super) struct MergedState<const WORDS: usize> {
    pub key: Key<WORDS>,
    pub first: u32,
    pub end: u32,
}

/// A hash table of states, each with a row of counters: one for each number of queens.
#[derive(Default)]
pub(super) struct StateMap<const WORDS: usize, const LIMBS: usize> {
    /// The hash index, with linear probing. A position holds a state's number plus one, or 0 if it is
    /// empty.
    index: Vec<u32>,
    pub states: Vec<MergedState<WORDS>>,
    counters: Vec<Ways<LIMBS>>,
}

impl<const WORDS: usize, const LIMBS: usize> StateMap<WORDS, LIMBS> {
    /// Empties the index, and sizes it for the successors of `entries` entries.
    pub fn prepare(&mut self, entries: usize) {
        self.index.clear();
        self.index.resize((entries * POSITIONS_PER_ENTRY).max(16).next_power_of_two(), 0);
    }

    /// Makes room for `more` states, and returns roughly the bytes that it added.
    pub fn reserve(&mut self, more: usize, stride: usize) -> usize {
        let states = self.states.len() + more;
        if states * 2 > self.index.len() {
            self.prepare(states / 2);
            for number in 0..self.states.len() {
                let key = self.states[number].key;
                let position = self.position(key, self.home(key));
                self.index[position] = number as u32 + 1;
            }
        }
        let missing = (states * stride).saturating_sub(self.counters.len());
        self.counters.resize(self.counters.len() + missing, Ways::ZERO);
        2 * missing * size_of::<Ways<LIMBS>>()
    }

    /// The position where probing for `key` begins. It is valid until the next `prepare` or `reserve`.
    #[inline(always)]
    pub fn home(&self, key: Key<WORDS>) -> usize {
        // Buckets are chosen by the same hash, so one bit is set first to make the two independent.
        let home = key.or(Key::LAST).bucket(self.index.len());
        prefetch(&self.index[home]);
        home
    }

    /// Where `key` is in the index, or would go.
    #[inline(always)]
    fn position(&self, key: Key<WORDS>, home: usize) -> usize {
        let mut position = home;
        while self.index[position] != 0 && self.states[self.index[position] as usize - 1].key != key
        {
            position = (position + 1) & (self.index.len() - 1);
        }
        position
    }

    /// The number of the state with `key`, which is made if it is new.
    #[inline(always)]
    pub fn enter(&mut self, key: Key<WORDS>, home: usize) -> usize {
        let position = self.position(key, home);
        if self.index[position] == 0 {
            self.states.push(MergedState { key, first: u32::MAX, end: 0 });
            self.index[position] = self.states.len() as u32;
        }
        self.index[position] as usize - 1
    }

    /// Asks for the counters that [`Self::ways`] gives to be brought into the cache.
    #[inline(always)]
    pub fn prefetch_ways(&self, number: usize, offset: u32, stride: usize) {
        let counters = self.ways(number, offset, stride);
        prefetch(&counters[0]);
        prefetch(&counters[SPAN - 1]);
    }

    /// Adds the ways of `entry` to those of state `number`, from its counter `offset` on.
    #[inline(always)]
    pub fn add(
        &mut self,
        number: usize,
        offset: u32,
        entry: &StateEntry<WORDS, LIMBS>,
        stride: usize,
    ) {
        let state = &mut self.states[number];
        state.first = state.first.min(offset);
        state.end = state.end.max(offset + entry.length);
        let counters = &mut self.counters[number * stride + offset as usize..][..SPAN];
        let mut sums = entry.ways;
        for index in 0..SPAN {
            sums[index] = sums[index].plus(counters[index]);
        }
        counters.copy_from_slice(&sums);
    }

    /// The number of the state with `key`.
    #[inline(always)]
    pub fn find(&self, key: Key<WORDS>) -> Option<usize> {
        (self.index[self.position(key, self.home(key))] as usize).checked_sub(1)
    }

    /// `SPAN` counters of state `number`, from `offset` on.
    #[inline(always)]
    pub fn ways(&self, number: usize, offset: u32, stride: usize) -> &[Ways<LIMBS>] {
        &self.counters[number * stride + offset as usize..][..SPAN]
    }

    /// Forgets the states, and leaves the counters zero.
    #[inline(always)]
    pub fn clear(&mut self, stride: usize) {
        self.counters[..self.states.len() * stride].fill(Ways::ZERO);
        self.states.clear();
    }
}
