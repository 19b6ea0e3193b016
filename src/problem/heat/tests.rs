//! Heat maps against the naive checker, and against counts with a queen fixed.

use strum::VariantArray;

use super::*;
use crate::{
    Count,
    board::{Board, Place, Square, naive},
    engine::Engine,
    problem::{
        count::CountRequest,
        estimate::{Effort, Updates},
        map::MapSampling,
    },
    schedule::Scheduler,
    vector::Isa,
};

fn question(board: &Board, queens: usize) -> Question {
    Question { board: board.clone(), place: Place::Exactly(queens), unique: false }
}

fn heat(board: &Board, queens: usize, options: CountOptions, pool: &WorkerPool) -> SquareMap {
    HeatRequest { question: question(board, queens), options }
        .solve(pool, &Ledger::default())
        .unwrap()
}

fn using(engine: Engine) -> CountOptions {
    CountOptions { engine, ..CountOptions::default() }
}

fn exact(count: usize) -> MapFigure {
    MapFigure::Exact(Count::from(count as u128))
}

fn scattered(rows: usize, columns: usize, pawns: usize, seed: u64) -> Board {
    let mut board = Board::empty(rows, columns).unwrap();
    board.scatter(Piece::Pawn, pawns, &mut fastrand::Rng::with_seed(seed));
    board
}

#[test]
fn every_engine_agrees_with_the_naive_checker() {
    let mut random = fastrand::Rng::with_seed(1);
    let pools: Vec<WorkerPool> =
        Scheduler::VARIANTS.iter().map(|&scheduler| WorkerPool::unwatched(2, scheduler)).collect();
    for _ in 0..250 {
        let board = naive::random_board(&mut random, 7);
        let fixed = board.pieces(Piece::Queen).count();
        let queens = random
            .usize(fixed..=board.default_queens() + 2)
            .max(random.usize(..=board.default_queens()));
        let solutions = naive::solutions(&board, queens);
        let with_queen =
            |square| Some(exact(solutions.iter().filter(|all| all.contains(&square)).count()));
        let expected: Vec<_> = board.squares().map(with_queen).collect();
        for &engine in Engine::VARIANTS.iter().filter(|&&engine| engine != Engine::Colour) {
            let options =
                CountOptions { depth: random.bool().then(|| random.usize(1..=9)), ..using(engine) };
            let map = heat(&board, queens, options, random.choice(&pools).unwrap());
            assert_eq!(map.whole, exact(solutions.len()), "{engine} {queens} {board:?}");
            assert_eq!(map.squares, expected, "{engine} {queens} {board:?}");
        }
    }
}

/// These have symmetric parts, long trails, lists in pieces and divided passes.
#[test]
fn the_engines_agree_on_larger_boards_with_any_memory_and_instructions() {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    for (side, pawns, queens) in
        [(10, 0, 10), (11, 0, 11), (9, 0, 5), (10, 5, 10), (10, 14, 10), (9, 20, 13)]
    {
        let board = scattered(side, side, pawns, 2);
        let puzzle = question(&board, queens).largest_puzzle().unwrap();
        let mut maps = Vec::new();
        for engine in [Engine::Simd, Engine::Join, Engine::Sweep] {
            for (isa, memory) in Isa::available().into_iter().zip([1 << 16, 1 << 30, 1 << 30]) {
                let ledger = Ledger::default();
                let plan = EstimatedPlan::new(&puzzle, &using(engine).for_planning(&pool, &ledger))
                    .unwrap()
                    .plan;
                let resources = Resources { isa, ..Resources::new(pool.clone(), &ledger, memory) };
                maps.push(plan.heat(&puzzle, &resources).unwrap());
            }
        }
        assert!(!maps[0].solutions.is_zero());
        assert_eq!(maps[0].squares.iter().sum::<Count>().0, &maps[0].solutions.0 * queens);
        assert!(maps.iter().all(|map| *map == maps[0]), "{side} {pawns} {queens}");
    }
}

#[test]
fn wide_boards_and_wide_counts_agree_with_a_fixed_queen() {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let cases = [
        (scattered(34, 35, 40, 3), 2, Engine::Bitmask),
        (scattered(32, 32, 40, 3), 2, Engine::Simd),
        (scattered(20, 20, 280, 4), 30, Engine::Sweep),
        (scattered(30, 30, 650, 5), 70, Engine::Sweep),
    ];
    for (board, queens, engine) in cases {
        let map = heat(&board, queens, using(engine), &pool);
        let free: Vec<Square> =
            board.squares().filter(|&square| board.get(square).is_none()).collect();
        for &square in free.iter().step_by(free.len() / 3).chain(free.last()) {
            let question = question(&board.with_queens(&[square]), queens);
            let sums = CountRequest { question, options: using(Engine::Auto) }
                .solve(&pool, &Ledger::default());
            let expected = sums.unwrap().by_queens.remove(&queens).unwrap();
            assert!(queens == 2 || expected.0.bits() > 64);
            assert_eq!(
                map.squares[board.index(square)],
                Some(MapFigure::Exact(expected)),
                "{engine}"
            );
        }
    }
}

#[test]
fn the_sampled_map_lies_within_its_errors() {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let mut board = scattered(10, 10, 6, 6);
    board.set(Square::new(0, 0), Some(Piece::Queen));
    board.set(Square::new(4, 5), Some(Piece::Hole));
    let sampling = MapSampling {
        question: question(&board, 10),
        options: CountOptions::default(),
        effort: Effort::Quick,
        updates: Updates::UNWATCHED,
    };
    let sampled = sampling.request::<HeatSampler>().solve(&pool, &Ledger::default()).unwrap();
    sampled.assert_estimates(&heat(&board, 10, CountOptions::default(), &pool));
}
