//! Every engine, scheduler and instruction set against the naive checker.

use strum::VariantArray;

use super::*;
use crate::{
    Board, Count, Piece,
    board::{Puzzle, Symmetry, naive},
    rule::Rules,
    schedule::{Control, PoolOptions, Scheduler, WorkerPool},
    store::{Ledger, Shard},
    vector::Isa,
};

const MEMORY: usize = 1 << 30;

pub(super) fn using(engine: Engine) -> PlanOptions {
    PlanOptions {
        engine,
        rules: Rules::default(),
        depth: None,
        tasks: None,
        memory: MEMORY,
        shards: None,
        control: Default::default(),
    }
}

pub(super) fn count_on(
    pool: &WorkerPool,
    puzzle: &Puzzle,
    options: &PlanOptions,
    isa: Isa,
    ledger: &Ledger,
) -> Count {
    let resources = Resources { isa, ..Resources::new(pool.clone(), ledger, options.memory) };
    EstimatedPlan::new(puzzle, options)
        .unwrap()
        .plan
        .run(&resources, "test")
        .unwrap()
        .swap_remove(0)
}

pub(super) fn count(puzzle: &Puzzle, options: &PlanOptions) -> Count {
    count_on(
        &WorkerPool::unwatched(2, Scheduler::Steal),
        puzzle,
        options,
        Isa::best(),
        &Ledger::default(),
    )
}

fn nodes(puzzle: &Puzzle, options: &PlanOptions, scheduler: Scheduler) -> u64 {
    let (pool, mut monitor) = WorkerPool::start(
        PoolOptions { threads: Some(3), scheduler, ..PoolOptions::default() },
        Default::default(),
    )
    .unwrap();
    count_on(&pool, puzzle, options, Isa::best(), &Ledger::default());
    pool.finish();
    monitor.refresh().nodes()
}

pub(super) fn empty(side: usize) -> Puzzle {
    Puzzle::new(&Board::empty(side, side).unwrap(), side).unwrap()
}

/// A random board, with a number of queens near what fits.
fn random_case(random: &mut fastrand::Rng, longest: usize) -> (Board, usize, Puzzle) {
    let board = naive::random_board(random, longest);
    let place = match random.bool() {
        true => board.default_queens(),
        false => random.usize(board.pieces(Piece::Queen).count()..=board.default_queens() + 2),
    };
    let puzzle = Puzzle::new(&board, place).unwrap();
    (board, place, puzzle)
}

#[test]
fn every_engine_agrees_with_the_naive_checker() {
    let mut random = fastrand::Rng::with_seed(1);
    let pools: Vec<WorkerPool> = Scheduler::VARIANTS
        .iter()
        .flat_map(|&scheduler| [1, 2, 5].map(|threads| WorkerPool::unwatched(threads, scheduler)))
        .collect();
    for _ in 0..500 {
        let (board, place, puzzle) = random_case(&mut random, 7);
        let expected = Count::from(naive::solutions(&board, place).len() as u128);
        for &engine in Engine::VARIANTS.iter().filter(|engine| engine.admit_puzzle(&puzzle).is_ok())
        {
            let disabled: Vec<Rule> =
                engine.rules().iter().copied().filter(|_| random.u8(..4) == 0).collect();
            let depth = random.bool().then(|| random.usize(1..=4));
            let options = PlanOptions { rules: Rules::without(&disabled), depth, ..using(engine) };
            let pool = random.choice(&pools).unwrap();
            let isa = random.choice(Isa::available()).unwrap();
            assert_eq!(
                count_on(pool, &puzzle, &options, isa, &Ledger::default()),
                expected,
                "{engine} {disabled:?} {depth:?} {isa:?} {puzzle:?}"
            );
        }
    }
}

#[test]
fn the_fast_engines_agree_on_larger_boards_however_they_are_turned() {
    let mut random = fastrand::Rng::with_seed(2);
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    for _ in 0..150 {
        let (_, _, puzzle) = random_case(&mut random, 10);
        let expected = count(&puzzle, &using(Engine::Sweep));
        for engine in [Engine::Auto, Engine::Simd, Engine::Join, Engine::Sweep] {
            let turned =
                puzzle.transformed(random.choice(Symmetry::all().collect::<Vec<_>>()).unwrap());
            let isa = random.choice(Isa::available()).unwrap();
            assert_eq!(
                count_on(&pool, &turned, &using(engine), isa, &Ledger::default()),
                expected,
                "{engine} {isa:?} {turned:?}"
            );
        }
    }
}

#[test]
fn the_engines_agree_at_the_widths_where_their_masks_end() {
    let mut random = fastrand::Rng::with_seed(3);
    for (rows, columns) in
        [(3, 64), (64, 2), (22, 22), (23, 23), (32, 32), (31, 40), (33, 33), (64, 64)]
    {
        let mut board = Board::empty(rows, columns).unwrap();
        board.scatter(Piece::Pawn, rows * columns / 30, &mut random);
        board.scatter(Piece::Hole, (rows * columns * 29 / 30).saturating_sub(30), &mut random);
        let puzzle = Puzzle::new(&board, 3).unwrap();
        let expected = Count::from(naive::solutions(&board, 3).len() as u128);
        for &engine in Engine::VARIANTS {
            let is_too_wide =
                rows.min(columns) > 32 && matches!(engine, Engine::Simd | Engine::Join);
            match is_too_wide || engine == Engine::Colour {
                true => assert!(EstimatedPlan::new(&puzzle, &using(engine)).is_err()),
                false => assert_eq!(
                    count(&puzzle, &using(engine)),
                    expected,
                    "{engine} {rows}x{columns}"
                ),
            }
        }
    }
}

#[test]
fn shards_add_up_under_every_engine() {
    let mut random = fastrand::Rng::with_seed(4);
    let pool = WorkerPool::unwatched(2, Scheduler::Queue);
    for puzzle in (0..30).map(|_| random_case(&mut random, 8).2).chain([empty(9), empty(10)]) {
        for &engine in Engine::VARIANTS.iter().filter(|engine| engine.admit_puzzle(&puzzle).is_ok())
        {
            let shard = |index| {
                let ledger = Ledger::open(None, Some(Shard { index, of: 3 }), "").unwrap();
                count_on(
                    &pool,
                    &puzzle,
                    &PlanOptions { shards: Some(3), ..using(engine) },
                    Isa::best(),
                    &ledger,
                )
            };
            assert_eq!(
                [1, 2, 3].map(shard).iter().sum::<Count>(),
                count(&puzzle, &using(Engine::Auto)),
                "{engine} {puzzle:?}"
            );
        }
    }
}

#[test]
fn the_plain_tree_has_a319283_nodes_under_every_scheduler_and_depth() {
    let a319283 = [1, 2, 3, 6, 17, 54, 153, 552, 2057, 8394, 35539];
    for (side, expected) in a319283.into_iter().enumerate().skip(1) {
        for (&scheduler, depth) in Scheduler::VARIANTS
            .iter()
            .flat_map(|s| [None, Some(2), Some(side)].map(|depth| (s, depth)))
        {
            for engine in [Engine::Bitmask, Engine::Simd] {
                let options = PlanOptions {
                    rules: Rules::without(&[Rule::Symmetry]),
                    depth,
                    ..using(engine)
                };
                assert_eq!(
                    nodes(&empty(side), &options, scheduler),
                    expected - 1,
                    "{engine} {scheduler} {side} {depth:?}"
                );
            }
        }
    }
}

#[test]
fn a_deep_split_of_a_bushy_tree_changes_neither_count_nor_nodes() {
    let mut board = Board::empty(7, 7).unwrap();
    board.scatter(Piece::Pawn, 22, &mut fastrand::Rng::with_seed(8));
    let puzzle = Puzzle::new(&board, 10).unwrap();
    for engine in [Engine::Bitmask, Engine::Lookahead, Engine::Visibility] {
        let [shallow, deep] =
            [1, 10].map(|depth| PlanOptions { depth: Some(depth), ..using(engine) });
        assert_eq!(count(&puzzle, &deep), count(&puzzle, &using(Engine::Sweep)));
        assert_eq!(
            nodes(&puzzle, &deep, Scheduler::Farm),
            nodes(&puzzle, &shallow, Scheduler::Static)
        );
    }
}

#[test]
fn each_rule_saves_nodes() {
    let with = |engine, disabled: &[Rule]| {
        nodes(
            &empty(9),
            &PlanOptions { rules: Rules::without(disabled), ..using(engine) },
            Scheduler::Steal,
        )
    };
    for (engine, rule) in [
        (Engine::Bitmask, Rule::Symmetry),
        (Engine::Visibility, Rule::AtMost),
        (Engine::Lookahead, Rule::Rows),
        (Engine::Lookahead, Rule::Columns),
    ] {
        assert!(with(engine, &[]) < with(engine, &[rule]), "{engine} {rule}");
    }
}

#[test]
fn tight_memory_gives_the_same_count() {
    let mut random = fastrand::Rng::with_seed(5);
    for pawns in [3, 14, 22] {
        let mut board = Board::empty(11, 11).unwrap();
        board.scatter(Piece::Pawn, pawns, &mut random);
        let puzzle = Puzzle::new(&board, 11).unwrap();
        let expected = count(&puzzle, &using(Engine::Auto));
        for engine in [Engine::Join, Engine::Sweep] {
            assert_eq!(
                count(&puzzle, &PlanOptions { memory: 1 << 16, ..using(engine) }),
                expected,
                "{engine} {pawns}"
            );
        }
    }
}

#[test]
fn counts_past_the_machine_words_are_exact() {
    // Pawns on every other row and column leave lone squares, so the count is a binomial.
    for (side, queens) in [(18, 40), (26, 80), (64, 512)] {
        let mut board = Board::empty(side, side).unwrap();
        board
            .squares()
            .filter(|square| square.row % 2 + square.column % 2 > 0)
            .for_each(|square| board.set(square, Some(Piece::Pawn)));
        let lone = side * side / 4;
        let expected =
            (0..queens).fold(num_bigint::BigUint::from(1u8), |ways, k| ways * (lone - k) / (k + 1));
        assert!(expected.bits() > 64);
        assert_eq!(
            count(&Puzzle::new(&board, queens).unwrap(), &using(Engine::Auto)),
            Count(expected)
        );
    }
}

#[test]
fn the_cursor_visits_the_naive_list_both_ways() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        let (board, place, puzzle) = random_case(&mut random, 6);
        let mut expected = naive::solutions(&board, place);
        expected.iter_mut().for_each(|queens| queens.retain(|&queen| board.get(queen).is_none()));
        let mut cursor = Cursor::new(&puzzle);
        for direction in [Direction::Forward, Direction::Backward] {
            let visited: Vec<_> = std::iter::from_fn(|| {
                cursor
                    .advance(direction, Count::default(), &Control::default(), |_: &Puzzle, _| {
                        Ok(None)
                    })
                    .unwrap();
                cursor.solution().map(<[_]>::to_vec)
            })
            .collect();
            assert_eq!(visited, expected, "{puzzle:?}");
            expected.reverse();
        }
    }
}

#[test]
fn skipping_by_counting_equals_walking() {
    let mut random = fastrand::Rng::with_seed(7);
    for pawns in [4, 9, 16] {
        let mut board = Board::empty(9, 9).unwrap();
        board.scatter(Piece::Pawn, pawns, &mut random);
        let puzzle = Puzzle::new(&board, 9).unwrap();
        let total = count(&puzzle, &using(Engine::Auto)).to_u128().unwrap();
        for index in [0, total / 7, total / 2, total - 1, total] {
            let mut walker = Cursor::new(&puzzle);
            let mut skipper = Cursor::new(&puzzle);
            let control = Control::default();
            walker
                .advance(Direction::Forward, index.into(), &control, |_: &Puzzle, _| Ok(None))
                .unwrap();
            let counter = |rest: &Puzzle, _| Ok(Some(count(rest, &using(Engine::Auto))));
            skipper.advance(Direction::Forward, index.into(), &control, counter).unwrap();
            assert_eq!(skipper.solution(), walker.solution());
            assert_eq!(skipper.solution().is_some(), index < total);
        }
    }
}

#[test]
fn planning_gives_up_once_cancelled() {
    for engine in [Engine::Auto, Engine::Join, Engine::Sweep] {
        let options = using(engine);
        options.control.cancel();
        let planned = EstimatedPlan::new(&empty(20), &options);
        assert!(planned.is_err_and(|error| error.is_cancelled()), "{engine}");
    }
}
