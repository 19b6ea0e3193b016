//! The factors that turn each engine's price into seconds on this processor.
//!
//! Prices decide the details of a plan. These factors only decide between the plans of different
//! engines, and correct the time that is shown. Each engine's `Profile` says how it applies them.

use crate::{
    engine::PlanOptions,
    vector::{Isa, Width},
};

/// The seconds that a core takes for each second of an engine's price.
#[derive(Clone, Copy)]
pub(in crate::engine) struct SpeedFactors {
    pub simd: f64,
    /// For the matcher, which is most of a join on a board with many pawns.
    pub join: f64,
    /// For a sweep whose price is one second. Other sweeps also get their price to the power
    /// `sweep_exponent`, since the price falls further short the larger it is.
    pub sweep: f64,
    pub sweep_exponent: f64,
    pub colour: f64,
}

/// Measured on an AMD EPYC of the third generation.
const AVX2: SpeedFactors =
    SpeedFactors { simd: 2.0, join: 1.1, sweep: 2.25, sweep_exponent: 0.15, colour: 2.0 };
/// Measured on an AMD EPYC of the first generation.
const HALF_WIDTH_AVX2: SpeedFactors =
    SpeedFactors { simd: 4.1, join: 2.4, sweep: 2.8, colour: 4.4, ..AVX2 };
const PORTABLE: SpeedFactors = SpeedFactors { simd: 5.7, join: 2.5, colour: 3.4, ..AVX2 };
/// From the times of a few boards on a Xeon, but for `colour`, which is taken to scale as `simd` does.
const AVX512: SpeedFactors = SpeedFactors { simd: 1.0, join: 0.72, colour: 1.3, ..AVX2 };

impl SpeedFactors {
    pub fn of_this_processor() -> Self {
        match Isa::best().width() {
            Width::Bits512 => AVX512,
            Width::Bits256 => AVX2,
            Width::Bits256InHalves => HALF_WIDTH_AVX2,
            Width::Bits128 => PORTABLE,
        }
    }

    /// `None` for the shards of a count, which must choose the same plan on every machine.
    pub fn for_planning(options: &PlanOptions) -> Option<Self> {
        let is_sharded = options.shards.is_some_and(|shards| shards > 1);
        (!is_sharded).then(Self::of_this_processor)
    }
}
