//! Cliques that are not lines, such as a 2 by 2 block, to tighten the relaxation with.

use crate::problem::find::graph::Graph;

/// Squares that attack each other without being on one line are at most this many.
const LARGEST: f32 = 5.0;
/// A clique is worth adding if its parts add up to more than this.
const OVERFULL: f32 = 1.03;
/// A smaller part of a queen counts as none.
const TRACE: f32 = 0.01;

/// Overfull cliques in which `first` has the largest part, each in rising order.
pub(super) fn overfull_around(graph: &Graph, parts: &[f32], first: u32) -> Vec<Vec<u32>> {
    let part = |square: u32| parts[square as usize];
    if part(first) * LARGEST <= OVERFULL {
        return Vec::new();
    }
    let mut neighbours: Vec<u32> = graph.attacked_from(first).collect();
    neighbours.sort_by(|&one, &other| part(other).total_cmp(&part(one)));
    let seconds =
        neighbours.iter().filter(|&&second| (TRACE..=part(first)).contains(&part(second)));
    seconds
        .filter_map(|&second| grow(graph, [first, second], &neighbours))
        .filter(|clique| clique.iter().map(|&square| part(square)).sum::<f32>() > OVERFULL)
        .collect()
}

/// Adds to `pair` the first of `candidates` that is off its line, and then all that still fit.
/// The candidates all attack the pair's first square.
fn grow(graph: &Graph, pair: [u32; 2], candidates: &[u32]) -> Option<Vec<u32>> {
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
