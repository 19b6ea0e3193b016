//! Carries completions backwards over one stage, for the heat map.
//!
//! A table of *completions* has, for each entry of a table of states, the ways to finish the board.
//! Its buckets are the forward tasks that made those entries, so each task finds all of its
//! successors in one bucket. An entry's ways times a successor's completions are the solutions that
//! use the filling between them.

use super::{CHUNK_ENTRIES, StageJob};
use crate::{
    Count,
    board::bits,
    engine::sweep::{
        stage::MAX_SQUARES,
        state_map::StateMap,
        table::{SPAN, StateEntry, StateTable, TablePart},
        words::Ways,
    },
    schedule::{Cancelled, Job, Meter, Total},
};

/// One stage as a job. The parts of the `stage`'s table must be sorted by their `source`.
pub(in crate::engine::sweep) struct BackwardJob<'a, const WORDS: usize, const LIMBS: usize> {
    pub stage: StageJob<'a, WORDS, LIMBS>,
    /// The completions of the states after the stage.
    pub completions: &'a StateTable<WORDS, LIMBS>,
}

#[derive(Default)]
pub(in crate::engine::sweep) struct StageHeat<const WORDS: usize, const LIMBS: usize> {
    /// The completions of the states before the stage.
    pub completions: StateTable<WORDS, LIMBS>,
    /// For each square of the stage, the solutions with a queen on it.
    pub squares: Vec<Count>,
}

impl<const WORDS: usize, const LIMBS: usize> Total for StageHeat<WORDS, LIMBS> {
    fn absorb(&mut self, other: Self) {
        self.completions.absorb(other.completions);
        self.squares.absorb(other.squares);
    }
}

/// The solutions that use each subset of a stage's squares.
type ByFilling<const LIMBS: usize> = [Ways<LIMBS>; 1 << MAX_SQUARES];

impl<const WORDS: usize, const LIMBS: usize> BackwardJob<'_, WORDS, LIMBS> {
    /// Enters the completions of one bucket's successors in the state map `successors`.
    #[inline(always)]
    fn index_successors(&self, bucket: usize, successors: &mut StateMap<WORDS, LIMBS>) {
        let StageJob { fewest, stride, .. } = self.stage;
        let runs = self.completions.bucket(bucket);
        let entries: usize = runs.iter().map(|entries| entries.len()).sum();
        successors.prepare(entries / 3);
        successors.reserve(entries, stride);
        for entry in runs.into_iter().flatten() {
            let successor = successors.enter(entry.key, successors.home(entry.key));
            successors.add(successor, entry.queens - fewest, entry, stride);
        }
    }

    /// The completions of `entry`, unless it has none. Adds its solutions to `by_filling`.
    #[inline(always)]
    fn complete(
        &self,
        entry: &StateEntry<WORDS, LIMBS>,
        successors: &StateMap<WORDS, LIMBS>,
        by_filling: &mut ByFilling<LIMBS>,
    ) -> Option<StateEntry<WORDS, LIMBS>> {
        let StageJob { fewest, stride, .. } = self.stage;
        let remainder = self.stage.remainder(entry.key);
        let mut ways = [Ways::ZERO; SPAN];
        for filling in self.stage.fillings_of(entry.key) {
            let Some(successor) = successors.find(self.stage.successor(&remainder, filling)) else {
                continue;
            };
            let completions =
                successors.ways(successor, entry.queens + filling.queens - fewest, stride);
            let mut solutions = by_filling[filling.squares as usize];
            for index in 0..SPAN {
                ways[index] = ways[index].plus(completions[index]);
                solutions = solutions.plus(entry.ways[index].times(completions[index]));
            }
            by_filling[filling.squares as usize] = solutions;
        }
        for (index, ways) in ways.iter_mut().enumerate() {
            *ways = ways.kept_if(index < entry.length as usize);
        }
        ways.iter().any(|&ways| ways != Ways::ZERO).then_some(StateEntry { ways, ..*entry })
    }
}

impl<const WORDS: usize, const LIMBS: usize> Job for BackwardJob<'_, WORDS, LIMBS> {
    type Task = usize;
    type Scratch = StateMap<WORDS, LIMBS>;
    type Total = StageHeat<WORDS, LIMBS>;

    fn task_count(&self) -> u64 {
        self.stage.task_count()
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(
        &self,
        bucket: usize,
        successors: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Self::Total, Cancelled> {
        let parts = &self.stage.table.parts;
        let mut by_filling = [Ways::ZERO; _];
        let mut entries =
            Vec::with_capacity(parts.iter().map(|part| part.bucket(bucket).len()).sum());
        let mut starts = vec![0];
        self.stage.isa.compile(
            #[inline(always)]
            || {
                self.index_successors(bucket, successors);
                for part in parts {
                    for chunk in part.bucket(bucket).chunks(CHUNK_ENTRIES) {
                        for entry in chunk {
                            entries.extend(self.complete(entry, successors, &mut by_filling));
                        }
                        meter.work(chunk.len() as u64)?;
                    }
                    starts.push(entries.len() as u32);
                }
                successors.clear(self.stage.stride);
                Ok(())
            },
        )?;

        let mut squares = [Ways::ZERO; MAX_SQUARES];
        for (filling, &solutions) in
            by_filling.iter().enumerate().filter(|(_, ways)| **ways != Ways::ZERO)
        {
            bits::ones(filling as u64)
                .for_each(|square| squares[square] = squares[square].plus(solutions));
        }
        let count = |ways: Ways<LIMBS>| {
            ways.count().expect("a square has no more solutions than the board")
        };
        Ok(StageHeat {
            completions: StateTable {
                parts: vec![TablePart { entries, starts, source: bucket }],
                ..StateTable::default()
            },
            squares: squares.map(count).to_vec(),
        })
    }
}
