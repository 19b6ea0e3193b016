//! `join`: list the placements of two halves of the board, and count the pairs that fit.
//!
//! A case fixes how many queens the top half has and exactly which of some indexed columns it
//! takes across the cut. Both halves are listed afresh for each case, so cases are independent
//! and memory stays small.

mod cases;
mod cut;
mod heat;
mod listing;
mod packing;
mod plan;
mod price;
mod region;
mod seam;
mod shared;

pub(crate) use plan::JoinPlan;
pub(crate) use shared::SharedJoin;

use super::{Family, Profile, Wording, batch::MAX_WIDTH};
use crate::rule::Rule;

pub(super) const PROFILE: Profile = Profile {
    unit: "lookups",
    wording: Wording {
        unit_meaning: "lookup: a test of fit",
        parts: "Cases",
        picture: "Workers pair up halves of the board. Each shows a half from its list.",
    },
    rules: &[Rule::Symmetry],
    widest: MAX_WIDTH,
    family: Family::Join,
};

/// Longer lists than this gain little and fall out of cache.
const LONGEST_LIST: usize = 1 << 20;
