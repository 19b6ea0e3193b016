//! Chooses the direction, the cut and the indexed columns of a join.

use serde::{Deserialize, Serialize};

use super::{Cut, Join};
use crate::{
    Count, Error,
    board::{Puzzle, Square, Symmetry, bits},
    combinatorics::{binomial, family_weight},
    engine::{
        PlanOptions, Resources,
        batch::MAX_WIDTH,
        directions::{DirectionEstimates, EstimatedPart, affordable_particles},
        estimate::{Above, Population, Timed, TreeEstimate},
        matcher::BLOCK,
        parts::Part,
        route::Rays,
    },
    rule::Rule,
};

// Nanoseconds, measured on one machine; only their ratios matter for the choice.
const PER_LEVEL: f64 = 150.0;
const PER_NODE: f64 = 1.1;
const PER_HALF: f64 = 2.0;
const PER_BLOCK: f64 = 700.0;
const PER_LOOKUP: f64 = 1.7;

/// The widest board whose columns fit in one word with its diagonals.
const WIDEST_UNINDEXED: usize = 22;
/// Longer lists than this gain little and fall out of cache.
const LONGEST_LIST: usize = 1 << 20;
/// The matcher keeps a filtered copy of the queries at each level of splitting.
const BYTES_PER_MASK: usize = 96;

/// Where and how one part is cut.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Seam {
    pub part: Part,
    /// The first row of the bottom half.
    pub row: usize,
    /// The crossing columns that cases are told apart by.
    pub indexed: u64,
    /// Whether the mirror image of a case has as many solutions.
    mirror: bool,
    /// Whether the same holds when the halves swap columns.
    flip: bool,
}

impl Seam {
    /// How often the case where the top takes `taken` counts: 0 if a symmetric one stands for it.
    pub fn weight_of(&self, taken: u64) -> u64 {
        let swapped = if self.flip { self.indexed & !taken } else { taken };
        let mirrored =
            |set| if self.mirror { bits::mirrored(set, self.part.puzzle.width) } else { set };
        let images = [taken, swapped, mirrored(taken), mirrored(swapped)];
        self.part.weight * family_weight(&taken, &images)
    }

    fn new(part: &Part, row: usize, cut: &Cut, indexed: u64, symmetric: bool) -> Self {
        let puzzle = &part.puzzle;
        let mirror = symmetric
            && bits::mirrored(indexed, puzzle.width) == indexed
            && puzzle.transformed(Symmetry::MIRROR) == *puzzle;
        // The halves can swap only if they are alike and every column goes to exactly one of them.
        let half = puzzle.queens / 2;
        let flip = symmetric
            && indexed.count_ones() as usize == puzzle.queens
            && puzzle.queens == 2 * half
            && cut.top_queens() == (half..=half)
            && cut.indexed_taken(puzzle.queens, half) == (half..=half)
            && cut.top.column_segments == puzzle.queens
            && cut.bottom.column_segments == puzzle.queens
            && (row == puzzle.height() / 2 || row == puzzle.height().div_ceil(2))
            && (puzzle.height().is_multiple_of(2) || puzzle.free[puzzle.height() / 2] == 0)
            && puzzle.transformed(Symmetry::FLIP) == *puzzle;
        Self { part: part.clone(), row, indexed, mirror, flip }
    }

    fn saving(&self) -> f64 {
        f64::from((1 + u8::from(self.mirror)) * (1 + u8::from(self.flip)))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JoinPlan {
    seams: Vec<Seam>,
    cases_per_task: u64,
}

/// A seam with its expected seconds and its cases.
#[derive(Clone)]
struct Priced {
    seam: Seam,
    seconds: f64,
    cases: f64,
}

impl JoinPlan {
    /// `None` if the board is too wide both ways.
    pub(in crate::engine) fn timed(
        puzzle: &Puzzle,
        estimates: &DirectionEstimates,
        options: &PlanOptions,
    ) -> Option<Timed<Self>> {
        let symmetric = options.rules.has(Rule::Symmetry);
        let total = |seams: &[Priced]| seams.iter().map(|priced| priced.seconds).sum::<f64>();
        let mut seams = vec![best_seam(&estimates.directions, None, symmetric)?];
        if symmetric
            && let Some(around) =
                around_the_middle(puzzle, affordable_particles(total(&seams) / 40.0, puzzle))
            && total(&around) < total(&seams)
        {
            seams = around;
        }
        let (seconds, cases) =
            (total(&seams), seams.iter().map(|priced| priced.cases).sum::<f64>());
        let tasks = (seconds / 5e-4).clamp(64.0, 1e5).max(seconds / 0.05);
        let cases_per_task = ((cases / tasks) as u64).max(1);
        let seams = seams.into_iter().map(|priced| priced.seam).collect();
        Some(Timed { plan: Self { seams, cases_per_task }, seconds })
    }

    pub fn describe(&self) -> String {
        match &self.seams[..] {
            [seam] => format!(
                "{}, cut after {} of {}",
                seam.part.direction_name(),
                seam.row,
                seam.part.puzzle.height()
            ),
            seams => format!("{} parts, cut at the middle row", seams.len()),
        }
    }

    pub fn run(&self, resources: &Resources, stage: &str) -> Result<Count, Error> {
        let list_limit = (resources.memory / resources.crew.threads() / BYTES_PER_MASK)
            .clamp(BLOCK, LONGEST_LIST);
        resources
            .run(stage, &Join::new(&self.seams, self.cases_per_task, list_limit, resources.isa))
    }
}

/// A board of odd height has two equal halves only once its middle row is settled.
fn around_the_middle(puzzle: &Puzzle, particles: usize) -> Option<Vec<Priced>> {
    let (middle, mut group) = (puzzle.height() / 2, puzzle.symmetries());
    if puzzle.height().is_multiple_of(2)
        || !group.contains(&Symmetry::FLIP)
        || puzzle.pawns[middle] != 0
    {
        return None;
    }
    group.retain(|symmetry| !symmetry.transpose);
    let row: Vec<Square> = puzzle.squares().filter(|square| square.row == middle).collect();
    let price = |part: Part| {
        let tree = TreeEstimate::by_rows(&part.puzzle, particles);
        let flipped = EstimatedPart { part: part.turned(Symmetry::FLIP), tree: tree.clone() };
        best_seam(&[EstimatedPart { part, tree }, flipped], Some(middle), true)
    };
    Part::whole(puzzle).reduce(&group, &row, usize::MAX).into_iter().map(price).collect()
}

/// The cheapest seam, at `row` if given. `directions` come in pairs, each the other upside down.
fn best_seam(directions: &[EstimatedPart], row: Option<usize>, symmetric: bool) -> Option<Priced> {
    let mut cuts = Vec::new();
    for (direction, EstimatedPart { part, tree }) in directions.iter().enumerate() {
        if part.puzzle.width > MAX_WIDTH {
            continue;
        }
        let height = part.puzzle.height();
        for row in row.map_or(1..=height, |row| row..=row) {
            let (top, bottom) =
                (&tree.above[row], &directions[direction ^ 1].tree.above[height - row]);
            cuts.push((top.nodes + bottom.nodes, part, row, top, bottom));
        }
    }
    // A cut is rarely the best unless its halves are among the quickest to list.
    cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best: Option<Priced> = None;
    for (_, part, row, top, bottom) in cuts.into_iter().take(8) {
        let cut = Cut::new(&part.puzzle, row);
        let sides = Sides::new(&cut, top, bottom);
        for indexed in sides.index_choices(part.puzzle.width) {
            let (nanoseconds, cases) = sides.price(indexed);
            // Symmetry saves at most three quarters, and looking for it takes time.
            if best.as_ref().is_none_or(|best| nanoseconds * 1e-9 / 4.0 < best.seconds) {
                let seam = Seam::new(part, row, &cut, indexed, symmetric);
                let seconds = nanoseconds * 1e-9 / seam.saving();
                if best.as_ref().is_none_or(|best| seconds < best.seconds) {
                    best = Some(Priced { seam, seconds, cases });
                }
            }
        }
    }
    best
}

/// Samples of both halves of a cut.
struct Sides<'a> {
    cut: &'a Cut,
    /// The top's queens, with the top and bottom placements that go with them.
    pairs: Vec<(usize, &'a Population, &'a Population)>,
    /// The crossing columns, those most often wanted by both halves first.
    columns: Vec<usize>,
    /// A list of `n` blocks costs each query about `n` to this power in lookups.
    exponent: f64,
    halves: [&'a Above; 2],
}

impl<'a> Sides<'a> {
    fn new(cut: &'a Cut, top: &'a Above, bottom: &'a Above) -> Self {
        let pair = |queens: usize| {
            Some((queens, top.placements.get(queens)?, bottom.placements.get(cut.queens - queens)?))
        };
        let pairs: Vec<_> = cut
            .top_queens()
            .filter_map(pair)
            .filter(|(_, top, bottom)| top.size * bottom.size > 0.0)
            .collect();
        let columns = bits::ones(cut.crossing.columns).collect();
        let mut sides = Self { cut, pairs, columns, exponent: 1.0, halves: [top, bottom] };
        let largest = sides
            .pairs
            .iter()
            .max_by(|a, b| (a.1.size * a.2.size).total_cmp(&(b.1.size * b.2.size)));
        let Some(&(_, top, bottom)) = largest else { return sides };
        let usage = |line: fn(Rays) -> u64, position: usize| {
            let part = |sample: &[Rays], view: fn(Rays) -> Rays| {
                sample.iter().filter(|&&rays| line(view(rays)) >> position & 1 == 1).count() as f64
                    / sample.len() as f64
            };
            (part(&top.sample, |rays| rays), part(&bottom.sample, Cut::from_below))
        };
        sides.columns.sort_by_cached_key(|&column| {
            let (ours, theirs) = usage(|rays| rays.columns, column);
            std::cmp::Reverse((ours * theirs * 1e6) as u64)
        });
        // Splitting on a line saves the pairs that both use it, and uses up its entropy of the list.
        let lines: [fn(Rays) -> u64; 2] = [|rays| rays.rising, |rays| rays.falling];
        let mut diagonals: Vec<(f64, f64)> = lines
            .into_iter()
            .flat_map(|line| {
                bits::ones(line(cut.crossing)).map(move |position| usage(line, position))
            })
            .collect();
        diagonals.sort_by(|a, b| (b.0 * b.1).total_cmp(&(a.0 * a.1)));
        let entropy =
            |p: f64| -p * libm::log(p.max(1e-9)) - (1.0 - p) * libm::log((1.0 - p).max(1e-9));
        let (saved, spent) = diagonals
            .iter()
            .take(12)
            .fold((0.0, 1e-9), |(saved, spent), &(p, q)| (saved + p * q, spent + entropy(p)));
        sides.exponent = (1.0 - saved / spent).clamp(0.5, 1.0);
        sides
    }

    /// Sets of columns worth indexing: the busiest few, in steps, and all of them.
    fn index_choices(&self, width: usize) -> Vec<u64> {
        let all = self.cut.crossing.columns;
        if width > WIDEST_UNINDEXED {
            return vec![all];
        }
        let symmetric = self.cut.top.puzzle.transformed(Symmetry::MIRROR) == self.cut.top.puzzle;
        let mut choices: Vec<u64> = Vec::new();
        for &column in &self.columns {
            let twin = if symmetric { bits::mirrored(1 << column, width) & all } else { 0 };
            choices.push(choices.last().unwrap_or(&0) | 1 << column | twin);
        }
        choices.retain(|choice| choice.count_ones() >= 4 && *choice != all);
        choices.dedup();
        choices.push(all);
        choices
    }

    /// The nanoseconds and the cases with `indexed`, taking all sets of columns to be equally likely.
    fn price(&self, indexed: u64) -> (f64, f64) {
        let columns = indexed.count_ones() as usize;
        let choose = |from: usize, count: usize| binomial(from, count) as f64;
        let by_columns_used = |population: &Population| {
            let mut sizes = [0.0; MAX_WIDTH + 1];
            let weight = population.size / population.sample.len() as f64;
            population
                .sample
                .iter()
                .for_each(|rays| sizes[(rays.columns & indexed).count_ones() as usize] += weight);
            sizes
        };
        let (mut all_cases, mut nanoseconds) =
            (0.0, self.halves.iter().map(|half| half.nodes * PER_NODE).sum::<f64>());
        for queens in self.cut.top_queens() {
            let cases: f64 =
                self.cut.indexed_taken(columns, queens).map(|taken| choose(columns, taken)).sum();
            let levels =
                self.cut.top.levels(queens) + self.cut.bottom.levels(self.cut.queens - queens);
            all_cases += cases;
            nanoseconds += cases * levels as f64 * PER_LEVEL;
        }
        // Columns that are not indexed are good lines to split on.
        let exponent =
            self.exponent - 0.005 * f64::from((self.cut.crossing.columns & !indexed).count_ones());
        for &(queens, top, bottom) in &self.pairs {
            let [per_top, per_bottom] = [
                self.halves[0].nodes_each(queens),
                self.halves[1].nodes_each(self.cut.queens - queens),
            ]
            .map(|nodes| PER_HALF + nodes * PER_NODE);
            let (top, bottom) = (by_columns_used(top), by_columns_used(bottom));
            for taken in self.cut.indexed_taken(columns, queens) {
                let cases = choose(columns, taken);
                let tried: f64 =
                    (0..=taken).map(|used| top[used] * choose(columns - used, taken - used)).sum();
                let queries: f64 = (0..=columns - taken)
                    .map(|used| bottom[used] * choose(columns - used, taken))
                    .sum();
                let length = top[taken] / cases;
                let blocks = length / BLOCK as f64 + 0.5;
                // A list too long to hold is matched in pieces, and the queries are listed for each.
                let pieces = (length / LONGEST_LIST as f64).max(1.0);
                let queries = queries * pieces;
                let lookups = queries * libm::pow((blocks / pieces).max(1.0), exponent);
                nanoseconds += tried * per_top
                    + length.min(1.0)
                        * (queries * per_bottom
                            + lookups * PER_LOOKUP
                            + cases * blocks * PER_BLOCK);
            }
        }
        (nanoseconds, all_cases)
    }
}
