//! Turns each engine's price into seconds on this processor, so that `auto` can compare them.
//!
//! The prices decide the details of a plan and never change with the processor. The factors here only
//! decide between plans. The benchmark's section `fit` measures them, and prints what to change.

use super::{Engine, PlanOptions};
use crate::{
    board::Puzzle,
    vector::{Isa, Width},
};

/// The seconds that a core takes for each second of an engine's price.
#[derive(Clone, Copy)]
struct Factors {
    simd: f64,
    /// For the matcher, which is most of a join on a board with many pawns.
    join: f64,
    sweep: f64,
    colour: f64,
}

/// Measured on an AMD EPYC of the third generation, and the next on one of the first.
const AVX2: Factors = Factors { simd: 2.0, join: 1.1, sweep: 2.25, colour: 2.0 };
const HALF_WIDTH_AVX2: Factors = Factors { simd: 4.1, join: 2.4, sweep: 2.8, colour: 4.4 };
const PORTABLE: Factors = Factors { simd: 5.7, join: 2.5, colour: 3.4, ..AVX2 };
/// Worked out from the times of a few boards on a Xeon. `colour` has not run there, and is taken to
/// scale as `simd` does.
const AVX512: Factors = Factors { simd: 1.0, join: 0.72, colour: 1.3, ..AVX2 };

/// A sweep's price falls further short the larger it is, between these two prices.
const SWEEP_EXPONENT: f64 = 0.15;
const SMALLEST_SWEEP: f64 = 0.02;
const LARGEST_SWEEP: f64 = 100.0;

/// `None` leaves the prices as they are.
#[derive(Clone, Copy)]
pub(super) struct Speeds(Option<Factors>);

impl Speeds {
    /// The shards of one count must choose alike on every machine, so for them prices stand.
    pub fn new(options: &PlanOptions) -> Self {
        let is_shared = options.shards.is_some_and(|shards| shards > 1);
        Self((!is_shared).then(|| match Isa::best().width() {
            Width::Double => AVX512,
            Width::Full => AVX2,
            Width::Halved => HALF_WIDTH_AVX2,
            Width::Narrow => PORTABLE,
        }))
    }

    pub fn seconds(self, engine: Engine, price: f64, puzzle: &Puzzle) -> f64 {
        let Some(factors) = self.0 else { return price };
        let factor = match engine {
            Engine::Simd => factors.simd,
            Engine::Join => {
                // With few pawns much of a join is listing, which is a `simd` search.
                let listing = (puzzle.pawn_count().max(1) as f64).powi(2).recip();
                listing * factors.simd + (1.0 - listing) * factors.join
            }
            Engine::Sweep => {
                factors.sweep * price.clamp(SMALLEST_SWEEP, LARGEST_SWEEP).powf(SWEEP_EXPONENT)
            }
            Engine::Colour => factors.colour,
            Engine::Auto | Engine::Bitmask | Engine::Lookahead | Engine::Visibility => 1.0,
        };
        factor * price
    }
}
