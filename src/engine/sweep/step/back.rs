//! Carries completions backwards over one stage, for the heat map.
//!
//! A table of completions has, for each entry of a table of states, the ways to finish it. Its piles
//! are the tasks that made those entries, so each task finds all of its children in one pile. An
//! entry's ways times a child's completions are the solutions that use the filling between them.

use super::{CHUNK_ENTRIES, StageJob};
use crate::{
    Count,
    board::bits,
    engine::sweep::{
        merger::Merger,
        stage::MAX_SQUARES,
        table::{SPAN, Sheet, StateEntry, StateTable},
        words::Ways,
    },
    schedule::{Cancelled, Job, Meter, Total},
};

/// One stage as a job. The sheets of the `stage`'s table must be in the order of their sources.
pub(in crate::engine::sweep) struct BackJob<'a, const WORDS: usize, const LIMBS: usize> {
    pub stage: StageJob<'a, WORDS, LIMBS>,
    /// Those of the states after the stage.
    pub completions: &'a StateTable<WORDS, LIMBS>,
}

#[derive(Default)]
pub(in crate::engine::sweep) struct StageHeat<const WORDS: usize, const LIMBS: usize> {
    /// Those of the states before the stage.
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

impl<const WORDS: usize, const LIMBS: usize> BackJob<'_, WORDS, LIMBS> {
    /// Puts the completions of one pile's children where they can be looked up.
    #[inline(always)]
    fn index_children(&self, pile: usize, children: &mut Merger<WORDS, LIMBS>) {
        let StageJob { fewest, stride, .. } = self.stage;
        let stretches = self.completions.pile(pile);
        let entries: usize = stretches.iter().map(|entries| entries.len()).sum();
        children.prepare(entries / 3);
        children.reserve(entries, stride);
        for entry in stretches.into_iter().flatten() {
            let child = children.enter(entry.key, children.home(entry.key));
            children.add(child, entry.queens - fewest, entry, stride);
        }
    }

    /// The completions of `entry`, unless it has none. Adds its solutions to `by_filling`.
    #[inline(always)]
    fn complete(
        &self,
        entry: &StateEntry<WORDS, LIMBS>,
        children: &Merger<WORDS, LIMBS>,
        by_filling: &mut ByFilling<LIMBS>,
    ) -> Option<StateEntry<WORDS, LIMBS>> {
        let StageJob { fewest, stride, .. } = self.stage;
        let remainder = self.stage.remainder(entry.key);
        let mut ways = [Ways::ZERO; SPAN];
        for filling in self.stage.fillings_of(entry.key) {
            let Some(child) = children.find(self.stage.child(&remainder, filling)) else {
                continue;
            };
            let completions = children.ways(child, entry.queens + filling.queens - fewest, stride);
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

impl<const WORDS: usize, const LIMBS: usize> Job for BackJob<'_, WORDS, LIMBS> {
    type Task = usize;
    type Scratch = Merger<WORDS, LIMBS>;
    type Total = StageHeat<WORDS, LIMBS>;

    fn task_count(&self) -> u64 {
        self.stage.task_count()
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(
        &self,
        pile: usize,
        children: &mut Self::Scratch,
        meter: &mut Meter,
    ) -> Result<Self::Total, Cancelled> {
        let sheets = &self.stage.table.sheets;
        let mut by_filling = [Ways::ZERO; _];
        let mut entries =
            Vec::with_capacity(sheets.iter().map(|sheet| sheet.pile(pile).len()).sum());
        let mut starts = vec![0];
        self.stage.isa.compile(
            #[inline(always)]
            || {
                self.index_children(pile, children);
                for sheet in sheets {
                    for chunk in sheet.pile(pile).chunks(CHUNK_ENTRIES) {
                        for entry in chunk {
                            entries.extend(self.complete(entry, children, &mut by_filling));
                        }
                        meter.work(chunk.len() as u64)?;
                    }
                    starts.push(entries.len() as u32);
                }
                children.clear(self.stage.stride);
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
                sheets: vec![Sheet { entries, starts, source: pile }],
                ..StateTable::default()
            },
            squares: squares.map(count).to_vec(),
        })
    }
}
