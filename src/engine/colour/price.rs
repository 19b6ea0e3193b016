//! Predicts the time of a split from samples of its quarters.

use super::{
    block::CaseBlock,
    layout::SplitLayout,
    quarter::Quarter,
    segments::{ByFamily, LineFamily},
    square_colour::SquareColour,
};
use crate::{engine::costs::ColourCosts, random::FixedRandom};

const SAMPLES: usize = 128;
/// The rates are for AVX2, and the prices of the other engines for a core twice as quick.
const TO_COMMON_SCALE: f64 = 0.5;

pub(super) fn seconds(layout: &SplitLayout, costs: &ColourCosts, random: &mut FixedRandom) -> f64 {
    let sets = ByFamily::new(|family| layout.sets[family].len());
    let mut blocks_counted = 0;
    let mut rows_counted = 0;
    for _ in 0..SAMPLES {
        let [even, odd, row, _] = sets.0.map(|sets| random.below(sets));
        let case = ByFamily([Some(even), Some(odd), Some(row), None]);
        blocks_counted += usize::from(CaseBlock { even, odd }.has_representative(&layout.orbits));
        rows_counted += usize::from(layout.orbits.undecided(&case).is_some());
    }
    if blocks_counted == 0 {
        return 0.0;
    }
    let [even_rows, odd_rows, even_columns, odd_columns] = sets.0.map(|sets| sets as f64);
    let blocks = even_rows * odd_rows * blocks_counted as f64 / SAMPLES as f64;
    let rows = even_rows * odd_rows * even_columns * rows_counted as f64 / SAMPLES as f64;
    let mut nanoseconds = blocks * (costs.per_block + costs.per_set * (even_columns + odd_columns))
        + rows * odd_columns * costs.per_case;
    for (colour, is_fewer) in [(&layout.fewer, true), (&layout.more, false)] {
        let queries = placements(&colour.queried, random);
        let sliced = placements(&colour.sliced, random);
        nanoseconds += even_rows.max(odd_rows) * (queries + sliced) * costs.per_placement_listed;
        nanoseconds += if is_fewer && layout.split.has_spares() {
            blocks * by_subsets(layout, queries * per_query(colour, sliced, costs), costs)
        } else {
            rows * queries / even_columns * per_query(colour, sliced, costs)
        };
    }
    nanoseconds * 1e-9 * TO_COMMON_SCALE
}

/// The nanoseconds that a block spends on the colour with the spare segments, if matching one pair
/// of its lists takes `matching`.
fn by_subsets(layout: &SplitLayout, matching: f64, costs: &ColourCosts) -> f64 {
    let [inner, outer, even, odd] = [
        layout.inner,
        layout.inner.other_parity(),
        LineFamily::EvenColumns,
        LineFamily::OddColumns,
    ]
    .map(|family| &layout.subsets[family]);
    let entries = (even.sets.len() * odd.sets.len()) as f64;
    let matchings = (inner.sets.len() * outer.each) as f64 / inner.given() as f64;
    let mut nanoseconds = matchings * (matching + entries * costs.per_entry_fetched)
        + inner.each as f64 * entries * costs.per_entry_fetched;
    if odd.spare > 0 {
        let per_entry = costs.per_entry_transposed + odd.each as f64 * costs.per_entry_added;
        nanoseconds += (even.sets.len() * odd.given()) as f64 * per_entry;
    }
    if even.spare > 0 {
        nanoseconds += (even.each * even.given() * odd.given()) as f64 * costs.per_entry_added;
    }
    nanoseconds
}

/// The estimated placements of `quarter` on one set of rows, as a mean over the sets.
fn placements(quarter: &Quarter, random: &mut FixedRandom) -> f64 {
    (0..SAMPLES).map(|_| quarter.probe(random)).sum::<f64>() / SAMPLES as f64
}

/// The nanoseconds to test one query against `sliced` placements.
fn per_query(colour: &SquareColour, sliced: f64, costs: &ColourCosts) -> f64 {
    if colour.signature.is_some() {
        return costs.per_query + costs.per_sparse_pair * sliced;
    }
    // With AVX2 a band has 32 sets, and a slice for each 8 placements of its fullest set.
    let sets = colour.sliced.column_sets;
    let fullest = costs.fullest_set * sliced / sets as f64;
    sets.div_ceil(32) as f64 * (fullest / 8.0 + 0.5) * costs.per_lookup
}
