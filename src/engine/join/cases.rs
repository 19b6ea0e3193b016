//! Numbers the cases of a join, and counts them.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    cut::Cut,
    cut_plan::CutPlan,
    listing::{ListingOptions, MaskLister},
    packing::Packing,
    region::CaseRegion,
};
use crate::{
    Count,
    board::{Lines, Puzzle, Square, bits},
    combinatorics::{Scrambler, binomial, nth_subset},
    engine::{example::example, matcher::Matcher},
    schedule::{Cancelled, CellLabel, Job, Meter, Region},
    vector::Isa,
};

/// A planned cut, with what all of its cases share.
pub(super) struct PreparedCut<'a> {
    pub cut_plan: &'a CutPlan,
    /// A copy of the plan that the map of the run can keep.
    shared: Arc<CutPlan>,
    pub cut: Cut,
    pub listing: ListingOptions,
}

impl<'a> PreparedCut<'a> {
    fn new(cut_plan: &'a CutPlan, limit: usize, isa: Isa) -> Self {
        let cut = Cut::new(&cut_plan.part.puzzle, cut_plan.row);
        let packing = Packing::new(&cut, cut_plan.indexed);
        Self {
            cut_plan,
            shared: Arc::new(cut_plan.clone()),
            cut,
            listing: ListingOptions { packing, limit, isa },
        }
    }

    /// One of the top halves that `case` lists, on the user's board.
    fn example(&self, case: &Case) -> Option<Vec<Square>> {
        let top = &self.cut.top;
        let mut puzzle = Puzzle::default();
        top.avoiding(self.cut_plan.indexed & !case.taken, case.top_queens, &mut puzzle);
        let lines = Lines::of(&puzzle);
        let taking = |column| {
            let takes = |square: &Square| square.column == column && top.is_open(*square);
            lines.squares.iter().positions(takes).collect()
        };
        let queens =
            example(&lines, &bits::ones(case.taken).map(taking).collect_vec(), case.top_queens)?;
        Some(self.cut_plan.part.position(&queens).collect())
    }
}

/// The cases of one cut whose top halves have the same number of queens and take the same number of
/// indexed columns.
struct CaseGroup {
    cut_number: usize,
    queens: usize,
    taken: usize,
    /// The number of its first case.
    first: u64,
}

/// The solutions of one cut whose top halves have the same number of queens and take the same
/// indexed columns.
pub(super) struct Case {
    pub cut_number: usize,
    pub top_queens: usize,
    /// The indexed columns that the top half takes.
    pub taken: u64,
    /// How many cases it is counted for; 0 if a symmetric case is counted in its place.
    pub weight: u64,
}

/// A join as a job. A task is `cases_per_task` consecutive positions in the shuffled order of the
/// cases.
pub(super) struct JoinJob<'a> {
    /// One for each part of the board; most plans have only one.
    pub cuts: Vec<PreparedCut<'a>>,
    groups: Vec<CaseGroup>,
    cases_per_task: u64,
    /// Shuffles the cases, so that every run of tasks is a fair sample of the work.
    cases: Scrambler,
}

impl<'a> JoinJob<'a> {
    /// `list_limit` is the most masks that a worker holds in one list.
    pub fn new(cut_plans: &'a [CutPlan], cases_per_task: u64, list_limit: usize, isa: Isa) -> Self {
        let cuts: Vec<_> =
            cut_plans.iter().map(|cut_plan| PreparedCut::new(cut_plan, list_limit, isa)).collect();
        let mut groups = Vec::new();
        let mut cases = 0;
        for (number, PreparedCut { cut_plan, cut, .. }) in cuts.iter().enumerate() {
            let indexed = cut_plan.indexed.count_ones() as usize;
            for queens in cut.top_queens() {
                for taken in cut.indexed_taken(indexed, queens) {
                    groups.push(CaseGroup { cut_number: number, queens, taken, first: cases });
                    cases += binomial(indexed, taken);
                }
            }
        }
        Self { cuts, groups, cases: Scrambler::new(cases), cases_per_task }
    }

    /// The cases of the task that begins at position `first`, without those of weight 0.
    pub fn cases_from(&self, first: u64) -> impl Iterator<Item = Case> {
        let positions = first..self.cases.count.min(first + self.cases_per_task);
        positions.map(|at| self.case(self.cases.apply(at))).filter(|case| case.weight > 0)
    }

    /// Case `number` of the order before shuffling: group by group, and by rank within a group.
    fn case(&self, number: u64) -> Case {
        let group = &self.groups[self.groups.partition_point(|group| group.first <= number) - 1];
        let cut_plan = self.cuts[group.cut_number].cut_plan;
        let taken = nth_subset(cut_plan.indexed, group.taken, number - group.first);
        Case {
            cut_number: group.cut_number,
            top_queens: group.queens,
            taken,
            weight: cut_plan.weight_of(taken),
        }
    }

    /// Does `work` for each case of a task. If the task has a cell on the map, each case gets one
    /// too.
    pub fn each_case(
        &self,
        first: u64,
        meter: &mut Meter,
        mut work: impl FnMut(&Case, &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        let mut work = |case: &Case, meter: &mut Meter| {
            meter.show_example(|| self.cuts[case.cut_number].example(case));
            work(case, meter)
        };
        if !meter.has_own_cell() {
            return self.cases_from(first).try_for_each(|case| work(&case, meter));
        }
        let cases: Vec<Case> = self.cases_from(first).collect();
        let label = |place: usize| {
            let Case { cut_number, top_queens, taken, .. } = cases[place];
            CellLabel::Region(Arc::new(CaseRegion {
                cut_plan: self.cuts[cut_number].shared.clone(),
                top_queens,
                taken,
            }))
        };
        for (case, cell_share) in cases.iter().zip(meter.divide(cases.len(), &label)) {
            meter.enter(cell_share);
            work(case, meter)?;
            meter.complete();
        }
        Ok(())
    }

    /// The weighted solutions of `case`. A list that is too long to hold comes in pieces, and the
    /// bottom is listed again for each piece of the top.
    fn count_case(
        &self,
        case: &Case,
        scratch: &mut JoinScratch<Matcher>,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let prepared = &self.cuts[case.cut_number];
        let listing = &prepared.listing;
        scratch.prepare(prepared, case);
        let JoinScratch { top, bottom, matcher } = scratch;
        let mut solutions = 0;
        top.list(listing, case.taken, meter, |masks: &mut [u64], meter: &mut Meter| {
            bottom.list(listing, 0, meter, |queries: &mut [u64], meter: &mut Meter| {
                meter.show_example(|| self.cuts[case.cut_number].example(case));
                let pairs =
                    matcher.count(listing.isa, masks, queries, listing.packing.width, meter)?;
                let found = u128::from(case.weight) * u128::from(pairs);
                meter.found(found);
                solutions += found;
                Ok(())
            })
        })?;
        Ok(solutions)
    }
}

/// One worker's buffers for listing both halves, and its way `M` of matching them.
#[derive(Default)]
pub(super) struct JoinScratch<M> {
    pub top: MaskLister<false>,
    pub bottom: MaskLister<true>,
    pub matcher: M,
}

impl<M> JoinScratch<M> {
    /// Sets both listers to `case`: the top avoids the indexed columns that the case does not give
    /// it, and the bottom avoids those that it does.
    pub fn prepare(&mut self, PreparedCut { cut_plan, cut, .. }: &PreparedCut, case: &Case) {
        self.top.prepare(&cut.top, cut_plan.indexed & !case.taken, case.top_queens);
        self.bottom.prepare(&cut.bottom, case.taken, cut.queens - case.top_queens);
    }
}

impl Job for JoinJob<'_> {
    type Task = u64;
    type Scratch = JoinScratch<Matcher>;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.cases.count.div_ceil(self.cases_per_task)
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        Some(self.cuts.first()?.shared.clone())
    }

    fn task(&self, number: u64) -> u64 {
        number * self.cases_per_task
    }

    fn run(
        &self,
        first: u64,
        scratch: &mut JoinScratch<Matcher>,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let mut solutions = 0;
        self.each_case(first, meter, |case, meter| {
            solutions += self.count_case(case, scratch, meter)?;
            Ok(())
        })?;
        Ok(solutions.into())
    }
}
