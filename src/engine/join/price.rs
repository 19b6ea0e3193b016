//! Predicts the time of a join from samples of both halves.

use std::cmp::Reverse;

use super::{LONGEST_LIST, cut::Cut};
use crate::{
    board::{Symmetry, bits},
    combinatorics::binomial,
    engine::{
        batch::MAX_WIDTH,
        costs::JoinCosts,
        estimate::{Population, RowsAbove},
        matcher::BLOCK,
        scan::Rays,
    },
};

/// The model assumes that the matcher splits on this many diagonals.
const SPLITTING_LINES: usize = 12;
/// Fewer indexed columns make too few cases to share out.
const FEWEST_INDEXED: u32 = 4;
/// The widest board whose columns fit in one word with its diagonals.
pub(super) const WIDEST_UNINDEXED: usize = 22;

/// The predicted time of a cut before symmetry, and its number of cases.
pub(super) struct CutPrice {
    pub nanoseconds: f64,
    pub cases: f64,
}

/// The placements of both halves that go together when the top has `queens` queens.
struct QueenDivision<'a> {
    queens: usize,
    top: &'a Population,
    bottom: &'a Population,
}

/// The fractions of the top's and of the bottom's placements that use one line.
struct LineUsage {
    top: f64,
    bottom: f64,
}

impl LineUsage {
    /// The fraction of all pairs that clash on the line.
    fn clashes(&self) -> f64 {
        self.top * self.bottom
    }
}

impl QueenDivision<'_> {
    fn pairs(&self) -> f64 {
        self.top.size * self.bottom.size
    }

    /// The usage of line `position` among those that `kind` picks out.
    fn usage(&self, kind: fn(Rays) -> u64, position: usize) -> LineUsage {
        let part = |sample: &[Rays], view: fn(Rays) -> Rays| {
            let using = sample.iter().filter(|&&rays| kind(view(rays)) >> position & 1 == 1);
            using.count() as f64 / sample.len() as f64
        };
        LineUsage {
            top: part(&self.top.sample, |rays| rays),
            bottom: part(&self.bottom.sample, Cut::from_below),
        }
    }

    /// Models the matcher's splitting. A split on a line saves the pairs that both use it, and
    /// shortens the lists by that line's entropy. The ratio of the two is how far the exponent
    /// falls below 1.
    fn matcher_exponent(&self, crossing: Rays) -> f64 {
        let kinds: [fn(Rays) -> u64; 2] = [|rays| rays.rising, |rays| rays.falling];
        let mut diagonals = Vec::new();
        for kind in kinds {
            diagonals.extend(bits::ones(kind(crossing)).map(|position| self.usage(kind, position)));
        }
        diagonals.sort_by(|a, b| b.clashes().total_cmp(&a.clashes()));
        let mut saved = 0.0;
        let mut spent = 1e-9;
        for usage in diagonals.iter().take(SPLITTING_LINES) {
            saved += usage.clashes();
            spent += entropy(usage.top);
        }
        (1.0 - saved / spent).clamp(0.5, 1.0)
    }
}

fn entropy(chance: f64) -> f64 {
    -chance * libm::log(chance.max(1e-9)) - (1.0 - chance) * libm::log((1.0 - chance).max(1e-9))
}

fn choose(from: usize, count: usize) -> f64 {
    binomial(from, count) as f64
}

/// The size of `population` by how many of the `indexed` columns a placement uses.
fn by_columns_used(population: &Population, indexed: u64) -> [f64; MAX_WIDTH + 1] {
    let mut sizes = [0.0; MAX_WIDTH + 1];
    let weight = population.size / population.sample.len() as f64;
    for rays in &population.sample {
        sizes[(rays.columns & indexed).count_ones() as usize] += weight;
    }
    sizes
}

/// Samples of both halves of a cut.
pub(super) struct CutSamples<'a> {
    costs: &'a JoinCosts,
    cut: &'a Cut,
    top: &'a RowsAbove,
    bottom: &'a RowsAbove,
    divisions: Vec<QueenDivision<'a>>,
    /// The crossing columns, those most often wanted by both halves first.
    columns: Vec<usize>,
    /// A list of `n` blocks costs each query about `n` to this power in lookups.
    exponent: f64,
}

impl<'a> CutSamples<'a> {
    pub fn new(
        cut: &'a Cut,
        top: &'a RowsAbove,
        bottom: &'a RowsAbove,
        costs: &'a JoinCosts,
    ) -> Self {
        let division = |queens: usize| {
            let top = top.placements.get(queens)?;
            let bottom = bottom.placements.get(cut.queens - queens)?;
            Some(QueenDivision { queens, top, bottom })
        };
        let divisions: Vec<_> = cut
            .top_queens()
            .filter_map(division)
            .filter(|division| division.pairs() > 0.0)
            .collect();
        let mut columns: Vec<_> = bits::ones(cut.crossing.columns).collect();
        let mut exponent = 1.0;
        if let Some(largest) = divisions.iter().max_by(|a, b| a.pairs().total_cmp(&b.pairs())) {
            columns.sort_by_cached_key(|&column| {
                Reverse((largest.usage(|rays| rays.columns, column).clashes() * 1e6) as u64)
            });
            exponent = largest.matcher_exponent(cut.crossing);
        }
        Self { costs, cut, top, bottom, divisions, columns, exponent }
    }

    /// The sets of columns worth indexing: the busiest few, then one more at a time, up to all. A
    /// symmetric board's columns come in mirror pairs.
    pub fn index_choices(&self, width: usize) -> Vec<u64> {
        let all = self.cut.crossing.columns;
        if width > WIDEST_UNINDEXED {
            return vec![all];
        }
        let symmetric = self.cut.top.puzzle.transformed(Symmetry::MIRROR) == self.cut.top.puzzle;
        let mut choices: Vec<u64> = Vec::new();
        for &column in &self.columns {
            let mirror_image = if symmetric { bits::mirrored(1 << column, width) & all } else { 0 };
            choices.push(choices.last().unwrap_or(&0) | 1 << column | mirror_image);
        }
        choices.retain(|choice| choice.count_ones() >= FEWEST_INDEXED && *choice != all);
        choices.dedup();
        choices.push(all);
        choices
    }

    /// The price with these `indexed` columns, taking all sets of columns to be equally likely.
    pub fn price(&self, indexed: u64) -> CutPrice {
        let mut price = self.overhead(indexed.count_ones() as usize);
        for division in &self.divisions {
            self.add_listing_and_matching(division, indexed, &mut price);
        }
        price
    }

    /// The price of walking each half once, and of setting up the search for every case.
    fn overhead(&self, columns: usize) -> CutPrice {
        let cut = self.cut;
        let nanoseconds =
            self.top.nodes * self.costs.per_node + self.bottom.nodes * self.costs.per_node;
        let mut price = CutPrice { nanoseconds, cases: 0.0 };
        for queens in cut.top_queens() {
            let cases: f64 =
                cut.indexed_taken(columns, queens).map(|taken| choose(columns, taken)).sum();
            let levels = cut.top.levels(queens) + cut.bottom.levels(cut.queens - queens);
            price.cases += cases;
            price.nanoseconds += cases * levels as f64 * self.costs.per_level;
        }
        price
    }

    /// Adds the price of all cases of one `division` of the queens.
    fn add_listing_and_matching(
        &self,
        division: &QueenDivision,
        indexed: u64,
        price: &mut CutPrice,
    ) {
        let columns = indexed.count_ones() as usize;
        let unindexed = (self.cut.crossing.columns & !indexed).count_ones();
        let exponent = self.exponent - self.costs.exponent_per_column * f64::from(unindexed);
        let per_top =
            self.costs.per_half + self.top.nodes_each(division.queens) * self.costs.per_node;
        let per_bottom = self.costs.per_half
            + self.bottom.nodes_each(self.cut.queens - division.queens) * self.costs.per_node;
        let top = by_columns_used(division.top, indexed);
        let bottom = by_columns_used(division.bottom, indexed);

        for taken in self.cut.indexed_taken(columns, division.queens) {
            let cases = choose(columns, taken);
            // A top that uses only some of a case's columns is searched and dropped in that case. A
            // bottom is listed in every case that leaves its columns free.
            let tops_tried: f64 =
                (0..=taken).map(|used| top[used] * choose(columns - used, taken - used)).sum();
            let bottoms: f64 = (0..=columns - taken)
                .map(|used| bottom[used] * choose(columns - used, taken))
                .sum();
            let list_length = top[taken] / cases;
            let blocks = list_length / BLOCK as f64 + 0.5;
            // A list too long to hold is matched in pieces, and the queries are listed for each.
            let pieces = (list_length / LONGEST_LIST as f64).max(1.0);
            let queries = bottoms * pieces;
            let lookups = queries * libm::pow((blocks / pieces).max(1.0), exponent);
            let matching = queries * per_bottom
                + lookups * self.costs.per_lookup
                + cases * blocks * self.costs.per_block;
            // A case with an empty list is not matched.
            price.nanoseconds += tops_tried * per_top + list_length.min(1.0) * matching;
        }
    }
}
