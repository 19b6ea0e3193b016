//! Times a shared join and its two ways of pairing, for the tool that fits the costs.

use itertools::Itertools;

use super::{
    plan::{CutDirection, HalfSizes},
    table::{AvoidanceTable, MOST_LINES},
};
use crate::{
    board::Puzzle,
    engine::{
        costs::fit::{Observation, Profiler},
        matcher::{BLOCK, Matcher},
    },
    schedule::Meter,
};

impl Profiler {
    /// The boards with one more pawn in the top half.
    pub(in crate::engine) fn shared_join(&mut self) -> Option<Observation> {
        let base = self.puzzle(9..=12, 0..=8);
        let with_pawn = |square: crate::Square| {
            let mut puzzle: Puzzle = base.clone();
            puzzle.close(square);
            puzzle.pawns[square.row] |= square.bit();
            puzzle
        };
        let puzzles = base.squares().map(with_pawn).collect_vec();
        let directions = Self::estimates(&base).directions;
        let row = base.height() / 2;
        let join =
            CutDirection::new(&directions[0], &directions[1], &puzzles).join_at(row, None)?;
        let seconds = self.time_plan(join.seconds, |resources| join.run(resources).unwrap())?;
        Some(Observation::new(seconds, move |model| {
            let top = &directions[0].tree.above[row];
            let bottom = &directions[1].tree.above[base.height() - row];
            let sizes = HalfSizes::new(&join.cut, top, bottom, &model.costs.shared_join);
            sizes.seconds(&join.cut, join.indexed, join.members.len())
        }))
    }

    pub(in crate::engine) fn avoidance_table(&mut self) -> Option<Observation> {
        const BUILDS: usize = 50;
        let lines = self.random.usize(MOST_LINES - 3..=MOST_LINES);
        let mut table = AvoidanceTable::<u16>::default();
        let seconds = self.time(|resources| {
            for _ in 0..BUILDS {
                resources.isa.compile(
                    #[inline(always)]
                    || table.build(lines, &[&[0]]),
                );
            }
            table.pairs(&[0])
        });
        let entries = (BUILDS << lines) as f64;
        Some(Observation::new(seconds, move |model| {
            1e-9 * entries * model.costs.shared_join.per_table_entry
        }))
    }

    /// The matcher on short lists of random masks, as in a bin that gets no table.
    pub(in crate::engine) fn bin_matcher(&mut self) -> Option<Observation> {
        const CALLS: usize = 500;
        let lengths = [BLOCK * self.random.usize(1..=4), 32 << self.random.usize(..7)];
        let mut mask = || self.random.u64(..1 << MOST_LINES) & self.random.u64(..);
        let [mut masks, queries] = lengths.map(|length| (0..length).map(|_| mask()).collect_vec());
        let mut each = vec![0; queries.len()];
        let mut matcher = Matcher::default();
        let meter = &mut Meter::alone(Default::default());
        let seconds = self.time(|resources| {
            for _ in 0..CALLS {
                matcher
                    .count_each(resources.isa, &mut masks, &queries, MOST_LINES, &mut each, meter)
                    .unwrap();
            }
        });
        Some(Observation::new(seconds, move |model| {
            let [masks, queries] = lengths;
            1e-9 * CALLS as f64
                * super::job::matcher_nanoseconds(masks, queries, &model.costs.shared_join)
        }))
    }
}
