//! Ainley's construction, as a start for local search. Each army gets two pentagon-shaped *camps*,
//! and on an empty n×n board has about 7n²/48 queens.
//!
//! The camps' edges do not fall on whole squares, so many ways to round them are tried.

use std::cmp::Reverse;

use super::{Armies, PeaceBoard};
use crate::board::bits;

/// The roundings that local search starts from.
const STARTS: usize = 96;

/// The edges of the two white camps as parts of the side; black takes what they do not attack.
/// With `x` across and `y` down, the first camp is `x < e0`, `y < e1`, `e2 <= y - x < e3`, and the
/// second is `e4 <= x < e5`, `e6 <= x - y`, `x + y < e7`.
const EDGES: [f64; 8] =
    [1.0 / 4.0, 1.0 / 2.0, 0.0, 1.0 / 3.0, 1.0 / 2.0, 3.0 / 4.0, 1.0 / 3.0, 1.0];

/// The white squares of each row of an empty square board.
fn white_rows(side: usize, edges: [isize; 8]) -> impl Iterator<Item = u64> {
    let below = move |x: isize| bits::low(x.clamp(0, side as isize) as usize);
    (0..side as isize).map(move |y| {
        let first = below(edges[0].min(y - edges[2] + 1)) & !below(y - edges[3] + 1);
        let second = below(edges[5].min(edges[7] - y)) & !below(edges[4].max(y + edges[6]));
        second | if y < edges[1] { first } else { 0 }
    })
}

/// One way to round the edges, ordered by the armies that it gives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rounding {
    smaller_army: u32,
    larger_army: u32,
    number: usize,
}

/// The edges of rounding `number`, whose digits nudge them from their ideal places.
fn rounded_edges(side: usize, number: usize) -> [isize; 8] {
    let nudges = nudges(side);
    std::array::from_fn(|edge| {
        let ideal = (EDGES[edge] * side as f64).round() as isize;
        let digit = number / nudges.pow(edge as u32) % nudges;
        ideal + digit as isize - (nudges / 2) as isize
    })
}

/// The places tried for each edge. Larger boards have good roundings further from the ideal edges.
fn nudges(side: usize) -> usize {
    if side > 32 { 5 } else { 3 }
}

fn measure(side: usize, number: usize) -> Rounding {
    let edges = rounded_edges(side, number);
    let mut white = 0;
    let mut columns = 0;
    let mut falling = 0u128;
    let mut rising = 0u128;
    for (y, row) in white_rows(side, edges).enumerate() {
        white += row.count_ones();
        columns |= row;
        falling |= u128::from(row) << (side - y);
        rising |= u128::from(row) << y;
    }
    let open_rows = white_rows(side, edges).enumerate().filter(|&(_, row)| row == 0);
    let unattacked = |y: usize| {
        bits::low(side) & !(columns | (falling >> (side - y)) as u64 | (rising >> y) as u64)
    };
    let black = open_rows.map(|(y, _)| unattacked(y).count_ones()).sum();
    Rounding { smaller_army: white.min(black), larger_army: white.max(black), number }
}

/// The camps of the largest square that fits the board, with their edges rounded in the most
/// promising ways. The first has the largest army; the others have many queens in all, which local
/// search can even out by trading a diagonal or two.
pub(super) fn build(peace_board: &PeaceBoard) -> Vec<Armies> {
    let side = peace_board.board.rows().min(peace_board.board.columns());
    let mut roundings: Vec<_> =
        (0..nudges(side).pow(8)).map(|number| measure(side, number)).collect();
    let largest = roundings.iter().copied().max();
    roundings
        .sort_by_key(|rounding| Reverse(11 * rounding.smaller_army + 9 * rounding.larger_army));
    let start = |rounding: Rounding| {
        let camps: Vec<u64> = white_rows(side, rounded_edges(side, rounding.number)).collect();
        armies_in(peace_board, &camps)
    };
    largest.into_iter().chain(roundings).take(STARTS).map(start).collect()
}

/// White takes the free squares of `camps`, and black all that white does not attack.
fn armies_in(peace_board: &PeaceBoard, camps: &[u64]) -> Armies {
    let lines = &peace_board.lines;
    let squares = 0..lines.squares.len();
    let is_white = |&index: &usize| {
        camps.get(lines.squares[index].row).is_some_and(|row| row & lines.squares[index].bit() != 0)
    };
    let held: Vec<bool> =
        lines.members.iter().map(|members| members.iter().any(is_white)).collect();
    let black =
        squares.clone().filter(|&index| lines.through[index].iter().all(|&line| !held[line]));
    peace_board.armies(squares.filter(is_white), black)
}
