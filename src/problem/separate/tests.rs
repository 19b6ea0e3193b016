//! The join against published counts, the naive checker, and counting each layout of pawns.

use itertools::Itertools;

use super::*;
use crate::{
    board::{Board, Piece, Puzzle, Square, Symmetry, naive},
    engine::{Direction, Engine, EstimatedPlan, PlanOptions, Resources},
    schedule::{Meter, Scheduler, cores},
};

fn count(side: usize, pawns: usize, unique: bool, rules: Rules) -> u128 {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let memory = Some(if side < 12 { 1 << 20 } else { 1 << 30 });
    SeparateRequest { separation: Separation { side, pawns }, unique, rules, memory }
        .solve(&pool, &Ledger::default())
        .unwrap()
        .to_u128()
        .unwrap()
}

/// A second method: the ordinary engines on every layout of the pawns, up to symmetry.
fn count_by_layouts(side: usize, pawns: usize) -> u128 {
    let empty = Board::empty(side, side).unwrap();
    let inside = empty
        .squares()
        .filter(|square| [square.row, square.column].iter().all(|at| (1..side - 1).contains(at)));
    let families: Vec<(Vec<Square>, usize)> = inside
        .combinations(pawns)
        .filter_map(|layout| {
            let image = |symmetry: Symmetry| {
                layout.iter().map(|&pawn| symmetry.apply(pawn, side, side)).sorted().collect_vec()
            };
            let images = Symmetry::all().map(image).sorted().dedup().collect_vec();
            (images[0] == layout).then_some((layout, images.len()))
        })
        .collect();
    let options = PlanOptions {
        engine: Engine::Auto,
        rules: Rules::default(),
        depth: None,
        tasks: None,
        memory: 1 << 30,
        shards: None,
        control: Default::default(),
    };
    let solve = |(layout, images): &(Vec<Square>, usize), pool: &WorkerPool| {
        let mut board = empty.clone();
        layout.iter().for_each(|&pawn| board.set(pawn, Some(Piece::Pawn)));
        let plan = pool
            .install(|| EstimatedPlan::new(&Puzzle::new(&board, side + pawns).unwrap(), &options))
            .unwrap()
            .plan;
        let counts = plan
            .run(&Resources::new(pool.clone(), &Ledger::default(), options.memory), "")
            .unwrap();
        counts[0].to_u128().unwrap() * *images as u128
    };
    let pool = WorkerPool::unwatched(cores(), Scheduler::Steal);
    families.iter().map(|family| solve(family, &pool)).sum()
}

#[test]
fn counts_equal_the_oeis() {
    let published: [(usize, bool, [u128; 11]); 8] = [
        (0, false, [1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680]), // A000170
        (0, true, [1, 0, 0, 1, 2, 1, 6, 12, 46, 92, 341]),       // A002562
        (1, false, [0, 0, 0, 0, 0, 16, 20, 128, 396, 2288, 11152]), // A103330
        (1, true, [0, 0, 0, 0, 0, 2, 3, 16, 52, 286, 1403]),     // A103331
        (2, false, [0, 0, 0, 0, 0, 0, 4, 44, 280, 1304, 12452]), // A129551
        (2, true, [0, 0, 0, 0, 0, 0, 1, 6, 37, 164, 1572]),      // A129552
        (3, false, [0, 0, 0, 0, 0, 0, 0, 8, 44, 528, 5976]),     // A129553
        (3, true, [0, 0, 0, 0, 0, 0, 0, 1, 6, 66, 751]),         // A129554
    ];
    for (pawns, unique, terms) in published {
        assert_eq!(
            std::array::from_fn(|index| count(index + 1, pawns, unique, Rules::default())),
            terms,
            "{pawns} {unique}"
        );
    }
    assert_eq!(count(10, 2, false, Rules::without(&[Rule::Symmetry])), 1304);
}

#[test]
fn the_walker_visits_each_arrangement_once_both_ways() {
    for (side, pawns) in [(1, 0), (3, 1), (6, 1), (8, 2), (9, 3), (10, 4), (10, 5), (6, 1000)] {
        let mut cursor = ArrangementCursor::new(Separation { side, pawns });
        let mut meter = Meter::alone(Default::default());
        let mut walk = |direction| {
            std::iter::from_fn(|| {
                cursor.advance(direction, &mut meter).unwrap().then(|| cursor.board().unwrap())
            })
            .collect_vec()
        };
        let boards = walk(Direction::Forward);
        let backwards = walk(Direction::Backward);
        assert!(boards.iter().all_unique() && boards.iter().eq(backwards.iter().rev()));
        assert_eq!(boards.len() as u128, count(side, pawns, false, Rules::default()));
        for board in boards {
            let queens = board.pieces(Piece::Queen).collect_vec();
            assert_eq!((queens.len(), board.pieces(Piece::Pawn).count()), (side + pawns, pawns));
            assert!(naive::is_solution(&board, &queens));
        }
    }
}

#[test]
fn counting_each_layout_of_pawns_agrees() {
    assert_eq!(count_by_layouts(9, 3), count(9, 3, false, Rules::default()));
}

#[test]
#[ignore = "takes many minutes"]
fn fifteen_and_three_agree_by_both_methods() {
    let by_layouts = count_by_layouts(15, 3);
    println!("{by_layouts}");
    assert_eq!(by_layouts, count(15, 3, false, Rules::default()));
}
