//! `join`: list the placements of two halves of the board, and count the pairs that fit.
//!
//! A case fixes how many queens the top half has and exactly which of some indexed columns it
//! takes across the cut. Both halves are listed afresh for each case, so cases are independent
//! and memory stays small.

mod cut;
mod plan;

use cut::{Cut, Half};
pub(crate) use plan::JoinPlan;
use plan::Seam;

use super::{
    Family, Profile,
    batch::{Batches, MAX_WIDTH, Sink},
    matcher::Matcher,
    route::{Rays, Route},
};
use crate::{
    Count,
    board::{Puzzle, bits},
    combinatorics::{Scrambler, binomial, nth_subset},
    rule::Rule,
    schedule::{Cancelled, Job, Meter},
    vector::Isa,
};

pub(super) const PROFILE: Profile =
    Profile { unit: "lookups", rules: &[Rule::Symmetry], widest: MAX_WIDTH, family: Family::Join };

/// The cases of one part with one number of queens and of indexed columns in the top half.
struct CaseGroup {
    seam: usize,
    queens: usize,
    taken: usize,
    /// The number of its first case.
    first: u64,
}

struct Join<'a> {
    seams: Vec<(&'a Seam, Cut, Packing)>,
    groups: Vec<CaseGroup>,
    cases_per_task: u64,
    /// Shuffled, so that every stretch of tasks is a fair sample of the work.
    cases: Scrambler,
    /// The most masks that a worker holds in one list.
    list_limit: usize,
    isa: Isa,
}

impl<'a> Join<'a> {
    fn new(seams: &'a [Seam], cases_per_task: u64, list_limit: usize, isa: Isa) -> Self {
        let (mut groups, mut cases) = (Vec::new(), 0);
        let mut prepare = |(number, seam): (usize, &'a Seam)| {
            let (cut, indexed) =
                (Cut::new(&seam.part.puzzle, seam.row), seam.indexed.count_ones() as usize);
            for queens in cut.top_queens() {
                for taken in cut.indexed_taken(indexed, queens) {
                    groups.push(CaseGroup { seam: number, queens, taken, first: cases });
                    cases += binomial(indexed, taken);
                }
            }
            let packing = Packing::new(
                Rays { columns: cut.crossing.columns & !seam.indexed, ..cut.crossing },
                seam.part.puzzle.width,
            );
            (seam, cut, packing)
        };
        let seams = seams.iter().enumerate().map(&mut prepare).collect();
        Self { seams, groups, cases: Scrambler::new(cases), cases_per_task, list_limit, isa }
    }

    fn count_case(
        &self,
        case: u64,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let group = &self.groups[self.groups.partition_point(|group| group.first <= case) - 1];
        let (seam, cut, packing) = &self.seams[group.seam];
        let taken = nth_subset(seam.indexed, group.taken, case - group.first);
        let weight = u128::from(seam.weight_of(taken));
        if weight == 0 {
            return Ok(0);
        }
        let Scratch { top, bottom, matcher } = scratch;
        top.prepare(&cut.top, seam.indexed & !taken, group.queens);
        bottom.prepare(&cut.bottom, taken, cut.queens - group.queens);
        let mut solutions = 0;
        top.list::<false>(self, packing, taken, meter, |masks, meter| {
            bottom.list::<true>(self, packing, 0, meter, |queries, meter| {
                let found = weight
                    * u128::from(matcher.count(self.isa, masks, queries, packing.width, meter)?);
                meter.found(found);
                solutions += found;
                Ok(())
            })
        })?;
        Ok(solutions)
    }
}

impl Job for Join<'_> {
    type Task = u64;
    type Scratch = Scratch;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.cases.count.div_ceil(self.cases_per_task)
    }

    fn task(&self, number: u64) -> u64 {
        number * self.cases_per_task
    }

    fn run(
        &self,
        first: u64,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let mut solutions = 0;
        for turn in first..self.cases.count.min(first + self.cases_per_task) {
            solutions += self.count_case(self.cases.apply(turn), scratch, meter)?;
        }
        Ok(solutions.into())
    }
}

/// Squeezes the lines that cross a cut into the low bits of one word.
#[derive(Clone, Copy)]
struct Packing {
    lines: Rays,
    side: usize,
    /// The bits that move right by 1, 2, 4 and so on; `pext` is too slow on some processors.
    moves: [u64; 6],
    width: usize,
}

impl Packing {
    fn new(lines: Rays, side: usize) -> Self {
        let mut packing = Self { lines, side, moves: [0; 6], width: 0 };
        for (packed, mut position) in bits::ones(packing.spread(lines)).enumerate() {
            for step in bits::ones((position - packed) as u64) {
                packing.moves[step] |= 1 << position;
                position -= 1 << step;
            }
            packing.width += 1;
        }
        packing
    }

    /// The three kinds of ray side by side. Columns are left only on boards where they fit.
    #[inline(always)]
    fn spread(&self, rays: Rays) -> u64 {
        (rays.rising & self.lines.rising) >> 1
            | (rays.falling & self.lines.falling) << (self.side - 1)
            | (rays.columns & self.lines.columns) << (2 * self.side - 2)
    }

    #[inline(always)]
    fn squeeze(&self, masks: &mut [u64]) {
        for (step, &moving) in self.moves.iter().enumerate() {
            if moving != 0 {
                for mask in masks.iter_mut() {
                    *mask = *mask & !moving | (*mask & moving) >> (1 << step);
                }
            }
        }
    }
}

#[derive(Default)]
struct Scratch {
    top: Lister,
    bottom: Lister,
    matcher: Matcher,
}

/// Lists the placements of one half as packed masks.
#[derive(Default)]
struct Lister {
    puzzle: Puzzle,
    route: Route,
    batches: Batches,
    masks: Vec<u64>,
}

impl Lister {
    fn prepare(&mut self, half: &Half, avoiding: u64, queens: usize) {
        half.avoiding(avoiding, queens, &mut self.puzzle);
        self.route.lay_out(&self.puzzle);
    }

    /// Calls `full` with each list's worth of the placements that take all of `columns`.
    fn list<const BELOW: bool>(
        &mut self,
        join: &Join,
        packing: &Packing,
        columns: u64,
        meter: &mut Meter,
        full: impl FnMut(&mut [u64], &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        self.masks.clear();
        let mut collector =
            Collector::<_, BELOW> { join, packing, masks: &mut self.masks, meter, full, passes: 0 };
        self.batches.list(join.isa, &self.route, columns as u32, &mut collector)?;
        collector.flush()
    }
}

struct Collector<'a, F, const BELOW: bool> {
    join: &'a Join<'a>,
    packing: &'a Packing,
    masks: &'a mut Vec<u64>,
    meter: &'a mut Meter,
    full: F,
    passes: u32,
}

impl<F: FnMut(&mut [u64], &mut Meter) -> Result<(), Cancelled>, const BELOW: bool>
    Collector<'_, F, BELOW>
{
    fn flush(&mut self) -> Result<(), Cancelled> {
        if !self.masks.is_empty() {
            (self.full)(self.masks, self.meter)?;
            self.masks.clear();
        }
        Ok(())
    }
}

impl<F: FnMut(&mut [u64], &mut Meter) -> Result<(), Cancelled>, const BELOW: bool> Sink
    for Collector<'_, F, BELOW>
{
    fn passed(&mut self, _: u64, _: u64) -> Result<(), Cancelled> {
        self.passes = self.passes.wrapping_add(1);
        if self.passes.is_multiple_of(1024) { self.meter.check() } else { Ok(()) }
    }

    fn listed(
        &mut self,
        columns: &[u32],
        rising: &[u32],
        falling: &[u32],
    ) -> Result<(), Cancelled> {
        let (packing, before) = (*self.packing, self.masks.len());
        self.masks.resize(before + columns.len(), 0);
        let masks = &mut self.masks[before..];
        self.join.isa.compile(
            #[inline(always)]
            move || {
                let (rising, falling) = (&rising[..masks.len()], &falling[..masks.len()]);
                for (index, (mask, &columns)) in masks.iter_mut().zip(columns).enumerate() {
                    let rays = Rays {
                        columns: columns.into(),
                        rising: rising[index].into(),
                        falling: falling[index].into(),
                    };
                    *mask = packing.spread(if BELOW { Cut::from_below(rays) } else { rays });
                }
                packing.squeeze(masks);
            },
        );
        if self.masks.len() >= self.join.list_limit { self.flush() } else { Ok(()) }
    }
}
