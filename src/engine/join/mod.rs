//! `join`: list the placements of two halves of the board, and count the pairs that fit.
//!
//! A case fixes how many queens the top half has and exactly which of some indexed columns it
//! takes across the cut. Both halves are listed afresh for each case, so cases are independent
//! and memory stays small.

mod cases;
mod cut;
mod cut_plan;
mod heat;
mod listing;
mod packing;
mod plan;
mod price;
mod region;
mod shared;
#[cfg(test)]
mod timing;

pub(crate) use plan::JoinPlan;
pub(crate) use shared::SharedJoin;

use super::{
    EngineKind, Profile, Wording,
    batch::MAX_WIDTH,
    plan::Plan,
    profile::{Planner, PricingOrder},
};

pub(super) const PROFILE: Profile = Profile {
    unit: "lookups",
    wording: Wording {
        unit_meaning: "lookup: a test of fit",
        parts: "Cases",
        picture: "Workers pair up halves of the board. Each shows a half from its list.",
    },
    widest: MAX_WIDTH,
    speed_factor: |speeds, puzzle, _| {
        // With few pawns much of a join is listing, which is a `simd` search.
        let listing = (puzzle.pawn_count().max(1) as f64).powi(2).recip();
        listing * speeds.simd + (1.0 - listing) * speeds.join
    },
    kind: EngineKind::Planned(Planner {
        plan: |input| {
            let join = JoinPlan::priced(input.puzzle, input.estimates, input.options)?;
            Ok(join.map(|join| join.map(Plan::Join)))
        },
        uses_tree_estimates: true,
        order: |_| PricingOrder::Main,
    }),
    ..Profile::AUTO
};

/// Longer lists than this gain little and fall out of cache.
const LONGEST_LIST: usize = 1 << 20;
