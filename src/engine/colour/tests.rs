//! The colour split against the naive checker and other engines, and its limits.

use std::collections::BTreeSet;

use strum::VariantArray;

use super::{grid::LONGEST_ROW, segments::LineFamily, *};
use crate::{
    Board, Count, Piece, Square,
    board::{Symmetry, naive},
    engine::{
        Engine, EstimatedPlan, PlanOptions,
        tests::{count, count_on, empty, using},
    },
    rule::{Rule, Rules},
    schedule::{Scheduler, WorkerPool},
    store::{Ledger, Shard},
    vector::Isa,
};

/// A board with pawns, holes and fixed queens, which a random symmetry or two leave as it is.
fn symmetric_board(
    random: &mut fastrand::Rng,
    (rows, columns): (usize, usize),
    pawns: usize,
    holes: usize,
) -> Board {
    let mut board = Board::empty(rows, columns).unwrap();
    let symmetries: Vec<Symmetry> = (0..random.usize(..3))
        .filter_map(|_| random.choice(Symmetry::of_shape(rows, columns).collect::<Vec<_>>()))
        .collect();
    // Few squares have a family small enough for the pawns, so they get many tries.
    let pieces = std::iter::repeat_n(Piece::Pawn, 20 * pawns)
        .chain(std::iter::repeat_n(Piece::Hole, holes))
        .chain(std::iter::repeat_n(Piece::Queen, random.usize(..3)));
    for piece in pieces {
        let mut family = vec![Square::new(random.usize(..rows), random.usize(..columns))];
        for symmetry in symmetries.iter().cycle().take(8) {
            family.extend(symmetry.image(&family, rows, columns));
            family.sort_unstable();
            family.dedup();
        }
        let mut changed = board.clone();
        family.into_iter().for_each(|square| changed.set(square, Some(piece)));
        if changed.validate().is_ok() && changed.pieces(Piece::Pawn).count() <= pawns {
            board = changed;
        }
    }
    board
}

fn with_pawns(side: usize, pawns: &[(usize, usize)]) -> Puzzle {
    let mut board = Board::empty(side, side).unwrap();
    pawns.iter().for_each(|&(row, column)| board.set(Square::new(row, column), Some(Piece::Pawn)));
    Puzzle::new(&board, side).unwrap()
}

fn every_way(puzzle: &Puzzle, pool: &WorkerPool) -> Vec<Count> {
    let with_rules = |rules| PlanOptions { rules, ..using(Engine::Colour) };
    let options = [Rules::default(), Rules::without(&[Rule::Symmetry])].map(with_rules);
    let ways = itertools::iproduct!(&options, Isa::available());
    ways.map(|(options, isa)| count_on(pool, puzzle, options, isa, &Ledger::default())).collect()
}

#[test]
fn it_agrees_with_the_naive_checker_on_every_path_with_and_without_symmetry() {
    let mut random = fastrand::Rng::with_seed(14);
    let pools: Vec<WorkerPool> =
        Scheduler::VARIANTS.iter().map(|&scheduler| WorkerPool::unwatched(3, scheduler)).collect();
    let mut solvable = 0;
    for _ in 0..400 {
        let side = random.usize(1..=8);
        let holes = random.usize(..=side / 2);
        let board = symmetric_board(&mut random, (side, side), 0, holes);
        let expected = Count::from(naive::solutions(&board, side).len() as u128);
        solvable += usize::from(!expected.is_zero());
        let counts = every_way(&Puzzle::new(&board, side).unwrap(), random.choice(&pools).unwrap());
        assert!(
            counts.iter().all(|count| *count == expected),
            "{counts:?}, not {expected}: {board:?}"
        );
    }
    assert!(solvable > 100);
}

#[test]
fn it_agrees_with_the_naive_checker_for_every_way_to_leave_segments_spare() {
    let mut random = fastrand::Rng::with_seed(16);
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let mut spares = BTreeSet::new();
    let mut symmetric = 0;
    for _ in 0..500 {
        let rows = random.usize(2..=7);
        let columns = if random.bool() { rows } else { random.usize(rows - 1..=rows + 2) };
        let [pawns, holes] = [random.usize(..=MOST_PAWNS), random.usize(..=2)];
        let board = symmetric_board(&mut random, (rows, columns), pawns, holes);
        let place = random.usize(rows - 2..=rows + pawns);
        let Ok(puzzle) = Puzzle::new(&board, place) else { continue };
        let Ok(splits) = splits(&puzzle) else { continue };
        let expected = Count::from(naive::solutions(&board, place).len() as u128);
        let counts = every_way(&puzzle, &pool);
        assert!(counts.iter().all(|count| *count == expected), "{place} on {board:?}");
        if !expected.is_zero() {
            spares.extend(splits.iter().map(|split| split.spare.0));
            symmetric += usize::from(puzzle.pawn_count() > 0 && puzzle.symmetries().len() > 1);
        }
    }
    // None, one or two spare rows fall on the two parities in six ways, and so do the columns.
    assert_eq!(spares.len(), 6 * 6);
    assert!(symmetric > 20);
}

/// Only at these sizes do lists span several vectors, and crowded colours have placements.
#[test]
fn it_agrees_with_the_join_on_larger_boards() {
    let mut random = fastrand::Rng::with_seed(15);
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    for side in [10, 11, 12, 12, 13, 13, 14, 14, 15, 15, 16] {
        let holes = random.usize(..=side);
        let puzzle =
            Puzzle::new(&symmetric_board(&mut random, (side, side), 0, holes), side).unwrap();
        let expected = count(&puzzle, &using(Engine::Join));
        assert!(every_way(&puzzle, &pool).iter().all(|count| *count == expected), "{puzzle:?}");
    }
}

#[test]
fn it_agrees_with_the_search_on_larger_boards_with_pawns() {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let puzzles = [
        with_pawns(13, &[(4, 7)]),
        with_pawns(13, &[(6, 6)]),
        with_pawns(14, &[(0, 5)]),
        with_pawns(12, &[(3, 2), (3, 9)]),
        with_pawns(12, &[(2, 7), (8, 4)]),
        Puzzle { queens: 14, ..with_pawns(13, &[(5, 4)]) },
    ];
    for puzzle in puzzles {
        let expected = count(&puzzle, &using(Engine::Simd));
        assert!(every_way(&puzzle, &pool).iter().all(|count| *count == expected), "{puzzle:?}");
    }
}

#[test]
fn little_memory_and_shards_change_nothing() {
    let pool = WorkerPool::unwatched(2, Scheduler::Queue);
    let options = using(Engine::Colour);
    for puzzle in [empty(15), with_pawns(12, &[(3, 8)]), with_pawns(10, &[(2, 6), (5, 3)])] {
        let whole = count(&puzzle, &options);
        for memory in [1 << 10, 1 << 20] {
            assert_eq!(count(&puzzle, &PlanOptions { memory, ..using(Engine::Colour) }), whole);
        }
        let shard = |index| {
            let ledger = Ledger::open(None, Some(Shard { index, of: 3 }), "").unwrap();
            let isas = Isa::available();
            count_on(&pool, &puzzle, &options, isas[index as usize % isas.len()], &ledger)
        };
        assert_eq!([1, 2, 3].map(shard).iter().sum::<Count>(), whole);
    }
}

#[test]
fn auto_takes_it_with_pawns_only_on_large_boards() {
    let is_taken = |side, pawns| {
        let planned = EstimatedPlan::new(&with_pawns(side, pawns), &using(Engine::Auto)).unwrap();
        planned.plan.engine() == Engine::Colour
    };
    assert!(is_taken(19, &[(4, 7)]) && is_taken(20, &[(4, 7), (9, 12)]));
    assert!(!is_taken(12, &[(4, 7)]) && !is_taken(14, &[(4, 7), (9, 12)]));
}

#[test]
fn the_largest_side_is_within_every_limit() {
    let largest = splits(&empty(LONGEST_SIDE)).unwrap();
    let segments = Segments::new(&empty(LONGEST_SIDE));
    let family = LineFamily::OddColumns;
    let row_length = |split: &Split| segments.sets(family, split.set_size(family)).len();
    assert_eq!(largest.iter().map(row_length).max(), Some(LONGEST_ROW as usize));
    let most_cut = Segments::new(&with_pawns(LONGEST_SIDE, &[(9, 12), (14, 15)]));
    for is_light in [true, false] {
        // One more bit marks a placement as present.
        assert!(quarter::Diagonals::new(&most_cut.lines, is_light).count < 64);
    }
    assert!(splits(&empty(LONGEST_SIDE - 1)).is_ok());
    assert_eq!(admit(&empty(LONGEST_SIDE + 1)), Err(Unsuited::TooLarge));
}

#[test]
fn pawns_anywhere_fit_up_to_the_sides_that_the_manual_gives() {
    let squares = || itertools::iproduct!([0, 4, 5], [0, 4, 5]);
    for (row, column) in squares() {
        assert_eq!(admit(&with_pawns(24, &[(row, column)])), Ok(()));
        for (down, right) in squares() {
            assert_eq!(
                admit(&with_pawns(20, &[(row, column), (row + down, column + right)])),
                Ok(())
            );
        }
    }
    assert_eq!(admit(&with_pawns(LONGEST_SIDE, &[(4, 7)])), Err(Unsuited::Overflow));
    assert_eq!(admit(&with_pawns(24, &[(4, 7), (9, 12)])), Err(Unsuited::Overflow));
}

#[test]
fn boards_that_it_cannot_count_are_refused() {
    assert_eq!(admit(&with_pawns(8, &[(0, 0), (0, 7), (7, 0)])), Err(Unsuited::Pawns));
    assert_eq!(admit(&Puzzle { queens: 5, ..empty(8) }), Err(Unsuited::SpareLines));
    // With only the even rows and columns open, all 14 queens are in one quarter. They are found one by one.
    let even_lines = (0..28).map(|row| if row % 2 == 0 { 0x555_5555 } else { 0 });
    let one_quarter = Puzzle { free: even_lines.collect(), queens: 14, ..empty(28) };
    assert_eq!(
        count(&one_quarter, &using(Engine::Colour)),
        count(&empty(14), &using(Engine::Join))
    );
    assert_eq!(grid::most_placements([7, 7]), grid::MOST_PLACEMENTS);
    assert!(grid::most_placements([8, 6]) > grid::MOST_PLACEMENTS);
}
