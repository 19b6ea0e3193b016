//! The tool that measures and fits every number in [`COSTS`] and in this processor's speed factors.
//!
//! Each group of numbers is fitted to its own measurements: the CPU time of one core on seeded
//! random boards. The predictions come from the planners' own formulas, so the two cannot drift
//! apart. A measurement that needs an engine's private parts is in a `timing` module beside them.
//!
//! An engine's speed factor is fitted first and its rates after that, so that the fitted rates are
//! on the scale of those in use. Rates that rise and fall together can trade places in a fit, so
//! judge a fit by its error. `NQ_TUI_FIT_BOARDS` sets the number of measurements in each group.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::{COSTS, Costs, SpeedFactors, regression::least_squares};
use crate::{
    Board, Count, Piece,
    board::Puzzle,
    engine::{
        Cursor, Direction, Engine, PlanOptions, Resources, directions::DirectionEstimates,
        estimate::TreeEstimate, search::SearchPlan, tests::using,
    },
    rule::{Rule, Rules},
    schedule::{Control, Scheduler, WorkerPool, thread_seconds},
    store::Ledger,
};

const DEFAULT_BOARDS: usize = 60;
/// A board is timed only if its price is within these seconds.
const TIMED_PRICES: RangeInclusive<f64> = 0.01..=0.4;

/// The numbers that are being fitted.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Model {
    pub costs: Costs,
    pub speeds: SpeedFactors,
}

impl Model {
    pub fn seconds(&self, engine: Engine, price: f64, puzzle: &Puzzle) -> f64 {
        engine.seconds(price, puzzle, Some(self.speeds))
    }
}

/// A measured quantity, and what any model predicts for it.
pub(in crate::engine) struct Observation {
    measured: f64,
    predict: Box<dyn Fn(&Model) -> f64>,
}

impl Observation {
    pub fn new(measured: f64, predict: impl Fn(&Model) -> f64 + 'static) -> Self {
        Self { measured, predict: Box::new(predict) }
    }
}

/// Draws boards and times work on one worker. Each measuring method gives `None` if the board that
/// it drew is too quick or too slow.
pub(in crate::engine) struct Profiler {
    pub random: fastrand::Rng,
    pub pool: WorkerPool,
}

impl Profiler {
    /// A square board with a queen to place for each row.
    pub fn puzzle(&mut self, sides: RangeInclusive<usize>, pawns: RangeInclusive<usize>) -> Puzzle {
        let side = self.random.usize(sides);
        let mut board = Board::empty(side, side).unwrap();
        board.scatter(Piece::Pawn, self.random.usize(pawns), &mut self.random);
        Puzzle::new(&board, side).unwrap()
    }

    /// Without symmetry, so that a plan has one part.
    pub fn options(engine: Engine) -> PlanOptions {
        PlanOptions { rules: Rules::without(&[Rule::Symmetry]), ..using(engine) }
    }

    /// Estimates from the largest sample that a planner takes.
    pub fn estimates(puzzle: &Puzzle) -> DirectionEstimates {
        let control = Control::default();
        let mut estimates = DirectionEstimates::rough(puzzle, &control).unwrap();
        estimates.refine(puzzle, f64::INFINITY, &control).unwrap();
        estimates
    }

    /// The CPU seconds that `work` takes on this thread and on the worker.
    pub fn time<T>(&self, work: impl FnOnce(&Resources) -> T) -> f64 {
        let ledger = Ledger::default();
        let resources = Resources::new(self.pool.clone(), &ledger, using(Engine::Auto).memory);
        let clock = || thread_seconds() + self.pool.install(thread_seconds);
        let start = clock();
        std::hint::black_box(work(&resources));
        clock() - start
    }

    /// The same, for a plan with this `price`.
    pub fn time_plan<T>(&self, price: f64, work: impl FnOnce(&Resources) -> T) -> Option<f64> {
        TIMED_PRICES.contains(&price).then(|| self.time(work))
    }

    fn search(&mut self, engine: Engine) -> Option<Observation> {
        let puzzle = self.puzzle(8..=15, 0..=12);
        let estimates = Self::estimates(&puzzle);
        let priced =
            SearchPlan::priced(engine, &puzzle, &estimates, &Self::options(engine)).unwrap();
        let seconds =
            self.time_plan(priced.seconds, |resources| priced.plan.run(resources, "").unwrap())?;
        Some(Observation::new(seconds, move |model| {
            let price = SearchPlan::rough_seconds(engine, &estimates, &model.costs.search);
            model.seconds(engine, price, &puzzle)
        }))
    }

    fn tree_estimate(&mut self) -> Option<Observation> {
        let puzzle = self.puzzle(10..=20, 0..=20);
        let particles = self.random.usize(256..=2048);
        let seconds = self.time(|_| TreeEstimate::by_rows(&puzzle, particles, &Control::default()));
        let squares = (particles * puzzle.height() * puzzle.width) as f64;
        Some(Observation::new(seconds, move |model| squares * model.costs.planning.sampled_square))
    }

    /// A walk past every solution. The size of its tree is estimated.
    fn cursor(&mut self, predict: fn(&Costs, &TreeEstimate) -> f64) -> Option<Observation> {
        let puzzle = self.puzzle(9..=12, 0..=6);
        let control = Control::default();
        let tree = TreeEstimate::of(&puzzle, 2048, &control).unwrap();
        let seconds = self.time_plan(predict(&COSTS, &tree), |_| {
            let never_count = |_: &Puzzle, _| Ok(None);
            let mut cursor = Cursor::new(&puzzle);
            loop {
                cursor
                    .advance(Direction::Forward, Count::default(), &control, never_count)
                    .unwrap();
                if cursor.solution().is_none() {
                    break;
                }
            }
        })?;
        Some(Observation::new(seconds, move |model| predict(&model.costs, &tree)))
    }
}

/// One number of a [`Model`].
struct FittedNumber {
    name: &'static str,
    place: fn(&mut Model) -> &mut f64,
}

/// The numbers with these names in one part of a [`Model`].
macro_rules! numbers {
    (speeds: $($name:ident),+) => {
        vec![$(FittedNumber {
            name: concat!("speeds.", stringify!($name)),
            place: |model| &mut model.speeds.$name,
        }),+]
    };
    ($part:ident: $($name:ident $([$index:literal])?),+) => {
        vec![$(FittedNumber {
            name: concat!(stringify!($part), ".", stringify!($name) $(, "[", $index, "]")?),
            place: |model| &mut model.costs.$part.$name $([$index])?,
        }),+]
    };
}

type Measure = fn(&mut Profiler) -> Option<Observation>;

/// Each kind of measurement, with the lists of numbers that are fitted to it one after another.
#[rustfmt::skip]
fn groups() -> Vec<(Measure, Vec<Vec<FittedNumber>>)> {
    vec![
        (|profiler| profiler.search(Engine::Simd), vec![
            numbers!(speeds: simd),
            numbers!(search: simd_node, simd_move),
        ]),
        (|profiler| profiler.search(Engine::Bitmask), vec![numbers!(search: bitmask_node, bitmask_move)]),
        (|profiler| profiler.search(Engine::Lookahead), vec![numbers!(search: lookahead_node)]),
        (|profiler| profiler.search(Engine::Visibility), vec![numbers!(search: visibility_node)]),
        (Profiler::join, vec![
            numbers!(speeds: join),
            numbers!(join: per_level, per_node, per_half, per_block, per_lookup, exponent_per_column),
        ]),
        (Profiler::avoidance_table, vec![numbers!(shared_join: per_table_entry)]),
        (Profiler::bin_matcher, vec![numbers!(shared_join: matcher_block, matcher_lookup)]),
        (Profiler::shared_join, vec![numbers!(shared_join:
            per_top, per_tried, per_entered, per_pair, per_listing, changed_size, growth_per_line)]),
        (Profiler::sweep, vec![
            numbers!(speeds: sweep, sweep_exponent),
            numbers!(sweep: seconds_per_state, states_exponent, pawns_exponent, seconds_per_square),
            numbers!(sweep: growth[1], growth[2], growth[3], growth[4], growth[5], growth[6]),
        ]),
        (Profiler::sweep_memory, vec![numbers!(sweep: bytes_per_second)]),
        (Profiler::sweep_shortage, vec![numbers!(sweep: shortage_exponent)]),
        (Profiler::colour, vec![
            numbers!(speeds: colour),
            numbers!(colour:
                per_placement_listed, per_block, per_set, per_case, per_lookup, per_query,
                per_sparse_pair, per_entry_fetched, per_entry_added, per_entry_transposed, fullest_set),
        ]),
        (Profiler::tree_estimate, vec![numbers!(planning: sampled_square)]),
        (Profiler::annealing, vec![numbers!(planning: annealing_move)]),
        (Profiler::greedy_orders, vec![numbers!(planning: greedy_pair)]),
        (|profiler| profiler.cursor(|costs, tree| costs.cursor.per_node * tree.nodes()),
            vec![numbers!(cursor: per_node)]),
        (|profiler| profiler.cursor(|costs, tree| costs.cursor.per_solution * tree.solutions()),
            vec![numbers!(cursor: per_solution)]),
    ]
}

/// Fits `numbers` in `model`, prints them, and returns the new model.
fn fit(mut model: Model, numbers: &[FittedNumber], observations: &[Observation]) -> Model {
    let in_use = numbers.iter().map(|number| *(number.place)(&mut model)).collect_vec();
    let model_with = |values: &[f64]| {
        let mut changed = model;
        numbers
            .iter()
            .zip(values)
            .for_each(|(number, &value)| *(number.place)(&mut changed) = value);
        changed
    };
    let errors = |values: &[f64]| {
        let model = model_with(values);
        observations.iter().map(|seen| ((seen.predict)(&model) / seen.measured).ln()).collect_vec()
    };
    let typical_error = |values: &[f64]| {
        let squares: f64 = errors(values).iter().map(|error| error * error).sum();
        (squares / observations.len() as f64).sqrt().exp()
    };
    let fitted = least_squares(&in_use, errors);
    for (number, in_use, fitted) in itertools::izip!(numbers, &in_use, &fitted) {
        println!("{:<32}{in_use:>10.2e}{fitted:>10.2e}{:>8.2}", number.name, fitted / in_use);
    }
    let [before, after] = [&in_use, &fitted].map(|values| typical_error(values));
    println!("{:<32}{before:>10.2}{after:>10.2}\n", "  typically off by a factor of");
    assert!(after <= before, "the fit must not predict worse than the numbers in use");
    model_with(&fitted)
}

#[test]
#[ignore = "a tool that takes minutes, and needs a release build"]
fn fit_costs() {
    let boards = std::env::var("NQ_TUI_FIT_BOARDS")
        .map_or(DEFAULT_BOARDS, |boards| boards.parse().expect("a number of boards"));
    let mut profiler = Profiler {
        random: fastrand::Rng::with_seed(1),
        pool: WorkerPool::unwatched(1, Scheduler::Steal),
    };
    let mut model = Model { costs: COSTS, speeds: SpeedFactors::of_this_processor() };
    println!("\n{:<32}{:>10}{:>10}{:>8}", "number", "in use", "fitted", "ratio");
    for (measure, lists) in groups() {
        let observations =
            std::iter::repeat_with(|| measure(&mut profiler)).flatten().take(boards).collect_vec();
        for numbers in lists {
            model = fit(model, &numbers, &observations);
        }
    }
}
