//! Refutes all members of a family at once, but for a few *survivors*.
//!
//! A member is a choice of white segments for each of four halves. Its [bound](super::sharing) is
//! the sum of four quadrants' costs, and each cost depends on only two of the choices. So with m
//! choices for each half, four tables of m² costs bound m⁴ members. The [example
//! family](super::family) has 576 members, and its tables have 4 × 24 entries.
//!
//! 1. For given rows, the left side's cost depends only on the left columns, and the right side's
//!    on the right ones. If the greatest cost of each side adds up to less than the threshold, all
//!    members with these rows are refuted.
//! 2. Otherwise, a choice of columns is a *candidate* if it reaches the threshold together with the
//!    other side's greatest cost. Candidates get a second, tighter cost, with their whole side as
//!    one patch.
//! 3. The pairs of a left and a right candidate that still reach the threshold are the survivors.

use itertools::{Itertools, iproduct};

use super::{
    LinesContext,
    family::ColouringFamily,
    incidence::Colouring,
    quadrants::Quadrants,
    sharing::{self, LANES, Patch, WeightSharing},
};
use crate::schedule::{Cancelled, Meter};

const SWEEPS: usize = 2;
/// This many choices of rows have their candidates evaluated together, so that the vectors are
/// full.
const BATCH: usize = 128;

/// The members of a family that one task covers.
#[derive(Clone, Copy)]
pub(super) enum FamilyPart {
    Whole,
    /// Every second choice of the top rows with every second choice of the bottom rows. The two
    /// numbers, 0 or 1, say where each begins.
    Quarter([usize; 2]),
}

impl FamilyPart {
    pub const QUARTERS: [Self; 4] = [
        Self::Quarter([0, 0]),
        Self::Quarter([0, 1]),
        Self::Quarter([1, 0]),
        Self::Quarter([1, 1]),
    ];

    pub fn rows(self, family: &ColouringFamily, half: usize) -> Vec<u64> {
        let all = family.rows.of_half(half);
        match self {
            Self::Whole => all,
            Self::Quarter(firsts) => all.into_iter().skip(firsts[half]).step_by(2).collect(),
        }
    }
}

/// The costs of one quadrant: a line for each choice of rows, with an entry for each choice of columns.
#[derive(Default)]
struct CostTable {
    costs: Vec<i32>,
    width: usize,
    /// The greatest cost in each line.
    greatest: Vec<i32>,
}

impl CostTable {
    fn fill(
        &mut self,
        evaluator: &mut CostEvaluator,
        quadrant: &Patch,
        rows: &[u64],
        columns: &[u64],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let colourings =
            iproduct!(rows, columns).map(|(&rows, &columns)| Colouring { rows, columns });
        self.costs.clear();
        self.costs.reserve_exact(rows.len() * columns.len());
        evaluator.evaluate(quadrant, colourings, &mut self.costs, meter)?;
        self.width = columns.len();
        self.greatest.clear();
        evaluator.context.isa.compile(
            #[inline(always)]
            || {
                for line in self.costs.chunks(self.width) {
                    self.greatest.push(line.iter().copied().fold(0, i32::max));
                }
            },
        );
        Ok(())
    }

    #[inline(always)]
    fn line(&self, number: usize) -> &[i32] {
        &self.costs[number * self.width..][..self.width]
    }
}

/// Works out the costs of patches, with one family's weights.
struct CostEvaluator<'a> {
    context: &'a LinesContext<'a>,
    sharing: &'a mut WeightSharing,
    white_weights: [i16; LANES],
}

impl CostEvaluator<'_> {
    /// Appends the cost of `patch` under each of `colourings`.
    fn evaluate(
        &mut self,
        patch: &Patch,
        mut colourings: impl Iterator<Item = Colouring>,
        costs: &mut Vec<i32>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let mut lanes = [Colouring::default(); LANES];
        loop {
            let mut used = 0;
            for (lane, colouring) in lanes.iter_mut().zip(&mut colourings) {
                *lane = colouring;
                used += 1;
            }
            if used == 0 {
                return Ok(());
            }
            costs.extend(&self.costs(patch, &lanes)[..used]);
            self.context.recorder.work(used as u64, meter)?;
        }
    }

    fn costs(&mut self, patch: &Patch, lanes: &[Colouring; LANES]) -> [i32; LANES] {
        self.context.isa.compile(
            #[inline(always)]
            || {
                self.sharing.start(patch, lanes, &self.white_weights);
                for _ in 0..SWEEPS {
                    self.sharing.sweep(patch);
                }
                self.sharing.costs()
            },
        )
    }
}

/// A choice of columns for one side, with that side's cost.
#[derive(Clone, Copy)]
struct SideCandidate {
    columns: u64,
    cost: i32,
}

/// A choice of all the rows that is not refuted yet.
struct OpenRows {
    rows: u64,
    /// Left and right.
    candidates: [Vec<SideCandidate>; 2],
}

impl OpenRows {
    /// Drops each candidate that stays below `threshold` even with the costliest one on the other
    /// side.
    fn narrow(&mut self, threshold: i32) {
        for side in 0..2 {
            let partner = self.candidates[1 - side].iter().map(|candidate| candidate.cost).max();
            self.candidates[side].retain(|candidate| {
                partner.is_some_and(|partner| candidate.cost + partner >= threshold)
            });
        }
    }
}

/// Memory that one worker reuses from family to family.
#[derive(Default)]
pub(super) struct FamilyBounder {
    sharing: WeightSharing,
    /// Left and right, for a few choices of the top rows at a time.
    top: [CostTable; 2],
    bottom: [CostTable; 2],
}

impl FamilyBounder {
    /// Calls `on_survivor` with every member of a `part` of `family` in which large enough armies
    /// may fit.
    pub fn refute(
        &mut self,
        context: &LinesContext,
        family: &ColouringFamily,
        part: FamilyPart,
        meter: &mut Meter,
        on_survivor: &mut impl FnMut(Colouring, &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        if (family.most_squares(&context.incidence).smaller() as usize) < context.target() {
            return Ok(());
        }
        let quadrants = Quadrants::new(&context.incidence, family, context.target());
        let [top_rows, bottom_rows] = [0, 1].map(|half| part.rows(family, half));
        let columns = [0, 1].map(|side| family.columns.of_half(side));
        let Self { sharing, top, bottom } = self;
        let evaluator =
            &mut CostEvaluator { context, sharing, white_weights: [quadrants.white_weight; LANES] };

        for side in 0..2 {
            bottom[side].fill(
                evaluator,
                &quadrants.bottom[side],
                &bottom_rows,
                &columns[side],
                meter,
            )?;
        }
        let mut open = Vec::new();
        for top_rows in top_rows.chunks(LANES) {
            for side in 0..2 {
                top[side].fill(evaluator, &quadrants.top[side], top_rows, &columns[side], meter)?;
            }
            for (upper, upper_rows) in top_rows.iter().enumerate() {
                context.recorder.check(meter)?;
                let threshold = sharing::threshold(context.target());
                let allowance = threshold - top[0].greatest[upper] - top[1].greatest[upper];
                for (lower, lower_rows) in bottom_rows.iter().enumerate() {
                    if bottom[0].greatest[lower] + bottom[1].greatest[lower] < allowance {
                        continue;
                    }
                    let sides = [0, 1].map(|side| SideCosts {
                        columns: &columns[side],
                        top: top[side].line(upper),
                        bottom: bottom[side].line(lower),
                    });
                    let candidates = context.isa.compile(
                        #[inline(always)]
                        || candidates(&sides, threshold),
                    );
                    open.extend(
                        candidates.map(|candidates| OpenRows {
                            rows: upper_rows | lower_rows,
                            candidates,
                        }),
                    );
                    if open.len() == BATCH {
                        finish_batch(evaluator, &quadrants.sides, &mut open, meter, on_survivor)?;
                    }
                }
            }
        }
        finish_batch(evaluator, &quadrants.sides, &mut open, meter, on_survivor)
    }
}

/// One side's costs under given rows: for each choice of its columns, a top and a bottom part.
struct SideCosts<'a> {
    columns: &'a [u64],
    top: &'a [i32],
    bottom: &'a [i32],
}

impl SideCosts<'_> {
    #[inline(always)]
    fn greatest(&self) -> i32 {
        greatest_sum(self.top, self.bottom)
    }

    #[inline(always)]
    fn reaching(&self, least: i32) -> Vec<SideCandidate> {
        // Few choices reach `least`, so most runs are passed over by vector instructions.
        const RUN: usize = 32;
        let mut candidates = Vec::new();
        for (run, (top, bottom)) in self.top.chunks(RUN).zip(self.bottom.chunks(RUN)).enumerate() {
            if greatest_sum(top, bottom) < least {
                continue;
            }
            for (&columns, top, bottom) in itertools::izip!(&self.columns[run * RUN..], top, bottom)
            {
                if top + bottom >= least {
                    candidates.push(SideCandidate { columns, cost: top + bottom });
                }
            }
        }
        candidates
    }
}

#[inline(always)]
fn greatest_sum(top: &[i32], bottom: &[i32]) -> i32 {
    let mut greatest = 0;
    for (top, bottom) in top.iter().zip(bottom) {
        greatest = top.wrapping_add(*bottom).max(greatest);
    }
    greatest
}

/// Step 1: `None` if all members with these rows are refuted.
#[inline(always)]
fn candidates([left, right]: &[SideCosts; 2], threshold: i32) -> Option<[Vec<SideCandidate>; 2]> {
    let greatest_left = left.greatest();
    let greatest_right = right.greatest();
    if greatest_left + greatest_right < threshold {
        return None;
    }
    Some([left.reaching(threshold - greatest_right), right.reaching(threshold - greatest_left)])
}

/// Steps 2 and 3, which leave `open` empty.
fn finish_batch(
    evaluator: &mut CostEvaluator,
    sides: &[Patch; 2],
    open: &mut Vec<OpenRows>,
    meter: &mut Meter,
    on_survivor: &mut impl FnMut(Colouring, &mut Meter) -> Result<(), Cancelled>,
) -> Result<(), Cancelled> {
    // The side with fewer candidates goes first, since its lower costs clear many on the other
    // side.
    let shorter_side =
        |open: &OpenRows| usize::from(open.candidates[1].len() < open.candidates[0].len());
    let (mut right_first, mut left_first): (Vec<_>, Vec<_>) =
        open.drain(..).partition(|open| shorter_side(open) == 1);
    for (open, order) in [(&mut left_first, [0, 1]), (&mut right_first, [1, 0])] {
        for side in order {
            tighten(evaluator, &sides[side], side, open, meter)?;
        }
    }
    for OpenRows { rows, candidates: [left, right] } in left_first.into_iter().chain(right_first) {
        for left in left {
            evaluator.context.recorder.check(meter)?;
            let threshold = sharing::threshold(evaluator.context.target());
            for right in right.iter().filter(|right| left.cost + right.cost >= threshold) {
                on_survivor(Colouring { rows, columns: left.columns | right.columns }, meter)?;
            }
        }
    }
    Ok(())
}

/// Lowers the costs of one `side`'s candidates, by taking that side as one `patch`.
fn tighten(
    evaluator: &mut CostEvaluator,
    patch: &Patch,
    side: usize,
    open: &mut [OpenRows],
    meter: &mut Meter,
) -> Result<(), Cancelled> {
    let colourings = open.iter().flat_map(|open| {
        open.candidates[side]
            .iter()
            .map(|candidate| Colouring { rows: open.rows, columns: candidate.columns })
    });
    let mut costs = Vec::new();
    evaluator.evaluate(patch, colourings, &mut costs, meter)?;
    let candidates = open.iter_mut().flat_map(|open| &mut open.candidates[side]);
    for (candidate, cost) in candidates.zip_eq(costs) {
        candidate.cost = candidate.cost.min(cost);
    }
    let threshold = sharing::threshold(evaluator.context.target());
    open.iter_mut().for_each(|open| open.narrow(threshold));
    Ok(())
}
