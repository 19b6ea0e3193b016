//! `join` counts solutions by meeting in the middle. It cuts the board between two rows, lists the
//! placements of each half, and counts the pairs that share no line across the cut.
//!
//! Only the *crossing* lines matter to the other half, so a placement shrinks to a *mask* with a
//! bit for each of them. Some crossing columns are *indexed*. A *case* fixes how many queens the
//! top half has and exactly which indexed columns it takes, and the bottom half must avoid those.
//! Both halves are listed afresh for each case, so cases are independent and memory stays small.
//!
//! # Example
//!
//! Cut the empty 4×4 board in the middle and index all four columns, counting from 0. The top takes
//! two of them, which makes six cases. The case {1, 3} has two tops, and two bottoms on columns 0
//! and 2:
//!
//! ```text
//! tops      . Q . .     . . . Q
//!           . . . Q     . Q . .
//!
//! bottoms   Q . . .     . . Q .
//!           . . Q .     Q . . .
//! ```
//!
//! Of the four pairs only the first top and the first bottom share no diagonal, so this case holds
//! one solution. Its mirror image {0, 2} must hold as many, so one of the two is counted with a
//! weight of 2. The other four cases have an empty list, and the count is 2.
//!
//! # Where to read
//!
//! [`plan`] chooses the cut and the indexed columns by [`price`]. [`cases`] numbers the cases and
//! counts each: [`listing`] lists the halves, and [`super::matcher`] counts the pairs of masks.
//! [`shared`] counts many boards at once that have the same bottom half.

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
    EngineKind, Plan, Profile, Wording,
    batch::MAX_WIDTH,
    profile::{Planner, PricingOrder},
};

pub(super) const PROFILE: Profile = Profile {
    unit: "lookups",
    wording: Wording {
        unit_meaning: "lookup: halves compared",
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
