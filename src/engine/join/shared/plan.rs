//! Chooses the cut of a shared join, and decides whether it beats counting each puzzle alone.

use super::{MOST_HELD, SharedJoin, table::MOST_LINES};
use crate::{
    board::{Puzzle, bits},
    engine::{
        PlanOptions,
        costs::{COSTS, SharedJoinCosts},
        directions::{DirectionEstimates, EstimatedPart},
        estimate::RowsAbove,
        join::{cut::Cut, price::WIDEST_UNINDEXED},
        scan::Rays,
    },
    schedule::Cancelled,
};

/// Cuts are tried this many rows either side of the middle.
const CUT_REACH: usize = 1;
/// With more crossing lines the tables would take hours.
const MOST_CROSSING: u32 = 42;
/// Fewer indexed columns would make too few tasks for even a few workers.
const FEWEST_INDEXED: u32 = 2;
/// The most lines that number the bins, so that sorting into them stays in cache.
const MOST_BIN_LINES: u32 = 11;

impl SharedJoin {
    /// The joins, one for each side of a cut at most, that save most time in counting `puzzles`.
    /// These differ little from `base`, and each takes `alone_seconds` on its own.
    pub fn cheapest(
        base: &Puzzle,
        puzzles: &[Puzzle],
        alone_seconds: f64,
        options: &PlanOptions,
    ) -> Result<Vec<Self>, Cancelled> {
        if base.height().min(base.width) > WIDEST_UNINDEXED {
            return Ok(Vec::new());
        }
        let estimates = DirectionEstimates::rough(base, &options.control)?;
        let saving = |join: &Self| join.members.len() as f64 * alone_seconds - join.seconds;
        let total_saving = |joins: &[Self]| joins.iter().map(saving).sum::<f64>();
        let mut best = Vec::new();
        for pair in estimates.directions.chunks(2) {
            let height = pair[0].part.puzzle.height();
            if pair[0].part.puzzle.width > WIDEST_UNINDEXED {
                continue;
            }
            let downwards = CutDirection::new(&pair[0], &pair[1], puzzles);
            let upwards = CutDirection::new(&pair[1], &pair[0], puzzles);
            for row in (height / 2).saturating_sub(CUT_REACH).max(1)
                ..height.min(height.div_ceil(2) + CUT_REACH + 1)
            {
                options.control.check()?;
                let mut joins = Vec::new();
                for (direction, row) in [(&downwards, row), (&upwards, height - row)] {
                    let join = direction.join_at(row, joins.first());
                    joins.extend(join.filter(|join| saving(join) > 0.0));
                }
                if total_saving(&joins) > total_saving(&best) {
                    best = joins;
                }
            }
        }
        Ok(best)
    }
}

/// The board and the puzzles, turned one way.
pub(super) struct CutDirection<'a> {
    base: &'a EstimatedPart,
    upside_down: &'a EstimatedPart,
    puzzles: Vec<Puzzle>,
}

impl<'a> CutDirection<'a> {
    pub fn new(
        base: &'a EstimatedPart,
        upside_down: &'a EstimatedPart,
        puzzles: &[Puzzle],
    ) -> Self {
        let puzzles = puzzles.iter().map(|puzzle| puzzle.transformed(base.part.turn)).collect();
        Self { base, upside_down, puzzles }
    }

    /// The join of the puzzles that differ only above `row`, less those that `other` counts.
    pub fn join_at(&self, row: usize, other: Option<&SharedJoin>) -> Option<SharedJoin> {
        let base = &self.base.part.puzzle;
        let cut = Cut::new(base, row);
        if lines(cut.crossing) > MOST_CROSSING {
            return None;
        }
        let mut members = Vec::new();
        let mut tops = Vec::new();
        for (number, puzzle) in self.puzzles.iter().enumerate() {
            let shares_the_bottom = puzzle.queens == base.queens
                && puzzle.free[row..] == base.free[row..]
                && puzzle.pawns[row..] == base.pawns[row..];
            if !shares_the_bottom || other.is_some_and(|other| other.members.contains(&number)) {
                continue;
            }
            let own = Cut::new(puzzle, row);
            if lies_within(own.crossing, cut.crossing) {
                members.push(number);
                tops.push(own.top);
            }
        }
        let bottom = &self.upside_down.tree.above[base.height() - row];
        let sizes = HalfSizes::new(&cut, &self.base.tree.above[row], bottom, &COSTS.shared_join);
        let indexed = sizes.columns_to_index(&cut, members.len())?;
        let seconds = sizes.seconds(&cut, indexed, members.len());
        Some(SharedJoin { members, seconds, cut, tops, indexed })
    }
}

fn lines(rays: Rays) -> u32 {
    rays.columns.count_ones() + rays.rising.count_ones() + rays.falling.count_ones()
}

fn lies_within(rays: Rays, others: Rays) -> bool {
    rays.columns & !others.columns | rays.rising & !others.rising | rays.falling & !others.falling
        == 0
}

/// The estimated placements of the board's two halves, summed over the ways to divide the queens
/// between them.
pub(super) struct HalfSizes<'a> {
    costs: &'a SharedJoinCosts,
    tops: f64,
    /// The top placements in the division that has most.
    most_tops: f64,
    bottoms: f64,
    divisions: f64,
    /// For each division, the pairs of a top and a bottom placement.
    pairs: Vec<f64>,
}

impl<'a> HalfSizes<'a> {
    pub fn new(cut: &Cut, top: &RowsAbove, bottom: &RowsAbove, costs: &'a SharedJoinCosts) -> Self {
        let size = |half: &RowsAbove, queens: usize| {
            half.placements.get(queens).map_or(0.0, |all| all.size)
        };
        let mut sizes = Self {
            costs,
            tops: 0.0,
            most_tops: 0.0,
            bottoms: 0.0,
            divisions: 0.0,
            pairs: Vec::new(),
        };
        for queens in cut.top_queens() {
            let tops = costs.changed_size * size(top, queens);
            let bottoms = size(bottom, cut.queens - queens);
            sizes.tops += tops;
            sizes.most_tops = sizes.most_tops.max(tops);
            sizes.bottoms += bottoms;
            sizes.divisions += 1.0;
            sizes.pairs.push(tops * bottoms);
        }
        // Where the board's own top has no placement, a member's top still has to be searched.
        sizes.tops = sizes.tops.max(top.nodes / 4.0);
        sizes
    }

    /// The fewest columns that make a task small enough to hold, if the cut has so many.
    fn columns_to_index(&self, cut: &Cut, members: usize) -> Option<u64> {
        let for_memory =
            libm::log2(self.most_tops * members as f64 / MOST_HELD as f64).ceil() as u32;
        let for_bins = lines(cut.crossing).saturating_sub(MOST_LINES as u32 + MOST_BIN_LINES);
        let wanted = FEWEST_INDEXED.max(for_memory).max(for_bins) as usize;
        let columns = bits::ones(cut.crossing.columns).take(wanted);
        let indexed = columns.fold(0u64, |set, column| set | 1 << column);
        (indexed.count_ones() >= for_memory.max(for_bins)).then_some(indexed)
    }

    /// The price of the join, with these `indexed` columns and so many `members`.
    pub fn seconds(&self, cut: &Cut, indexed: u64, members: usize) -> f64 {
        let costs = self.costs;
        let crossing = lines(cut.crossing);
        let indexed = indexed.count_ones();
        let members = members as f64;
        let growth = |lines: u32| libm::pow(costs.growth_per_line, lines.into());
        let listings = members * self.divisions * libm::exp2(indexed.into());
        let tops = members * self.tops * (costs.per_top + costs.per_tried * growth(indexed));
        let untabled = crossing.saturating_sub(MOST_LINES as u32).max(indexed);
        let entering = self.bottoms * growth(untabled) * costs.per_entered;
        // The bins of a division with few pairs go to the matcher.
        let full_tables = libm::exp2(crossing.into()) * costs.per_table_entry;
        let tables: f64 =
            self.pairs.iter().map(|pairs| full_tables.min(members * pairs * costs.per_pair)).sum();
        1e-9 * (listings * costs.per_listing + tops + entering + tables)
    }
}
