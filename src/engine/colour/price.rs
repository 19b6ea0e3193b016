//! Predicts the time of a split from samples of its quarters.
//!
//! The rates are nanoseconds of one core with AVX2, halved to match the other engines' prices.
//! Corrections belong in `engine::speeds`.
use super::{
    block::Block,
    layout::Layout,
    quarter::Quarter,
    segments::{ByFamily, LineFamily},
    square_colour::SquareColour,
};
use crate::random::FixedRandom;

const SAMPLES: usize = 128;
const PER_PLACEMENT_LISTED: f64 = 45.0;
const PER_BLOCK: f64 = 4000.0;
/// For each set of columns in a block, in or out of scope.
const PER_SET: f64 = 40.0;
const PER_CASE: f64 = 1.0;
/// One query against one vector, when every pair is tested.
const PER_LOOKUP: f64 = 0.85;
/// A sparse colour costs each query this, and so much for each placement that it could meet.
const PER_QUERY: f64 = 4.0;
const PER_SPARSE_PAIR: f64 = 1.2e-3;
/// With spare segments: an entry of a grid of subsets that comes from memory, one that is added in the
/// cache, and one that is transposed there and back.
const PER_ENTRY_FETCHED: f64 = 0.13;
const PER_ENTRY_ADDED: f64 = 0.045;
const PER_ENTRY_TRANSPOSED: f64 = 0.25;
const TO_COMMON_SCALE: f64 = 0.5;

pub(super) fn seconds(layout: &Layout, random: &mut FixedRandom) -> f64 {
    let sets = ByFamily::new(|family| layout.sets[family].len());
    let mut blocks_counted = 0;
    let mut rows_counted = 0;
    for _ in 0..SAMPLES {
        let [even, odd, row, _] = sets.0.map(|sets| random.below(sets));
        let case = ByFamily([Some(even), Some(odd), Some(row), None]);
        blocks_counted += usize::from(Block { even, odd }.counts(&layout.orbits));
        rows_counted += usize::from(layout.orbits.rivals(&case).is_some());
    }
    if blocks_counted == 0 {
        return 0.0;
    }
    let [even_rows, odd_rows, even_columns, odd_columns] = sets.0.map(|sets| sets as f64);
    let blocks = even_rows * odd_rows * blocks_counted as f64 / SAMPLES as f64;
    let rows = even_rows * odd_rows * even_columns * rows_counted as f64 / SAMPLES as f64;
    let mut nanoseconds = blocks * (PER_BLOCK + PER_SET * (even_columns + odd_columns))
        + rows * odd_columns * PER_CASE;
    for (shade, is_fewer) in [(&layout.fewer, true), (&layout.more, false)] {
        let queries = placements(&shade.asking, random);
        let sliced = placements(&shade.sliced, random);
        nanoseconds += even_rows.max(odd_rows) * (queries + sliced) * PER_PLACEMENT_LISTED;
        nanoseconds += if is_fewer && layout.split.has_spares() {
            blocks * by_subsets(layout, queries * per_query(shade, sliced))
        } else {
            rows * queries / even_columns * per_query(shade, sliced)
        };
    }
    nanoseconds * 1e-9 * TO_COMMON_SCALE
}

/// What a block spends on the colour with the spare segments, if one pair of its lists costs `matching`.
fn by_subsets(layout: &Layout, matching: f64) -> f64 {
    let [inner, outer, even, odd] =
        [layout.inner, layout.inner.neighbours(), LineFamily::EvenColumns, LineFamily::OddColumns]
            .map(|family| &layout.subsets[family]);
    let entries = (even.sets.len() * odd.sets.len()) as f64;
    let matchings = (inner.sets.len() * outer.each) as f64 / inner.given() as f64;
    let mut nanoseconds = matchings * (matching + entries * PER_ENTRY_FETCHED)
        + inner.each as f64 * entries * PER_ENTRY_FETCHED;
    if odd.spare > 0 {
        let per_entry = PER_ENTRY_TRANSPOSED + odd.each as f64 * PER_ENTRY_ADDED;
        nanoseconds += (even.sets.len() * odd.given()) as f64 * per_entry;
    }
    if even.spare > 0 {
        nanoseconds += (even.each * even.given() * odd.given()) as f64 * PER_ENTRY_ADDED;
    }
    nanoseconds
}

/// The mean over the sets of rows.
fn placements(quarter: &Quarter, random: &mut FixedRandom) -> f64 {
    (0..SAMPLES).map(|_| quarter.probe(random)).sum::<f64>() / SAMPLES as f64
}

/// One query against `sliced` placements.
fn per_query(shade: &SquareColour, sliced: f64) -> f64 {
    if shade.signature.is_some() {
        return PER_QUERY + PER_SPARSE_PAIR * sliced;
    }
    // A band has 32 sets, and a slice for each 8 placements of its fullest.
    let sets = shade.sliced.column_sets;
    let fullest = 1.3 * sliced / sets as f64;
    sets.div_ceil(32) as f64 * (fullest / 8.0 + 0.5) * PER_LOOKUP
}
