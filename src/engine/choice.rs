//! Chooses an engine and its settings by estimate.
//!
//! Estimates use a fixed stream and no clock, so every machine makes the same plan for a shard.

use super::{
    Engine, EstimatedPlan, Family, PlanOptions,
    colour::{self, ColourPlan, Unsuited},
    directions::DirectionEstimates,
    estimate::Timed,
    join::JoinPlan,
    plan::Plan,
    search::SearchPlan,
    speeds::Speeds,
    sweep::SweepPlan,
};
use crate::{Error, board::Puzzle, rule::Rule, schedule::Cancelled};

/// A search this short, in seconds, is over before any other engine is weighed up.
const TRIVIAL: f64 = 5e-4;
/// A method contends if it is expected to take at most this many times as long as the best.
const CONTENDING: f64 = 3.0;
/// Planning a search in full can save up to this factor over its rough estimate.
const SEARCH_GAIN: f64 = 1.5;
/// On a plain board the colour split is taken at once if it is expected to beat a search by this factor.
const COLOUR_LEAD: f64 = 4.0;
/// On other boards it is priced only if the other engines are expected to take this many seconds.
const WORTH_COLOUR: f64 = 0.5;
/// JSON has no infinity.
const LARGEST_STORED: f64 = 1e300;

impl EstimatedPlan {
    /// Plans the count of `puzzle`. Uses rayon, so call it inside [`crate::schedule::Crew::install`].
    pub fn new(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Error> {
        let mut choice = PlanChoice::new(puzzle, options)?;
        let best = choice.best_with_colour()?;
        Ok(Self::of(best, choice.estimates.solutions(), options)?)
    }

    /// The same, for a plan that can also give the heat map.
    pub fn for_heat(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Error> {
        if options.engine == Engine::Colour {
            return Err(Unsuited::Heat.into());
        }
        let mut choice = PlanChoice::new(puzzle, options)?;
        let best = choice.best()?;
        Ok(Self::of(best, choice.estimates.solutions(), options)?)
    }

    /// Plans one sweep that counts the puzzle's queens and every smaller number.
    pub fn of_all_sizes(puzzle: &Puzzle, options: &PlanOptions) -> Result<Self, Cancelled> {
        let sweep = SweepPlan::timed(puzzle, puzzle.queens + 1, f64::INFINITY, options)?;
        let seconds = Speeds::new(options).seconds(Engine::Sweep, sweep.seconds, puzzle);
        Self::of(Timed { plan: Plan::Sweep(sweep.plan), seconds }, 0.0, options)
    }

    fn of(timed: Timed<Plan>, solutions: f64, options: &PlanOptions) -> Result<Self, Cancelled> {
        let mut plan = timed.plan;
        if let Some(shards) = options.shards
            && let Plan::Sweep(sweep) = plan
        {
            plan = Plan::Sweep(sweep.divided(shards, &options.control)?);
        }
        Ok(Self {
            plan,
            seconds: timed.seconds.min(LARGEST_STORED),
            solutions: solutions.min(LARGEST_STORED),
        })
    }
}

/// The methods that may be used.
struct Candidates {
    search: bool,
    join: bool,
    sweep: bool,
}

struct PlanChoice<'a> {
    puzzle: &'a Puzzle,
    options: &'a PlanOptions,
    /// The engine that a search would use.
    search: Engine,
    /// What symmetry would divide a search by.
    symmetries: usize,
    speeds: Speeds,
    estimates: DirectionEstimates,
}

impl<'a> PlanChoice<'a> {
    fn new(puzzle: &'a Puzzle, options: &'a PlanOptions) -> Result<Self, Error> {
        options.engine.admit_puzzle(puzzle)?;
        let search = if options.engine.is_search() {
            options.engine
        } else if Engine::Simd.admit(puzzle.height(), puzzle.width).is_ok() {
            Engine::Simd
        } else {
            Engine::Bitmask
        };
        let symmetries =
            if options.rules.has(Rule::Symmetry) { puzzle.symmetries().len() } else { 1 };
        let estimates = DirectionEstimates::rough(puzzle, &options.control)?;
        Ok(Self { puzzle, options, search, symmetries, speeds: Speeds::new(options), estimates })
    }

    fn candidates(&self) -> Candidates {
        let none = Candidates { search: false, join: false, sweep: false };
        match self.options.engine.profile().family {
            Family::Search(_) => Candidates { search: true, ..none },
            Family::Join => Candidates { join: true, ..none },
            Family::Sweep => Candidates { sweep: true, ..none },
            Family::Colour => none,
            Family::Auto => {
                let is_open = self.is_open();
                Candidates { search: true, join: is_open, sweep: is_open }
            }
        }
    }

    /// Whether `auto` has more to weigh up than a search, which alone has a split depth.
    fn is_open(&self) -> bool {
        self.options.engine == Engine::Auto
            && self.options.depth.is_none()
            && self.search_seconds() > TRIVIAL
    }

    fn plan_colour(&self) -> Result<Timed<Plan>, Error> {
        Ok(self.timed(ColourPlan::timed(self.puzzle, self.options)?.map(Plan::Colour)))
    }

    /// Like [`Self::best`], but the colour split contends too.
    fn best_with_colour(&mut self) -> Result<Timed<Plan>, Error> {
        let is_asked = self.options.engine == Engine::Colour;
        if is_asked || self.is_open() && colour::is_plain(self.puzzle) {
            let colour = self.plan_colour()?;
            if !is_asked && COLOUR_LEAD * colour.seconds >= self.search_seconds() {
                return Ok(colour.quicker(self.best()?));
            }
            if colour.seconds > 1.0 {
                self.estimates.refine(self.puzzle, colour.seconds, &self.options.control)?;
            }
            return Ok(colour);
        }
        let best = self.best()?;
        let may_win =
            self.is_open() && best.seconds > WORTH_COLOUR && colour::admit(self.puzzle).is_ok();
        Ok(if may_win { best.quicker(self.plan_colour()?) } else { best })
    }

    fn search_seconds(&self) -> f64 {
        let price =
            SearchPlan::rough_seconds(self.search, &self.estimates) / self.symmetries as f64;
        self.speeds.seconds(self.search, price, self.puzzle)
    }

    /// `priced`, with its time on this processor.
    fn timed(&self, priced: Timed<Plan>) -> Timed<Plan> {
        let seconds = self.speeds.seconds(priced.plan.engine(), priced.seconds, self.puzzle);
        Timed { seconds, ..priced }
    }

    fn plan_join(&self) -> Result<Option<Timed<Plan>>, Cancelled> {
        let join = JoinPlan::timed(self.puzzle, &self.estimates, self.options)?;
        Ok(join.map(|join| self.timed(join.map(Plan::Join))))
    }

    fn plan_search(&self) -> Result<Timed<Plan>, Cancelled> {
        let search = SearchPlan::timed(self.search, self.puzzle, &self.estimates, self.options)?;
        Ok(self.timed(search.map(Plan::Search)))
    }

    /// Plans each candidate with a care that suits the best time seen so far, and takes the quickest.
    fn best(&mut self) -> Result<Timed<Plan>, Cancelled> {
        let candidates = self.candidates();
        let mut join = if candidates.join { self.plan_join()? } else { None };
        let join_seconds = join.as_ref().map_or(f64::INFINITY, |join| join.seconds);
        let mut effort = join_seconds;
        if candidates.search {
            effort = effort.min(self.search_seconds());
        }
        let mut sweep = None;
        if candidates.sweep {
            let timed = self
                .timed(SweepPlan::timed(self.puzzle, 1, effort, self.options)?.map(Plan::Sweep));
            effort = effort.min(timed.seconds);
            sweep = Some(timed);
        }

        let is_contested = join_seconds.min(self.search_seconds()) <= CONTENDING * effort;
        let is_refined = (is_contested || effort > 1.0)
            && self.estimates.refine(self.puzzle, effort, &self.options.control)?;
        if is_refined && join.is_some() {
            join = self.plan_join()?;
        }

        Ok(match sweep.into_iter().chain(join).reduce(Timed::quicker) {
            None => self.plan_search()?,
            Some(best)
                if candidates.search && self.search_seconds() < SEARCH_GAIN * best.seconds =>
            {
                best.quicker(self.plan_search()?)
            }
            Some(best) => best,
        })
    }
}
