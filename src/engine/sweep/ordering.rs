//! Finds an order of the squares that keeps the frontier small.

use rayon::prelude::*;

use super::{
    anneal::anneal,
    order::{Order, state_factor},
};
use crate::{
    board::{Lines, Puzzle, Symmetry},
    engine::costs::COSTS,
    schedule::{Cancelled, Control, Runner},
};

/// The share of a sweep's time that goes into one round of annealing.
const ROUND_SHARE: f64 = 0.025;
/// Longer sweeps are annealed only as much as one of this many seconds.
const LONGEST_ANNEALED: f64 = 3.0;
/// The same two numbers for annealing an inherited order again.
const REANNEAL_SHARE: f64 = 0.04;
const LONGEST_REANNEALED: f64 = 1.0;
/// No better order can rescue a sweep of this many seconds.
const OUT_OF_REACH: f64 = 1e10;
/// No better order can rescue a sweep that takes this many times the time to beat.
const FAR_BEHIND: f64 = 30.0;
/// A square on no frontier line costs this much more, so that the greedy order finishes one
/// walled-off area before it starts another.
const UNTOUCHED_PRICE: f64 = 1e3;

/// The best order that is found in a small part of the sweep's own time, and of `time_to_beat`.
pub(super) fn best_order(
    puzzle: &Puzzle,
    lines: &Lines,
    time_to_beat: f64,
    control: &Control,
) -> Result<Order, Cancelled> {
    let effort = |orders: &[Order]| {
        orders.iter().map(|order| order.seconds(puzzle)).fold(time_to_beat, f64::min)
    };
    let squares = lines.squares.len();
    let mut orders: Vec<Order> =
        Symmetry::all().map(|turn| reading_order(puzzle, lines, turn)).collect();
    if effort(&orders) > COSTS.planning.greedy_pair * (squares * squares) as f64 {
        let greedy =
            orders.par_iter().step_by(2).map(|order| greedy(lines, &order.squares, control));
        let greedy: Vec<Order> = greedy.collect::<Result<_, _>>()?;
        orders.extend(greedy);
    }
    // Successive halving: the better half of the orders go on, with twice the moves each.
    while orders.len() > 1 {
        orders.sort_by(|a, b| a.total().total_cmp(&b.total()));
        orders.truncate(orders.len().div_ceil(2));
        let is_out_of_reach =
            orders[0].seconds(puzzle) > (FAR_BEHIND * time_to_beat).min(OUT_OF_REACH);
        let seconds = effort(&orders).min(LONGEST_ANNEALED) * ROUND_SHARE;
        let moves = (seconds / COSTS.planning.annealing_move) as usize / orders.len();
        if is_out_of_reach || moves < squares || squares == 0 {
            break;
        }
        orders.par_iter_mut().enumerate().try_for_each(|(seed, order)| {
            anneal(order, lines, moves, seed as u64, || control.check())
        })?;
    }
    Ok(orders.swap_remove(0))
}

/// Improves `order` on this thread alone, in a small part of a sweep of `seconds`.
pub(super) fn reanneal(
    order: &mut Order,
    lines: &Lines,
    seconds: f64,
    runner: &mut impl Runner,
) -> Result<(), Cancelled> {
    if order.squares.is_empty() {
        return Ok(());
    }
    let moves =
        (seconds.min(LONGEST_REANNEALED) * REANNEAL_SHARE / COSTS.planning.annealing_move) as usize;
    anneal(order, lines, moves, 0, || runner.check())
}

/// The reading order of the board turned by `turn`.
fn reading_order(puzzle: &Puzzle, lines: &Lines, turn: Symmetry) -> Order {
    let mut squares: Vec<usize> = (0..lines.squares.len()).collect();
    squares.sort_by_cached_key(|&square| {
        turn.apply(lines.squares[square], puzzle.height(), puzzle.width)
    });
    Order::new(lines, squares)
}

/// Always takes the square that multiplies the states least, and of equals the first in
/// `preferred`.
pub(super) fn greedy(
    lines: &Lines,
    preferred: &[usize],
    control: &Control,
) -> Result<Order, Cancelled> {
    let mut done = vec![0; lines.members.len()];
    let price = |square: usize, done: &[usize]| {
        state_factor(lines, square, lines.through[square].map(|line| done[line]), &COSTS.sweep)
    };
    let mut prices: Vec<f64> =
        (0..preferred.len()).map(|square| UNTOUCHED_PRICE + price(square, &done)).collect();
    let mut waiting = preferred.to_vec();
    let mut squares = Vec::new();
    while let Some(best) =
        (0..waiting.len()).min_by(|&a, &b| prices[waiting[a]].total_cmp(&prices[waiting[b]]))
    {
        control.check()?;
        let square = waiting.remove(best);
        squares.push(square);
        lines.through[square].iter().for_each(|&line| done[line] += 1);
        for &other in lines.through[square].iter().flat_map(|&line| &lines.members[line]) {
            prices[other] = price(other, &done);
        }
    }
    Ok(Order::new(lines, squares))
}
