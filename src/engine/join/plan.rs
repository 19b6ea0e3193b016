//! Chooses the direction, the cut and the indexed columns of a join.

use serde::{Deserialize, Serialize};

use super::{LONGEST_LIST, cases::Join, cut::Cut, heat::JoinHeat, price::Sides, seam::Seam};
use crate::{
    Count, Error,
    board::{Puzzle, Square, Symmetry},
    engine::{
        Heat, PlanOptions, Resources,
        batch::MAX_WIDTH,
        costs::COSTS,
        directions::{DirectionEstimates, EstimatedPart, affordable_particles},
        estimate::{Above, Timed, TreeEstimate},
        matcher::BLOCK,
        parts::Part,
    },
    rule::Rule,
    schedule::Cancelled,
};

/// The matcher keeps a filtered copy of the queries at each level of splitting.
const BYTES_PER_MASK: usize = 96;
/// A heat map also keeps their numbers, and the trails of both halves.
const BYTES_PER_TRACED_MASK: usize = 512;
/// A cut is rarely the best unless its halves are among this many that are quickest to list.
const CUTS_PRICED: usize = 8;
/// The mirror and the flip together divide the work by this.
const MOST_SAVING: f64 = 4.0;
/// The parts around a middle row are many, so each is sampled for this many times less work.
const MIDDLE_PARTS: f64 = 40.0;
/// A task's seconds: the aim, and the most that a checkpoint should wait for one.
const USUAL_TASK: f64 = 5e-4;
const LONGEST_TASK: f64 = 0.05;
const FEWEST_TASKS: f64 = 64.0;
const ENOUGH_TASKS: f64 = 1e5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JoinPlan {
    #[serde(rename = "seams")]
    pub(super) seams: Vec<Seam>,
    cases_per_task: u64,
}

/// A seam with its expected seconds and its cases.
struct PricedSeam {
    seam: Seam,
    seconds: f64,
    cases: f64,
}

fn total_seconds(seams: &[PricedSeam]) -> f64 {
    seams.iter().map(|priced| priced.seconds).sum()
}

impl JoinPlan {
    /// `None` if the board is too wide both ways.
    pub(in crate::engine) fn timed(
        puzzle: &Puzzle,
        estimates: &DirectionEstimates,
        options: &PlanOptions,
    ) -> Result<Option<Timed<Self>>, Cancelled> {
        let Some(whole) = best_seam(&estimates.directions, None, options)? else { return Ok(None) };
        let mut seams = vec![whole];
        if options.rules.has(Rule::Symmetry) {
            let particles = affordable_particles(total_seconds(&seams) / MIDDLE_PARTS, puzzle);
            if let Some(around) = around_the_middle(puzzle, particles, options)?
                && total_seconds(&around) < total_seconds(&seams)
            {
                seams = around;
            }
        }
        let seconds = total_seconds(&seams);
        let cases: f64 = seams.iter().map(|priced| priced.cases).sum();
        let tasks =
            (seconds / USUAL_TASK).clamp(FEWEST_TASKS, ENOUGH_TASKS).max(seconds / LONGEST_TASK);
        let cases_per_task = ((cases / tasks) as u64).max(1);
        let seams = seams.into_iter().map(|priced| priced.seam).collect();
        Ok(Some(Timed { plan: Self { seams, cases_per_task }, seconds }))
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
        resources.run(stage, &self.job(resources, BYTES_PER_MASK))
    }

    pub fn heat(&self, puzzle: &Puzzle, resources: &Resources) -> Result<Heat, Cancelled> {
        let tallies = resources.crew.run(&JoinHeat(self.job(resources, BYTES_PER_TRACED_MASK)))?;
        let mut heat = Heat::zero(puzzle);
        for (seam, tally) in self.seams.iter().zip(tallies) {
            let own = Heat::of_tally(&seam.part.puzzle, tally).shared_out(&seam.symmetries());
            heat.add_part(&seam.part, &own);
        }
        Ok(heat)
    }

    fn job(&self, resources: &Resources, bytes_per_mask: usize) -> Join<'_> {
        let list_limit = (resources.memory / resources.crew.threads() / bytes_per_mask)
            .clamp(BLOCK, LONGEST_LIST);
        Join::new(&self.seams, self.cases_per_task, list_limit, resources.isa)
    }
}

/// A board of odd height has two equal halves only once its middle row is settled.
fn around_the_middle(
    puzzle: &Puzzle,
    particles: usize,
    options: &PlanOptions,
) -> Result<Option<Vec<PricedSeam>>, Cancelled> {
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
        best_seam(&[EstimatedPart { part, tree }, flipped], Some(middle), options)
    };
    Part::whole(puzzle).reduce(&group, &row, usize::MAX).into_iter().map(price).collect()
}

/// A place to cut, with the samples of what lies on either side.
struct CutSite<'a> {
    part: &'a Part,
    row: usize,
    top: &'a Above,
    bottom: &'a Above,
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

/// The cheapest seam, at `row` if given.
fn best_seam(
    directions: &[EstimatedPart],
    row: Option<usize>,
    options: &PlanOptions,
) -> Result<Option<PricedSeam>, Cancelled> {
    let symmetric = options.rules.has(Rule::Symmetry);
    let mut best: Option<PricedSeam> = None;
    for CutSite { part, row, top, bottom } in promising_sites(directions, row) {
        let cut = Cut::new(&part.puzzle, row);
        let sides = Sides::new(&cut, top, bottom, &COSTS.join);
        for indexed in sides.index_choices(part.puzzle.width) {
            options.control.check()?;
            let beats_best = |seconds| best.as_ref().is_none_or(|best| seconds < best.seconds);
            let price = sides.price(indexed);
            let plain_seconds = price.nanoseconds * 1e-9;
            // Looking for symmetry takes time.
            if !beats_best(plain_seconds / MOST_SAVING) {
                continue;
            }
            let seam = Seam::new(part, row, &cut, indexed, symmetric);
            let seconds = plain_seconds / seam.saving();
            if beats_best(seconds) {
                best = Some(PricedSeam { seam, seconds, cases: price.cases });
            }
        }
    }
    Ok(best)
}
