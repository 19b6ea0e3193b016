//! The join's heat map. It counts the solutions that each listed half is part of, and credits them
//! to that half's queens.

use super::{
    cases::{Case, JoinJob, JoinScratch, PreparedCut},
    listing::ListingOptions,
};
use crate::{
    engine::{heat::HeatTally, matcher::Matcher},
    schedule::{Cancelled, Job, Meter},
};

/// The tasks of a join, each giving a tally for each cut.
pub(super) struct JoinHeat<'a>(pub JoinJob<'a>);

impl JoinHeat<'_> {
    fn tally_case(
        &self,
        case: &Case,
        tally: &mut HeatTally,
        scratch: &mut JoinScratch<TwoWayMatcher>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let prepared = &self.0.cuts[case.cut_number];
        let PreparedCut { cut_plan, listing, .. } = prepared;
        scratch.prepare(prepared, case);
        let JoinScratch { top, bottom, matcher } = scratch;
        top.ancestry().finish();
        bottom.ancestry().finish();
        let mut solutions = 0;
        top.list(listing, case.taken, meter, |tops: &mut [u64], meter: &mut Meter| {
            matcher.set_tops(tops);
            bottom.list(listing, 0, meter, |bottoms: &mut [u64], meter: &mut Meter| {
                matcher.match_bottoms(tops, bottoms, listing, meter)
            })?;
            solutions += matcher.top_solutions.iter().sum::<u64>();
            tops.copy_from_slice(&matcher.top_solutions);
            Ok(())
        })?;
        if solutions == 0 {
            return Ok(());
        }

        let weighted = |solutions: u64| u128::from(case.weight) * u128::from(solutions);
        meter.found(weighted(solutions));
        tally.solutions += weighted(solutions);
        let height = cut_plan.part.puzzle.height();
        let width = cut_plan.part.puzzle.width;
        top.ancestry().take_heat(cut_plan.row, width, |square, solutions| {
            tally.squares[square.row * width + square.column] += weighted(solutions);
        });
        bottom.ancestry().take_heat(height - cut_plan.row, width, |square, solutions| {
            tally.squares[(height - 1 - square.row) * width + square.column] += weighted(solutions);
        });
        Ok(())
    }
}

impl Job for JoinHeat<'_> {
    type Task = u64;
    type Scratch = JoinScratch<TwoWayMatcher>;
    type Total = Vec<HeatTally>;

    fn task_count(&self) -> u64 {
        self.0.task_count()
    }

    fn task(&self, number: u64) -> u64 {
        self.0.task(number)
    }

    fn run(
        &self,
        first: u64,
        scratch: &mut JoinScratch<TwoWayMatcher>,
        meter: &mut Meter,
    ) -> Result<Vec<HeatTally>, Cancelled> {
        let zero = |prepared: &PreparedCut| HeatTally::zero(&prepared.cut_plan.part.puzzle);
        let mut tallies: Vec<_> = self.0.cuts.iter().map(zero).collect();
        self.0.each_case(first, meter, |case, meter| {
            self.tally_case(case, &mut tallies[case.cut_number], scratch, meter)
        })?;
        Ok(tallies)
    }
}

/// Counts the partners of every mask in both lists. The matcher does that only for its queries, so
/// it is run once each way.
#[derive(Default)]
pub(super) struct TwoWayMatcher {
    matcher: Matcher,
    /// A copy of the top masks for the matcher to reorder.
    tops: Vec<u64>,
    top_solutions: Vec<u64>,
    bottoms: Vec<u64>,
}

impl TwoWayMatcher {
    fn set_tops(&mut self, tops: &[u64]) {
        tops.clone_into(&mut self.tops);
        self.top_solutions.clear();
        self.top_solutions.resize(tops.len(), 0);
    }

    /// Adds to the solutions of each of `tops`, which `set_tops` was given, and overwrites each of
    /// `bottoms` with its number of solutions.
    fn match_bottoms(
        &mut self,
        tops: &[u64],
        bottoms: &mut [u64],
        listing: &ListingOptions,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let ListingOptions { isa, packing, .. } = *listing;
        bottoms.as_ref().clone_into(&mut self.bottoms);
        let solutions = bottoms;
        solutions.fill(0);
        self.matcher.count_each(
            isa,
            &mut self.tops,
            &self.bottoms,
            packing.width,
            solutions,
            meter,
        )?;

        // Only the bottoms that fit some top need to be matched the other way.
        let mut paired = 0;
        for (index, &solutions) in solutions.iter().enumerate() {
            self.bottoms[paired] = self.bottoms[index];
            paired += usize::from(solutions > 0);
        }
        let paired = &mut self.bottoms[..paired];
        self.matcher.count_each(isa, paired, tops, packing.width, &mut self.top_solutions, meter)
    }
}
