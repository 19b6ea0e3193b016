//! Chooses the direction, the cut and the indexed columns of a join.

use serde::{Deserialize, Serialize};

use super::{
    LONGEST_LIST, cases::JoinJob, cut::Cut, cut_plan::CutPlan, heat::JoinHeat, price::CutSamples,
};
use crate::{
    Count, Error,
    board::{Puzzle, Square, Symmetry},
    engine::{
        Heat, PlanOptions, Resources,
        batch::MAX_WIDTH,
        costs::COSTS,
        directions::{DirectionEstimates, EstimatedPart, affordable_particles},
        estimate::{Priced, RowsAbove, TreeEstimate},
        matcher::BLOCK,
        parts::Part,
    },
    rule::Rule,
    schedule::Cancelled,
};

/// The matcher keeps a filtered copy of the queries at each level of splitting.
const BYTES_PER_MASK: usize = 96;
/// A heat map also keeps the numbers of the queries, and the ancestry of both halves.
const BYTES_PER_TRACED_MASK: usize = 512;
/// Only this many cuts are priced, those whose halves are quickest to list. Others are rarely the
/// best.
const CUTS_PRICED: usize = 8;
/// The two symmetries of a cut, left to right and top to bottom, together divide the work by this.
const MOST_SAVING: f64 = 4.0;
/// Fixing the middle queen makes many parts, so each is sampled as if the join were this many times
/// shorter.
const MIDDLE_PARTS: f64 = 40.0;
/// The seconds of a task: the aim, and the most that a checkpoint should wait for one.
const USUAL_TASK: f64 = 5e-4;
const LONGEST_TASK: f64 = 0.05;
const FEWEST_TASKS: f64 = 64.0;
const ENOUGH_TASKS: f64 = 1e5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JoinPlan {
    /// One for each part of the board. Checkpoints know this field by its stored name.
    #[serde(rename = "seams")]
    pub(super) cut_plans: Vec<CutPlan>,
    cases_per_task: u64,
}

/// A cut with its price and its number of cases.
struct PricedCut {
    cut_plan: CutPlan,
    seconds: f64,
    cases: f64,
}

fn total_seconds(cut_plans: &[PricedCut]) -> f64 {
    cut_plans.iter().map(|priced| priced.seconds).sum()
}

impl JoinPlan {
    /// `None` if the board is too wide both ways.
    pub(in crate::engine) fn priced(
        puzzle: &Puzzle,
        estimates: &DirectionEstimates,
        options: &PlanOptions,
    ) -> Result<Option<Priced<Self>>, Cancelled> {
        let Some(whole) = best_cut(&estimates.directions, None, options)? else { return Ok(None) };
        let mut cut_plans = vec![whole];
        if options.rules.has(Rule::Symmetry) {
            let particles = affordable_particles(total_seconds(&cut_plans) / MIDDLE_PARTS, puzzle);
            if let Some(around) = around_the_middle(puzzle, particles, options)?
                && total_seconds(&around) < total_seconds(&cut_plans)
            {
                cut_plans = around;
            }
        }
        let seconds = total_seconds(&cut_plans);
        let cases: f64 = cut_plans.iter().map(|priced| priced.cases).sum();
        let tasks =
            (seconds / USUAL_TASK).clamp(FEWEST_TASKS, ENOUGH_TASKS).max(seconds / LONGEST_TASK);
        let cases_per_task = ((cases / tasks) as u64).max(1);
        let cut_plans = cut_plans.into_iter().map(|priced| priced.cut_plan).collect();
        Ok(Some(Priced { plan: Self { cut_plans, cases_per_task }, seconds }))
    }

    pub fn describe(&self) -> String {
        match &self.cut_plans[..] {
            [cut_plan] => format!(
                "{}, cut after {} of {}",
                cut_plan.part.direction_name(),
                cut_plan.row,
                cut_plan.part.puzzle.height()
            ),
            cut_plans => format!("{} parts, cut at the middle row", cut_plans.len()),
        }
    }

    pub fn run(&self, resources: &Resources, stage: &str) -> Result<Count, Error> {
        resources.run(stage, &self.job(resources, BYTES_PER_MASK))
    }

    pub fn heat(&self, puzzle: &Puzzle, resources: &Resources) -> Result<Heat, Cancelled> {
        let tallies = resources.pool.run(&JoinHeat(self.job(resources, BYTES_PER_TRACED_MASK)))?;
        let mut heat = Heat::zero(puzzle);
        for (cut_plan, tally) in self.cut_plans.iter().zip(tallies) {
            let own =
                Heat::of_tally(&cut_plan.part.puzzle, tally).symmetrised(&cut_plan.symmetries());
            heat.add_part(&cut_plan.part, &own);
        }
        Ok(heat)
    }

    fn job(&self, resources: &Resources, bytes_per_mask: usize) -> JoinJob<'_> {
        let list_limit = (resources.memory / resources.pool.threads() / bytes_per_mask)
            .clamp(BLOCK, LONGEST_LIST);
        JoinJob::new(&self.cut_plans, self.cases_per_task, list_limit, resources.isa)
    }
}

/// Cuts a board of odd height into one part for each way to fill its middle row. Each part then has
/// two halves that mirror each other, so half of its cases can be skipped.
fn around_the_middle(
    puzzle: &Puzzle,
    particles: usize,
    options: &PlanOptions,
) -> Result<Option<Vec<PricedCut>>, Cancelled> {
    let middle = puzzle.height() / 2;
    let mut group = puzzle.symmetries();
    if puzzle.height().is_multiple_of(2)
        || !group.contains(&Symmetry::FLIP)
        || puzzle.pawns[middle] != 0
    {
        return Ok(None);
    }
    group.retain(|symmetry| !symmetry.transpose);
    let row: Vec<Square> = puzzle.squares().filter(|square| square.row == middle).collect();
    let price = |part: Part| {
        options.control.check()?;
        let tree = TreeEstimate::by_rows(&part.puzzle, particles, &options.control)?;
        let flipped = EstimatedPart { part: part.turned(Symmetry::FLIP), tree: tree.clone() };
        best_cut(&[EstimatedPart { part, tree }, flipped], Some(middle), options)
    };
    Part::whole(puzzle).reduce(&group, &row, usize::MAX).into_iter().map(price).collect()
}

/// A place to cut, with the samples of what lies on either side.
struct CutSite<'a> {
    part: &'a Part,
    row: usize,
    top: &'a RowsAbove,
    bottom: &'a RowsAbove,
}

/// The sites worth pricing, at `row` if given. `directions` come in pairs, each the other upside down.
fn promising_sites(directions: &[EstimatedPart], row: Option<usize>) -> Vec<CutSite<'_>> {
    let mut sites = Vec::new();
    for (direction, EstimatedPart { part, tree }) in directions.iter().enumerate() {
        if part.puzzle.width > MAX_WIDTH {
            continue;
        }
        let height = part.puzzle.height();
        let upside_down = &directions[direction ^ 1].tree;
        for row in row.map_or(1..=height, |row| row..=row) {
            let bottom = &upside_down.above[height - row];
            sites.push(CutSite { part, row, top: &tree.above[row], bottom });
        }
    }
    let nodes = |site: &CutSite| site.top.nodes + site.bottom.nodes;
    sites.sort_by(|a, b| nodes(a).total_cmp(&nodes(b)));
    sites.truncate(CUTS_PRICED);
    sites
}

/// The cheapest cut, at `row` if given.
fn best_cut(
    directions: &[EstimatedPart],
    row: Option<usize>,
    options: &PlanOptions,
) -> Result<Option<PricedCut>, Cancelled> {
    let symmetric = options.rules.has(Rule::Symmetry);
    let mut best: Option<PricedCut> = None;
    for CutSite { part, row, top, bottom } in promising_sites(directions, row) {
        let cut = Cut::new(&part.puzzle, row);
        let samples = CutSamples::new(&cut, top, bottom, &COSTS.join);
        for indexed in samples.index_choices(part.puzzle.width) {
            options.control.check()?;
            let beats_best = |seconds| best.as_ref().is_none_or(|best| seconds < best.seconds);
            let price = samples.price(indexed);
            let plain_seconds = price.nanoseconds * 1e-9;
            // Looking for symmetry takes time, so skip it where even the greatest saving would not
            // win.
            if !beats_best(plain_seconds / MOST_SAVING) {
                continue;
            }
            let cut_plan = CutPlan::new(part, row, &cut, indexed, symmetric);
            let seconds = plain_seconds / cut_plan.saving();
            if beats_best(seconds) {
                best = Some(PricedCut { cut_plan, seconds, cases: price.cases });
            }
        }
    }
    Ok(best)
}
