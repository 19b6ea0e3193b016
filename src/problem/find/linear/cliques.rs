//! Cutting planes: cliques other than segments, such as a 2×2 block, whose fractions add up to more
//! than one queen.

use crate::problem::find::graph::SegmentGraph;

/// The most squares in a clique that is not on one line.
const LARGEST: f32 = 5.0;
/// A clique is worth adding if its fractions add up to more than this.
const VIOLATED: f32 = 1.03;
/// A smaller fraction of a queen counts as none.
const NEGLIGIBLE: f32 = 0.01;

/// Violated cliques in which `first` has the largest fraction, each in rising order.
pub(super) fn violated_around(
    graph: &SegmentGraph,
    fractions: &[f32],
    first: u32,
) -> Vec<Vec<u32>> {
    let fraction = |square: u32| fractions[square as usize];
    if fraction(first) * LARGEST <= VIOLATED {
        return Vec::new();
    }
    let mut neighbours: Vec<u32> = graph.attacked_from(first).collect();
    neighbours.sort_by(|&one, &other| fraction(other).total_cmp(&fraction(one)));
    let seconds = neighbours
        .iter()
        .filter(|&&second| (NEGLIGIBLE..=fraction(first)).contains(&fraction(second)));
    seconds
        .filter_map(|&second| grow(graph, [first, second], &neighbours))
        .filter(|clique| clique.iter().map(|&square| fraction(square)).sum::<f32>() > VIOLATED)
        .collect()
}

/// Adds to `pair` the first of `candidates` that is off its line, and then all that still fit.
/// The candidates all attack the pair's first square.
fn grow(graph: &SegmentGraph, pair: [u32; 2], candidates: &[u32]) -> Option<Vec<u32>> {
    let [first, second] = pair;
    let along = graph.shared_direction(first, second);
    let is_off_the_line = |&&third: &&u32| {
        let direction = graph.shared_direction(second, third);
        third != second && direction.is_some() && direction != along
    };
    let mut clique = vec![first, second, *candidates.iter().find(is_off_the_line)?];
    for &candidate in candidates {
        let fits = |&member: &u32| {
            member != candidate && graph.shared_direction(member, candidate).is_some()
        };
        if clique[1..].iter().all(fits) {
            clique.push(candidate);
        }
    }
    clique.sort_unstable();
    Some(clique)
}
