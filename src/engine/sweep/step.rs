//! Carries the table of states over one stage.
//!
//! Two states can merge only if they agree on the lines that the stage does not touch. The table
//! is dealt into piles by those lines, so each pile is a task of its own that merges in cache.

use std::{
    ops::RangeInclusive,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::{
    stage::{MAX_SQUARES, Stage},
    words::{Key, Ways},
};
use crate::{
    schedule::{Cancelled, Job, Meter, Total},
    vector::{Isa, prefetch},
};

/// The numbers of queens that one entry covers. With one-word keys and counts, an entry is a cache line.
const SPAN: usize = 6;
const PILE_ENTRIES: usize = 1024;

/// A frontier state with its ways for a run of numbers of queens. A longer run takes several entries.
#[derive(Clone, Copy)]
pub(super) struct Entry<const WORDS: usize, const LIMBS: usize> {
    key: Key<WORDS>,
    queens: u32,
    length: u32,
    ways: [Ways<LIMBS>; SPAN],
}

/// The new table outgrew its room.
struct OutOfRoom;

/// What one task produced, sorted by the next stage's piles.
struct Sheet<const WORDS: usize, const LIMBS: usize> {
    entries: Vec<Entry<WORDS, LIMBS>>,
    /// Where each pile starts, and where the last ends.
    starts: Vec<u32>,
}

#[derive(Default)]
pub(super) struct StateTable<const WORDS: usize, const LIMBS: usize> {
    sheets: Vec<Sheet<WORDS, LIMBS>>,
    /// The fewest and the most queens of any entry.
    queens: Option<(u32, u32)>,
}

impl<const WORDS: usize, const LIMBS: usize> Total for StateTable<WORDS, LIMBS> {
    fn absorb(&mut self, other: Self) {
        self.sheets.extend(other.sheets);
        self.queens =
            self.queens.into_iter().chain(other.queens).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    }
}

impl<const WORDS: usize, const LIMBS: usize> StateTable<WORDS, LIMBS> {
    /// The empty board: one way to place no queen.
    pub fn start() -> Self {
        let mut entry = Entry { key: Key::EMPTY, queens: 0, length: 1, ways: [Ways::ZERO; SPAN] };
        entry.ways[0] = Ways::ONE;
        Self {
            sheets: vec![Sheet { entries: vec![entry], starts: vec![0, 1] }],
            queens: Some((0, 0)),
        }
    }

    pub fn len(&self) -> usize {
        self.sheets.iter().map(|sheet| sheet.entries.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.sheets.iter().map(Sheet::bytes).sum()
    }

    /// The ways to place `queens` queens, over all states.
    pub fn ways(&self, queens: usize) -> Ways<LIMBS> {
        let entries = self.sheets.iter().flat_map(|sheet| &sheet.entries);
        entries
            .filter_map(|entry| entry.ways.get(queens.checked_sub(entry.queens as usize)?))
            .fold(Ways::ZERO, |sum, &ways| sum.plus(ways))
    }
}

impl<const WORDS: usize, const LIMBS: usize> Sheet<WORDS, LIMBS> {
    fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.starts[..])
    }

    fn pile(&self, pile: usize) -> &[Entry<WORDS, LIMBS>] {
        &self.entries[self.starts[pile] as usize..self.starts[pile + 1] as usize]
    }
}

/// One stage as a job.
pub(super) struct StageJob<'a, const WORDS: usize, const LIMBS: usize> {
    table: &'a StateTable<WORDS, LIMBS>,
    /// For each square, the slots that must be empty for it to take a queen.
    needs: [Key<WORDS>; MAX_SQUARES],
    /// For each set of available squares, the slots and queens of each filling within it.
    fillings: Vec<Vec<(Key<WORDS>, u32)>>,
    ended: Key<WORDS>,
    ahead: [(Key<WORDS>, usize); 4],
    wanted: RangeInclusive<usize>,
    /// The fewest queens in the table, and the counters that a state needs from there up.
    fewest: u32,
    stride: usize,
    next_touched: Key<WORDS>,
    next_piles: usize,
    /// The bytes that the new table may still take.
    room: AtomicUsize,
    isa: Isa,
}

impl<'a, const WORDS: usize, const LIMBS: usize> StageJob<'a, WORDS, LIMBS> {
    /// Takes in the first of `stages`, keeping what can end with a `wanted` number of queens.
    pub fn new(
        table: &'a StateTable<WORDS, LIMBS>,
        stages: &[Stage],
        wanted: RangeInclusive<usize>,
        room: usize,
        isa: Isa,
    ) -> Self {
        let stage = &stages[0];
        let within = |available: u64| {
            let fitting = stage.fillings.iter().filter(|filling| filling.squares & !available == 0);
            fitting.map(|filling| (Key::of(&filling.slots), filling.squares.count_ones())).collect()
        };
        let (fewest, most) = table.queens.unwrap_or_default();
        let added =
            stage.fillings.iter().map(|filling| filling.squares.count_ones()).max().unwrap_or(0);
        let entries = table.len();
        Self {
            table,
            needs: std::array::from_fn(|square| {
                stage.needs.get(square).map_or(Key::EMPTY, |slots| Key::of(slots))
            }),
            fillings: (0..1 << stage.needs.len()).map(within).collect(),
            ended: Key::of(&stage.ended),
            ahead: stage.ahead.each_ref().map(|(slots, lines)| (Key::of(slots), *lines)),
            wanted,
            fewest,
            stride: (most - fewest + added) as usize + SPAN,
            next_touched: stages.get(1).map_or(Key::EMPTY, |next| Key::of(&next.needs.concat())),
            // Each pile is gathered from every sheet, so too many piles mean reading crumbs.
            next_piles: (entries / PILE_ENTRIES).min((entries / 4).isqrt()).max(1),
            room: room.into(),
            isa,
        }
    }

    /// Whether the new table outgrew its room, and so is not whole.
    pub fn overflowed(&self) -> bool {
        self.room.load(Relaxed) == 0
    }

    fn claim(&self, bytes: usize) -> Result<(), OutOfRoom> {
        let before =
            self.room.fetch_update(Relaxed, Relaxed, |room| Some(room.saturating_sub(bytes)));
        if before.is_ok_and(|room| room > bytes) { Ok(()) } else { Err(OutOfRoom) }
    }

    /// Adds every child of `entries` to the merger.
    #[inline(always)]
    fn expand(&self, entries: &[Entry<WORDS, LIMBS>], merger: &mut Merger<WORDS, LIMBS>) {
        for entry in entries {
            let mut available = 0;
            for (square, &needs) in self.needs.iter().enumerate() {
                available |= usize::from(entry.key.and(needs) == Key::EMPTY) << square;
            }
            let kept = entry.key.without(self.ended);
            for &(slots, queens) in &self.fillings[available & (self.fillings.len() - 1)] {
                if (entry.queens + queens) as usize <= *self.wanted.end() {
                    merger.add(
                        kept.or(slots),
                        entry.queens + queens - self.fewest,
                        entry,
                        self.stride,
                    );
                }
            }
        }
    }

    /// Turns the merger's states into entries, and leaves its counters zero.
    #[inline(always)]
    fn harvest(
        &self,
        merger: &mut Merger<WORDS, LIMBS>,
    ) -> Result<StateTable<WORDS, LIMBS>, OutOfRoom> {
        let Merger { states, counters, runs, .. } = merger;
        let mut starts = vec![0u32; self.next_piles + 1];
        let (mut fewest, mut most) = (u32::MAX, 0);
        runs.clear();
        for (number, state) in states.iter().enumerate() {
            let mut room = usize::MAX;
            for &(slots, lines) in &self.ahead {
                room = room.min(lines - state.key.and(slots).len());
            }
            let mut first =
                (state.first + self.fewest).max(self.wanted.start().saturating_sub(room) as u32);
            let end = (state.end + self.fewest).min(*self.wanted.end() as u32 + 1);
            let pile = state.key.without(self.next_touched).bucket(self.next_piles);
            while first < end {
                (fewest, most) = (fewest.min(first), most.max(end - 1));
                runs.push(PendingEntry {
                    state: number as u32,
                    queens: first,
                    length: (end - first).min(SPAN as u32),
                    pile: pile as u32,
                });
                starts[pile] += 1;
                first += SPAN as u32;
            }
        }
        self.claim(runs.len() * size_of::<Entry<WORDS, LIMBS>>() + size_of_val(&starts[..]))?;

        // A counting sort: each start begins as the end of its pile and counts down.
        (1..starts.len()).for_each(|pile| starts[pile] += starts[pile - 1]);
        let mut sorted = vec![0u32; runs.len()];
        for (number, run) in runs.iter().enumerate() {
            starts[run.pile as usize] -= 1;
            sorted[starts[run.pile as usize] as usize] = number as u32;
        }
        let mut entries = Vec::with_capacity(runs.len());
        for number in sorted {
            let PendingEntry { state, queens, length, .. } = runs[number as usize];
            let counters =
                &counters[state as usize * self.stride + (queens - self.fewest) as usize..][..SPAN];
            let mut ways = [Ways::ZERO; SPAN];
            for index in 0..SPAN {
                ways[index] = counters[index].kept_if(index < length as usize);
            }
            entries.push(Entry { key: states[state as usize].key, queens, length, ways });
        }
        counters[..states.len() * self.stride].fill(Ways::ZERO);
        states.clear();
        Ok(StateTable {
            sheets: vec![Sheet { entries, starts }],
            queens: (fewest <= most).then_some((fewest, most)),
        })
    }
}

impl<const WORDS: usize, const LIMBS: usize> Job for StageJob<'_, WORDS, LIMBS> {
    type Task = usize;
    type Scratch = Merger<WORDS, LIMBS>;
    type Total = StateTable<WORDS, LIMBS>;

    fn task_count(&self) -> u64 {
        self.table.sheets.first().map_or(0, |sheet| sheet.starts.len() as u64 - 1)
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(
        &self,
        pile: usize,
        merger: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Self::Total, Cancelled> {
        // The stage will be given up, and a merger that ran out of room is left half full.
        if self.overflowed() {
            return Ok(StateTable::default());
        }
        let piles: Vec<_> = self
            .table
            .sheets
            .iter()
            .map(|sheet| sheet.pile(pile))
            .filter(|pile| !pile.is_empty())
            .collect();
        merger.prepare(piles.iter().map(|pile| pile.len()).sum());
        self.isa.compile(
            #[inline(always)]
            || {
                for (number, entries) in piles.iter().enumerate() {
                    piles
                        .get(number + 2)
                        .into_iter()
                        .flat_map(|ahead| ahead.iter().take(16))
                        .for_each(prefetch);
                    for entries in entries.chunks(256) {
                        let children = entries.len() * self.fillings[self.fillings.len() - 1].len();
                        if self.claim(merger.reserve(children, self.stride)).is_err() {
                            return Ok(StateTable::default());
                        }
                        self.expand(entries, merger);
                        meter.work(entries.len() as u64)?;
                    }
                }
                Ok(self.harvest(merger).unwrap_or_default())
            },
        )
    }
}

/// A distinct state of one pile, and the range of its counters that is in use.
#[derive(Clone, Copy)]
struct State<const WORDS: usize> {
    key: Key<WORDS>,
    first: u32,
    end: u32,
}

/// An entry to be.
#[derive(Clone, Copy)]
struct PendingEntry {
    state: u32,
    queens: u32,
    length: u32,
    pile: u32,
}

/// A hash table that adds up the ways of equal states.
#[derive(Default)]
pub(super) struct Merger<const WORDS: usize, const LIMBS: usize> {
    /// Open addressing; a state's number plus one, or 0.
    index: Vec<u32>,
    states: Vec<State<WORDS>>,
    counters: Vec<Ways<LIMBS>>,
    runs: Vec<PendingEntry>,
}

impl<const WORDS: usize, const LIMBS: usize> Merger<WORDS, LIMBS> {
    fn prepare(&mut self, entries: usize) {
        self.index.clear();
        self.index.resize((entries * 12).max(16).next_power_of_two(), 0);
    }

    /// Makes room for `more` states, and returns roughly the bytes that it added.
    fn reserve(&mut self, more: usize, stride: usize) -> usize {
        let states = self.states.len() + more;
        if states * 2 > self.index.len() {
            self.prepare(states / 2);
            for number in 0..self.states.len() {
                let slot = self.slot(self.states[number].key);
                self.index[slot] = number as u32 + 1;
            }
        }
        let missing = (states * stride).saturating_sub(self.counters.len());
        self.counters.resize(self.counters.len() + missing, Ways::ZERO);
        2 * missing * size_of::<Ways<LIMBS>>()
    }

    /// Where `key` is in the index, or would go.
    #[inline(always)]
    fn slot(&self, key: Key<WORDS>) -> usize {
        // Piles are dealt by the same hash of fewer bits, so turn the key into another one first.
        let mut slot = key.or(Key::LAST).bucket(self.index.len());
        while self.index[slot] != 0 && self.states[self.index[slot] as usize - 1].key != key {
            slot = (slot + 1) & (self.index.len() - 1);
        }
        slot
    }

    #[inline(always)]
    fn add(&mut self, key: Key<WORDS>, offset: u32, entry: &Entry<WORDS, LIMBS>, stride: usize) {
        let slot = self.slot(key);
        if self.index[slot] == 0 {
            self.states.push(State { key, first: u32::MAX, end: 0 });
            self.index[slot] = self.states.len() as u32;
        }
        let number = self.index[slot] as usize - 1;
        let state = &mut self.states[number];
        (state.first, state.end) = (state.first.min(offset), state.end.max(offset + entry.length));
        let counters = &mut self.counters[number * stride + offset as usize..][..SPAN];
        let mut sums = entry.ways;
        for index in 0..SPAN {
            sums[index] = sums[index].plus(counters[index]);
        }
        counters.copy_from_slice(&sums);
    }
}
