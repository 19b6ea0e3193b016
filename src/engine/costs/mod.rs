//! Every fitted number of the cost models, from which plans are chosen.
//!
//! An engine's *price* for a plan is the seconds that its model predicts with these numbers. They
//! are the same on every processor, and [`SpeedFactors`] turns a price into seconds on this one.
//!
//! A shard's plan depends on the prices, and shards of different plans do not merge. So correct a
//! model through its speed factor where that will do, and change these only with the version.
//!
//! This command times every engine and prints a fresh fit beside each number in use:
//!
//! ```text
//! cargo test --release --no-default-features --lib fit_costs -- --ignored --nocapture
//! ```

#[cfg(test)]
pub(super) mod fit;
#[cfg(test)]
mod regression;
mod speeds;

pub(super) use speeds::SpeedFactors;

pub(super) const COSTS: Costs = Costs {
    search: SearchCosts {
        simd_node: 0.45,
        simd_move: 0.25,
        bitmask_node: 5.0,
        bitmask_move: 3.0,
        lookahead_node: 25.0,
        visibility_node: 150.0,
    },
    join: JoinCosts {
        per_level: 150.0,
        per_node: 1.1,
        per_half: 2.0,
        per_block: 700.0,
        per_lookup: 1.7,
        exponent_per_column: 0.005,
    },
    shared_join: SharedJoinCosts {
        per_top: 6.0,
        per_tried: 1.5,
        per_entered: 2.0,
        per_pair: 3e-4,
        per_listing: 5000.0,
        per_table_entry: 0.15,
        matcher_block: 2000.0,
        matcher_lookup: 4.0,
        changed_size: 1.3,
        growth_per_line: 1.55,
    },
    sweep: SweepCosts {
        growth: [1.0, 1.38, 1.57, 1.68, 1.76, 1.8, 1.84],
        seconds_per_state: 1.05e-8,
        states_exponent: 0.8,
        pawns_exponent: 1.1,
        seconds_per_square: 5e-6,
        bytes_per_second: 2e8,
        shortage_exponent: 0.4,
    },
    colour: ColourCosts {
        per_placement_listed: 45.0,
        per_block: 4000.0,
        per_set: 40.0,
        per_case: 1.0,
        per_lookup: 0.85,
        per_query: 4.0,
        per_sparse_pair: 1.2e-3,
        per_entry_fetched: 0.13,
        per_entry_added: 0.045,
        per_entry_transposed: 0.25,
        fullest_set: 1.3,
    },
    planning: PlanningCosts { sampled_square: 1e-8, annealing_move: 2.5e-7, greedy_pair: 2e-8 },
    cursor: CursorCosts { per_node: 5e-8, per_solution: 2e-6 },
};

#[derive(Clone, Copy)]
pub(super) struct Costs {
    pub search: SearchCosts,
    pub join: JoinCosts,
    pub shared_join: SharedJoinCosts,
    pub sweep: SweepCosts,
    pub colour: ColourCosts,
    pub planning: PlanningCosts,
    pub cursor: CursorCosts,
}

/// Nanoseconds for a node of the search tree, and for moving a placement on to the next row segment.
#[derive(Clone, Copy)]
pub(super) struct SearchCosts {
    pub simd_node: f64,
    pub simd_move: f64,
    pub bitmask_node: f64,
    pub bitmask_move: f64,
    pub lookahead_node: f64,
    pub visibility_node: f64,
}

/// The rates are nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct JoinCosts {
    /// Setting up one buffer of the batched search, which every case does afresh.
    pub per_level: f64,
    /// A node of the search that lists a half.
    pub per_node: f64,
    /// Packing one listed placement into a mask.
    pub per_half: f64,
    /// Building the matcher's tables for one block of masks.
    pub per_block: f64,
    /// Testing one query against one block.
    pub per_lookup: f64,
    /// What each unindexed column takes off the matcher's exponent, as a good line to split on.
    pub exponent_per_column: f64,
}

/// The rates are nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct SharedJoinCosts {
    /// Listing a top placement, sorting it into its bin and looking it up.
    pub per_top: f64,
    /// Searching a top placement that turns out to belong to another case.
    pub per_tried: f64,
    /// Entering a bottom placement in a table.
    pub per_entered: f64,
    /// The matcher's time for each pair of a top and a bottom placement, most of which it never tests.
    pub per_pair: f64,
    /// Setting up one listing.
    pub per_listing: f64,
    /// Building one entry of a table.
    pub per_table_entry: f64,
    /// Where the matcher replaces a table: its tables for one block, and one query against one block.
    pub matcher_block: f64,
    pub matcher_lookup: f64,
    /// The placements of a changed top half, as a multiple of those of the board's own.
    pub changed_size: f64,
    /// How much each indexed line multiplies the placements met. One that leaves the line free is
    /// met in both of its cases.
    pub growth_per_line: f64,
}

/// A pass is priced at `seconds_per_state × states^states_exponent × pawns^pawns_exponent`, plus
/// `seconds_per_square` for each square.
#[derive(Clone, Copy)]
pub(super) struct SweepCosts {
    /// How much a frontier line multiplies the states, by the number of its squares that are done.
    pub growth: [f64; 7],
    pub seconds_per_state: f64,
    pub states_exponent: f64,
    pub pawns_exponent: f64,
    pub seconds_per_square: f64,
    /// The peak memory for each second of the price. Most of the time goes into the few largest
    /// tables, so time predicts memory.
    pub bytes_per_second: f64,
    /// A pass that needs `k` times the memory that it has takes `k` to this power times as long.
    pub shortage_exponent: f64,
}

/// The rates are nanoseconds of a core with AVX2.
#[derive(Clone, Copy)]
pub(super) struct ColourCosts {
    pub per_placement_listed: f64,
    pub per_block: f64,
    /// Each set of columns in a block, whether or not symmetry skips it.
    pub per_set: f64,
    pub per_case: f64,
    /// Dense matching: one query against one vector.
    pub per_lookup: f64,
    /// Sparse matching: one query, and each sliced placement that it could be tested against.
    pub per_query: f64,
    pub per_sparse_pair: f64,
    /// With spare segments, one entry of a grid of subsets: read from memory, added in the cache, or
    /// transposed there and back.
    pub per_entry_fetched: f64,
    pub per_entry_added: f64,
    pub per_entry_transposed: f64,
    /// The placements of the fullest set of columns in a band, as a multiple of the mean.
    pub fullest_set: f64,
}

/// Seconds for the steps of planning, which is kept to a small part of the count's own time.
#[derive(Clone, Copy)]
pub(super) struct PlanningCosts {
    /// Estimating a tree, for each particle and each square of the board.
    pub sampled_square: f64,
    /// One move of the annealing of a sweep's order.
    pub annealing_move: f64,
    /// The greedy orders of a sweep, for each pair of squares.
    pub greedy_pair: f64,
}

/// Rough seconds for weighing the cursor's walk against a count.
#[derive(Clone, Copy)]
pub(super) struct CursorCosts {
    pub per_node: f64,
    /// Walking from one solution to the next.
    pub per_solution: f64,
}
