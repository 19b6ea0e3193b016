//! Closes a whole family, but for a few members that it hands on.
//!
//! A member is a choice for each of four halves, and its [bound](super::sharing) is the sum of four
//! quadrants' costs, each of which depends on two of the choices. So tables with about m² entries bound
//! m⁴ members.
//!
//! 1. For given rows, the left side's cost depends only on the left columns, and the right side's on
//!    the right ones. If the two greatest add up to less than the threshold, all members with these
//!    rows are closed.
//! 2. Otherwise, a choice of columns stays a suspect if it reaches the threshold with the other
//!    side's greatest cost. Suspects get a second, tighter cost, with their side as one patch.
//! 3. The pairs of suspects that still reach the threshold are handed on.

use itertools::{Itertools, iproduct};

use super::{
    Quest,
    family::Family,
    mesh::Colouring,
    quadrants::Quadrants,
    sharing::{self, LANES, Patch, Sharing},
};
use crate::schedule::{Cancelled, Meter};

const SWEEPS: usize = 2;
/// The choices of rows whose suspects are costed together, so that they fill the lanes.
const BATCH: usize = 128;

/// The members of a family that one task closes.
#[derive(Clone, Copy)]
pub(super) enum Portion {
    Whole,
    /// Every other choice of the top rows with every other one of the bottom rows, from these two on.
    Quarter([usize; 2]),
}

impl Portion {
    pub const QUARTERS: [Self; 4] = [
        Self::Quarter([0, 0]),
        Self::Quarter([0, 1]),
        Self::Quarter([1, 0]),
        Self::Quarter([1, 1]),
    ];

    pub fn rows(self, family: &Family, half: usize) -> Vec<u64> {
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
    /// For each line.
    greatest: Vec<i32>,
}

impl CostTable {
    fn fill(
        &mut self,
        assessor: &mut Assessor,
        quadrant: &Patch,
        rows: &[u64],
        columns: &[u64],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let colourings =
            iproduct!(rows, columns).map(|(&rows, &columns)| Colouring { rows, columns });
        self.costs.clear();
        self.costs.reserve_exact(rows.len() * columns.len());
        assessor.assess(quadrant, colourings, &mut self.costs, meter)?;
        self.width = columns.len();
        self.greatest.clear();
        assessor.quest.isa.compile(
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
struct Assessor<'a> {
    quest: &'a Quest<'a>,
    sharing: &'a mut Sharing,
    white_weights: [i16; LANES],
}

impl Assessor<'_> {
    /// Appends the cost of `patch` under each of `colourings`.
    fn assess(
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
            self.quest.referee.work(used as u64, meter)?;
        }
    }

    fn costs(&mut self, patch: &Patch, lanes: &[Colouring; LANES]) -> [i32; LANES] {
        self.quest.isa.compile(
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
struct Suspect {
    columns: u64,
    cost: i32,
}

/// A choice of all the rows that is not closed yet.
struct OpenRows {
    rows: u64,
    /// Left and right.
    suspects: [Vec<Suspect>; 2],
}

impl OpenRows {
    /// Drops the suspects that reach `threshold` with none on the other side.
    fn narrow(&mut self, threshold: i32) {
        for side in 0..2 {
            let partner = self.suspects[1 - side].iter().map(|suspect| suspect.cost).max();
            self.suspects[side].retain(|suspect| {
                partner.is_some_and(|partner| suspect.cost + partner >= threshold)
            });
        }
    }
}

/// Memory that one worker reuses from family to family.
#[derive(Default)]
pub(super) struct Closer {
    sharing: Sharing,
    /// Left and right, for a few choices of the top rows at a time.
    top: [CostTable; 2],
    bottom: [CostTable; 2],
}

impl Closer {
    /// Calls `hand_on` with every member of a `portion` of `family` in which large enough armies may fit.
    pub fn close(
        &mut self,
        quest: &Quest,
        family: &Family,
        portion: Portion,
        meter: &mut Meter,
        hand_on: &mut impl FnMut(Colouring, &mut Meter) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        if (family.most_squares(&quest.mesh).smaller() as usize) < quest.target() {
            return Ok(());
        }
        let quadrants = Quadrants::new(&quest.mesh, family, quest.target());
        let [top_rows, bottom_rows] = [0, 1].map(|half| portion.rows(family, half));
        let columns = [0, 1].map(|side| family.columns.of_half(side));
        let Self { sharing, top, bottom } = self;
        let assessor =
            &mut Assessor { quest, sharing, white_weights: [quadrants.white_weight; LANES] };

        for side in 0..2 {
            bottom[side].fill(
                assessor,
                &quadrants.bottom[side],
                &bottom_rows,
                &columns[side],
                meter,
            )?;
        }
        let mut open = Vec::new();
        for top_rows in top_rows.chunks(LANES) {
            for side in 0..2 {
                top[side].fill(assessor, &quadrants.top[side], top_rows, &columns[side], meter)?;
            }
            for (upper, upper_rows) in top_rows.iter().enumerate() {
                quest.referee.check(meter)?;
                let threshold = sharing::threshold(quest.target());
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
                    let suspects = quest.isa.compile(
                        #[inline(always)]
                        || suspects(&sides, threshold),
                    );
                    open.extend(
                        suspects
                            .map(|suspects| OpenRows { rows: upper_rows | lower_rows, suspects }),
                    );
                    if open.len() == BATCH {
                        settle(assessor, &quadrants.sides, &mut open, meter, hand_on)?;
                    }
                }
            }
        }
        settle(assessor, &quadrants.sides, &mut open, meter, hand_on)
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
    fn reaching(&self, least: i32) -> Vec<Suspect> {
        // Few do, so most runs are passed over by vector instructions.
        const RUN: usize = 32;
        let mut suspects = Vec::new();
        for (run, (top, bottom)) in self.top.chunks(RUN).zip(self.bottom.chunks(RUN)).enumerate() {
            if greatest_sum(top, bottom) < least {
                continue;
            }
            for (&columns, top, bottom) in itertools::izip!(&self.columns[run * RUN..], top, bottom)
            {
                if top + bottom >= least {
                    suspects.push(Suspect { columns, cost: top + bottom });
                }
            }
        }
        suspects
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

/// Step 1: `None` if it closes these rows.
#[inline(always)]
fn suspects([left, right]: &[SideCosts; 2], threshold: i32) -> Option<[Vec<Suspect>; 2]> {
    let greatest_left = left.greatest();
    let greatest_right = right.greatest();
    if greatest_left + greatest_right < threshold {
        return None;
    }
    Some([left.reaching(threshold - greatest_right), right.reaching(threshold - greatest_left)])
}

/// Steps 2 and 3, which leave `open` empty.
fn settle(
    assessor: &mut Assessor,
    sides: &[Patch; 2],
    open: &mut Vec<OpenRows>,
    meter: &mut Meter,
    hand_on: &mut impl FnMut(Colouring, &mut Meter) -> Result<(), Cancelled>,
) -> Result<(), Cancelled> {
    // The side with fewer suspects goes first, since its lower costs clear many on the other side.
    let shorter_side =
        |open: &OpenRows| usize::from(open.suspects[1].len() < open.suspects[0].len());
    let (mut right_first, mut left_first): (Vec<_>, Vec<_>) =
        open.drain(..).partition(|open| shorter_side(open) == 1);
    for (open, order) in [(&mut left_first, [0, 1]), (&mut right_first, [1, 0])] {
        for side in order {
            tighten(assessor, &sides[side], side, open, meter)?;
        }
    }
    for OpenRows { rows, suspects: [left, right] } in left_first.into_iter().chain(right_first) {
        for left in left {
            assessor.quest.referee.check(meter)?;
            let threshold = sharing::threshold(assessor.quest.target());
            for right in right.iter().filter(|right| left.cost + right.cost >= threshold) {
                hand_on(Colouring { rows, columns: left.columns | right.columns }, meter)?;
            }
        }
    }
    Ok(())
}

/// Costs the suspects of one `side` with that side as one `patch`.
fn tighten(
    assessor: &mut Assessor,
    patch: &Patch,
    side: usize,
    open: &mut [OpenRows],
    meter: &mut Meter,
) -> Result<(), Cancelled> {
    let colourings = open.iter().flat_map(|open| {
        open.suspects[side]
            .iter()
            .map(|suspect| Colouring { rows: open.rows, columns: suspect.columns })
    });
    let mut costs = Vec::new();
    assessor.assess(patch, colourings, &mut costs, meter)?;
    let suspects = open.iter_mut().flat_map(|open| &mut open.suspects[side]);
    for (suspect, cost) in suspects.zip_eq(costs) {
        suspect.cost = suspect.cost.min(cost);
    }
    let threshold = sharing::threshold(assessor.quest.target());
    open.iter_mut().for_each(|open| open.narrow(threshold));
    Ok(())
}
