//! Numbers the cases of a join, and counts them.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    cut::Cut,
    listing::{ListingOptions, MaskLister},
    packing::Packing,
    region::CaseRegion,
    seam::Seam,
};
use crate::{
    Count,
    board::{Lines, Puzzle, Square, bits},
    combinatorics::{Scrambler, binomial, nth_subset},
    engine::{example::example, matcher::Matcher},
    schedule::{Cancelled, Job, Landmark, Meter, Region},
    vector::Isa,
};

/// A seam with what its cases share.
pub(super) struct OpenSeam<'a> {
    pub seam: &'a Seam,
    /// The same, for the map of the run to keep.
    shared: Arc<Seam>,
    pub cut: Cut,
    pub listing: ListingOptions,
}

impl<'a> OpenSeam<'a> {
    fn new(seam: &'a Seam, limit: usize, isa: Isa) -> Self {
        let cut = Cut::new(&seam.part.puzzle, seam.row);
        let packing = Packing::new(&cut, seam.indexed);
        Self {
            seam,
            shared: Arc::new(seam.clone()),
            cut,
            listing: ListingOptions { packing, limit, isa },
        }
    }

    /// One of the top halves that `case` lists, on the user's board.
    fn example(&self, case: &Case) -> Option<Vec<Square>> {
        let top = &self.cut.top;
        let mut puzzle = Puzzle::default();
        top.avoiding(self.seam.indexed & !case.taken, case.top_queens, &mut puzzle);
        let lines = Lines::of(&puzzle);
        let taking = |column| {
            let takes = |square: &Square| square.column == column && top.is_open(*square);
            lines.squares.iter().positions(takes).collect()
        };
        let queens =
            example(&lines, &bits::ones(case.taken).map(taking).collect_vec(), case.top_queens)?;
        Some(self.seam.part.position(&queens).collect())
    }
}

/// The cases of one part with one number of queens and of indexed columns in the top half.
struct CaseGroup {
    seam: usize,
    queens: usize,
    taken: usize,
    /// The number of its first case.
    first: u64,
}

/// The solutions of one seam with the same queens and indexed columns in the top half.
pub(super) struct Case {
    pub seam: usize,
    pub top_queens: usize,
    /// The indexed columns that the top half takes.
    pub taken: u64,
    /// How many cases it stands for.
    pub weight: u64,
}

pub(super) struct Join<'a> {
    pub seams: Vec<OpenSeam<'a>>,
    groups: Vec<CaseGroup>,
    cases_per_task: u64,
    /// Shuffled, so that every stretch of tasks is a fair sample of the work.
    cases: Scrambler,
}

impl<'a> Join<'a> {
    /// `list_limit` is the most masks that a worker holds in one list.
    pub fn new(seams: &'a [Seam], cases_per_task: u64, list_limit: usize, isa: Isa) -> Self {
        let seams: Vec<_> = seams.iter().map(|seam| OpenSeam::new(seam, list_limit, isa)).collect();
        let mut groups = Vec::new();
        let mut cases = 0;
        for (number, OpenSeam { seam, cut, .. }) in seams.iter().enumerate() {
            let indexed = seam.indexed.count_ones() as usize;
            for queens in cut.top_queens() {
                for taken in cut.indexed_taken(indexed, queens) {
                    groups.push(CaseGroup { seam: number, queens, taken, first: cases });
                    cases += binomial(indexed, taken);
                }
            }
        }
        Self { seams, groups, cases: Scrambler::new(cases), cases_per_task }
    }

    /// The cases of the task that begins with turn `first`, less those that others stand for.
    pub fn cases_from(&self, first: u64) -> impl Iterator<Item = Case> {
        let turns = first..self.cases.count.min(first + self.cases_per_task);
        turns.map(|turn| self.case(self.cases.apply(turn))).filter(|case| case.weight > 0)
    }

    fn case(&self, number: u64) -> Case {
        let group = &self.groups[self.groups.partition_point(|group| group.first <= number) - 1];
        let seam = self.seams[group.seam].seam;
        let taken = nth_subset(seam.indexed, group.taken, number - group.first);
        Case { seam: group.seam, top_queens: group.queens, taken, weight: seam.weight_of(taken) }
    }

    /// Does `work` for each case of a task, with a cell for each on the map.
    pub fn each_case(
        &self,
        first: u64,
        meter: &mut Meter,
        mut work: impl FnMut(&Case, &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        let mut work = |case: &Case, meter: &mut Meter| {
            meter.show_example(|| self.seams[case.seam].example(case));
            work(case, meter)
        };
        if !meter.has_own_cell() {
            return self.cases_from(first).try_for_each(|case| work(&case, meter));
        }
        let cases: Vec<Case> = self.cases_from(first).collect();
        let landmark = |place: usize| {
            let Case { seam, top_queens, taken, .. } = cases[place];
            Landmark::Region(Arc::new(CaseRegion {
                seam: self.seams[seam].shared.clone(),
                top_queens,
                taken,
            }))
        };
        for (case, plot) in cases.iter().zip(meter.divide(cases.len(), &landmark)) {
            meter.enter(plot);
            work(case, meter)?;
            meter.complete();
        }
        Ok(())
    }

    fn count_case(
        &self,
        case: &Case,
        scratch: &mut JoinScratch<Matcher>,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let open = &self.seams[case.seam];
        let listing = &open.listing;
        scratch.prepare(open, case);
        let JoinScratch { top, bottom, matcher } = scratch;
        let mut solutions = 0;
        top.list(listing, case.taken, meter, |masks: &mut [u64], meter: &mut Meter| {
            bottom.list(listing, 0, meter, |queries: &mut [u64], meter: &mut Meter| {
                meter.show_example(|| self.seams[case.seam].example(case));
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
    pub fn prepare(&mut self, OpenSeam { seam, cut, .. }: &OpenSeam, case: &Case) {
        self.top.prepare(&cut.top, seam.indexed & !case.taken, case.top_queens);
        self.bottom.prepare(&cut.bottom, case.taken, cut.queens - case.top_queens);
    }
}

impl Job for Join<'_> {
    type Task = u64;
    type Scratch = JoinScratch<Matcher>;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.cases.count.div_ceil(self.cases_per_task)
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        Some(self.seams.first()?.shared.clone())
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
