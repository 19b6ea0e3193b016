//! Chooses an engine and its plan: each engine that may be used prices a plan, and the cheapest wins.
//!
//! Pricing takes time too, so the best time seen so far limits the effort spent on the next engine.
//! Estimates use a fixed random stream and no clock, so every machine makes the same plan for a shard.

use strum::VariantArray;

use super::{
    Engine, EngineKind, EstimatedPlan, Plan, PlanOptions,
    costs::{COSTS, SpeedFactors},
    directions::DirectionEstimates,
    estimate::Priced,
    profile::{PlanInput, Planner, PricingOrder},
    search::SearchPlan,
    sweep::SweepPlan,
};
use crate::{Error, board::Puzzle, rule::Rule, schedule::Cancelled};

/// A search of fewer seconds than this would be over before another engine was priced.
const TRIVIAL: f64 = 5e-4;
/// A rough estimate is worth refining if it is at most this many times the best time.
const CONTENDING: f64 = 3.0;
/// The tree estimates are always refined for a count of more seconds than this.
const WORTH_REFINING: f64 = 1.0;
/// Planning a search in full can save up to this factor over its rough estimate.
const SEARCH_GAIN: f64 = 1.5;
/// An engine that is priced first is taken at once if it beats a search by this factor.
const CLEAR_LEAD: f64 = 4.0;
/// An engine that comes last is priced only if the best so far takes more seconds than this.
const WORTH_PRICING_LAST: f64 = 0.5;
/// JSON has no infinity.
const LARGEST_STORED: f64 = 1e300;

impl EstimatedPlan {
    /// Plans the count of `puzzle`. Uses rayon, so call it inside
    /// [`crate::schedule::WorkerPool::install`].
    pub fn new(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Error> {
        Self::among(|_| true, puzzle, options)
    }

    /// Plans the count of `puzzle` with an engine that can also give the heat map.
    pub fn for_heat(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Error> {
        if !options.engine.profile().gives_heat {
            return Err(options.engine.no_heat_error());
        }
        Self::among(|engine| engine.profile().gives_heat, puzzle, options)
    }

    /// Plans one sweep that counts the puzzle's queens and every smaller number.
    pub fn of_all_sizes(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Cancelled> {
        let sweep = SweepPlan::priced(puzzle, puzzle.queens + 1, f64::INFINITY, options)?;
        Self::of(on_this_processor(sweep.map(Plan::Sweep), puzzle, options), 0.0, options)
    }

    fn among(
        is_usable: fn(Engine) -> bool,
        puzzle: &Puzzle,
        options: &PlanOptions,
    ) -> Result<Self, Error> {
        let mut choice = PlanChoice::new(puzzle, options)?;
        let best = choice.best(&choice.contenders(is_usable))?;
        Ok(Self::of(best, choice.estimates.solutions(), options)?)
    }

    fn of(priced: Priced<Plan>, solutions: f64, options: &PlanOptions) -> Result<Self, Cancelled> {
        let mut plan = priced.plan;
        if let Some(shards) = options.shards
            && let Plan::Sweep(sweep) = plan
        {
            plan = Plan::Sweep(sweep.divided(shards, &options.control)?);
        }
        Ok(Self {
            plan,
            seconds: priced.seconds.min(LARGEST_STORED),
            solutions: solutions.min(LARGEST_STORED),
        })
    }
}

/// Replaces the price of a plan by its seconds on this processor.
fn on_this_processor(priced: Priced<Plan>, puzzle: &Puzzle, options: &PlanOptions) -> Priced<Plan> {
    let speeds = SpeedFactors::for_planning(options);
    Priced { seconds: priced.plan.engine().seconds(priced.seconds, puzzle, speeds), ..priced }
}

/// An engine other than a search that may be chosen.
struct Contender {
    engine: Engine,
    planner: Planner,
    order: PricingOrder,
}

struct PlanChoice<'a> {
    puzzle: &'a Puzzle,
    options: &'a PlanOptions,
    /// The engine that a search would use.
    search: Engine,
    /// Whether a search may be chosen. If not, its time still guides the sampling.
    may_search: bool,
    /// The factor by which symmetry would divide a search.
    symmetries: usize,
    estimates: DirectionEstimates,
}

impl<'a> PlanChoice<'a> {
    fn new(puzzle: &'a Puzzle, options: &'a PlanOptions) -> Result<Self, Error> {
        options.engine.admit_puzzle(puzzle)?;
        let search = if options.engine.is_search() {
            options.engine
        } else if Engine::Simd.admit_puzzle(puzzle).is_ok() {
            Engine::Simd
        } else {
            Engine::Bitmask
        };
        let may_search = options.engine.is_search() || options.engine == Engine::Auto;
        let symmetries =
            if options.rules.has(Rule::Symmetry) { puzzle.symmetries().len() } else { 1 };
        let estimates = DirectionEstimates::rough(puzzle, &options.control)?;
        Ok(Self { puzzle, options, search, may_search, symmetries, estimates })
    }

    /// The engine that was asked for, or all that are usable if the choice is open.
    fn contenders(&self, is_usable: fn(Engine) -> bool) -> Vec<Contender> {
        // Only a search has a split depth, so giving one asks for a search.
        let is_open = self.options.engine == Engine::Auto
            && self.options.depth.is_none()
            && self.search_seconds() > TRIVIAL;
        let contender = |&engine: &Engine| {
            let EngineKind::Planned(planner) = engine.profile().kind else { return None };
            let is_asked = engine == self.options.engine;
            (is_asked || is_open && is_usable(engine)).then(|| {
                let order = match (planner.order)(self.puzzle) {
                    PricingOrder::Last if is_asked => PricingOrder::First,
                    order => order,
                };
                Contender { engine, planner, order }
            })
        };
        Engine::VARIANTS.iter().filter_map(contender).collect()
    }

    /// The plan that is expected to be quickest, of a search or of one of `contenders`.
    fn best(&mut self, contenders: &[Contender]) -> Result<Priced<Plan>, Error> {
        let in_order = |order| contenders.iter().filter(move |contender| contender.order == order);
        let mut first_plans = Vec::new();
        for contender in in_order(PricingOrder::First) {
            let Some(plan) = self.plan(contender, f64::INFINITY)? else { continue };
            if !self.may_search || CLEAR_LEAD * plan.seconds < self.search_seconds() {
                // The plan stands, and refining only improves the estimate of the solutions.
                if plan.seconds > WORTH_REFINING {
                    self.estimates.refine(self.puzzle, plan.seconds, &self.options.control)?;
                }
                return Ok(plan);
            }
            first_plans.push(plan);
        }

        let main = self.best_beside_search(in_order(PricingOrder::Main))?;
        let mut best = first_plans.into_iter().fold(main, |best, plan| plan.quicker(best));
        for contender in in_order(PricingOrder::Last) {
            if best.seconds > WORTH_PRICING_LAST
                && contender.engine.admit_puzzle(self.puzzle).is_ok()
                && let Some(plan) = self.plan(contender, best.seconds)?
            {
                best = best.quicker(plan);
            }
        }
        Ok(best)
    }

    /// The quickest of `contenders` and a search. Where the rough tree estimates could decide
    /// between them, it takes a larger sample and plans again.
    fn best_beside_search<'c>(
        &mut self,
        contenders: impl Iterator<Item = &'c Contender>,
    ) -> Result<Priced<Plan>, Error> {
        let mut best_seconds = if self.may_search { self.search_seconds() } else { f64::INFINITY };
        // The best of the times that rest on the tree estimates.
        let mut best_sampled = self.search_seconds();
        let mut plans = Vec::new();
        for contender in contenders {
            let Some(plan) = self.plan(contender, best_seconds)? else { continue };
            best_seconds = best_seconds.min(plan.seconds);
            if contender.planner.uses_tree_estimates {
                best_sampled = best_sampled.min(plan.seconds);
            }
            plans.push((contender, plan));
        }

        let is_contested = best_sampled <= CONTENDING * best_seconds;
        let is_refined = (is_contested || best_seconds > WORTH_REFINING)
            && self.estimates.refine(self.puzzle, best_seconds, &self.options.control)?;
        for (contender, plan) in &mut plans {
            if is_refined
                && contender.planner.uses_tree_estimates
                && let Some(refined) = self.plan(contender, best_seconds)?
            {
                *plan = refined;
            }
        }

        // Of equal times the later engine wins, and the plans of shards depend on that.
        Ok(match plans.into_iter().rev().map(|(_, plan)| plan).reduce(Priced::quicker) {
            None => self.plan_search()?,
            Some(best) if self.may_search && self.search_seconds() < SEARCH_GAIN * best.seconds => {
                best.quicker(self.plan_search()?)
            }
            Some(best) => best,
        })
    }

    fn plan(
        &self,
        contender: &Contender,
        time_to_beat: f64,
    ) -> Result<Option<Priced<Plan>>, Error> {
        let Self { puzzle, options, estimates, .. } = self;
        let input = PlanInput { puzzle, options, estimates, time_to_beat };
        let priced = (contender.planner.plan)(&input)?;
        Ok(priced.map(|priced| on_this_processor(priced, puzzle, options)))
    }

    fn plan_search(&self) -> Result<Priced<Plan>, Cancelled> {
        let search = SearchPlan::priced(self.search, self.puzzle, &self.estimates, self.options)?;
        Ok(on_this_processor(search.map(Plan::Search), self.puzzle, self.options))
    }

    /// The rough time of a search, without planning it.
    fn search_seconds(&self) -> f64 {
        let price = SearchPlan::rough_seconds(self.search, &self.estimates, &COSTS.search)
            / self.symmetries as f64;
        self.search.seconds(price, self.puzzle, SpeedFactors::for_planning(self.options))
    }
}
