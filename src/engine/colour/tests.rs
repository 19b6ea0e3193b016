//! The colour split against the naive checker and other engines, and its limits.

use strum::VariantArray;

use super::{grid::LONGEST_ROW, *};
use crate::{
    Board, Count, Piece, Square,
    board::{Symmetry, naive},
    engine::{
        Engine, PlanOptions,
        tests::{count, count_on, empty, using},
    },
    rule::Rules,
    schedule::{Crew, Scheduler},
    store::{Ledger, Shard},
    vector::Isa,
};

/// A square board with holes and fixed queens, which a random symmetry or two leave as it is.
fn symmetric_board(random: &mut fastrand::Rng, side: usize, holes: usize) -> Board {
    let mut board = Board::empty(side, side).unwrap();
    let symmetries: Vec<Symmetry> = (0..random.usize(..3))
        .filter_map(|_| random.choice(Symmetry::all().collect::<Vec<_>>()))
        .collect();
    let pieces = std::iter::repeat_n(Piece::Hole, holes)
        .chain(std::iter::repeat_n(Piece::Queen, random.usize(..3)));
    for piece in pieces {
        let mut family = vec![Square::new(random.usize(..side), random.usize(..side))];
        for symmetry in symmetries.iter().cycle().take(8) {
            family.extend(symmetry.image(&family, side, side));
            family.sort_unstable();
            family.dedup();
        }
        let mut changed = board.clone();
        family.into_iter().for_each(|square| changed.set(square, Some(piece)));
        if changed.validate().is_ok() {
            board = changed;
        }
    }
    board
}

fn every_way(puzzle: &Puzzle, crew: &Crew) -> Vec<Count> {
    let with_rules = |rules| PlanOptions { rules, ..using(Engine::Colour) };
    let options = [Rules::default(), Rules::without(&[Rule::Symmetry])].map(with_rules);
    let ways = itertools::iproduct!(&options, Isa::available());
    ways.map(|(options, isa)| count_on(crew, puzzle, options, isa, &Ledger::default())).collect()
}

#[test]
fn it_agrees_with_the_naive_checker_on_every_path_with_and_without_symmetry() {
    let mut random = fastrand::Rng::with_seed(14);
    let crews: Vec<Crew> =
        Scheduler::VARIANTS.iter().map(|&scheduler| Crew::unwatched(3, scheduler)).collect();
    let mut solvable = 0;
    for _ in 0..400 {
        let side = random.usize(1..=8);
        let holes = random.usize(..=side / 2);
        let board = symmetric_board(&mut random, side, holes);
        let expected = Count::from(naive::solutions(&board, side).len() as u128);
        solvable += usize::from(!expected.is_zero());
        let counts = every_way(&Puzzle::new(&board, side).unwrap(), random.choice(&crews).unwrap());
        assert!(
            counts.iter().all(|count| *count == expected),
            "{counts:?}, not {expected}: {board:?}"
        );
    }
    assert!(solvable > 100);
}

/// Only at these sizes do lists span several vectors, and crowded colours have placements.
#[test]
fn it_agrees_with_the_join_on_larger_boards() {
    let mut random = fastrand::Rng::with_seed(15);
    let crew = Crew::unwatched(2, Scheduler::Steal);
    for side in [10, 11, 12, 12, 13, 13, 14, 14, 15, 15, 16] {
        let holes = random.usize(..=side);
        let puzzle = Puzzle::new(&symmetric_board(&mut random, side, holes), side).unwrap();
        let expected = count(&puzzle, &using(Engine::Join));
        assert!(every_way(&puzzle, &crew).iter().all(|count| *count == expected), "{puzzle:?}");
    }
}

#[test]
fn little_memory_and_shards_change_nothing() {
    let puzzle = empty(15);
    let whole = count(&puzzle, &using(Engine::Colour));
    assert_eq!(count(&puzzle, &PlanOptions { memory: 1 << 10, ..using(Engine::Colour) }), whole);
    let crew = Crew::unwatched(2, Scheduler::Queue);
    let shard = |index| {
        let ledger = Ledger::open(None, Some(Shard { index, of: 3 }), "").unwrap();
        let isas = Isa::available();
        count_on(&crew, &puzzle, &using(Engine::Colour), isas[index as usize % isas.len()], &ledger)
    };
    assert_eq!([1, 2, 3].map(shard).iter().sum::<Count>(), whole);
}

#[test]
fn the_largest_side_is_within_every_limit() {
    let largest = splits(&empty(LONGEST_SIDE)).unwrap();
    let longest_row = largest.iter().map(|split| split.sets(LineFamily::OddColumns).len()).max();
    assert_eq!(longest_row, Some(LONGEST_ROW as usize));
    for is_light in [true, false] {
        // One more bit marks a placement as present.
        assert!(quarter::Diagonals::new(&empty(LONGEST_SIDE), is_light).count < 64);
    }
    assert!(splits(&empty(LONGEST_SIDE - 1)).is_ok());
    assert_eq!(admit(&empty(LONGEST_SIDE + 1)), Err(Unsuited::TooLarge));
}

#[test]
fn boards_that_it_cannot_count_are_refused() {
    let mut with_pawn = Board::default();
    with_pawn.set(Square::new(2, 2), Some(Piece::Pawn));
    assert_eq!(admit(&Puzzle::new(&with_pawn, 8).unwrap()), Err(Unsuited::Pawns));
    assert_eq!(admit(&Puzzle { queens: 7, ..empty(8) }), Err(Unsuited::SpareLines));
    // With only the even rows and columns open, all 14 queens are in one quarter. They are found one by one.
    let even_lines = (0..28).map(|row| if row % 2 == 0 { 0x555_5555 } else { 0 });
    let one_quarter = Puzzle { free: even_lines.collect(), queens: 14, ..empty(28) };
    assert_eq!(
        count(&one_quarter, &using(Engine::Colour)),
        count(&empty(14), &using(Engine::Join))
    );
    assert!(!grid::fits_grid(8, 6) && grid::fits_grid(7, 7));
}
