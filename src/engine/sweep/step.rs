//! Carries the table of states over one stage.
//!
//! Each state has a *successor* for every *filling*, or way to put queens on the stage's squares,
//! that its taken lines allow. Successors can merge only if their states agree on the lines that
//! the stage does not touch. The table is hashed into *buckets* by those lines, so each bucket is a
//! task of its own whose merging stays in cache.

mod back;

use std::{
    ops::RangeInclusive,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

pub(super) use back::BackwardJob;

use super::{
    dead_lines::{AttackedAhead, AttackedAheadTables},
    stage::{MAX_SQUARES, SweepStage},
    state_map::StateMap,
    table::{QueenRange, SPAN, StateEntry, StateTable, TablePart},
    words::{Key, Ways},
};
use crate::{
    schedule::{Cancelled, Job, Meter, Region, Total},
    vector::{Isa, prefetch},
};

/// The entries that a bucket should have.
const BUCKET_ENTRIES: usize = 1024;
/// The entries that are expanded between two checks of the memory and for a pause or a cancel.
const CHUNK_ENTRIES: usize = 64;

/// With fewer entries than this, finding dead lines does not pay for building its tables.
const FEWEST_FOR_DEAD_LINES: usize = 100;

/// The new table outgrew its room.
struct OutOfRoom;

/// A filling, with the slots that it takes as a key.
#[derive(Clone, Copy)]
struct FillingMask<const WORDS: usize> {
    slots: Key<WORDS>,
    queens: u32,
    /// Bit `i` is the stage's square `i`.
    squares: u32,
}

/// A state without the lines that end in this stage, and the squares that it attacks. All of its
/// successors start from this.
struct Remainder<const WORDS: usize> {
    key: Key<WORDS>,
    attacked: AttackedAhead,
}

/// The lines of one direction that have a square to come.
#[derive(Clone, Copy)]
struct OpenLines<const WORDS: usize> {
    /// Those on the frontier.
    slots: Key<WORDS>,
    count: usize,
}

/// An entry combined with a filling, on its way into the state map.
struct Successor<const WORDS: usize> {
    key: Key<WORDS>,
    /// First the position where probing for it begins, and then its state's number.
    place: u32,
    /// Which entry of the chunk.
    parent: u16,
    /// The first counter that it adds to.
    offset: u16,
}

/// An entry of the new table, before its counters are copied out of the state map.
#[derive(Clone, Copy)]
struct PendingEntry {
    state: u32,
    queens: u32,
    length: u32,
    bucket: u32,
}

#[derive(Default)]
pub(super) struct StageScratch<const WORDS: usize, const LIMBS: usize> {
    state_map: StateMap<WORDS, LIMBS>,
    successors: Vec<Successor<WORDS>>,
    pending: Vec<PendingEntry>,
}

/// One stage as a job.
pub(super) struct StageJob<'a, const WORDS: usize, const LIMBS: usize> {
    table: &'a StateTable<WORDS, LIMBS>,
    /// For each square, the slots that must be empty for it to take a queen.
    needs: [Key<WORDS>; MAX_SQUARES],
    /// For each set of available squares, the fillings within it.
    fillings: Vec<Vec<FillingMask<WORDS>>>,
    ended: Key<WORDS>,
    attack_tables: AttackedAheadTables,
    /// For each set of squares that is a filling, the squares that its queens attack.
    attacked_by_filling: Box<[AttackedAhead; 1 << MAX_SQUARES]>,
    ahead: [OpenLines<WORDS>; 4],
    wanted: RangeInclusive<usize>,
    /// The fewest queens of any entry in the table.
    fewest: u32,
    /// The counters that a state needs, one for each number of queens from `fewest` up.
    stride: usize,
    /// The slots that the next stage touches. The new table is hashed by the others.
    next_touched: Key<WORDS>,
    next_buckets: usize,
    /// The bytes that the new table may still take.
    room: AtomicUsize,
    /// Whether no stage follows, so that what this one gives are solutions.
    is_last: bool,
    pub region: Option<Arc<dyn Region>>,
    isa: Isa,
}

impl<'a, const WORDS: usize, const LIMBS: usize> StageJob<'a, WORDS, LIMBS> {
    /// Takes in the first of `stages`, keeping what can end with a `wanted` number of queens.
    pub fn new(
        table: &'a StateTable<WORDS, LIMBS>,
        stages: &[SweepStage],
        wanted: RangeInclusive<usize>,
        room: usize,
        isa: Isa,
    ) -> Self {
        let stage = &stages[0];
        let within = |available: u64| {
            let fitting = stage.fillings.iter().filter(|filling| filling.squares & !available == 0);
            fitting
                .map(|filling| FillingMask {
                    slots: Key::of(&filling.slots),
                    queens: filling.squares.count_ones(),
                    squares: filling.squares as u32,
                })
                .collect()
        };
        let most = table.queens.most;
        let fewest = table.queens.fewest.min(most);
        let added =
            stage.fillings.iter().map(|filling| filling.squares.count_ones()).max().unwrap_or(0);
        let entries = table.len();
        let next_buckets = match stages.len() {
            // The branches of a forked table are joined before the last stage, so they need the
            // same number of buckets.
            2 => 1,
            // Each bucket is gathered from every part of the table, so too many buckets make each
            // read tiny.
            _ => (entries / BUCKET_ENTRIES).min((entries / 4).isqrt()).max(1),
        };
        let attack_tables = if entries < FEWEST_FOR_DEAD_LINES {
            AttackedAheadTables::default()
        } else {
            AttackedAheadTables::new(&stage.crossed)
        };
        let mut attacked_by_filling = Box::new([AttackedAhead::default(); 1 << MAX_SQUARES]);
        for filling in &stage.fillings {
            attacked_by_filling[filling.squares as usize] =
                attack_tables.of(Key::<WORDS>::of(&filling.slots).first_word());
        }
        Self {
            table,
            needs: std::array::from_fn(|square| {
                stage.needs.get(square).map_or(Key::EMPTY, |slots| Key::of(slots))
            }),
            fillings: (0..1 << stage.needs.len()).map(within).collect(),
            ended: Key::of(&stage.ended),
            attack_tables,
            attacked_by_filling,
            ahead: stage
                .ahead
                .each_ref()
                .map(|lines| OpenLines { slots: Key::of(&lines.slots), count: lines.unfinished }),
            wanted,
            fewest,
            stride: (most - fewest + added) as usize + SPAN,
            next_touched: stages.get(1).map_or(Key::EMPTY, |next| Key::of(&next.needs.concat())),
            next_buckets,
            room: room.into(),
            is_last: stages.len() == 1,
            region: None,
            isa,
        }
    }

    /// Whether the new table outgrew its room, and so is not whole.
    pub fn ran_out_of_room(&self) -> bool {
        self.room.load(Relaxed) == 0
    }

    /// The solutions for the meter; 0 if a count has overflowed, since the pass is then done again.
    fn solutions_in(&self, table: &StateTable<WORDS, LIMBS>) -> u128 {
        let add = |sum: u128, queens| Some(sum.saturating_add(table.ways(queens).count()?.found()));
        self.wanted.clone().try_fold(0, add).unwrap_or(0)
    }

    /// Takes `bytes` from the room of the new table.
    fn claim(&self, bytes: usize) -> Result<(), OutOfRoom> {
        let before =
            self.room.fetch_update(Relaxed, Relaxed, |room| Some(room.saturating_sub(bytes)));
        if before.is_ok_and(|room| room > bytes) { Ok(()) } else { Err(OutOfRoom) }
    }

    /// The fillings that a state leaves room for.
    #[inline(always)]
    fn fillings_of(&self, key: Key<WORDS>) -> &[FillingMask<WORDS>] {
        let mut available = 0;
        for (square, &needs) in self.needs.iter().enumerate() {
            available |= usize::from(key.and(needs) == Key::EMPTY) << square;
        }
        &self.fillings[available & (self.fillings.len() - 1)]
    }

    #[inline(always)]
    fn remainder(&self, key: Key<WORDS>) -> Remainder<WORDS> {
        let key = key.without(self.ended);
        Remainder { key, attacked: self.attack_tables.of(key.first_word()) }
    }

    /// The state after `filling`, with its dead lines marked as taken.
    #[inline(always)]
    fn successor(&self, remainder: &Remainder<WORDS>, filling: &FillingMask<WORDS>) -> Key<WORDS> {
        let by_queens = &self.attacked_by_filling[filling.squares as usize % (1 << MAX_SQUARES)];
        remainder
            .key
            .or(filling.slots)
            .or_first_word(remainder.attacked.with(by_queens).dead_lines())
    }

    /// Adds every successor of `entries` to the state map. Each of the three loops prefetches the
    /// memory that the next one needs, which hides the cache misses.
    #[inline(always)]
    fn expand(
        &self,
        entries: &[StateEntry<WORDS, LIMBS>],
        scratch: &mut StageScratch<WORDS, LIMBS>,
    ) {
        let StageScratch { state_map, successors, .. } = scratch;
        successors.clear();
        for (parent, entry) in (0..).zip(entries) {
            let remainder = self.remainder(entry.key);
            for filling in self.fillings_of(entry.key) {
                let queens = entry.queens + filling.queens;
                if queens as usize <= *self.wanted.end() {
                    let key = self.successor(&remainder, filling);
                    let place = state_map.home(key) as u32;
                    successors.push(Successor {
                        key,
                        place,
                        parent,
                        offset: (queens - self.fewest) as u16,
                    });
                }
            }
        }
        for successor in successors.iter_mut() {
            let state = state_map.enter(successor.key, successor.place as usize);
            state_map.prefetch_ways(state, successor.offset.into(), self.stride);
            successor.place = state as u32;
        }
        for successor in successors.iter() {
            let parent = &entries[usize::from(successor.parent)];
            state_map.add(successor.place as usize, successor.offset.into(), parent, self.stride);
        }
    }

    /// Turns the state map's states into entries, and empties it.
    #[inline(always)]
    fn collect_entries(
        &self,
        source: usize,
        scratch: &mut StageScratch<WORDS, LIMBS>,
    ) -> Result<StateTable<WORDS, LIMBS>, OutOfRoom> {
        let StageScratch { state_map, pending, .. } = scratch;
        let mut starts = vec![0u32; self.next_buckets + 1];
        let queens = self.list_viable(state_map, pending, &mut starts);
        self.claim(
            pending.len() * size_of::<StateEntry<WORDS, LIMBS>>() + size_of_val(&starts[..]),
        )?;

        let mut entries = Vec::with_capacity(pending.len());
        let sorted = sorted_by_bucket(pending, &mut starts);
        for (position, &number) in sorted.iter().enumerate() {
            if let Some(&soon) = sorted.get(position + 8) {
                let PendingEntry { state, queens, .. } = pending[soon as usize];
                state_map.prefetch_ways(state as usize, queens - self.fewest, self.stride);
            }
            let PendingEntry { state, queens, length, .. } = pending[number as usize];
            let counters = state_map.ways(state as usize, queens - self.fewest, self.stride);
            let mut ways = [Ways::ZERO; SPAN];
            for index in 0..SPAN {
                ways[index] = counters[index].kept_if(index < length as usize);
            }
            entries.push(StateEntry {
                key: state_map.states[state as usize].key,
                queens,
                length,
                ways,
            });
        }
        state_map.clear(self.stride);
        Ok(StateTable { parts: vec![TablePart { entries, starts, source }], queens })
    }

    /// Lists the runs of counters that can still end with a wanted number of queens, and counts
    /// them for each bucket in `sizes`.
    #[inline(always)]
    fn list_viable(
        &self,
        state_map: &StateMap<WORDS, LIMBS>,
        pending: &mut Vec<PendingEntry>,
        sizes: &mut [u32],
    ) -> QueenRange {
        let mut queens = QueenRange::default();
        pending.clear();
        for (number, state) in state_map.states.iter().enumerate() {
            let mut room = usize::MAX;
            for lines in &self.ahead {
                room = room.min(lines.count - state.key.and(lines.slots).len());
            }
            let mut first =
                (state.first + self.fewest).max(self.wanted.start().saturating_sub(room) as u32);
            let end = (state.end + self.fewest).min(*self.wanted.end() as u32 + 1);
            let bucket = state.key.without(self.next_touched).bucket(self.next_buckets);
            while first < end {
                queens = queens.with(QueenRange { fewest: first, most: end - 1 });
                pending.push(PendingEntry {
                    state: number as u32,
                    queens: first,
                    length: (end - first).min(SPAN as u32),
                    bucket: bucket as u32,
                });
                sizes[bucket] += 1;
                first += SPAN as u32;
            }
        }
        queens
    }
}

/// Sorts by counting. `starts` comes in as the sizes of the buckets, and leaves as their starts.
#[inline(always)]
fn sorted_by_bucket(pending: &[PendingEntry], starts: &mut [u32]) -> Vec<u32> {
    (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
    let mut sorted = vec![0u32; pending.len()];
    for (number, entry) in pending.iter().enumerate() {
        starts[entry.bucket as usize] -= 1;
        sorted[starts[entry.bucket as usize] as usize] = number as u32;
    }
    sorted
}

impl<const WORDS: usize, const LIMBS: usize> Job for StageJob<'_, WORDS, LIMBS> {
    type Task = usize;
    type Scratch = StageScratch<WORDS, LIMBS>;
    type Total = StateTable<WORDS, LIMBS>;

    fn task_count(&self) -> u64 {
        self.table.buckets() as u64
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        self.region.clone()
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(
        &self,
        bucket: usize,
        scratch: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Self::Total, Cancelled> {
        // The stage will be abandoned, and a state map that ran out of room was left half full.
        if self.ran_out_of_room() {
            return Ok(StateTable::default());
        }
        let runs = self.table.bucket(bucket);
        scratch.state_map.prepare(runs.iter().map(|entries| entries.len()).sum());
        let most_successors = self.fillings[self.fillings.len() - 1].len();
        self.isa.compile(
            #[inline(always)]
            || {
                for (number, entries) in runs.iter().enumerate() {
                    if let Some(soon) = runs.get(number + 2) {
                        soon.iter().take(16).for_each(prefetch);
                    }
                    for entries in entries.chunks(CHUNK_ENTRIES) {
                        let bytes =
                            scratch.state_map.reserve(entries.len() * most_successors, self.stride);
                        if self.claim(bytes).is_err() {
                            return Ok(StateTable::default());
                        }
                        self.expand(entries, scratch);
                        meter.work(entries.len() as u64)?;
                    }
                }
                let table = self.collect_entries(bucket, scratch).unwrap_or_default();
                if self.is_last {
                    meter.found(self.solutions_in(&table));
                }
                Ok(table)
            },
        )
    }
}
